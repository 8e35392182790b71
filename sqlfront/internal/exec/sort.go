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

// ordering compares rows by their first values.
type ordering []orderKey

type orderKey struct {
	compare                func(a, b types.Datum) int
	descending, nullsFirst bool
}

func orderingOf(keys []plan.SortKey) ordering {
	order := make(ordering, len(keys))
	for i, key := range keys {
		order[i] = orderKey{key.Expr.ResultType().Comparator(), key.Descending, key.NullsFirst}
	}
	return order
}

func ascending(exprs []plan.Expr) []plan.SortKey {
	keys := make([]plan.SortKey, len(exprs))
	for i, e := range exprs {
		keys[i].Expr = e
	}
	return keys
}

func keyExprs(keys []plan.SortKey) []plan.Expr {
	exprs := make([]plan.Expr, len(keys))
	for i, key := range keys {
		exprs[i] = key.Expr
	}
	return exprs
}

func (o ordering) compare(a, b []types.Datum) int {
	for i := range o {
		if order := o[i].order(a[i], b[i]); order != 0 {
			return order
		}
	}
	return 0
}

func (k *orderKey) order(a, b types.Datum) int {
	switch aNull, bNull := a.IsNull(), b.IsNull(); {
	case aNull && bNull:
		return 0
	case aNull || bNull:
		if aNull == k.nullsFirst {
			return -1
		}
		return 1
	case k.descending:
		return k.compare(b, a)
	}
	return k.compare(a, b)
}

// sorter is a stable sort of rows that begin with their keys. Add rows, call
// finish, and then next.
type sorter struct {
	run   *Run
	order ordering
	width int

	// keep, if not 0, is the most rows that will be read.
	keep int

	// trimmed means that the first keep rows are sorted, and no later row that
	// sorts after them is wanted.
	trimmed bool

	memory []types.Datum
	count  int
	bytes  int
	sorted []int32

	position int
	file     spillFile
	runs     mergeHeap
}

func (c *Compiler) newSorter(keys []plan.SortKey, width int) *sorter {
	s := &sorter{run: c.Run(), order: orderingOf(keys), width: width}
	c.OnClose(s.reset)
	return s
}

func (s *sorter) reset() {
	s.file.close()
	*s = sorter{run: s.run, order: s.order, width: s.width, memory: recycle(s.memory), sorted: recycle(s.sorted)}
}

func (s *sorter) row(index int32) []types.Datum {
	return s.memory[int(index)*s.width : (int(index)+1)*s.width]
}

func (s *sorter) add(row []types.Datum) error {
	if s.trimmed && s.order.compare(row, s.row(int32(s.keep-1))) >= 0 {
		return nil
	}
	s.memory = append(s.memory, row...)
	s.count++
	s.bytes += types.SizeOf(row) + 4
	switch {
	case s.bytes > s.run.budget():
		return s.spill()
	case s.keep > 0 && s.count >= max(2*s.keep, minTrimRows):
		s.trim()
	}
	return nil
}

func (s *sorter) sortMemory() {
	s.sorted = s.sorted[:0]
	for i := range s.count {
		s.sorted = append(s.sorted, int32(i))
	}
	slices.SortFunc(s.sorted, func(a, b int32) int {
		if order := s.order.compare(s.row(a), s.row(b)); order != 0 {
			return order
		}
		return cmp.Compare(a, b)
	})
}

// trim drops all but the first keep rows.
func (s *sorter) trim() {
	s.sortMemory()
	kept := make([]types.Datum, 0, len(s.memory))
	for _, index := range s.sorted[:s.keep] {
		kept = append(kept, s.row(index)...)
	}
	s.memory, s.count, s.bytes, s.trimmed = kept, s.keep, types.SizeOf(kept), true
}

// spill moves the rows in memory to the file, as one sorted run.
func (s *sorter) spill() error {
	s.sortMemory()
	start := s.file.size()
	for _, index := range s.sorted {
		if err := s.file.append(s.run.TempDir, s.row(index)); err != nil {
			return err
		}
	}
	if s.count > 0 {
		s.runs.runs = append(s.runs.runs, &sortedRun{offset: start, end: s.file.size(), row: make([]types.Datum, s.width)})
	}
	clear(s.memory)
	s.memory, s.count, s.bytes, s.trimmed = s.memory[:0], 0, 0, false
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
	s.memory, s.sorted = nil, nil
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
	if s.position > s.count {
		return nil, false, nil
	}
	return s.row(s.sorted[s.position-1]), true, nil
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
