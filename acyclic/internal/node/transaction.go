package node

import (
	"cmp"
	"slices"
	"sort"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// state is how far a transaction has come at one hop.
type state uint8

const (
	// queued has not been admitted yet, and exists only in memory.
	queued state = iota
	// prepared has been passed on. The head has promised that it stays valid.
	prepared
	// committed waits for writers of its keys with lower tokens.
	committed
	finished
)

// transaction is one attempt at a commit, as one hop sees it.
type transaction struct {
	// commit is the message that brought it. The first of its hops is this one.
	commit *wire.Commit
	hop    *wire.Hop

	state   state
	attempt uint32
	// token is zero until the first hop issues it, and a lower bound while floating.
	token    wire.Token
	floating bool
	// record is the log record that prepared it, and bytes its size there.
	record uint64
	bytes  int
	// ticks counts the time in its present state.
	ticks int

	wait wait
	// wantsQuiet is set while it waits for other writers of its keys to end.
	wantsQuiet bool
}

func newTransaction(m *wire.Commit) *transaction {
	return &transaction{commit: m, hop: &m.Hops[0], attempt: m.Attempt, token: m.Token, floating: m.Floating}
}

func (t *transaction) first() bool { return t.commit.Previous == 0 }

func (t *transaction) last() bool { return len(t.commit.Hops) == 1 }

func (t *transaction) next() meta.SetID { return t.commit.Hops[1].Set }

// before reports whether t is, or may yet be, ordered before other. Tokens of
// sets whose ids share their low bits can be equal.
func (t *transaction) before(other *transaction) bool {
	return cmp.Or(cmp.Compare(t.token, other.token), t.commit.ID.Compare(other.commit.ID)) < 0
}

// writesFrom returns the transaction's writes from a key upward.
func (t *transaction) writesFrom(key wire.Key) []wire.KeyWrite {
	writes := t.hop.Writes
	return writes[sort.Search(len(writes), func(i int) bool { return writes[i].Key.Compare(key) >= 0 }):]
}

// writeTo returns the transaction's write to a key, or nil.
func (t *transaction) writeTo(key wire.Key) *kv.Write {
	if writes := t.writesFrom(key); len(writes) > 0 && writes[0].Key.Compare(key) == 0 {
		return &writes[0].Write
	}
	return nil
}

// writtenFields returns what the transaction may change of a key or a version cell.
func (t *transaction) writtenFields(key wire.Key) kv.FieldSet {
	if key.Schema == layout.CellSchema {
		if t.setsVersion(layout.CellOwner(key.Key)) {
			return kv.AllFields
		}
	} else if write := t.writeTo(key); write != nil {
		return write.Fields()
	}
	return 0
}

func (t *transaction) setsVersion(schema kv.SchemaID) bool {
	return anyOf(t.hop.Versions, func(v *wire.VersionWrite) bool { return v.Span.Schema == schema })
}

// changesSchemas reports whether this hop or a later one sets a version.
func (t *transaction) changesSchemas() bool {
	return anyOf(t.commit.Hops, func(hop *wire.Hop) bool { return len(hop.Versions) > 0 })
}

// needsSpace reports whether a disk that is nearly full must refuse the transaction.
func (t *transaction) needsSpace() bool {
	allowance := 0
	if t.changesSchemas() {
		allowance = fullDiskAllowance
	}
	return anyOf(t.hop.Writes, func(w *wire.KeyWrite) bool {
		if w.Write.IsUpdate() || w.Write.Record.Exists() {
			allowance -= len(w.Key.Key) + len(w.Write.Encode(nil))
		}
		return allowance < 0
	})
}

// writeWithin returns a write of the transaction to what a span reads, or nil.
func (t *transaction) writeWithin(read wire.SpanRead) *wire.KeyWrite {
	writes := t.writesFrom(read.Span.Start())
	for i := 0; i < len(writes) && read.Span.Contains(writes[i].Key); i++ {
		if writes[i].Write.Fields().Overlaps(read.Fields | kv.Existence) {
			return &writes[i]
		}
	}
	return nil
}

// readsFrom reports whether t reads something that other writes. To set a
// version counts as reading it too, so that such writes never overlap.
func (t *transaction) readsFrom(other *transaction, withSpans bool) bool {
	hop := t.hop
	return meets(hop.Keys, keyOfRead, other, func(r *wire.KeyRead, w *kv.Write) bool {
		return w.Fields().Overlaps(r.Fields | kv.Existence)
	}) ||
		withSpans && anyOf(hop.Spans, func(r *wire.SpanRead) bool { return other.writeWithin(*r) != nil }) ||
		anyOf(hop.Expect, func(v *wire.SchemaVersion) bool { return other.setsVersion(v.Schema) }) ||
		anyOf(hop.Versions, func(v *wire.VersionWrite) bool { return other.setsVersion(v.Span.Schema) })
}

// sharesWrites reports whether both transactions write some key.
func (t *transaction) sharesWrites(other *transaction) bool {
	return meets(t.hop.Writes, keyOfWrite, other, func(*wire.KeyWrite, *kv.Write) bool { return true })
}

func keyOfRead(r *wire.KeyRead) wire.Key { return r.Key }

func keyOfWrite(w *wire.KeyWrite) wire.Key { return w.Key }

// meets reports whether other writes the key of one of the items, which are in
// key order, in a way that clashes with it. It searches the longer list.
func meets[T any](items []T, keyOf func(*T) wire.Key, other *transaction, clash func(*T, *kv.Write) bool) bool {
	if len(items) <= len(other.hop.Writes) {
		return anyOf(items, func(item *T) bool {
			write := other.writeTo(keyOf(item))
			return write != nil && clash(item, write)
		})
	}
	return anyOf(other.hop.Writes, func(write *wire.KeyWrite) bool {
		i, found := sort.Find(len(items), func(i int) int { return write.Key.Compare(keyOf(&items[i])) })
		return found && clash(&items[i], &write.Write)
	})
}

// malformed returns the rule that a commit for the given set breaks, or "".
// Conflicts are found by searching, so keys out of order would go unnoticed.
func malformed(m *wire.Commit, set meta.SetID, config *meta.Config) string {
	if len(m.Hops) == 0 || m.Hops[0].Set != set {
		return "the chain does not start at this replica set"
	}
	previous := m.Previous
	for i := range m.Hops {
		if m.Hops[i].Set <= previous || config.Set(m.Hops[i].Set) == nil {
			return "the chain's replica sets are unknown or out of order"
		}
		previous = m.Hops[i].Set
	}
	if !ascending(m.Hops[0].Keys, keyOfRead) || !ascending(m.Hops[0].Writes, keyOfWrite) {
		return "the keys are repeated or out of order"
	}
	return ""
}

func ascending[T any](items []T, keyOf func(*T) wire.Key) bool {
	for i := 1; i < len(items); i++ {
		if keyOf(&items[i-1]).Compare(keyOf(&items[i])) >= 0 {
			return false
		}
	}
	return true
}

func without(transactions []*transaction, t *transaction) []*transaction {
	return slices.DeleteFunc(transactions, func(other *transaction) bool { return other == t })
}
