package client

import (
	"cmp"
	"slices"
	"sort"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// chain sorts a transaction's reads and writes by the sets that own them.
type chain struct {
	*session
	hops []wire.Hop // in the order of the sets, which all chains share
}

// hop returns the set's hop, which is good until the next call.
func (c *chain) hop(set meta.SetID) *wire.Hop {
	i := 0
	for i < len(c.hops) && c.hops[i].Set < set {
		i++
	}
	if i == len(c.hops) || c.hops[i].Set != set {
		c.hops = slices.Insert(c.hops, i, wire.Hop{Set: set})
	}
	return &c.hops[i]
}

func (c *chain) addReads(reads readList) {
	keyOf := func(read *wire.KeyRead) wire.Key { return read.Key }
	distribute(c, reads.keys, keyOf, func(hop *wire.Hop) *[]wire.KeyRead { return &hop.Keys })
	for _, read := range reads.spans {
		c.pieces(read.Span, func(set meta.SetID, piece wire.Span) {
			hop := c.hop(set)
			hop.Spans = append(hop.Spans, wire.SpanRead{Span: piece, Fields: read.Fields})
		})
	}
}

func (c *chain) addWrites(writes []wire.KeyWrite) {
	keyOf := func(write *wire.KeyWrite) wire.Key { return write.Key }
	distribute(c, writes, keyOf, func(hop *wire.Hop) *[]wire.KeyWrite { return &hop.Writes })
}

// distribute hands items that are in key order to their sets, a partition at a time. It copies none
// unless a set has several partitions among them.
func distribute[T any](c *chain, items []T, keyOf func(*T) wire.Key, listOf func(*wire.Hop) *[]T) {
	for len(items) > 0 {
		first := keyOf(&items[0])
		partition := c.config.Locate(uint32(first.Schema), first.Key)
		count := sort.Search(len(items), func(i int) bool {
			key := keyOf(&items[i])
			return !partition.End.After(uint32(key.Schema), key.Key)
		})
		if list := listOf(c.hop(partition.Set)); *list == nil {
			*list = items[:count:count]
		} else {
			*list = append(*list, items[:count]...)
		}
		items = items[count:]
	}
}

// addVersions writes each schema's last version on every partition of it.
func (c *chain) addVersions(writes []versionWrite) {
	writes = slices.Clone(writes)
	slices.SortFunc(writes, func(a, b versionWrite) int {
		return cmp.Or(cmp.Compare(a.Schema, b.Schema), cmp.Compare(b.position, a.position))
	})
	for _, write := range slices.CompactFunc(writes, func(a, b versionWrite) bool { return a.Schema == b.Schema }) {
		c.pieces(wire.Span{Schema: write.Schema}, func(set meta.SetID, piece wire.Span) {
			hop := c.hop(set)
			hop.Versions = append(hop.Versions, wire.VersionWrite{Span: piece, Version: write.Version})
		})
	}
}

// addExpectations has each hop check the versions of the schemas that it touches. An expectation
// that none touches is checked where its first schema begins, even if that takes another hop.
func (c *chain) addExpectations(onlyChecked bool) {
	for _, expected := range c.expected {
		if onlyChecked && !expected.checked {
			continue
		}
		placed := false
		for i := range c.hops {
			hop := &c.hops[i]
			if j := slices.IndexFunc(expected.schemas, func(schema kv.SchemaID) bool { return touches(hop, schema) }); j >= 0 {
				hop.Expect = append(hop.Expect, wire.SchemaVersion{Schema: expected.schemas[j], Version: expected.version})
				placed = true
			}
		}
		if !placed {
			hop := c.hop(c.homeOf(expected.schemas[0]))
			hop.Expect = append(hop.Expect, wire.SchemaVersion{Schema: expected.schemas[0], Version: expected.version})
		}
	}
}

func touches(hop *wire.Hop, schema kv.SchemaID) bool {
	_, read := slices.BinarySearchFunc(hop.Keys, schema, func(read wire.KeyRead, schema kv.SchemaID) int { return cmp.Compare(read.Key.Schema, schema) })
	_, written := slices.BinarySearchFunc(hop.Writes, schema, func(write wire.KeyWrite, schema kv.SchemaID) int { return cmp.Compare(write.Key.Schema, schema) })
	return read || written || slices.ContainsFunc(hop.Spans, func(read wire.SpanRead) bool { return read.Span.Schema == schema })
}
