package node

import (
	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// reading is one attempt to read at a snapshot. It gathers what stands in the
// way, so that the code that reads need not stop to check.
type reading struct {
	head *head
	history.Query
	// upTo is the highest token of the prepared writers that must be awaited,
	// and writer is the first of them found.
	upTo   wire.Token
	writer *transaction
	// stale is an expectation that the snapshot does not meet.
	stale *wire.SchemaVersion
	err   error
}

func (h *head) readAt(snapshot wire.Token) reading {
	return reading{head: h, Query: history.Query{Snapshot: snapshot, Stable: h.log.Stable()}, upTo: snapshot}
}

func (g *reading) tooOld() bool { return g.Snapshot < g.head.history.Floor() }

// done reports whether further reads would be wasted.
func (g *reading) done() bool { return g.writer != nil || g.err != nil || g.tooOld() }

// meet takes account of a prepared transaction that writes what is being read.
// One that has committed, and waits its turn to be applied, may already have
// been acknowledged, so it counts as a newer version.
func (g *reading) meet(t *transaction, key wire.Key, fields kv.FieldSet) {
	if t.token <= g.upTo {
		g.writer = t
	} else if t.state == committed {
		g.Note(key, t.token, fields)
	}
}

// changesToKey looks for writers of a key's fields, prepared or since the
// snapshot. If the key has changed, it returns its record at the snapshot.
func (g *reading) changesToKey(key wire.Key, fields kv.FieldSet) (record kv.Record, changed bool) {
	for _, t := range g.head.prepared {
		if written := t.writtenFields(key) & (fields | kv.Existence); written != 0 {
			g.meet(t, key, written)
		}
	}
	if !g.done() {
		record, changed, g.err = g.head.history.Key(&g.Query, key, fields)
	}
	return record, changed
}

// writersOfSpan looks for prepared writers of a span's fields.
func (g *reading) writersOfSpan(read wire.SpanRead) {
	for _, t := range g.head.prepared {
		if write := t.writeWithin(read); write != nil {
			g.meet(t, write.Key, write.Write.Fields())
		}
	}
}

// changesTo looks for writers of earlier reads, prepared or since the snapshot.
func (g *reading) changesTo(keys []wire.KeyRead, spans []wire.SpanRead) {
	for _, read := range keys {
		g.changesToKey(read.Key, read.Fields)
	}
	for _, read := range spans {
		if g.writersOfSpan(read); !g.done() && !g.changed() {
			g.err = g.head.history.Span(&g.Query, read, false, func(wire.Row) bool { return !g.changed() })
		}
	}
}

// changed reports whether something read has changed between the snapshot and upTo.
func (g *reading) changed() bool { return g.Newer != 0 && g.Newer <= g.upTo }

// record returns the record at the snapshot of the key at a position in the request.
func (g *reading) record(key wire.Key, fields kv.FieldSet, position int) kv.Record {
	record, changed := g.changesToKey(key, fields)
	if !changed && !g.done() {
		record, g.err = g.head.newest(key, position)
	}
	return record
}

// version returns a schema's version at the snapshot.
func (g *reading) version(schema kv.SchemaID) uint64 {
	return versionIn(g.record(layout.Cell(g.head.cellKey[:], schema), kv.AllFields, elsewhere))
}

// expect checks the versions of schemas.
func (g *reading) expect(versions []wire.SchemaVersion) {
	for i := range versions {
		if g.version(versions[i].Schema) != versions[i].Version && g.stale == nil {
			g.stale = &versions[i]
		}
	}
}

// failure returns why the reading is of no use, or nil.
func (g *reading) failure() *wire.Failure {
	switch {
	case g.err != nil:
		return storageFailure(g.err)
	case g.tooOld():
		return &wire.Failure{Cause: wire.TooOld}
	case g.stale != nil && g.writer == nil:
		return staleSchema(g.stale.Schema)
	}
	return nil
}

// conflict returns the failure of reads that had to be still current, or nil.
func (g *reading) conflict() *wire.Failure {
	if failure := g.failure(); failure != nil || !g.changed() {
		return failure
	}
	return &wire.Failure{Cause: wire.Conflict, Key: g.Key, Fields: g.Fields}
}

// conclude turns a reading into an answer: reply, a failure, or a wait.
func (h *head) conclude(r *request, g *reading, reply *wire.Reply) answer {
	if failure := g.failure(); failure != nil {
		return h.refuse(failure)
	}
	if g.writer != nil {
		return h.await(r, g.writer)
	}
	size := 0
	for _, record := range reply.Records {
		size += len(record)
	}
	if !h.canSend(size) {
		return h.refuse(&wire.Failure{Cause: wire.TooLarge})
	}
	reply.Snapshot, reply.Newer = g.Snapshot, g.Newer
	return answer{reply: reply, record: g.Needs}
}

// newReply returns a reply with room for records, in one allocation if it can.
func newReply(records int) *wire.Reply {
	if records != 1 {
		return &wire.Reply{Records: make([]kv.Record, records)}
	}
	both := new(struct {
		reply   wire.Reply
		records [1]kv.Record
	})
	both.reply.Records = both.records[:]
	return &both.reply
}

func (h *head) get(r *request, m *wire.Get) answer {
	h.mark(m.Keys, nil, r.snapshot)
	g, reply := h.readAt(r.snapshot), newReply(len(m.Keys))
	g.expect(m.View.Expect)
	for i, read := range m.Keys {
		reply.Records[i] = g.record(read.Key, read.Fields, i)
	}
	return h.conclude(r, &g, reply)
}

func (h *head) recheck(r *request, m *wire.Recheck) answer {
	h.mark(m.Keys, m.Spans, r.snapshot)
	g := h.readAt(r.snapshot)
	if len(m.Keys)+len(m.Spans) > 0 {
		since := h.readAt(m.Since)
		since.upTo = r.snapshot
		since.changesTo(m.Keys, m.Spans)
		if since.err != nil || since.tooOld() || since.changed() {
			return h.refuse(since.conflict())
		}
		g.writer, g.Newer = since.writer, since.Newer
	}
	g.expect(m.View.Expect)
	return h.conclude(r, &g, &wire.Reply{})
}

// mark keeps later writers of what was read above token.
func (h *head) mark(keys []wire.KeyRead, spans []wire.SpanRead, token wire.Token) {
	if h.marks == nil {
		return
	}
	for _, read := range keys {
		h.marks.MarkKey(read.Key, token)
	}
	for _, read := range spans {
		h.marks.MarkSpan(read.Span, token)
	}
}

func staleSchema(schema kv.SchemaID) *wire.Failure {
	return &wire.Failure{Cause: wire.StaleSchema, Key: wire.Key{Schema: schema}}
}

// cellFor returns the record of a version cell. Version zero has none.
func cellFor(version uint64) kv.Record {
	if version == 0 {
		return nil
	}
	return kv.NewRecord(kv.Int(int64(version)))
}

func versionIn(cell kv.Record) uint64 {
	value, present := cell.Get(0)
	if !present {
		return 0
	}
	return uint64(value.Int())
}
