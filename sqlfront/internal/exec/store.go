package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxStoredRows bounds the index that a store or a hash table keeps in memory.
const maxStoredRows = 1 << 25

// rowStore is a list of rows of one width: in memory up to the budget, and then in a file.
type rowStore struct {
	run    *Run
	count  int
	memory rowMemory

	// ends has the file offset after each row that is not in memory.
	file    spillFile
	ends    []int64
	reader  spillReader
	scratch []types.Datum
}

func (c *Compiler) newRowStore(width int) *rowStore {
	s := &rowStore{run: c.Run(), memory: newRowMemory(c.Run(), width)}
	c.OnClose(s.reset)
	return s
}

func (s *rowStore) reset() {
	if s.count == 0 {
		return
	}
	s.file.close()
	s.memory.reset()
	s.count, s.ends, s.reader, s.scratch = 0, nil, spillReader{}, nil
}

// spilled reports whether some rows are in the file.
func (s *rowStore) spilled() bool { return s.ends != nil }

// add copies a row to the end of the list.
func (s *rowStore) add(row []types.Datum) error {
	if s.count == maxStoredRows {
		return sqlerr.New(sqlerr.OutOfMemory, "a step of the query would hold more than %d rows at once", maxStoredRows)
	}
	s.count++
	if !s.spilled() && !s.memory.full() {
		s.memory.keep(row)
		return nil
	}
	err := s.file.append(s.run, row)
	s.ends = append(memory.Grow(s.ends, 1), s.file.size())
	return err
}

// at returns a row, which is valid until the next call.
func (s *rowStore) at(index int) ([]types.Datum, error) {
	if index < s.memory.count {
		return s.memory.at(index), nil
	}
	if s.scratch == nil {
		s.scratch = make([]types.Datum, s.memory.width)
	}
	index -= s.memory.count
	var start int64
	if index > 0 {
		start = s.ends[index-1]
	}
	return s.scratch, s.reader.readAt(&s.file, start, s.ends[index], s.scratch)
}

// replay restores a row's first values into registers.
func (s *rowStore) replay(index int, output registers) error {
	row, err := s.at(index)
	if err != nil {
		return err
	}
	output.restore(row)
	return s.run.Tick()
}
