package node

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// effect is the records that a transaction's writes replace, and those that its
// updates make of them. The zero effect has yet to be worked out.
type effect struct {
	before []kv.Record
	// updated is nil if all the writes are puts and deletes.
	updated []kv.Record
}

// run works out the write at a position, and returns the record that it leaves.
func (e *effect) run(write kv.Write, position int) (after kv.Record, err error) {
	if after, err = write.Apply(e.before[position]); write.IsUpdate() {
		if e.updated == nil {
			e.updated = make([]kv.Record, len(e.before))
		}
		e.updated[position] = after
	}
	return after, err
}

// mayApply reports whether no other writer of t's keys can still come before it.
func (h *head) mayApply(t *transaction) bool {
	return !slices.ContainsFunc(h.prepared, func(other *transaction) bool { return other.before(t) && t.sharesWrites(other) })
}

// applyCommitted applies the committed transactions whose turn has come.
func (h *head) applyCommitted() {
	for h.node.err == nil {
		i := slices.IndexFunc(h.prepared, func(t *transaction) bool { return t.state == committed && h.mayApply(t) })
		if i < 0 {
			return
		}
		h.apply(h.prepared[i], effect{})
		h.write()
	}
}

// apply adds a committed transaction's writes to the batch, which the caller
// must write next. It cannot refuse. Admission has shown that the writes fit, so
// only a bad disk can stop it, and the node.
func (h *head) apply(t *transaction, known effect) {
	err := h.applyWrites(t, known)
	for i, version := range t.hop.Versions {
		schema := version.Span.Schema
		repeated := slices.ContainsFunc(t.hop.Versions[:i], func(earlier wire.VersionWrite) bool { return earlier.Span.Schema == schema })
		if err == nil && !repeated {
			err = h.applyVersion(schema, version.Version, t.token)
		}
	}
	if err != nil {
		h.node.check(fmt.Errorf("applying a committed transaction: %w", err))
	}
	h.finish(t)
}

func (h *head) applyWrites(t *transaction, e effect) (err error) {
	if e.before == nil {
		e.before, err = h.overwritten(t)
		for i := 0; i < len(e.before) && err == nil; i++ {
			_, err = e.run(t.hop.Writes[i].Write, i)
		}
	}
	if err == nil {
		h.change(t.hop.Writes, e, t.token)
	}
	return err
}

func (h *head) applyVersion(schema kv.SchemaID, version uint64, token wire.Token) error {
	cell := layout.Cell(nil, schema)
	before, err := h.rows.Get(cell)
	if err == nil {
		h.change([]wire.KeyWrite{{Key: cell, Write: kv.Write{Record: cellFor(version)}}}, effect{before: []kv.Record{before}}, token)
	}
	return err
}

func (h *head) change(writes []wire.KeyWrite, e effect, token wire.Token) {
	for i := range writes {
		key, after := writes[i].Key, writes[i].Write.Record
		if writes[i].Write.IsUpdate() {
			after = e.updated[i]
		}
		if !e.before[i].Exists() && !after.Exists() {
			continue
		}
		h.rows.Put(&h.batch, key, after, len(e.before[i]))
		if h.export != nil {
			h.export.noteChange(key)
		}
	}
	h.history.AddAll(history.Changes{Token: token, Record: h.log.Last() + 1, Writes: writes, Before: e.before})
}
