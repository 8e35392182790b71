package node

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// maxKeptResults bounds the scratch space that a huge transaction leaves behind.
const maxKeptResults = 1 << 12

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
		h.apply(h.prepared[i], false)
		h.write()
	}
}

// apply adds a committed transaction's writes to the batch, which the caller
// must write next. If evaluated, their results are in h.results.
func (h *head) apply(t *transaction, evaluated bool) {
	h.batch.Grow(len(t.hop.Writes))
	h.history.Grow(len(t.hop.Writes))
	for i := range t.hop.Writes {
		write := &t.hop.Writes[i]
		if evaluated {
			h.change(write.Key, t.token, write.Write.Fields(), h.results[i])
		} else {
			h.applyWrite(write.Key, t.token, write.Write)
		}
	}
	for i, version := range t.hop.Versions {
		schema := version.Span.Schema
		if !slices.ContainsFunc(t.hop.Versions[:i], func(earlier wire.VersionWrite) bool { return earlier.Span.Schema == schema }) {
			h.applyWrite(layout.Cell(h.cellKey[:], schema), t.token, kv.Write{Record: cellFor(version.Version)})
		}
	}
	h.finish(t)
	if clear(h.results); cap(h.results) > maxKeptResults {
		h.results = nil
	}
}

// applyWrite cannot refuse, as the transaction has committed. Admission has
// shown that the write fits, so only a bad disk can stop it, and the node.
func (h *head) applyWrite(key wire.Key, token wire.Token, write kv.Write) {
	before, err := h.rows.Get(key)
	var after kv.Record
	if err == nil {
		after, err = write.Apply(before)
	}
	if err != nil {
		h.node.check(fmt.Errorf("applying a committed write to schema %d: %w", key.Schema, err))
		return
	}
	h.change(key, token, write.Fields(), result{before, after})
}

func (h *head) change(key wire.Key, token wire.Token, fields kv.FieldSet, r result) {
	if !r.before.Exists() && !r.after.Exists() {
		return
	}
	if r.before.Exists() && r.after.Exists() {
		fields &^= kv.Existence
	}
	h.rows.Put(&h.batch, key, r.after)
	h.history.Add(key, history.Version{Token: token, Fields: fields, Before: r.before, Record: h.log.Last() + 1})
	if h.export != nil {
		h.export.noteChange(key)
	}
}
