package rows

import (
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// A key's siblings begin as it does, up to its last byte: for a number, they are the 256 around it.
// A scan reads them in a fraction of the time of a lookup each. So while the cache has room, the second
// miss among siblings brings in the rest, much as a database of pages would.

const maxSiblings = 256

// recentMisses remembers about a thousand families of siblings. In a table far larger than the
// cache, most are forgotten before their second miss.
type recentMisses [1024]struct {
	family uint32
	count  uint8
}

// note returns how often the family has missed lately, up to three.
func (r *recentMisses) note(family uint32) uint8 {
	slot := &r[family%uint32(len(r))]
	if slot.family != family {
		slot.family, slot.count = family, 0
	}
	slot.count = min(slot.count+1, 3)
	return slot.count
}

// SiblingsWanted returns the span to read beside a key that is not cached, which may be empty.
func (s *Store) SiblingsWanted(key wire.Key) wire.Span {
	if len(key.Key) == 0 || s.cache.filled {
		return wire.Nothing
	}
	family := wire.Key{Schema: key.Schema, Key: key.Key[:len(key.Key)-1]}
	if s.misses.note(hashOf(family)) != 2 {
		return wire.Nothing
	}
	return wire.Span{Schema: key.Schema, Span: kv.PrefixSpan(family.Key)}
}

// ReadSiblings reads such a span from the disk alone, up to the first row that is too large to cache.
// It takes the record of the key that missed: without one, the span may be nothing but deleted rows.
func (s *Store) ReadSiblings(span wire.Span, record kv.Record) (page wire.Page) {
	if span.Span.Empty() || !record.Exists() || len(record) > maxEntryBytes {
		return page
	}
	page.Rows = make(wire.Rows, 0, maxSiblings*(wire.RowOverhead+min(len(span.Span.Start)+1, maxEntryBytes)+len(record)*9/8))
	lower, upper := s.keys.Rows(span)
	// An error only ends the page. It is for whoever reads the row that caused it to hear of.
	_ = s.disk.Scan(lower, upper, false, func(diskKey, sibling []byte) bool {
		key := layout.RowKey(diskKey)
		if entrySize(key, sibling) > maxEntryBytes {
			return false
		}
		page.Add(key.Key, sibling)
		return page.Count < maxSiblings
	})
	return page
}

// RememberSiblings caches rows that are still the newest.
func (s *Store) RememberSiblings(schema kv.SchemaID, page wire.Page) {
	for row := range page.Rows.All() {
		if key := (wire.Key{Schema: schema, Key: row.Key}); !s.cache.has(key) {
			s.cache.put(key, row.Record)
		}
	}
}
