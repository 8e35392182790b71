package exec

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// minTrimRows is how many rows a sort with a limit gathers before it drops any.
const minTrimRows = 256

// sorter is a stable sort of rows that begin with their keys. Add rows, call
// finish, and then next.
type sorter struct {
	run    *Run
	order  ordering
	memory rowMemory
	sorted []sortEntry

	// keep, if not 0, is the most rows that will be read.
	keep int

	// trimmed means that the first keep rows are sorted, and no later row that
	// sorts after them is wanted.
	trimmed bool

	position int
	file     spillFile
	runs     mergeHeap
}

type sortEntry struct {
	prefix uint64
	row    int
}

const sortEntrySize = 16

func newSorter(run *Run, order ordering, width int) *sorter {
	return &sorter{run: run, order: order, memory: newRowMemory(run, width)}
}

func (c *Compiler) newSorter(keys []plan.SortKey, width int) *sorter {
	s := newSorter(c.Run(), orderingOf(keys), width)
	c.OnClose(s.reset)
	return s
}

func (s *sorter) reset() {
	s.file.close()
	s.memory.reset()
	s.sorted, s.trimmed, s.position, s.runs = recycle(s.sorted), false, 0, mergeHeap{}
}

func (s *sorter) add(row []types.Datum) error {
	if s.trimmed && s.order.compare(row, s.memory.at(s.keep-1)) >= 0 {
		return nil
	}
	s.memory.keep(row)
	s.memory.charge(sortEntrySize)
	switch {
	case s.memory.full():
		return s.spill()
	case s.keep > 0 && s.memory.count >= max(2*s.keep, minTrimRows):
		s.trim()
	}
	return nil
}

func (s *sorter) sortMemory() {
	s.sorted = slices.Grow(s.sorted[:0], s.memory.count)[:s.memory.count]
	for i := range s.sorted {
		if s.sorted[i] = (sortEntry{row: i}); len(s.order) > 0 {
			s.sorted[i].prefix = s.order[0].abbreviate(s.memory.at(i)[0])
		}
	}
	slices.SortFunc(s.sorted, func(a, b sortEntry) int {
		if a.prefix != b.prefix {
			return cmp.Compare(a.prefix, b.prefix)
		}
		return cmp.Or(s.order.compare(s.memory.at(a.row), s.memory.at(b.row)), a.row-b.row)
	})
}

// trim drops all but the first keep rows.
func (s *sorter) trim() {
	s.sortMemory()
	kept := newRowMemory(s.run, s.memory.width)
	for _, entry := range s.sorted[:s.keep] {
		kept.keep(s.memory.at(entry.row))
	}
	s.memory.release()
	s.memory, s.trimmed = kept, true
}

// spill moves the rows in memory to the file, as one sorted run.
func (s *sorter) spill() error {
	s.sortMemory()
	start := s.file.size()
	for _, entry := range s.sorted {
		if err := s.file.append(s.run, s.memory.at(entry.row)); err != nil {
			return err
		}
	}
	if len(s.sorted) > 0 {
		s.runs.runs = append(s.runs.runs, &sortedRun{offset: start, end: s.file.size(), row: make([]types.Datum, s.memory.width)})
	}
	s.memory.reset()
	s.trimmed = false
	return s.run.poll()
}

func (s *sorter) finish() error {
	if len(s.runs.runs) == 0 {
		s.sortMemory()
		return nil
	}
	if err := s.spill(); err != nil {
		return err
	}
	s.sorted = nil
	for _, run := range s.runs.runs {
		if err := run.advance(&s.file); err != nil {
			return err
		}
	}
	s.runs.order = s.order
	heap.Init(&s.runs)
	return nil
}

// next returns the next row in order, which is valid until the following call.
func (s *sorter) next() (row []types.Datum, ok bool, err error) {
	if err := s.run.Tick(); err != nil {
		return nil, false, err
	}
	s.position++
	if len(s.runs.runs) > 0 {
		return s.nextMerged()
	}
	if s.position > len(s.sorted) {
		return nil, false, nil
	}
	return s.memory.at(s.sorted[s.position-1].row), true, nil
}

func (s *sorter) nextMerged() ([]types.Datum, bool, error) {
	if s.position > 1 {
		if top := s.runs.runs[0]; top.offset == top.end {
			heap.Pop(&s.runs)
		} else if err := top.advance(&s.file); err != nil {
			return nil, false, err
		} else {
			heap.Fix(&s.runs, 0)
		}
	}
	if len(s.runs.runs) == 0 {
		return nil, false, nil
	}
	return s.runs.runs[0].row, true, nil
}

// sortedRun is a sorted part of the file, with its first row not yet merged.
type sortedRun struct {
	reader      spillReader
	offset, end int64
	row         []types.Datum
}

func (r *sortedRun) advance(file *spillFile) (err error) {
	r.offset, err = r.reader.readNext(file, r.offset, r.row)
	return err
}

// mergeHeap orders runs by their first rows, and earlier runs first among equals.
type mergeHeap struct {
	order ordering
	runs  []*sortedRun
}

func (h *mergeHeap) Len() int      { return len(h.runs) }
func (h *mergeHeap) Swap(i, j int) { h.runs[i], h.runs[j] = h.runs[j], h.runs[i] }
func (h *mergeHeap) Push(run any)  { h.runs = append(h.runs, run.(*sortedRun)) }

func (h *mergeHeap) Less(i, j int) bool {
	a, b := h.runs[i], h.runs[j]
	return cmp.Or(h.order.compare(a.row, b.row), cmp.Compare(a.end, b.end)) < 0
}

func (h *mergeHeap) Pop() any {
	last := h.runs[len(h.runs)-1]
	h.runs = h.runs[:len(h.runs)-1]
	return last
}

// sort stores each row as its keys followed by its live columns.
type sort struct {
	input  Operator
	keys   exprList
	live   registers
	row    []types.Datum
	sorter *sorter
	demand *demand
}

func (c *Compiler) sort(n *plan.Sort, used plan.ColumnSet) Operator {
	s := c.sortBy(n.Keys, c.node(n.Input, usedBelow(n, used)), c.live(n.Input, used))
	if d := c.demands[n]; d != nil && d.exact {
		s.demand = d
	}
	return s
}

func (c *Compiler) sortBy(keys []plan.SortKey, input Operator, live registers) *sort {
	width := len(keys) + len(live)
	return &sort{input: input, keys: c.exprs(keyExprs(keys)), live: live, row: c.newRow(width), sorter: c.newSorter(keys, width)}
}

func (s *sort) Open() error {
	s.sorter.reset()
	s.sorter.keep = s.demand.expected()
	if err := drain(s.input, s.add); err != nil {
		return err
	}
	return s.sorter.finish()
}

func (s *sort) add() error {
	if err := s.keys.evalInto(s.row); err != nil {
		return err
	}
	s.live.save(s.row[len(s.keys):])
	return s.sorter.add(s.row)
}

func (s *sort) Next() (bool, error) {
	row, ok, err := s.sorter.next()
	if ok {
		s.live.restore(row[len(s.keys):])
	}
	return ok, err
}
