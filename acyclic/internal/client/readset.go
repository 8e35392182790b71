package client

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/keymap"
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

// Key implements [keymap.Item].
func (e *entry) Key() wire.Key { return e.key }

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
	keys []keyRead
	// once holds the reads that have no entry, request by request, and onceKeys counts them. A key
	// may be here twice, or here and among keys.
	once        [][]wire.KeyRead
	onceKeys    int
	spans       []*spanRead
	cachedBytes int

	// Most transactions are served by the first few entries, and never make the map.
	first   [4]*entry
	rest    keymap.Map[*entry]
	entries slab[entry]
	bytes   byteSlab
}

// readMark is the size of a read set at some moment.
type readMark struct{ keys, once, spans int }

func (r *readSet) mark() readMark { return readMark{len(r.keys), len(r.once), len(r.spans)} }

// find returns the key's entry, or nil.
func (r *readSet) find(key wire.Key) *entry {
	for _, e := range r.first {
		if e == nil || e.key.Schema == key.Schema && bytes.Equal(e.key.Key, key.Key) {
			return e
		}
	}
	return r.rest.Find(key)
}

// entry returns the key's entry, which has its own copy of the key.
func (r *readSet) entry(key wire.Key) *entry {
	if found := r.find(key); found != nil {
		return found
	}
	created := r.entries.next()
	created.key = r.bytes.cloneKey(key)
	if free := slices.Index(r.first[:], nil); free >= 0 {
		r.first[free] = created
	} else {
		r.rest.Add(created)
	}
	return created
}

// record adds a read, and caches its result. The record must show the fields read before as well.
func (r *readSet) record(e *entry, fields kv.FieldSet, record kv.Record) {
	if added := fields &^ e.read; added != 0 {
		r.keys = push(r.keys, keyRead{entry: e, added: added})
		e.read |= added
	}
	r.cachedBytes -= len(e.record)
	if e.record, e.cached = nil, 0; r.cachedBytes+len(record) <= maxCachedBytes {
		e.record, e.cached = record, e.read
		r.cachedBytes += len(record)
	}
}

func (r *readSet) recordOnce(reads []wire.KeyRead) {
	r.once, r.onceKeys = append(r.once, reads), r.onceKeys+len(reads)
}

// truncate drops the reads since a mark.
func (r *readSet) truncate(to readMark) {
	for _, read := range r.keys[to.keys:] {
		read.entry.read &^= read.added
		read.entry.cached &^= read.added
	}
	for _, reads := range r.once[to.once:] {
		r.onceKeys -= len(reads)
	}
	r.keys, r.once, r.spans = r.keys[:to.keys], r.once[:to.once], r.spans[:to.spans]
}

func (r *readSet) len() int { return len(r.keys) + r.onceKeys + len(r.spans) }

func (r *readSet) checkSize() error {
	if r.len() > MaxReads {
		return fmt.Errorf("transaction is %w: it reads more than %d keys and ranges; declare it read-only", ErrTooLarge, MaxReads)
	}
	return nil
}

// readList is a read set as the nodes see it.
type readList struct {
	keys  []wire.KeyRead // in order, and each once
	spans []wire.SpanRead
}

func (r *readSet) list() readList {
	keys := make([]wire.KeyRead, 0, len(r.keys)+r.onceKeys)
	for _, read := range r.keys {
		// Only a key's first read adds its existence.
		if read.added.Overlaps(kv.Existence) {
			keys = append(keys, wire.KeyRead{Key: read.entry.key, Fields: read.entry.read})
		}
	}
	for _, reads := range r.once {
		keys = append(keys, reads...)
	}
	list := readList{keys: mergeReads(keys)}
	for _, read := range r.spans {
		if span, found := read.consumed(); found {
			list.spans = append(list.spans, wire.SpanRead{Span: span, Fields: read.fields})
		}
	}
	return list
}

// mergeReads puts reads in key order, with one for each key.
func mergeReads(reads []wire.KeyRead) []wire.KeyRead {
	slices.SortFunc(reads, func(a, b wire.KeyRead) int { return a.Key.Compare(b.Key) })
	merged := reads[:0]
	for _, read := range reads {
		if last := len(merged) - 1; last >= 0 && merged[last].Key.Compare(read.Key) == 0 {
			merged[last].Fields |= read.Fields
		} else {
			merged = append(merged, read)
		}
	}
	return merged
}

// size is at least the bytes that the reads take in a message.
func (l readList) size() (size int) {
	for i := range l.keys {
		size += keyOverhead + len(l.keys[i].Key.Key)
	}
	for _, read := range l.spans {
		size += keyOverhead + len(read.Span.Span.Start) + len(read.Span.Span.End)
	}
	return size
}
