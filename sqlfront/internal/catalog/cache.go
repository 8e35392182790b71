package catalog

import (
	"sync"
	"sync/atomic"

	"github.com/warpsql/warpsql/kv"
)

// maxCached bounds the descriptors, and the names, that a process keeps.
const maxCached = 100_000

// entry is a decoded descriptor.
type entry struct {
	object  Object
	encoded string
	// cells are the schemas that carry the object's version.
	cells []kv.SchemaID
}

// cache holds committed descriptors and names. What it holds may be out of
// date: the version checks find that out, and distrust then has it read again.
type cache struct {
	// generation rises whenever an answer may have changed.
	generation atomic.Uint64

	mutex   sync.RWMutex
	entries map[ID]*entry
	// trusted maps the id of an object, or of a part of one, to its entry.
	trusted map[ID]*entry
	names   map[nameKey]ID
	// free holds names that nothing had when they were read.
	free map[nameKey]bool
}

func newCache() *cache {
	return &cache{entries: map[ID]*entry{}, trusted: map[ID]*entry{}, names: map[nameKey]ID{}, free: map[nameKey]bool{}}
}

func (c *cache) unlockChanged() {
	c.generation.Add(1)
	c.mutex.Unlock()
}

func (c *cache) entry(id ID) *entry {
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	return c.trusted[id]
}

// table returns the table with that id, trusted or not, or nil.
func (c *cache) table(id ID) *Table {
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	if e := c.entries[id]; e != nil {
		table, _ := e.object.(*Table)
		return table
	}
	return nil
}

// name returns the id that has a name, or 0 if it is free, and whether that is known.
func (c *cache) name(key nameKey) (ID, bool) {
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	id, known := c.names[key]
	return id, known || c.free[key]
}

// decoded returns the entry that was decoded from the same bytes, if any.
// Keeping one copy lets cached plans compare descriptors by their address.
func (c *cache) decoded(id ID, encoded string) *entry {
	c.mutex.RLock()
	defer c.mutex.RUnlock()
	if e := c.entries[id]; e != nil && e.encoded == encoded {
		return e
	}
	return nil
}

// addEntry trusts e, unless a later version is known: a transaction
// with an old snapshot must not set the others back.
func (c *cache) addEntry(e *entry) {
	head := e.object.Head()
	if c.entry(head.ID) == e {
		return
	}
	c.mutex.Lock()
	defer c.unlockChanged()
	if known := c.entries[head.ID]; known != nil && known != e {
		if known.object.Head().Version > head.Version {
			return
		}
		c.remove(head.ID)
	}
	if len(c.entries) >= maxCached {
		clear(c.entries)
		clear(c.trusted)
	}
	if c.entries[head.ID] != e && len(e.cells) > 0 {
		// Namespaces have no versions: a change to one shows as new versions of its
		// contents. This may be such a version, met before the old one was found stale.
		delete(c.trusted, head.Parent)
		clear(c.free)
	}
	c.entries[head.ID], c.trusted[head.ID] = e, e
	for _, part := range partsOf(e.object) {
		c.trusted[part] = e
	}
}

func (c *cache) addName(key nameKey, id ID) {
	if cached, known := c.name(key); known && cached == id {
		return
	}
	c.mutex.Lock()
	defer c.unlockChanged()
	if len(c.names)+len(c.free) >= maxCached {
		clear(c.names)
		clear(c.free)
	}
	if id == 0 {
		delete(c.names, key)
		c.free[key] = true
	} else {
		delete(c.free, key)
		c.names[key] = id
	}
}

// evict forgets what a transaction changed.
func (c *cache) evict(ids []ID, names []nameKey) {
	c.mutex.Lock()
	defer c.unlockChanged()
	for _, id := range ids {
		c.remove(id)
	}
	for _, key := range names {
		delete(c.names, key)
		delete(c.free, key)
	}
}

func (c *cache) remove(id ID) {
	if e := c.entries[id]; e != nil {
		for _, part := range partsOf(e.object) {
			delete(c.trusted, part)
		}
	}
	delete(c.entries, id)
	delete(c.trusted, id)
}

// distrust has everything read again before its next use.
func (c *cache) distrust() {
	c.mutex.Lock()
	defer c.unlockChanged()
	clear(c.trusted)
	clear(c.names)
	clear(c.free)
}
