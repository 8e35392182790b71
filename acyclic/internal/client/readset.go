package client

import (
	"bytes"
	"fmt"
	"slices"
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
	keys        []keyRead
	spans       []*spanRead
	cachedBytes int

	// Most transactions are served by the first few entries, and never make the map.
	first   [4]*entry
	rest    map[kv.SchemaID]map[string]*entry
	entries slab[entry]
}

// find returns the key's entry, or nil.
func (r *readSet) find(key wire.Key) *entry {
	for _, e := range r.first {
		if e == nil || e.key.Schema == key.Schema && bytes.Equal(e.key.Key, key.Key) {
			return e
		}
	}
	return r.rest[key.Schema][string(key.Key)]
}

// entry returns the key's entry, which has its own copy of the key.
func (r *readSet) entry(key wire.Key) *entry {
	if found := r.find(key); found != nil {
		return found
	}
	created := r.entries.next()
	created.key = cloneKey(key)
	if free := slices.Index(r.first[:], nil); free >= 0 {
		r.first[free] = created
		return created
	}
	if r.rest == nil {
		r.rest = map[kv.SchemaID]map[string]*entry{}
	}
	if r.rest[key.Schema] == nil {
		r.rest[key.Schema] = map[string]*entry{}
	}
	// The copy never changes, so it can serve as the string too.
	r.rest[key.Schema][unsafe.String(unsafe.SliceData(created.key.Key), len(key.Key))] = created
	return created
}

func cloneKey(key wire.Key) wire.Key {
	return wire.Key{Schema: key.Schema, Key: append(make(kv.Key, 0, len(key.Key)), key.Key...)}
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

func (r *readSet) len() int { return len(r.keys) + len(r.spans) }

func (r *readSet) checkSize() error {
	if r.len() > MaxReads {
		return fmt.Errorf("transaction is %w: it reads more than %d keys and ranges; declare it read-only", ErrTooLarge, MaxReads)
	}
	return nil
}
