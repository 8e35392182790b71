package client

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// nesting relates a transaction to the one around it and to those open inside it.
type nesting struct {
	parent   *Txn
	children []*Txn
	// began and parentSeen are the lengths of the parent's log and of its seen when this began.
	began      View
	parentSeen int
	// orphaned says that the parent has undone writes that this transaction could see.
	orphaned bool
	// steps holds each write of the log as it was made, to be replayed in the parent.
	steps []kv.Write
	// seen is all that was read, from the nodes or from a buffer, while there was a parent or a child.
	seen []*spanRead
	// inherited is what children read before they aborted. It binds this transaction, not their siblings.
	inherited []*spanRead
}

// Begin starts a nested transaction.
func (t *Txn) Begin() *Txn {
	child := &Txn{session: t.session, nesting: nesting{parent: t, began: t.View(), parentSeen: len(t.seen)}}
	t.children = append(t.children, child)
	return child
}

func (t *Txn) isNested() bool { return t.parent != nil || len(t.children) > 0 }

func (t *Txn) noteKey(key wire.Key, fields kv.FieldSet) {
	if t.isNested() {
		span := kv.Span{Start: bytes.Clone(key.Key), End: key.Key.Next()}
		t.seen = append(t.seen, &spanRead{span: wire.Span{Schema: key.Schema, Span: span}, fields: fields, finished: true})
	}
}

func (t *Txn) undoNested() {
	if t.parent != nil {
		t.steps = t.steps[:len(t.log)]
	}
	for _, child := range t.children {
		child.orphaned = child.orphaned || child.began > t.View()
	}
}

// merge commits a nested transaction by the paper's rule: it aborts if what it read has been
// written in the parent since it began, or the other way round.
func (t *Txn) merge() error {
	parent := t.parent
	if t.orphaned {
		return &ConflictError{}
	}
	if err := parent.overwrote(slices.Concat(t.seen, t.inherited), t.began); err != nil {
		return err
	}
	if err := t.overwrote(parent.seen[t.parentSeen:], 1); err != nil {
		return err
	}
	before, versions := parent.View(), t.versions
	for i, change := range t.log {
		var err error
		if change.slot == nil {
			err = parent.SetVersion(versions[0].Version, []kv.SchemaID{versions[0].Schema})
			versions = versions[1:]
		} else {
			err = parent.write(change.slot.key, t.steps[i], change.slot.at(View(i+2)).record)
		}
		if err != nil {
			parent.RollbackTo(before)
			return err
		}
	}
	parent.seen, t.seen = append(parent.seen, t.seen...), nil
	return nil
}

// overwrote reports a conflict if t's writes from a position on touch any of the reads.
func (t *Txn) overwrote(reads []*spanRead, since View) error {
	for _, read := range reads {
		span, found := read.consumed()
		if !found {
			continue
		}
		var changed kv.FieldSet
		slot := t.buffer.first(span, false, func(slot *slot) bool {
			for revision := &slot.revision; revision != nil && revision.position >= since; revision = revision.older {
				changed |= revision.touched() & read.fields
			}
			return changed != 0
		})
		if slot != nil {
			return &ConflictError{Schema: slot.key.Schema, Key: slot.key.Key, Fields: changed}
		}
	}
	return nil
}

func (t *Txn) endNested() {
	t.RollbackTo(1)
	parent := t.parent
	parent.children = slices.DeleteFunc(parent.children, func(child *Txn) bool { return child == t })
	if parent.parent != nil {
		parent.inherited = append(append(parent.inherited, t.seen...), t.inherited...)
	} else if len(parent.children) == 0 {
		parent.seen = nil
	}
}
