package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// maxStoredRows bounds the index that a store or a hash table keeps in memory.
	maxStoredRows = 1 << 25

	// maxIdleItems bounds the capacity that an empty buffer keeps for its next use.
	maxIdleItems = 1024
)

// recycle empties a slice, and keeps its memory if that is small.
func recycle[T any](items []T) []T {
	if cap(items) > maxIdleItems {
		return nil
	}
	clear(items)
	return items[:0]
}

// rowStore is a list of rows of one width: in memory up to the budget, and then in a file.
type rowStore struct {
	run   *Run
	width int
	count int

	memory   []types.Datum
	resident int
	bytes    int

	// ends has the file offset after each row that is not resident.
	file    spillFile
	ends    []int64
	reader  spillReader
	scratch []types.Datum
}

func (c *Compiler) newRowStore(width int) *rowStore {
	s := &rowStore{run: c.Run(), width: width}
	c.OnClose(s.reset)
	return s
}

func (s *rowStore) reset() {
	if s.count == 0 {
		return
	}
	s.file.close()
	*s = rowStore{run: s.run, width: s.width, memory: recycle(s.memory)}
}

// add copies a row to the end of the list.
func (s *rowStore) add(row []types.Datum) error {
	if s.count == maxStoredRows {
		return sqlerr.New(sqlerr.OutOfMemory, "a step of the query would hold more than %d rows at once", maxStoredRows)
	}
	s.count++
	if s.bytes < s.run.budget() {
		s.memory = append(s.memory, row...)
		s.bytes += types.SizeOf(row)
		s.resident++
		return nil
	}
	err := s.file.append(s.run.TempDir, row)
	s.ends = append(s.ends, s.file.size())
	return err
}

// at returns a row, which is valid until the next call.
func (s *rowStore) at(index int) ([]types.Datum, error) {
	if index < s.resident {
		return s.memory[index*s.width : (index+1)*s.width], nil
	}
	if s.scratch == nil {
		s.scratch = make([]types.Datum, s.width)
	}
	index -= s.resident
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

// noRow ends a chain of rows.
const noRow = -1

// hashTable finds stored rows by their key, which is their last values. Rows
// with equal hashes are chained in the order in which they were added.
type hashTable struct {
	*rowStore
	keyTypes []*types.Type
	chains   map[uint64]chain
	links    []int32
}

type chain struct{ first, last int32 }

func (c *Compiler) newHashTable(keyTypes []*types.Type, width int) *hashTable {
	h := &hashTable{rowStore: &rowStore{run: c.Run(), width: width}, keyTypes: keyTypes}
	c.OnClose(h.reset)
	return h
}

func (h *hashTable) reset() {
	if h.count > maxIdleItems {
		h.chains = nil
	} else if h.count > 0 {
		clear(h.chains)
	}
	h.links = recycle(h.links)
	h.rowStore.reset()
}

func (h *hashTable) keyOf(row []types.Datum) []types.Datum { return row[len(row)-len(h.keyTypes):] }

func (h *hashTable) hash(key []types.Datum) (hash uint64) {
	for i, t := range h.keyTypes {
		hash = t.Hash(hash, key[i])
	}
	return hash
}

// insert adds a row, given its key's hash.
func (h *hashTable) insert(hash uint64, row []types.Datum) error {
	index := int32(h.count)
	if err := h.add(row); err != nil {
		return err
	}
	h.links = append(h.links, noRow)
	if h.chains == nil {
		h.chains = map[uint64]chain{}
	}
	if old, ok := h.chains[hash]; ok {
		h.links[old.last] = index
		h.chains[hash] = chain{old.first, index}
	} else {
		h.chains[hash] = chain{index, index}
	}
	return nil
}

// first returns the head of a hash's chain, or noRow.
func (h *hashTable) first(hash uint64) int {
	if found, ok := h.chains[hash]; ok {
		return int(found.first)
	}
	return noRow
}

// seek follows a chain from index to the first row with the key, or to noRow.
func (h *hashTable) seek(index int, key []types.Datum) (int, []types.Datum, error) {
	for ; index != noRow; index = int(h.links[index]) {
		row, err := h.at(index)
		if err != nil || sameKeys(h.keyTypes, h.keyOf(row), key) {
			return index, row, err
		}
	}
	return noRow, nil, nil
}

// find returns the position of the first row with the key, or noRow.
func (h *hashTable) find(key []types.Datum) (int, error) {
	index, _, err := h.seek(h.first(h.hash(key)), key)
	return index, err
}

// intern returns the position of the row with this one's key, adding it if there is none.
func (h *hashTable) intern(row []types.Datum) (index int, added bool, err error) {
	key := h.keyOf(row)
	hash := h.hash(key)
	if index, _, err = h.seek(h.first(hash), key); index != noRow {
		return index, false, err
	}
	index = h.count
	return index, true, h.insert(hash, row)
}

// sameKeys compares the first values of two rows, taking NULLs as equal.
func sameKeys(keyTypes []*types.Type, a, b []types.Datum) bool {
	for i, t := range keyTypes {
		if !a[i].Same(b[i]) && t.Compare(a[i], b[i]) != 0 {
			return false
		}
	}
	return true
}
