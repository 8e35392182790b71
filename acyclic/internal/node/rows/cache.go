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
	maxPageBytes  = 32 << 10
	// maxPages keeps the numbers of the pages in use apart.
	maxPages = 1 << 15
	// indexBytes is about what an entry costs in the index.
	indexBytes = 16
)

// cache is a log of records, in pages that are never overwritten, so that readers may keep what
// they are given. The oldest page makes way for the newest, and a record that is read shortly
// before its turn is written again. Neither the pages nor the index hold pointers, which spares
// the garbage collector.
//
// It also remembers that a key has no record, as an insert asks that twice.
type cache struct {
	limit, pageBytes int
	// index is by the low half of the key's hash. Keys that share it displace each other.
	index map[uint32]place
	pages [][]byte
	// first is the number of pages[0]. The numbers wrap around.
	first uint16
}

type place struct{ page, offset uint16 }

func newCache(limit int) cache { return cache{limit: limit, pageBytes: min(limit/8, maxPageBytes)} }

// cutEntry decodes the entry at the start of data.
func cutEntry(data []byte) (key wire.Key, record kv.Record, rest []byte) {
	keyEnd := entryHeader + int(binary.LittleEndian.Uint16(data[4:]))
	end := keyEnd + int(binary.LittleEndian.Uint16(data[6:]))
	if end > keyEnd {
		record = data[keyEnd:end:end]
	}
	return wire.Key{Schema: kv.SchemaID(binary.LittleEndian.Uint32(data)), Key: data[entryHeader:keyEnd]}, record, data[end:]
}

// find returns a key's record, and the position of its page from the oldest.
func (c *cache) find(key wire.Key) (record kv.Record, page int, found bool) {
	at, found := c.index[uint32(key.Hash())]
	if !found {
		return nil, 0, false
	}
	page = int(at.page - c.first)
	cached, record, _ := cutEntry(c.pages[page][at.offset:])
	if cached.Schema != key.Schema || !bytes.Equal(cached.Key, key.Key) {
		return nil, 0, false
	}
	return record, page, true
}

func (c *cache) get(key wire.Key) (kv.Record, bool) {
	record, page, found := c.find(key)
	// The room that is left and the older pages must fill up before its turn comes.
	if margin := c.limit / 4; found && page*c.pageBytes+c.limit-c.bytes() < margin {
		c.put(key, record)
	}
	return record, found
}

func (c *cache) put(key wire.Key, record kv.Record) {
	hash, size := uint32(key.Hash()), entryHeader+len(key.Key)+len(record)
	if size > min(maxEntryBytes, c.pageBytes) {
		delete(c.index, hash)
		return
	}
	if len(c.pages) == 0 || len(c.pages[len(c.pages)-1])+size > c.pageBytes {
		c.addPage()
	}
	last := len(c.pages) - 1
	page := c.pages[last]
	c.index[hash] = place{page: c.first + uint16(last), offset: uint16(len(page))}
	page = binary.LittleEndian.AppendUint32(page, uint32(key.Schema))
	page = binary.LittleEndian.AppendUint16(page, uint16(len(key.Key)))
	page = binary.LittleEndian.AppendUint16(page, uint16(len(record)))
	c.pages[last] = append(append(page, key.Key...), record...)
}

// update keeps up with a write. A record that is new has not shown that anyone
// will read it, and is left out.
func (c *cache) update(key wire.Key, record kv.Record) {
	if old, _, found := c.find(key); old.Exists() {
		c.put(key, record)
	} else if found {
		delete(c.index, uint32(key.Hash()))
	}
}

func (c *cache) bytes() int { return len(c.pages)*c.pageBytes + len(c.index)*indexBytes }

func (c *cache) addPage() {
	if c.index == nil {
		c.index = map[uint32]place{}
	}
	for len(c.pages) > 0 && (c.bytes()+c.pageBytes > c.limit || len(c.pages) == maxPages) {
		c.dropOldestPage()
	}
	c.pages = append(c.pages, make([]byte, 0, c.pageBytes))
}

func (c *cache) dropOldestPage() {
	for rest := c.pages[0]; len(rest) > 0; {
		var key wire.Key
		key, _, rest = cutEntry(rest)
		if hash := uint32(key.Hash()); c.index[hash].page == c.first {
			delete(c.index, hash)
		}
	}
	c.pages[0], c.pages, c.first = nil, c.pages[1:], c.first+1
}
