package exec

import (
	"cmp"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const (
	// minTrimRows is how many rows a sort with a limit gathers before it drops any.
	minTrimRows = 256

	// minMergeBlockSize is the least that a merge reads of one run at a time, however many there are.
	minMergeBlockSize = 2 << 10
)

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
	runs     []*sortedRun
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
	s.sorted, s.trimmed, s.position, s.runs = recycle(s.sorted), false, 0, nil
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
		s.runs = append(s.runs, &sortedRun{extent: extent{start, s.file.size()}, row: make([]types.Datum, s.memory.width)})
	}
	s.memory.reset()
	s.trimmed = false
	return s.run.poll()
}

func (s *sorter) finish() error {
	if len(s.runs) == 0 {
		s.sortMemory()
		return nil
	}
	if err := s.spill(); err != nil {
		return err
	}
	s.sorted = nil
	blockSize := min(max(budgetsPerRun*s.run.budget()/len(s.runs), minMergeBlockSize), spillBlockSize)
	for _, run := range s.runs {
		run.reader.blockSize = int64(blockSize)
		if err := run.advance(&s.file); err != nil {
			return err
		}
	}
	slices.SortFunc(s.runs, s.compareRuns)
	return nil
}

// next returns the next row in order, which is valid until the following call.
func (s *sorter) next() (row []types.Datum, ok bool, err error) {
	if err := s.run.Tick(); err != nil {
		return nil, false, err
	}
	s.position++
	if len(s.runs) > 0 {
		return s.nextMerged()
	}
	if s.position > len(s.sorted) {
		return nil, false, nil
	}
	return s.memory.at(s.sorted[s.position-1].row), true, nil
}

func (s *sorter) nextMerged() ([]types.Datum, bool, error) {
	if s.position > 1 {
		if err := s.advanceFirstRun(); err != nil || len(s.runs) == 0 {
			return nil, false, err
		}
	}
	return s.runs[0].row, true, nil
}

// advanceFirstRun keeps the runs in order by a binary search, which takes half the comparisons of a heap.
func (s *sorter) advanceFirstRun() error {
	first, others := s.runs[0], s.runs[1:]
	if first.start == first.end {
		s.runs = others
		return nil
	}
	if err := first.advance(&s.file); err != nil {
		return err
	}
	place, _ := slices.BinarySearchFunc(others, first, s.compareRuns)
	copy(s.runs, others[:place])
	s.runs[place] = first
	return nil
}

// compareRuns orders runs by their first rows, and earlier runs first among equals.
func (s *sorter) compareRuns(a, b *sortedRun) int {
	if order := s.order.compare(a.row, b.row); order != 0 {
		return order
	}
	return cmp.Compare(a.end, b.end)
}

// sortedRun is a sorted part of the file: its first row not yet merged, and where the others lie.
type sortedRun struct {
	row []types.Datum
	extent
	reader spillReader
}

func (r *sortedRun) advance(file *spillFile) (err error) {
	r.start, err = r.reader.readNext(file, r.start, r.row)
	return err
}
