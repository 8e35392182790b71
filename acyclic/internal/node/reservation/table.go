// Package reservation queues the transactions that mean to write the same
// fields, so that they take turns instead of aborting each other.
//
// Reservations are hints that live in a head's memory. Validation alone makes
// transactions serializable, so losing one costs at most an abort.
package reservation

import (
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/keymap"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Table holds the reservations of one replica set.
type Table struct {
	entries keymap.Map[*entry]
	owners  map[wire.TxnID]*owner
	// waiters is in order of arrival.
	waiters []*Waiter
	// changed is set when a wait ends.
	changed bool
	// elsewhere holds the waits that other sets have reported.
	elsewhere map[meta.SetID]report
}

// entry is a key that somebody holds or waits for.
type entry struct {
	key   wire.Key
	holds []hold
	queue []*Waiter
	// first and shortKey spare most entries further allocations.
	first    [1]hold
	shortKey [16]byte
}

// Key implements [keymap.Item].
func (e *entry) Key() wire.Key { return e.key }

type hold struct {
	owner  wire.TxnID
	mode   wire.Mode
	fields kv.FieldSet
}

func (h hold) excludes(other hold) bool {
	return h.owner != other.owner && h.fields.Overlaps(other.fields) && (h.mode != other.mode || h.mode == wire.Exclusive)
}

type owner struct {
	// entries lists where it holds something, or once did.
	entries []*entry
	first   [5]*entry
}

// Waiter is a place in a key's queue.
type Waiter struct {
	want  hold
	entry *entry
	ticks int
	state WaitState
}

// WaitState says how a wait has ended.
type WaitState uint8

// The states.
const (
	Waiting WaitState = iota
	Granted
	// Victim has left the queue to break a deadlock.
	Victim
	withdrawn
)

// State returns the state of the wait.
func (w *Waiter) State() WaitState { return w.state }

// NewTable returns an empty table.
func NewTable() *Table {
	return &Table{owners: make(map[wire.TxnID]*owner), elsewhere: make(map[meta.SetID]report)}
}

// Len returns the number of keys that are held.
func (t *Table) Len() int { return t.entries.Len() }

// Changed reports whether any wait has ended since the last call.
func (t *Table) Changed() bool {
	changed := t.changed
	t.changed = false
	return changed
}

// TryAcquire grants a reservation if nobody is in its way.
func (t *Table) TryAcquire(request wire.Hold) bool {
	e, want := t.entry(request.Key), hold{request.Owner, request.Mode, request.Fields}
	if e.blocked(want, e.queue) {
		return false
	}
	t.grant(e, want)
	return true
}

// Enqueue waits for a reservation that TryAcquire has just refused. The wait
// may be over at once, by a grant or because it would close a cycle.
//
// The owner first gives up its commuting hold on the fields. Otherwise two
// owners that increment a field and then read it would wait for each other.
func (t *Table) Enqueue(request wire.Hold) *Waiter {
	e := t.entry(request.Key)
	w := &Waiter{want: hold{request.Owner, request.Mode, request.Fields}, entry: e}
	if i := e.find(request.Owner, wire.Commuting); i >= 0 && request.Mode != wire.Commuting {
		if e.holds[i].fields &^= request.Fields; e.holds[i].fields == 0 {
			e.holds = slices.Delete(e.holds, i, i+1)
		}
	}
	e.queue, t.waiters = append(e.queue, w), append(t.waiters, w)
	t.advance(e)
	if w.state == Waiting && t.closesCycle(w) {
		t.end(w, Victim)
	}
	return w
}

// Withdraw gives up a wait, unless it is over.
func (t *Table) Withdraw(w *Waiter) {
	if w.state == Waiting {
		t.end(w, withdrawn)
	}
}

// Release gives up an owner's holds on one key.
func (t *Table) Release(id wire.TxnID, key wire.Key) {
	if e, o := t.entries.Find(key), t.owners[id]; e != nil && o != nil {
		o.entries = slices.DeleteFunc(o.entries, func(other *entry) bool { return other == e })
		t.release(e, id)
	}
}

// ReleaseAll gives up all of an owner's holds.
func (t *Table) ReleaseAll(id wire.TxnID) {
	if o := t.owners[id]; o != nil {
		delete(t.owners, id)
		for _, e := range o.entries {
			t.release(e, id)
		}
	}
}

// ReleaseIf gives up the holds of every owner that has ended.
func (t *Table) ReleaseIf(ended func(wire.TxnID) bool) {
	var ids []wire.TxnID
	for id := range t.owners {
		if ended(id) {
			ids = append(ids, id)
		}
	}
	slices.SortFunc(ids, wire.TxnID.Compare)
	for _, id := range ids {
		t.ReleaseAll(id)
	}
}

// Export returns the holds on the keys that are wanted, in key order.
func (t *Table) Export(wanted func(wire.Key) bool) []wire.Hold {
	var holds []wire.Hold
	for _, e := range slices.SortedFunc(t.entries.All(), func(a, b *entry) int { return a.key.Compare(b.key) }) {
		if wanted(e.key) {
			for _, h := range e.holds {
				holds = append(holds, wire.Hold{Owner: h.owner, Key: e.key, Mode: h.mode, Fields: h.fields})
			}
		}
	}
	return holds
}

// Import grants a hold that another table had granted.
func (t *Table) Import(h wire.Hold) { t.grant(t.entry(h.Key), hold{h.Owner, h.Mode, h.Fields}) }

func (t *Table) entry(key wire.Key) *entry {
	e := t.entries.Find(key)
	if e == nil {
		e = &entry{}
		e.key, e.holds = wire.Key{Schema: key.Schema, Key: append(e.shortKey[:0], key.Key...)}, e.first[:0]
		t.entries.Add(e)
	}
	return e
}

func (t *Table) grant(e *entry, want hold) {
	if i := e.find(want.owner, want.mode); i >= 0 {
		e.holds[i].fields |= want.fields
		return
	}
	e.holds = append(e.holds, want)
	o := t.owners[want.owner]
	if o == nil {
		o = &owner{}
		o.entries = o.first[:0]
		t.owners[want.owner] = o
	}
	o.entries = append(o.entries, e)
}

func (t *Table) release(e *entry, id wire.TxnID) {
	before := len(e.holds)
	if e.holds = slices.DeleteFunc(e.holds, func(h hold) bool { return h.owner == id }); len(e.holds) < before {
		t.advance(e)
	}
}

func (t *Table) end(w *Waiter, state WaitState) {
	t.dequeue(w, state)
	t.advance(w.entry)
}

func (t *Table) dequeue(w *Waiter, state WaitState) {
	same := func(other *Waiter) bool { return other == w }
	w.entry.queue, t.waiters = slices.DeleteFunc(w.entry.queue, same), slices.DeleteFunc(t.waiters, same)
	w.state, t.changed = state, true
}

// advance grants what it can of a key's queue, and drops the key once it is free.
func (t *Table) advance(e *entry) {
	for i := 0; i < len(e.queue); {
		if w := e.queue[i]; e.blocked(w.want, e.queue[:i]) {
			i++
		} else {
			t.dequeue(w, Granted)
			t.grant(e, w.want)
		}
	}
	if len(e.holds) == 0 {
		t.entries.Remove(e)
	}
}

func (e *entry) find(id wire.TxnID, mode wire.Mode) int {
	return slices.IndexFunc(e.holds, func(h hold) bool { return h.owner == id && h.mode == mode })
}

// blocked reports whether a holder, or a waiter that is ahead, is in a request's
// way. A holder passes the queue, since those in it may be waiting for it.
func (e *entry) blocked(want hold, ahead []*Waiter) bool {
	holder := false
	for _, h := range e.holds {
		if h.excludes(want) {
			return true
		}
		holder = holder || h.owner == want.owner
	}
	return !holder && slices.ContainsFunc(ahead, func(w *Waiter) bool { return w.want.excludes(want) })
}
