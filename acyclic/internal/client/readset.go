package client

import (
	"encoding/binary"
	"fmt"
	"unsafe"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	// MaxReads bounds the keys and spans that a transaction which may write can depend on.
	MaxReads = 20_000_000
	// maxCachedBytes bounds the records that a transaction keeps. Others are fetched again.
	maxCachedBytes = 256 << 20
)

// entry is what a transaction knows of one key.
type entry struct {
	key    wire.Key
	read   kv.FieldSet // the fields that it depends on
	cached kv.FieldSet // those of them that record shows
	record kv.Record

	// The fields that it has reserved, in each mode.
	exclusive, commuting, shared kv.FieldSet
}

// keyRead is one addition to an entry's read fields, so that a statement's can be taken back.
type keyRead struct {
	entry *entry
	added kv.FieldSet
}

// spanRead is the part of a span that a cursor has consumed.
type spanRead struct {
	span     wire.Span
	fields   kv.FieldSet
	reverse  bool
	started  bool
	finished bool
	last     kv.Key
}

// consumed returns the span from where the cursor began up to and including its last key.
func (r *spanRead) consumed() (span wire.Span, found bool) {
	span = r.span
	switch {
	case r.finished:
	case !r.started:
		return span, false
	case r.reverse:
		span.Span.Start = r.last
	default:
		span.Span.End = r.last.Next()
	}
	return span, !span.Span.Empty()
}

// readSet is all that a transaction has read from the nodes, and must be unchanged when it commits.
type readSet struct {
	entries     map[string]*entry // by schema and key
	keys        []keyRead
	spans       []*spanRead
	cachedBytes int
	name        []byte // scratch space for a key of entries
}

// find returns the key's entry, or nil.
func (r *readSet) find(key wire.Key) *entry {
	r.name = append(binary.BigEndian.AppendUint32(r.name[:0], uint32(key.Schema)), key.Key...)
	return r.entries[string(r.name)]
}

// entry returns the key's entry, which has its own copy of the key.
func (r *readSet) entry(key wire.Key) *entry {
	if found := r.find(key); found != nil {
		return found
	}
	if r.entries == nil {
		r.entries = map[string]*entry{}
	}
	name := append(make([]byte, 0, len(r.name)), r.name...)
	created := &entry{key: wire.Key{Schema: key.Schema, Key: name[4:]}}
	r.entries[unsafe.String(&name[0], len(name))] = created
	return created
}

// record adds a read, and caches its result. The record must show the fields read before as well.
func (r *readSet) record(e *entry, fields kv.FieldSet, record kv.Record) {
	if added := fields &^ e.read; added != 0 {
		r.keys = append(r.keys, keyRead{entry: e, added: added})
		e.read |= added
	}
	r.cachedBytes -= len(e.record)
	if e.record, e.cached = nil, 0; r.cachedBytes+len(record) <= maxCachedBytes {
		e.record, e.cached = record, e.read
		r.cachedBytes += len(record)
	}
}

// truncate drops all but the first reads.
func (r *readSet) truncate(keys, spans int) {
	for _, read := range r.keys[keys:] {
		read.entry.read &^= read.added
		read.entry.cached &^= read.added
	}
	r.keys, r.spans = r.keys[:keys], r.spans[:spans]
}

func (r *readSet) checkSize() error {
	if len(r.keys)+len(r.spans) > MaxReads {
		return fmt.Errorf("transaction is %w: it reads more than %d keys and ranges; declare it read-only", ErrTooLarge, MaxReads)
	}
	return nil
}
