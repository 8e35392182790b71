package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Commit merges a nested transaction into its parent, or sends an outermost one along its chain.
func (t *Txn) Commit(ctx context.Context) error {
	if err := t.usable(); err != nil {
		return err
	}
	defer t.Rollback()
	if t.parent != nil {
		return t.merge()
	}
	if len(t.log) == 0 {
		return nil // its reads were all made at one token, which is its place in the order
	}
	return t.route(ctx, func() error { return t.submit(ctx) })
}

// submit makes one try, under a new id. The try before, if any, was refused and had no effect.
func (t *Txn) submit(ctx context.Context) error {
	commit := &wire.Commit{Owner: t.owner, Snapshot: t.snapshot, Hops: t.hops()}
	if !t.hasSnapshot {
		commit.Snapshot = t.client.latest(&t.waiter, false)
	}
	size := t.size + sizeOfReads(commit.Hops)
	if size > wire.MaxPayloadBytes && !t.client.options.Embedded {
		return fmt.Errorf("transaction is %w: on a cluster its reads and writes travel as one message, of at most %d bytes", ErrTooLarge, wire.MaxPayloadBytes)
	}
	t.stats.Requests++
	outcome, err := t.client.submit(ctx, &t.waiter, commit, size/bytesPerTick+t.reads.len()/readsPerTick)
	if err != nil {
		return err
	}
	if outcome.Verdict == wire.Committed {
		t.release(commit.Hops)
		t.done = true
		return nil
	}
	if err = failureError(outcome.Failure); errors.Is(err, ErrSnapshotTooOld) {
		return &ConflictError{} // the reads may have changed, and running again will help
	}
	return err
}

func sizeOfReads(hops []wire.Hop) (size int) {
	for i := range hops {
		for _, read := range hops[i].Keys {
			size += keyOverhead + len(read.Key.Key)
		}
		for _, read := range hops[i].Spans {
			size += keyOverhead + len(read.Span.Span.Start) + len(read.Span.Span.End)
		}
	}
	return size
}

// Chain returns the sets that a commit would visit.
func (t *Txn) Chain() (sets []uint32) {
	t.config = t.client.Config()
	for _, hop := range t.hops() {
		sets = append(sets, uint32(hop.Set))
	}
	return sets
}

func (t *Txn) hops() []wire.Hop {
	chain := chain{session: t.session}
	chain.addReads()
	t.buffer.each(func(slot *slot) bool {
		if slot.position != 0 {
			hop := chain.hop(t.locate(slot.key))
			if hop.Writes == nil && len(t.config.Sets) == 1 {
				hop.Writes = make([]wire.KeyWrite, 0, t.buffer.slots.Len())
			}
			hop.Writes = push(hop.Writes, wire.KeyWrite{Key: slot.key, Write: slot.write()})
		}
		return true
	})
	chain.addVersions(t.versions)
	chain.addExpectations(false)
	return chain.hops
}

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

func (c *chain) addReads() {
	for _, read := range c.reads.keys {
		// Only a key's first read adds its existence.
		if read.added.Overlaps(kv.Existence) {
			c.addKey(wire.KeyRead{Key: read.entry.key, Fields: read.entry.read})
		}
	}
	for _, reads := range c.reads.once {
		for _, read := range reads {
			c.addKey(read)
		}
	}
	for i := range c.hops {
		c.hops[i].Keys = mergeReads(c.hops[i].Keys)
	}
	for _, read := range c.reads.spans {
		if span, found := read.consumed(); found {
			c.pieces(span, func(set meta.SetID, piece wire.Span) {
				hop := c.hop(set)
				hop.Spans = append(hop.Spans, wire.SpanRead{Span: piece, Fields: read.fields})
			})
		}
	}
}

func (c *chain) addKey(read wire.KeyRead) {
	hop := c.hop(c.locate(read.Key))
	if hop.Keys == nil && len(c.config.Sets) == 1 {
		hop.Keys = make([]wire.KeyRead, 0, len(c.reads.keys)+c.reads.onceKeys)
	}
	hop.Keys = push(hop.Keys, read)
}

// mergeReads puts reads in key order, with one for each key.
func mergeReads(reads []wire.KeyRead) []wire.KeyRead {
	slices.SortFunc(reads, func(a, b wire.KeyRead) int { return a.Key.Compare(b.Key) })
	merged := reads[:0]
	for _, read := range reads {
		if last := len(merged) - 1; last >= 0 && merged[last].Key.Compare(read.Key) == 0 {
			merged[last].Fields |= read.Fields
		} else {
			merged = append(merged, read)
		}
	}
	return merged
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
