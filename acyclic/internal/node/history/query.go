package history

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// Query is some reads at one snapshot, and what the store has found about them.
type Query struct {
	// Snapshot must not be below the store's floor.
	Snapshot wire.Token
	// Stable is the last log record that no crash can take back.
	Stable uint64

	// Newer is the lowest token above the snapshot that changed what was read,
	// or zero. Key and Fields are what it changed.
	Newer  wire.Token
	Key    wire.Key
	Fields kv.FieldSet
	// Needs is the last record after Stable on which the reads depend, or zero.
	Needs uint64
}

// Note tells the query of a change above its snapshot to fields that it read.
func (q *Query) Note(key wire.Key, token wire.Token, fields kv.FieldSet) {
	if q.Newer == 0 || token < q.Newer {
		q.Newer, q.Key, q.Fields = token, key, fields
	}
}

// Key adds a read of a key's fields to the query. If the key has changed since
// the snapshot, it returns the record that it had then, and true.
func (s *Store) Key(q *Query, key wire.Key, fields kv.FieldSet) (record kv.Record, changed bool, err error) {
	fields |= kv.Existence
	if q.Snapshot < s.spill.highest {
		onHeap := *q // spares the query itself, which the disk would make escape
		if record, changed, err = s.spill.key(&onHeap, key, fields); err != nil {
			return nil, false, err
		}
		*q = onHeap
	}
	if s.changedAfter(key.Schema, q.Snapshot, q.Stable) == nil {
		return record, changed, nil
	}
	if c := s.chains.Find(key); c != nil {
		if before, found := c.read(q, fields); !changed {
			return before, found, nil
		}
	}
	return record, changed, nil
}

func (c *chain) read(q *Query, fields kv.FieldSet) (kv.Record, bool) {
	first := c.above(q.Snapshot)
	if c.fields.Overlaps(fields) {
		for i := first - 1; i >= 0 && c.versions[i].Record > max(q.Stable, q.Needs); i-- {
			if c.versions[i].Fields.Overlaps(fields) {
				q.Needs = c.versions[i].Record
			}
		}
		for i := first; i < len(c.versions); i++ {
			if version := &c.versions[i]; version.Fields.Overlaps(fields) {
				q.Note(c.key, version.Token, version.Fields&fields)
				break
			}
		}
	}
	if first == len(c.versions) {
		return nil, false
	}
	return c.versions[first].Before, true
}

// Span adds a read of a span to the query. It visits, in the order of the scan,
// each key that has changed since the snapshot with the record that it had
// then, until visit returns false. The row is the visitor's to keep.
func (s *Store) Span(q *Query, read wire.SpanRead, reverse bool, visit func(wire.Row) bool) error {
	read.Fields |= kv.Existence
	if q.Snapshot >= s.spill.highest {
		s.inMemory(q, read, reverse, visit)
		return nil
	}
	for !read.Span.Span.Empty() {
		older, full, err := s.spill.page(q, read, reverse)
		if err != nil {
			return err
		}
		page := read
		if full {
			page.Span, read.Span = read.Span.Cut(older[len(older)-1].Key, reverse)
		}
		if !s.overlay(q, page, reverse, older, visit) || !full {
			break
		}
	}
	return nil
}

// overlay merges the rows from disk, which are older and so win, with those in
// memory. It returns false if visit did.
func (s *Store) overlay(q *Query, read wire.SpanRead, reverse bool, older []wire.Row, visit func(wire.Row) bool) bool {
	going := true
	s.inMemory(q, read, reverse, func(row wire.Row) bool {
		for ; going && len(older) > 0 && Precedes(older[0].Key, row.Key, reverse); older = older[1:] {
			going = visit(older[0])
		}
		if len(older) > 0 && bytes.Equal(older[0].Key, row.Key) {
			row, older = older[0], older[1:]
		}
		going = going && visit(row)
		return going
	})
	for ; going && len(older) > 0; older = older[1:] {
		going = visit(older[0])
	}
	return going
}

// Precedes reports whether a scan in the given direction meets key a before b.
func Precedes(a, b kv.Key, reverse bool) bool {
	if reverse {
		a, b = b, a
	}
	return bytes.Compare(a, b) < 0
}

func (s *Store) inMemory(q *Query, read wire.SpanRead, reverse bool, visit func(wire.Row) bool) {
	on := s.changedAfter(read.Span.Schema, q.Snapshot, q.Stable)
	if on == nil {
		return
	}
	on.scan(read.Span.Span, reverse, func(c *chain) bool {
		before, changed := c.read(q, read.Fields)
		return !changed || visit(wire.Row{Key: c.key.Key, Record: before})
	})
}
