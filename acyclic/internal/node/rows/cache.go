package rows

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	minSlots = 1 << 6
	// bytesPerSlot is the share of the limit that each slot has at the largest
	// size. The slot itself takes 32 bytes more.
	bytesPerSlot  = 128
	maxEntryBytes = 4 << 10
)

// cache maps each key to one slot, where it replaces whatever was there. It
// also remembers that a key has no record, as an insert asks that twice. It
// starts small and grows with use.
type cache struct {
	slots []slot
	// evictions counts the keys displaced since the cache last grew.
	evictions int
	// bytes counts the slots' data, and stays within limit.
	bytes, limit int
	// hand is the slot that is emptied next when there are too many bytes.
	hand int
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
	if len(c.slots) == 0 || c.evictions >= len(c.slots)/2 && 2*len(c.slots)*bytesPerSlot <= c.limit {
		c.grow()
	}
	target := c.slot(hash)
	if target.data != nil && !target.holds(key) {
		c.evictions++
	}
	c.empty(target)
	size := len(key.Key) + len(record)
	if size > min(maxEntryBytes, c.limit) {
		return
	}
	for c.bytes += size; c.bytes > c.limit; c.hand++ {
		c.empty(c.slot(uint64(c.hand)))
	}
	data := append(append(make([]byte, 0, size), key.Key...), record...)
	*target = slot{data: data, schema: key.Schema, keySize: uint32(len(key.Key))}
}

// update keeps up with a write. A record that is new has not shown that anyone
// will read it, and is left out.
func (c *cache) update(key wire.Key, hash uint64, record kv.Record) {
	if old, found := c.get(key, hash); old.Exists() {
		c.put(key, hash, record)
	} else if found {
		c.empty(c.slot(hash))
	}
}

func (c *cache) empty(s *slot) {
	c.bytes -= len(s.data)
	*s = slot{}
}

func (c *cache) grow() {
	old := c.slots
	*c = cache{slots: make([]slot, max(minSlots, 2*len(old))), bytes: c.bytes, limit: c.limit}
	for i := range old {
		if old[i].data != nil {
			*c.slot(old[i].key().Hash()) = old[i]
		}
	}
}
