// Package history is the side store: the recent changes to a replica set's
// records, each with the record that it replaced.
//
// Snapshot reads undo the changes above their token, and validation looks for
// them. The store knows every change above its floor, and nothing may be asked
// of it below. It belongs to one head and ends with it, even the part on disk.
package history

import (
	"bytes"
	"slices"
	"sort"

	"github.com/tidwall/btree"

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
	// collision is the next chain whose key has the same hash.
	collision *chain
	// first spares most chains a second allocation.
	first [1]Version
}

// Limits bounds a store's bytes.
type Limits struct {
	Memory, Disk int
}

// Store holds the versions of one replica set.
type Store struct {
	limits Limits
	floor  wire.Token

	byHash  map[uint64]*chain
	ordered *btree.BTreeG[*chain]
	hint    btree.PathHint
	// arrivals names the chain of every version in memory, oldest first.
	arrivals []*chain
	bytes    int
	// untracked is the last log record whose changes are not all in memory.
	untracked uint64
	// trimmedAt holds the records given to the last calls of Trim, oldest first.
	trimmedAt [graceTrims]uint64
	// peak is the most keys that byHash has held.
	peak int

	spill spill
}

// New returns an empty store. It drops what an earlier one left on disk.
func New(disk kv.Disk, keys layout.Set, floor wire.Token, limits Limits) (*Store, error) {
	less := func(a, b *chain) bool { return a.key.Compare(b.key) < 0 }
	s := &Store{
		limits:  limits,
		floor:   floor,
		byHash:  make(map[uint64]*chain),
		ordered: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true}),
		spill:   spill{disk: disk, prefix: keys.History()},
	}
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

// Add records a change, whose token must be above those of the key's earlier
// changes. It keeps the record, and copies the key.
func (s *Store) Add(key wire.Key, version Version) {
	c := s.find(key)
	if c == nil {
		hash := key.Hash()
		c = &chain{key: wire.Key{Schema: key.Schema, Key: bytes.Clone(key.Key)}, collision: s.byHash[hash]}
		c.versions = c.first[:0]
		s.byHash[hash] = c
		s.ordered.SetHint(c, &s.hint)
		s.bytes += chainOverhead + len(key.Key)
	}
	c.versions = append(c.versions, version)
	c.fields |= version.Fields
	s.arrivals = append(s.arrivals, c)
	s.bytes += versionOverhead + len(version.Before)
}

func (s *Store) find(key wire.Key) *chain {
	if len(s.arrivals) == 0 {
		return nil
	}
	c := s.byHash[key.Hash()]
	for c != nil && c.key.Compare(key) != 0 {
		c = c.collision
	}
	return c
}

// removeOldest takes the version that arrived first out of memory.
func (s *Store) removeOldest() {
	c := s.arrivals[0]
	s.arrivals[0], s.arrivals = nil, s.arrivals[1:]
	s.Untracked(c.versions[0].Record)
	s.bytes -= versionOverhead + len(c.versions[0].Before)
	c.versions[0], c.first[0] = Version{}, Version{}
	if c.versions = c.versions[1:]; len(c.versions) > 0 {
		return
	}
	s.bytes -= chainOverhead + len(c.key.Key)
	s.ordered.DeleteHint(c, &s.hint)
	hash := c.key.Hash()
	switch before := s.byHash[hash]; {
	case before == c && c.collision == nil:
		delete(s.byHash, hash)
	case before == c:
		s.byHash[hash] = c.collision
	default:
		for before.collision != c {
			before = before.collision
		}
		before.collision = c.collision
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
	schemas := slices.Clone(s.spill.schemas)
	cursor := s.ordered.Iter()
	defer cursor.Release()
	for found := cursor.First(); found; {
		schema := cursor.Item().key.Schema
		schemas = append(schemas, schema)
		found = schema != layout.CellSchema && cursor.Seek(&chain{key: wire.Key{Schema: schema + 1}})
	}
	return schemas
}

// Export returns the versions in memory from lower up to but excluding upper,
// and the floor above which they are complete.
func (s *Store) Export(lower, upper wire.Key) (versions []wire.OldVersion, floor wire.Token) {
	s.ordered.Ascend(&chain{key: lower}, func(c *chain) bool {
		if c.key.Compare(upper) >= 0 {
			return false
		}
		for _, v := range c.versions {
			versions = append(versions, wire.OldVersion{Key: c.key, Token: v.Token, Fields: v.Fields, Before: v.Before})
		}
		return true
	})
	return versions, max(s.floor, s.spill.highest)
}

// Import adds a version from another store, unless it has it from a time when
// it owned the key before.
func (s *Store) Import(v wire.OldVersion, record uint64) {
	if c := s.find(v.Key); c == nil || c.versions[len(c.versions)-1].Token < v.Token {
		s.Add(v.Key, Version{Token: v.Token, Fields: v.Fields, Before: bytes.Clone(v.Before), Record: record})
	}
}
