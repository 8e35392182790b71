package client

import (
	"bytes"
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	firstBatch   = 64
	largestBatch = 1 << 14
)

// ScanOptions is acyclic.ScanOptions.
type ScanOptions struct {
	Fields     kv.FieldSet
	View       View
	Unrecorded bool
	Reverse    bool
	Batch      int
}

// Cursor merges the stored records of a span with the transaction's own writes.
type Cursor struct {
	txn     *Txn
	options ReadOptions
	read    spanRead // how far the caller has come
	record  kv.Record
	err     error
	noted   int // one more than the length of txn.seen when read was last added to it

	// rows are fetched and not yet consumed, and ahead is what lies beyond them. They are good for
	// one snapshot only: as they are no part of the read set yet, moving it did not recheck them.
	rows      wire.Rows
	ahead     kv.Span
	exhausted bool
	fetchedAt wire.Token
	// batch grows while whole batches are consumed, from smallest.
	batch, smallest int

	own      *slot // the next key that the transaction has written
	ownKnown bool
}

// Scan opens a cursor.
func (t *Txn) Scan(schema kv.SchemaID, span kv.Span, options ScanOptions) *Cursor {
	bounds := append(append(make([]byte, 0, len(span.Start)+len(span.End)), span.Start...), span.End...)
	span = kv.Span{Start: bounds[:len(span.Start):len(span.Start)], End: bounds[len(span.Start):]}
	c := &Cursor{
		txn:     t,
		options: t.resolve(ReadOptions{Fields: options.Fields, View: options.View, Unrecorded: options.Unrecorded}),
		ahead:   span, exhausted: span.Empty(),
		smallest: firstBatch,
		err:      checkKey(wire.Key{Schema: schema}),
	}
	c.read = spanRead{span: wire.Span{Schema: schema, Span: span}, fields: c.options.Fields, reverse: options.Reverse}
	if options.Batch > 0 {
		c.smallest = min(options.Batch, largestBatch)
	}
	c.batch = c.smallest
	if !options.Unrecorded && !t.readOnly && c.err == nil {
		t.reads.spans = append(t.reads.spans, &c.read)
		c.err = t.reads.checkSize()
	}
	return c
}

// Key returns the current key.
func (c *Cursor) Key() kv.Key { return c.read.last }

// Record returns the current record.
func (c *Cursor) Record() kv.Record { return c.record }

// Err returns the error that ended the scan.
func (c *Cursor) Err() error { return c.err }

// Next moves to the next record.
func (c *Cursor) Next(ctx context.Context) bool {
	t := c.txn
	if c.err == nil && !c.read.finished {
		c.err = t.usable()
	}
	if t.isNested() && !c.options.Unrecorded && (c.noted == 0 || c.noted != len(t.seen)) {
		t.seen = append(t.seen, &c.read)
		c.noted = len(t.seen)
	}
	for c.record = nil; c.err == nil && !c.read.finished && !c.record.Exists(); {
		c.err = c.step(ctx)
	}
	return c.record.Exists()
}

// step consumes one key, whose record may prove deleted, or else makes way towards one.
func (c *Cursor) step(ctx context.Context) error {
	if c.fetchedAt != c.txn.snapshot {
		c.rows, c.fetchedAt, c.batch = nil, c.txn.snapshot, c.smallest
		c.ahead, c.exhausted = c.rest()
	}
	if !c.ownKnown {
		c.own, c.ownKnown = c.nextOwn(), true
	}
	key, record, later := c.rows.Cut()
	switch fetched := record.Exists(); {
	case !fetched && !c.exhausted:
		return c.txn.route(ctx, func() error { return c.fetch(ctx) })
	case c.own != nil && (!fetched || !c.precedes(key, c.own.key.Key)):
		return c.consumeOwn(ctx)
	case !fetched:
		c.read.finished = true
	default:
		c.read.started, c.read.last, c.record, c.rows = true, key, record, later
	}
	return nil
}

func (c *Cursor) precedes(a, b kv.Key) bool {
	if c.read.reverse {
		a, b = b, a
	}
	return bytes.Compare(a, b) < 0
}

// rest returns the part of the span that the caller has not come to, and whether that is nothing.
func (c *Cursor) rest() (kv.Span, bool) {
	if !c.read.started {
		return c.read.span.Span, c.read.span.Span.Empty()
	}
	return c.beyond(c.read.span.Span, c.read.last)
}

// beyond returns the part of a span that the scan reaches after key, and whether that is nothing.
func (c *Cursor) beyond(span kv.Span, key kv.Key) (kv.Span, bool) {
	if c.read.reverse {
		span.End = key
		return span, len(key) == 0 || span.Empty()
	}
	span.Start = key.Next()
	return span, span.Empty()
}

func (c *Cursor) nextOwn() (next *slot) {
	if c.txn.writes == 0 {
		return nil
	}
	rest, nothing := c.rest()
	for t, view := c.txn, c.options.View; t != nil && !nothing; t, view = t.parent, t.began {
		found := t.buffer.first(wire.Span{Schema: c.read.span.Schema, Span: rest}, c.read.reverse, func(s *slot) bool { return s.at(view) != nil })
		if found != nil && (next == nil || c.precedes(found.key.Key, next.key.Key)) {
			next = found
		}
	}
	return next
}

func (c *Cursor) consumeOwn(ctx context.Context) (err error) {
	key := c.own.key
	own := c.txn.written(key, c.options.View)
	if !c.options.Unrecorded {
		if upgraded, err := c.txn.upgrade(ctx, key, own, c.options.Fields); upgraded || err != nil {
			return err // the snapshot may have moved
		}
	}
	var stored kv.Record
	if next, record, later := c.rows.Cut(); record.Exists() && bytes.Equal(next, key.Key) {
		stored, c.rows = record, later
	}
	c.read.started, c.read.last, c.ownKnown = true, key.Key, false
	c.record, err = overlay(key, stored, own, c.options.Fields)
	return err
}

// fetch reads the next batch, from one partition.
func (c *Cursor) fetch(ctx context.Context) error {
	s, schema := c.txn.session, c.read.span.Schema
	if err := s.prepare(ctx); err != nil {
		return err
	}
	if c.fetchedAt != s.snapshot {
		return nil
	}
	partitions := s.config.Overlapping(uint32(schema), c.ahead.Start, c.ahead.End)
	partition := &partitions[0]
	if c.read.reverse {
		partition = &partitions[len(partitions)-1]
	}
	piece := clip(wire.Span{Schema: schema, Span: c.ahead}, partition)
	request := &wire.Scan{
		View: s.view(partition.Set, schema), Read: wire.SpanRead{Span: piece, Fields: c.options.Fields},
		Reverse: c.read.reverse, Limit: c.batch,
	}
	call, err := s.ask(ctx, partition.Set, request, &request.ID)
	if err != nil {
		return err
	}
	if err := s.accept(ctx, schema, !c.options.Unrecorded, call); err != nil {
		return err
	}
	page := call.reply.Page
	c.rows, c.fetchedAt = page.Rows, s.snapshot
	s.stats.KeysRead += page.Count
	switch {
	case page.More:
		c.ahead, c.exhausted = c.beyond(c.ahead, page.Last)
		c.batch = min(4*c.batch, largestBatch)
	case len(partitions) == 1:
		c.exhausted = true
	case c.read.reverse:
		c.ahead.End = piece.Span.Start
	default:
		c.ahead.Start = piece.Span.End
	}
	return nil
}
