package client

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Limits on what is written, in bytes.
const (
	MaxKeySize    = 16 << 10
	MaxRecordSize = kv.MaxValueSize
	MaxWriteSize  = 1 << 30
)

// Txn is a transaction: its own buffered writes, over a session.
type Txn struct {
	*session
	done bool

	buffer   *buffer
	versions []versionWrite
	log      []change // in the order of writing
	size     int

	nesting
}

// change is one step of the log.
type change struct {
	slot *slot // nil for a change of version
	size int   // of all the writes before it
}

// Begin starts an outermost transaction.
func (c *Client) Begin(readOnly bool) *Txn {
	// One allocation holds all that a transaction of one simple statement needs.
	all := new(struct {
		txn      Txn
		session  session
		asked    [1]askedSet
		expected [1]expectation
		keys     [2]keyRead
		reserved [2]meta.SetID
	})
	s := &all.session
	s.client, s.readOnly = c, readOnly
	s.asked, s.expected, s.reads.keys, s.reserved = all.asked[:0], all.expected[:0], all.keys[:0], all.reserved[:0]
	all.txn.session = s
	return &all.txn
}

func (t *Txn) usable() error {
	for ; t != nil; t = t.parent {
		if t.done {
			return ErrDone
		}
	}
	return nil
}

func (t *Txn) writable() error {
	if t.readOnly {
		return ErrReadOnly
	}
	return t.usable()
}

func checkKey(key wire.Key) error {
	if uint32(key.Schema) == meta.End.Schema {
		return fmt.Errorf("schema id %d is %w", key.Schema, ErrTooLarge)
	}
	if len(key.Key) > MaxKeySize {
		return fmt.Errorf("key of %d bytes is %w: the limit is %d", len(key.Key), ErrTooLarge, MaxKeySize)
	}
	return nil
}

// ReadOnly reports whether the transaction refuses writes.
func (t *Txn) ReadOnly() bool { return t.readOnly }

// Stats returns the work so far.
func (t *Txn) Stats() Stats { return t.stats }

// View returns the position after the last write.
func (t *Txn) View() View { return View(len(t.log) + 1) }

// written returns the key's buffered state in a view, here or in an enclosing transaction.
func (t *Txn) written(key wire.Key, view View) *revision {
	for ; t != nil; t, view = t.parent, t.began {
		if slot := t.buffer.find(key); slot != nil {
			if revision := slot.at(view); revision != nil {
				return revision
			}
		}
	}
	return nil
}

func (t *Txn) ownBuffer() *buffer {
	if t.buffer == nil {
		t.buffer = newBuffer()
	}
	return t.buffer
}

// WrittenSince reports whether the key has been written from a position on.
func (t *Txn) WrittenSince(view View, schema kv.SchemaID, key kv.Key) bool {
	slot := t.buffer.find(wire.Key{Schema: schema, Key: key})
	return slot != nil && slot.position >= max(view, 1)
}

// Put buffers a record, or if that is empty, a deletion.
func (t *Txn) Put(schema kv.SchemaID, key kv.Key, record kv.Record) error {
	if len(record) > MaxRecordSize {
		return fmt.Errorf("record of %d bytes is %w: the limit is %d", len(record), ErrTooLarge, MaxRecordSize)
	}
	return t.write(wire.Key{Schema: schema, Key: key}, kv.Write{Record: t.ownBuffer().bytes.clone(record)}, nil)
}

// Apply buffers atomic operations on a record that exists.
func (t *Txn) Apply(ctx context.Context, schema kv.SchemaID, key kv.Key, ops []kv.Op) error {
	if err := t.writable(); err != nil {
		return err
	}
	name, update := wire.Key{Schema: schema, Key: key}, kv.Write{Ops: slices.Clone(ops)}
	seen, err := t.lastSeen(ctx, name)
	switch {
	case err != nil:
		return err
	case !seen.Exists():
		return ErrNotFound
	case len(ops) == 0:
		return nil
	}
	estimate, err := update.Apply(seen)
	if err != nil {
		// The error will tell the caller something of the value, so that has to be read in earnest.
		if seen, err = t.Get(ctx, schema, key, ReadOptions{Fields: update.Fields()}); err != nil {
			return err
		}
		if estimate, err = update.Apply(seen); err != nil {
			return &WriteError{Schema: schema, Key: bytes.Clone(key), Err: err}
		}
	}
	return t.write(name, update, estimate)
}

// lastSeen reads whether a record exists. The values in it are a recent guess.
func (t *Txn) lastSeen(ctx context.Context, key wire.Key) (kv.Record, error) {
	own := t.written(key, t.View())
	if own == nil {
		return t.Get(ctx, key.Schema, key.Key, ReadOptions{Fields: kv.Existence})
	}
	t.noteKey(key, kv.Existence)
	return own.record, nil
}

func (t *Txn) write(key wire.Key, step kv.Write, estimate kv.Record) error {
	if err := t.checkWrite(key, step); err != nil {
		return err
	}
	next := revision{position: t.View(), record: step.Record}
	if step.IsUpdate() {
		combined, err := t.extend(key, step)
		if err != nil {
			return &WriteError{Schema: key.Schema, Key: bytes.Clone(key.Key), Err: err}
		}
		if next.record = combined.Record; combined.IsUpdate() {
			next.record = estimate
		}
		next.update = t.ownBuffer().updates.next()
		*next.update = update{ops: combined.Ops, touched: step.Fields()}
	}
	slot := t.ownBuffer().slot(key)
	if slot.position != 0 {
		next.older = new(slot.revision)
	}
	slot.revision = next
	t.logChange(slot, step)
	t.size += sizeOf(key, step)
	t.stats.KeysWritten++
	t.stats.BytesWritten += len(key.Key) + len(next.record)
	return nil
}

func (t *Txn) checkWrite(key wire.Key, step kv.Write) error {
	if err := t.writable(); err != nil {
		return err
	}
	if err := checkKey(key); err != nil {
		return err
	}
	if t.size+sizeOf(key, step) > MaxWriteSize {
		return fmt.Errorf("transaction is %w: it writes more than %d bytes", ErrTooLarge, MaxWriteSize)
	}
	return step.Validate()
}

// extend combines an update with the key's earlier writes. Successive revisions of one buffer share
// their list of operations, but a nested transaction must not grow its parent's.
func (t *Txn) extend(key wire.Key, step kv.Write) (kv.Write, error) {
	switch earlier := t.written(key, t.View()); {
	case earlier == nil:
		return step, nil
	case !earlier.isUpdate():
		record, err := step.Apply(earlier.record)
		return kv.Write{Record: record}, err
	case t.parent != nil:
		return kv.Write{Ops: slices.Concat(earlier.update.ops, step.Ops)}, nil
	default:
		return kv.Write{Ops: append(earlier.update.ops, step.Ops...)}, nil
	}
}

func (t *Txn) logChange(slot *slot, step kv.Write) {
	t.log = push(t.log, change{slot: slot, size: t.size})
	t.writes++
	if t.parent != nil {
		t.steps = append(t.steps, step)
	}
}

// RollbackTo undoes the writes from a position on.
func (t *Txn) RollbackTo(savepoint View) {
	for savepoint = max(savepoint, 1); t.View() > savepoint; {
		last := t.log[len(t.log)-1]
		switch {
		case last.slot == nil:
			t.versions = t.versions[:len(t.versions)-1]
		case last.slot.older != nil:
			last.slot.revision = *last.slot.older
		default:
			last.slot.revision = revision{}
		}
		t.log, t.size = t.log[:len(t.log)-1], last.size
		t.writes--
	}
	t.undoNested()
}

// Rollback ends the transaction without effect.
func (t *Txn) Rollback() {
	if t.done {
		return
	}
	if t.parent != nil {
		t.endNested()
	} else {
		t.release(nil)
	}
	t.done = true
}
