// Package rows reads and writes the newest version of a replica set's records,
// through a cache.
package rows

import (
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Store is a head's access to its set's records. It must see every change to
// them, and a batch that it has added to must be written before the next read.
// Only Read, ReadSiblings, Probe and Scan may be called at the same time as other methods.
type Store struct {
	disk      kv.Reader
	keys      layout.Set
	cache     cache
	vacancies *vacancies
	misses    recentMisses
	scratch   []byte
}

// New returns the store of a set's records, with a cache of the given size.
func New(disk kv.Reader, keys layout.Set, cacheBytes int) *Store {
	return &Store{disk: disk, keys: keys, cache: newCache(cacheBytes), vacancies: newVacancies()}
}

// SetCacheBytes changes the size of the cache, which shrinks little by little.
func (s *Store) SetCacheBytes(limit int) { s.cache.limit = limit }

// Tick shrinks a cache that is too large, though nothing is being added to it.
func (s *Store) Tick() {
	if s.cache.bytes() > s.cache.limit {
		s.cache.evict(16)
	}
}

// Get returns a key's record, which is empty if there is none and never changes.
func (s *Store) Get(key wire.Key) (kv.Record, error) {
	if record, found := s.cache.get(key); found || s.vacancies.around(key) != nil {
		return record, nil
	}
	record, err := s.disk.Get(s.diskKey(key))
	if err != nil {
		return nil, err
	}
	s.cache.put(key, record)
	return record, nil
}

// Put adds a key's new record, or its deletion if that is empty, to batch. The
// size of the record that it replaces may be given as zero if it is not known.
func (s *Store) Put(batch *kv.Batch, key wire.Key, record kv.Record, replacedSize int) {
	if record.Exists() {
		batch.Set(s.diskKey(key), record)
		if replacedSize == 0 {
			s.vacancies.occupy(key)
		}
	} else {
		batch.DeleteSized(s.diskKey(key), replacedSize)
		s.vacancies.noteDeletion(key.Schema)
	}
	s.cache.update(key, record)
}

// Cached reports whether Get would do without the disk.
func (s *Store) Cached(key wire.Key) bool {
	if s.cache.has(key) {
		return true
	}
	if s.vacancies.around(key) == nil {
		return false
	}
	s.vacancies.earn(key.Schema, hitCredit)
	return true
}

// Remember caches a record that is still the key's newest.
func (s *Store) Remember(key wire.Key, record kv.Record) { s.cache.put(key, record) }

// Clear adds the deletion of all records between two disk keys to batch.
func (s *Store) Clear(batch *kv.Batch, lower, upper []byte) {
	batch.DeleteRange(lower, upper)
	s.cache, s.vacancies = newCache(s.cache.limit), newVacancies()
}

func (s *Store) diskKey(key wire.Key) []byte {
	s.scratch = s.keys.Row(s.scratch, key)
	return s.scratch
}

// Schemas returns those that have records between two bounds, in ascending order.
func (s *Store) Schemas(start, end meta.Bound) (schemas []kv.SchemaID, err error) {
	for more := true; more && err == nil; {
		more = false
		err = s.disk.Scan(s.keys.Bound(start), s.keys.Bound(end), false, func(diskKey, _ []byte) bool {
			schema := layout.RowKey(diskKey).Schema
			schemas, start, more = append(schemas, schema), meta.Bound{Schema: uint32(schema) + 1}, true
			return false
		})
	}
	return schemas, err
}

// Budget is how much more a scan may return.
type Budget struct {
	Rows, Bytes int
}

// Spent reports whether the scan must stop.
func (b Budget) Spent() bool { return b.Rows <= 0 || b.Bytes <= 0 }

// Spend takes one row from the budget.
func (b *Budget) Spend(key kv.Key, record kv.Record) {
	b.Rows--
	b.Bytes -= len(key) + len(record)
}

// Scan returns the first rows of a span, or the last, and what they have left
// of the budget. If that is spent, the span may hold more.
func (s *Store) Scan(span wire.Span, reverse bool, budget Budget) (page wire.Page, left Budget, err error) {
	if span.Span.Empty() {
		return page, budget, nil
	}
	lower, upper := s.keys.Rows(span)
	err = s.disk.Scan(lower, upper, reverse, func(diskKey, record []byte) bool {
		key := layout.RowKey(diskKey).Key
		if size := wire.RowOverhead + len(key) + len(record); cap(page.Rows)-len(page.Rows) < size {
			// A scan that has found many rows is likely to find as many as it may.
			expected := min(budget.Rows, max(16, 31*page.Count))
			page.Rows = slices.Grow(page.Rows, max(size, min(expected*size, budget.Bytes)))
		}
		page.Add(key, record)
		budget.Spend(key, record)
		return !budget.Spent()
	})
	return page, budget, err
}
