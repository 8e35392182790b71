package client

import (
	"github.com/tidwall/btree"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// View is a position in a transaction's log of writes, from 1. It shows the writes before it.
type View uint64

// slot holds a key's buffered writes, newest first.
type slot struct {
	key wire.Key
	revision
}

// revision is the state of a key after one write.
type revision struct {
	position View // zero if every write to the key has been undone
	// record is what has been put or, if there is an update, what that makes of the record last
	// seen. That estimate finds overflows early.
	record kv.Record
	update *update
	older  *revision
}

// update is what a revision has beside its record once operations have been applied to the key.
type update struct {
	ops     []kv.Op     // all so far, unless they have been worked into a record that was put
	touched kv.FieldSet // by the last write
}

func (r *revision) isUpdate() bool { return r.update != nil && len(r.update.ops) > 0 }

// write returns all the writes so far, combined.
func (r *revision) write() kv.Write {
	if r.isUpdate() {
		return kv.Write{Ops: r.update.ops}
	}
	return kv.Write{Record: r.record}
}

// touched returns the fields of the last write.
func (r *revision) touched() kv.FieldSet {
	if r.update == nil {
		return kv.AllFields
	}
	return r.update.touched
}

// at returns the newest revision that a view shows, or nil.
func (s *slot) at(view View) *revision {
	revision := &s.revision
	for revision != nil && revision.position >= view {
		revision = revision.older
	}
	if revision == nil || revision.position == 0 {
		return nil
	}
	return revision
}

// buffer is a transaction's writes in key order. A nil buffer is empty.
type buffer struct {
	slots *btree.BTreeG[*slot]
	hint  btree.PathHint
	probe slot
	// last is the slot last found or made. A key is usually looked up several times in a row.
	last    *slot
	spare   slab[slot]
	updates slab[update]
	bytes   byteSlab
	// schemas has a bit for each schema that has been written, so that reads of others need no search.
	schemas uint64
}

func newBuffer() *buffer {
	less := func(a, b *slot) bool { return a.key.Compare(b.key) < 0 }
	return &buffer{slots: btree.NewBTreeGOptions(less, btree.Options{NoLocks: true})}
}

func (b *buffer) mayHold(schema kv.SchemaID) bool { return b != nil && b.schemas&(1<<(schema%64)) != 0 }

func (b *buffer) find(key wire.Key) *slot {
	if !b.mayHold(key.Schema) {
		return nil
	}
	if b.last.key.Compare(key) == 0 {
		return b.last
	}
	b.probe.key = key
	found, exists := b.slots.GetHint(&b.probe, &b.hint)
	if exists {
		b.last = found
	}
	return found
}

// slot returns the key's slot, which has its own copy of the key.
func (b *buffer) slot(key wire.Key) *slot {
	if found := b.find(key); found != nil {
		return found
	}
	b.schemas |= 1 << (key.Schema % 64)
	b.last = b.spare.next()
	b.last.key = b.bytes.cloneKey(key)
	b.slots.SetHint(b.last, &b.hint)
	return b.last
}

// writes lists each key's combined writes, in key order.
func (b *buffer) writes() []wire.KeyWrite {
	if b == nil {
		return nil
	}
	writes := make([]wire.KeyWrite, 0, b.slots.Len())
	b.slots.Scan(func(s *slot) bool {
		if s.position != 0 {
			writes = append(writes, wire.KeyWrite{Key: s.key, Write: s.write()})
		}
		return true
	})
	return writes
}

// first returns the first slot of a span, or the last if reverse, that match accepts.
func (b *buffer) first(span wire.Span, reverse bool, match func(*slot) bool) (found *slot) {
	if !b.mayHold(span.Schema) {
		return nil
	}
	start, end := span.Start(), span.End()
	visit := func(s *slot) bool {
		below, above := s.key.Compare(start) < 0, s.key.Compare(end) >= 0
		if !below && !above && match(s) {
			found = s
		}
		return found == nil && !below && (reverse || !above)
	}
	if reverse {
		b.probe.key = end
		b.slots.Descend(&b.probe, visit)
	} else {
		b.probe.key = start
		b.slots.Ascend(&b.probe, visit)
	}
	return found
}

// These are more than a message spends on a key beside its bytes, and on an everyday operation
// beside its values.
const keyOverhead, opOverhead = 24, 48

func sizeOf(key wire.Key, write kv.Write) int {
	size := keyOverhead + len(key.Key) + len(write.Record)
	for i := range write.Ops {
		size += opOverhead + write.Ops[i].Operand.Size() + write.Ops[i].Path.Size() + write.Ops[i].Default.Size()
	}
	return size
}
