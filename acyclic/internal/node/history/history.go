// Package history is the side store: the recent changes to a replica set's
// records, each with the record that it replaced.
//
// Snapshot reads undo the changes above their token, and validation looks for
// them. The store knows every change above its floor, and nothing may be asked
// of it below. It belongs to one head and ends with it, even the part on disk.
package history

import (
	"bytes"
	"maps"
	"slices"
	"sort"

	"github.com/warpsql/warpsql/acyclic/internal/keymap"
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// Version is one change to a key.
type Version struct {
	Token  wire.Token
	Fields kv.FieldSet
	Before kv.Record
	// Record is the number of the log record that made the change.
	Record uint64
}

// What a version and a chain cost in memory beside their bytes.
const (
	versionOverhead = 80
	chainOverhead   = 144
)

// chain is one key's versions, in the order of their tokens.
type chain struct {
	key      wire.Key
	versions []Version
	// fields covers those of all the versions.
	fields kv.FieldSet
	// place is its position among its shelf's unsorted chains.
	place int
	// first spares most chains a second allocation.
	first [1]Version
}

// Key implements [keymap.Item].
func (c *chain) Key() wire.Key { return c.key }

// Limits shapes a store.
type Limits struct {
	// Memory and Disk bound its bytes.
	Memory, Disk int
	// Bulk is the fewest changes to one schema that are kept as a bulk.
	Bulk int
}

// Store holds the versions of one replica set.
type Store struct {
	limits Limits
	floor  wire.Token

	chains  keymap.Map[*chain]
	shelves map[kv.SchemaID]*shelf
	// arrivals names the chain of every version in memory, oldest first.
	arrivals []*chain
	bytes    int
	// untracked is the last log record whose changes are not all in memory.
	untracked uint64
	// trimmedAt holds the records given to the last calls of Trim, oldest first.
	trimmedAt [graceTrims]uint64

	spill spill
}

// New returns an empty store. It drops what an earlier one left on disk.
func New(disk kv.Disk, keys layout.Set, floor wire.Token, limits Limits) (*Store, error) {
	s := &Store{limits: limits, floor: floor, shelves: map[kv.SchemaID]*shelf{}, spill: spill{disk: disk, prefix: keys.History()}}
	return s, s.spill.dropLeftovers()
}

// Floor returns the lowest snapshot that the store can serve.
func (s *Store) Floor() wire.Token { return s.floor }

// RaiseFloor gives up the snapshots below floor.
func (s *Store) RaiseFloor(floor wire.Token) { s.floor = max(s.floor, floor) }

// Bytes returns the store's size, in memory and on disk.
func (s *Store) Bytes() int { return s.bytes + s.spill.bytes }

// MemoryBytes returns the size of the part in memory.
func (s *Store) MemoryBytes() int { return s.bytes }

// add records a change, whose token must be above those of the key's earlier
// changes. It copies the key and the record, which may be part of something larger.
func (s *Store) add(key wire.Key, version Version) {
	on, c := s.shelfFor(key.Schema, version.Token, version.Record), s.chains.Find(key)
	if c == nil {
		c = &chain{key: wire.Key{Schema: key.Schema, Key: bytes.Clone(key.Key)}}
		c.versions = c.first[:0]
		s.chains.Add(c)
		on.add(c)
		s.bytes += chainOverhead + len(key.Key)
	}
	version.Before = bytes.Clone(version.Before)
	c.versions = append(c.versions, version)
	c.fields |= version.Fields
	s.arrivals = append(s.arrivals, c)
	s.bytes += versionOverhead + len(version.Before)
}

// shelfFor returns the shelf for a change.
func (s *Store) shelfFor(schema kv.SchemaID, token wire.Token, record uint64) *shelf {
	on := s.shelves[schema]
	if on == nil {
		on = &shelf{}
		s.shelves[schema] = on
	}
	on.token, on.record = max(on.token, token), max(on.record, record)
	return on
}

// changedAfter returns a schema's shelf with all its versions built, or nil if
// none is above the token or after the record.
func (s *Store) changedAfter(schema kv.SchemaID, token wire.Token, record uint64) *shelf {
	on := s.shelves[schema]
	if on == nil || on.token <= token && on.record <= record {
		return nil
	}
	s.unpack(on)
	return on
}

// removeOldest takes the version that arrived first out of memory.
func (s *Store) removeOldest() {
	c := s.arrivals[0]
	if s.arrivals[0], s.arrivals = nil, s.arrivals[1:]; len(s.arrivals) == 0 {
		s.arrivals = nil // gives back the memory of a burst
	}
	s.Untracked(c.versions[0].Record)
	s.bytes -= versionOverhead + len(c.versions[0].Before)
	c.versions[0], c.first[0] = Version{}, Version{}
	if c.versions = c.versions[1:]; len(c.versions) > 0 {
		return
	}
	s.bytes -= chainOverhead + len(c.key.Key)
	s.chains.Remove(c)
	on := s.shelves[c.key.Schema]
	if on.remove(c); on.empty() {
		delete(s.shelves, c.key.Schema)
	}
}

// above returns the position of the first version above a token.
func (c *chain) above(token wire.Token) int {
	if last := len(c.versions) - 1; c.versions[last].Token <= token {
		return last + 1
	}
	return sort.Search(len(c.versions), func(i int) bool { return c.versions[i].Token > token })
}

// Schemas returns at least those that have versions, in no order and not always once.
func (s *Store) Schemas() []kv.SchemaID {
	return slices.Concat(s.spill.schemas, slices.Sorted(maps.Keys(s.shelves)))
}

// Export returns the versions in memory from lower up to but excluding upper,
// and the floor above which they are complete.
func (s *Store) Export(lower, upper wire.Key) (versions []wire.OldVersion, floor wire.Token) {
	for _, schema := range slices.Sorted(maps.Keys(s.shelves)) {
		if schema < lower.Schema || schema > upper.Schema {
			continue
		}
		var from kv.Span
		if schema == lower.Schema {
			from.Start = lower.Key
		}
		s.unpack(s.shelves[schema])
		s.shelves[schema].scan(from, false, func(c *chain) bool {
			if c.key.Compare(upper) >= 0 {
				return false
			}
			for _, v := range c.versions {
				versions = append(versions, wire.OldVersion{Key: c.key, Token: v.Token, Fields: v.Fields, Before: v.Before})
			}
			return true
		})
	}
	return versions, max(s.floor, s.spill.highest)
}

// Import adds a version from another store, unless it has it from a time when
// it owned the key before.
func (s *Store) Import(v wire.OldVersion, record uint64) {
	s.unpack(s.shelves[v.Key.Schema])
	if c := s.chains.Find(v.Key); c == nil || c.versions[len(c.versions)-1].Token < v.Token {
		s.add(v.Key, Version{Token: v.Token, Fields: v.Fields, Before: v.Before, Record: record})
	}
}
