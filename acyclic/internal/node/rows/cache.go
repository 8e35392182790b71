package rows

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// The cache holds at most maxSlots entries of maxEntryBytes each.
const (
	minSlots      = 1 << 6
	maxSlots      = 1 << 16
	maxEntryBytes = 1 << 10
)

// cache maps each key to one slot, where it replaces whatever was there. It
// also remembers that a key has no record, as an insert asks that twice. It
// starts small and grows with use.
type cache struct {
	slots []slot
	// evictions counts the keys displaced since the cache last grew.
	evictions int
}

type slot struct {
	// data is the key and then the record. It is nil in an unused slot.
	data    []byte
	schema  kv.SchemaID
	keySize uint32
}

func (s *slot) key() wire.Key { return wire.Key{Schema: s.schema, Key: s.data[:s.keySize]} }

func (s *slot) holds(key wire.Key) bool {
	return s.data != nil && s.schema == key.Schema && bytes.Equal(s.data[:s.keySize], key.Key)
}

func (c *cache) slot(hash uint64) *slot { return &c.slots[hash&uint64(len(c.slots)-1)] }

func (c *cache) get(key wire.Key, hash uint64) (kv.Record, bool) {
	if len(c.slots) == 0 {
		return nil, false
	}
	slot := c.slot(hash)
	if !slot.holds(key) {
		return nil, false
	}
	if len(slot.data) == len(key.Key) {
		return nil, true
	}
	return slot.data[slot.keySize:], true
}

func (c *cache) put(key wire.Key, hash uint64, record kv.Record) {
	if c.evictions >= len(c.slots)/2 && len(c.slots) < maxSlots {
		c.grow()
	}
	target := c.slot(hash)
	if target.data != nil && !target.holds(key) {
		c.evictions++
	}
	size := len(key.Key) + len(record)
	if size > maxEntryBytes {
		*target = slot{}
		return
	}
	data := append(append(make([]byte, 0, size), key.Key...), record...)
	*target = slot{data: data, schema: key.Schema, keySize: uint32(len(key.Key))}
}

func (c *cache) grow() {
	old := c.slots
	*c = cache{slots: make([]slot, max(minSlots, 4*len(old)))}
	for i := range old {
		if old[i].data != nil {
			*c.slot(old[i].key().Hash()) = old[i]
		}
	}
}
