// Package keymap finds things by the key that they carry.
//
// A Go map of strings reads every key again each time that it grows, which is
// most of the cost of a transaction of a million rows. This one maps hashes.
package keymap

import (
	"bytes"
	"iter"
	"maps"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// shrinkAbove is the size from which a map that has all but emptied gives back its memory.
const shrinkAbove = 1 << 14

// Item is a pointer to something whose key never changes.
type Item interface {
	comparable
	Key() wire.Key
}

// Map holds at most one item for each key. The zero Map is empty.
type Map[T Item] struct {
	byHash map[uint64]T
	// collided holds the items whose hash was taken when they were added.
	collided map[meta.Bound]T
	// peak is the most items that byHash has held.
	peak int
}

// Len returns the number of items.
func (m *Map[T]) Len() int { return len(m.byHash) + len(m.collided) }

// Find returns the item with the key, or nil.
func (m *Map[T]) Find(key wire.Key) (none T) {
	if len(m.byHash) > 0 {
		if item := m.byHash[key.Hash()]; item != none {
			if its := item.Key(); its.Schema == key.Schema && bytes.Equal(its.Key, key.Key) {
				return item
			}
		}
	}
	if len(m.collided) > 0 {
		return m.collided[key.Bound()]
	}
	return none
}

// Add adds an item, whose key must be new.
func (m *Map[T]) Add(item T) {
	if m.byHash == nil {
		m.byHash = map[uint64]T{}
	}
	hash := item.Key().Hash()
	if _, taken := m.byHash[hash]; !taken {
		m.byHash[hash] = item
		m.peak = max(m.peak, len(m.byHash))
		return
	}
	if m.collided == nil {
		m.collided = map[meta.Bound]T{}
	}
	m.collided[item.Key().Bound()] = item
}

// Remove takes out an item, which must be in the map.
func (m *Map[T]) Remove(item T) {
	hash := item.Key().Hash()
	if len(m.collided) > 0 && m.byHash[hash] != item {
		delete(m.collided, item.Key().Bound())
		return
	}
	delete(m.byHash, hash)
	if m.peak > shrinkAbove && len(m.byHash) < m.peak/32 {
		m.byHash, m.peak = maps.Collect(maps.All(m.byHash)), len(m.byHash)
	}
}

// All visits the items in no order.
func (m *Map[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for _, item := range m.byHash {
			if !yield(item) {
				return
			}
		}
		maps.Values(m.collided)(yield)
	}
}
