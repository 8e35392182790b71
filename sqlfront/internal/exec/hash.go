package exec

import "github.com/warpsql/warpsql/sqlfront/internal/types"

const (
	// noRow ends a chain of rows.
	noRow = -1

	minSlots = 16
)

// hashTable finds stored rows by their key, which is their last values. Rows
// with equal hashes are chained in the order in which they were added.
type hashTable struct {
	*rowStore
	keyTypes []*types.Type

	// slots has a chain for each hash, by linear probing, and is at most half full.
	slots  []chain
	chains int
	links  []int32
}

// chain is empty if its hash is 0.
type chain struct {
	hash        uint32
	first, last int32
}

func (c *Compiler) newHashTable(keyTypes []*types.Type, width int) *hashTable {
	h := &hashTable{rowStore: &rowStore{run: c.Run(), memory: newRowMemory(c.Run(), width)}, keyTypes: keyTypes}
	c.OnClose(h.reset)
	return h
}

func (h *hashTable) reset() {
	h.slots, h.chains, h.links = recycle(h.slots), 0, recycle(h.links)
	h.rowStore.reset()
}

func (h *hashTable) keyOf(row []types.Datum) []types.Datum { return row[len(row)-len(h.keyTypes):] }

// hash is never 0.
func (h *hashTable) hash(key []types.Datum) uint32 {
	var hash uint64
	for i, t := range h.keyTypes {
		hash = t.Hash(hash, key[i])
	}
	return uint32(hash>>32^hash) | 1<<31
}

// slot returns a hash's chain, or the empty one where it belongs.
func (h *hashTable) slot(hash uint32) *chain {
	for i, mask := hash, uint32(len(h.slots)-1); ; i++ {
		if slot := &h.slots[i&mask]; slot.hash == hash || slot.hash == 0 {
			return slot
		}
	}
}

func (h *hashTable) grow() {
	old := h.slots
	if len(old) == 0 && cap(old) >= minSlots {
		h.slots = old[:minSlots]
		return
	}
	h.slots = make([]chain, max(2*len(old), minSlots))
	for _, moved := range old {
		if moved.hash != 0 {
			*h.slot(moved.hash) = moved
		}
	}
}

// put adds a row.
func (h *hashTable) put(row []types.Datum) error { return h.insert(h.hash(h.keyOf(row)), row) }

// insert adds a row, given its key's hash.
func (h *hashTable) insert(hash uint32, row []types.Datum) error {
	index := int32(h.count)
	if err := h.add(row); err != nil {
		return err
	}
	h.links = append(h.links, noRow)
	if 2*h.chains >= len(h.slots) {
		h.grow()
	}
	if slot := h.slot(hash); slot.hash == 0 {
		*slot = chain{hash, index, index}
		h.chains++
	} else {
		h.links[slot.last], slot.last = index, index
	}
	return nil
}

// first returns the head of a hash's chain, or noRow.
func (h *hashTable) first(hash uint32) int {
	if h.chains > 0 {
		if slot := h.slot(hash); slot.hash != 0 {
			return int(slot.first)
		}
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
