package rows

import (
	"bytes"
	"encoding/binary"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	// An entry is a schema, the sizes of a key and a record, and then those two.
	entryHeader   = 4 + 2 + 2
	maxEntryBytes = 4 << 10
	maxPageBytes  = 64 << 10
	// maxPages keeps the numbers of the pages in use apart, with one to spare for a move.
	maxPages = 1<<16 - 1
	// minWasteBytes is the waste that is never worth compacting, unless the cache is small.
	minWasteBytes = 16 << 20

	// MaxCacheBytes is the most that a cache can make use of.
	MaxCacheBytes = maxPages * maxPageBytes
)

// cache is a log of records, in pages that are never overwritten, so that readers may keep what
// they are given. The oldest page makes way for the newest, and a record that is read shortly
// before its turn is written again. Neither the pages nor the index hold pointers, which spares
// the garbage collector.
//
// It also remembers that a key has no record, as an insert asks that twice.
type cache struct {
	limit, pageBytes int
	// index is by hashOf. Keys that share a hash displace each other.
	index index
	pages [][]byte
	// first is the number of pages[0]. The numbers wrap around.
	first uint16
	// waste is the bytes of the entries that the index no longer leads to.
	waste int
	// filled is set once entries have had to make way.
	filled bool
}

type place struct{ page, offset uint16 }

func newCache(limit int) cache { return cache{limit: limit, pageBytes: min(limit/8, maxPageBytes)} }

func hashOf(key wire.Key) uint32 { return max(uint32(key.Hash()), 1) }

func entrySize(key wire.Key, record kv.Record) int { return entryHeader + len(key.Key) + len(record) }

// entryAt returns an entry whose page is still there.
func (c *cache) entryAt(at place) (key wire.Key, record kv.Record) {
	data := c.pages[at.page-c.first][at.offset:]
	keyEnd := entryHeader + int(binary.LittleEndian.Uint16(data[4:]))
	if end := keyEnd + int(binary.LittleEndian.Uint16(data[6:])); end > keyEnd {
		record = data[keyEnd:end:end]
	}
	return wire.Key{Schema: kv.SchemaID(binary.LittleEndian.Uint32(data)), Key: data[entryHeader:keyEnd]}, record
}

func (c *cache) find(key wire.Key) (record kv.Record, at place, found bool) {
	if at, found = c.index.get(hashOf(key)); !found {
		return nil, at, false
	}
	cached, record := c.entryAt(at)
	if cached.Schema != key.Schema || !bytes.Equal(cached.Key, key.Key) {
		return nil, at, false
	}
	return record, at, true
}

func (c *cache) has(key wire.Key) bool {
	_, _, found := c.find(key)
	return found
}

func (c *cache) get(key wire.Key) (kv.Record, bool) {
	record, at, found := c.find(key)
	// The room that is left and the older pages must fill up before its turn comes.
	if margin := c.limit / 4; found && int(at.page-c.first)*c.pageBytes+c.limit-c.bytes() < margin {
		c.put(key, record)
	}
	return record, found
}

func (c *cache) put(key wire.Key, record kv.Record) {
	c.forget(key)
	size := entrySize(key, record)
	if size > min(maxEntryBytes, c.pageBytes) {
		return
	}
	if !c.fits(size) {
		c.makeRoom()
	}
	c.add(key, record)
}

// update keeps up with a write. A record that is new has not shown that anyone
// will read it, and is left out.
func (c *cache) update(key wire.Key, record kv.Record) {
	if old, _, found := c.find(key); old.Exists() {
		c.put(key, record)
	} else if found {
		c.forget(key)
	}
}

// forget turns into waste the entry that has the key's hash, if there is one.
func (c *cache) forget(key wire.Key) {
	if at, found := c.index.remove(hashOf(key)); found {
		c.waste += entrySize(c.entryAt(at))
	}
}

func (c *cache) fits(size int) bool {
	return len(c.pages) > 0 && len(c.pages[len(c.pages)-1])+size <= c.pageBytes
}

func (c *cache) add(key wire.Key, record kv.Record) {
	if !c.fits(entrySize(key, record)) {
		c.pages = append(c.pages, make([]byte, 0, c.pageBytes))
	}
	last := len(c.pages) - 1
	page := c.pages[last]
	c.index.set(hashOf(key), place{page: c.first + uint16(last), offset: uint16(len(page))})
	page = binary.LittleEndian.AppendUint32(page, uint32(key.Schema))
	page = binary.LittleEndian.AppendUint16(page, uint16(len(key.Key)))
	page = binary.LittleEndian.AppendUint16(page, uint16(len(record)))
	c.pages[last] = append(append(page, key.Key...), record...)
}

func (c *cache) bytes() int { return len(c.pages)*c.pageBytes + c.index.bytes() }

// makeRoom prepares for a new page. While there is much waste it moves two old pages' entries to
// the front, so that a few hot rows can neither fill the cache nor push the others out.
func (c *cache) makeRoom() {
	for range 2 {
		if c.waste > min(max(c.bytes()/2, minWasteBytes), c.limit/4) && len(c.pages) > 1 {
			c.dropOldestPage(c.add)
		}
	}
	c.evict(4)
}

// evict leaves room for a page, but drops no more than so many: the limit may just have been halved.
func (c *cache) evict(pages int) {
	for ; pages > 0 && len(c.pages) > 0 && (c.bytes()+c.pageBytes > c.limit || len(c.pages) >= maxPages); pages-- {
		c.dropOldestPage(func(key wire.Key, _ kv.Record) { c.index.remove(hashOf(key)) })
		c.filled = true
	}
}

// dropOldestPage has its entries that are still in use moved or removed.
func (c *cache) dropOldestPage(vacate func(wire.Key, kv.Record)) {
	for offset := 0; offset < len(c.pages[0]); {
		at := place{page: c.first, offset: uint16(offset)}
		key, record := c.entryAt(at)
		if current, found := c.index.get(hashOf(key)); found && current == at {
			vacate(key, record)
		} else {
			c.waste -= entrySize(key, record)
		}
		offset += entrySize(key, record)
	}
	c.pages[0], c.pages, c.first = nil, c.pages[1:], c.first+1
}
