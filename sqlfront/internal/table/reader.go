package table

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Rows that are looked up by key are fetched in batches, which double between these sizes.
const (
	defaultBatch = 32
	maxBatch     = 1024
)

var noFields = kv.NewRecord()

// Reader runs a plan.Scan, and puts each row in the registers of its columns.
type Reader struct {
	scan    *plan.Scan
	primary Index
	// index is the one that is searched, which may be the primary one.
	index Index
	// wholeKeys is set if each combination of the prefix names at most one entry.
	wholeKeys bool
	codec     Codec
	key       *types.Datum

	source    Source
	selection Selection
	prefixes  prefixes
	hint      int
	cursor    *acyclic.Cursor

	// The batch of rows that have been looked up, of which next have been yielded.
	keys      []kv.Key
	records   []kv.Record
	next      int
	batchSize int
	keyMemory kv.Key
}

// NewReader returns a reader for an optimized scan.
func NewReader(scan *plan.Scan, register func(*plan.Column) *types.Datum) *Reader {
	t, access := scan.Table, &scan.Access
	r := &Reader{
		scan:    scan,
		primary: NewIndex(t, t.Primary(), nil),
		index:   NewIndex(t, cmp.Or(access.Index, t.Primary()), scan.Indexes),
		codec:   NewCodec(SlotsOf(t, scan.Columns, register)),
	}
	matchesNull := slices.ContainsFunc(access.Prefix, func(m plan.KeyMatch) bool { return m.MatchNull })
	r.wholeKeys = len(access.Prefix) == len(r.index.Keys) &&
		(r.onPrimary() || r.index.Unique && !r.index.Deferrable && !matchesNull)
	if scan.Key != nil {
		r.key = register(scan.Key)
	}
	return r
}

// SlotsOf returns slots for a list that parallels t.Columns, leaving out its nil entries.
func SlotsOf(t *catalog.Table, columns []*plan.Column, register func(*plan.Column) *types.Datum) (slots []Slot) {
	for i, column := range columns {
		if column != nil {
			slots = append(slots, Slot{Column: t.Columns[i], Value: register(column)})
		}
	}
	return slots
}

func (r *Reader) onPrimary() bool { return r.index.Index == r.primary.Index }

// Start begins the rows of a selection. hint, unless zero, is how many are likely to be wanted.
func (r *Reader) Start(source Source, selection Selection, hint int) {
	r.Close()
	r.source, r.selection, r.hint = source, selection, hint
	r.batchSize = min(cmp.Or(hint, defaultBatch), maxBatch)
	r.prefixes.start(&r.index, &r.scan.Access, selection.Prefix)
	if len(selection.Lower) > 0 && selection.Lower[0].IsNull() || len(selection.Upper) > 0 && selection.Upper[0].IsNull() {
		r.prefixes.done = true
	}
}

// Close lets go of the transaction and its rows.
func (r *Reader) Close() {
	clear(r.keys)
	clear(r.records)
	r.source, r.cursor, r.keys, r.records, r.next = Source{}, nil, r.keys[:0], r.records[:0], 0
}

// Next loads the next row, and reports whether there was one.
func (r *Reader) Next(ctx context.Context) (bool, error) {
	if r.onPrimary() && !r.wholeKeys {
		if ok, err := r.advance(ctx, r.codec.Fields()); !ok {
			return false, err
		}
		r.Load(r.cursor.Key(), r.cursor.Record())
		return true, nil
	}
	for {
		for r.next < len(r.records) {
			key, record := r.keys[r.next], r.records[r.next]
			r.next++
			if record.Exists() {
				r.Load(key, record)
				return true, nil
			}
			// An unrecorded scan does not hold the snapshot back, which may have moved since the entry was read.
			if !r.onPrimary() && !r.scan.Unrecorded {
				return false, sqlerr.New(sqlerr.DataCorrupted, "index %q has an entry for the missing row %s", r.index.Name, key)
			}
		}
		if r.prefixes.done && r.cursor == nil {
			return false, nil
		}
		if err := r.lookUpBatch(ctx); err != nil {
			return false, err
		}
	}
}

// advance moves the cursor, from span to span.
func (r *Reader) advance(ctx context.Context, fields kv.FieldSet) (bool, error) {
	for {
		if r.cursor != nil {
			if r.cursor.Next(ctx) {
				return true, nil
			}
			if err := r.cursor.Err(); err != nil {
				return false, err
			}
			r.cursor = nil
		}
		if r.prefixes.done {
			return false, nil
		}
		span := r.index.span(r.prefixes.appendNext(nil), &r.scan.Access, r.selection.Lower, r.selection.Upper)
		if !span.Empty() {
			r.cursor = r.source.Txn.Scan(r.index.Schema, span, acyclic.ScanOptions{
				Fields: fields, View: r.source.View, Unrecorded: r.scan.Unrecorded,
				Reverse: r.scan.Access.Reverse, Batch: r.hint,
			})
		}
	}
}

func (r *Reader) lookUpBatch(ctx context.Context) (err error) {
	r.keys, r.next = r.keys[:0], 0
	if r.wholeKeys {
		err = r.gatherWholeKeys(ctx)
	} else {
		err = r.gatherEntries(ctx)
	}
	if err != nil {
		return err
	}
	r.batchSize = min(2*r.batchSize, maxBatch)
	r.records, err = r.fetch(ctx, r.source, r.keys, r.records[:0])
	return err
}

func (r *Reader) gatherWholeKeys(ctx context.Context) error {
	r.keyMemory = r.keyMemory[:0]
	for !r.prefixes.done && len(r.keys) < r.batchSize {
		start := len(r.keyMemory)
		r.keyMemory = r.prefixes.appendNext(r.keyMemory)
		r.keys = append(r.keys, slices.Clip(r.keyMemory[start:]))
	}
	if r.onPrimary() {
		return nil
	}
	entries, err := r.source.Txn.GetMany(ctx, r.index.Schema, r.keys,
		acyclic.ReadOptions{View: r.source.View, Unrecorded: r.scan.Unrecorded})
	r.keys = r.keys[:0]
	for _, entry := range entries {
		if entry.Exists() {
			r.keys = append(r.keys, RowKey(entry))
		}
	}
	return err
}

func (r *Reader) gatherEntries(ctx context.Context) error {
	for len(r.keys) < r.batchSize {
		if ok, err := r.advance(ctx, kv.AllFields); !ok {
			return err
		}
		r.keys = append(r.keys, RowKey(r.cursor.Record()))
	}
	return nil
}

// Key returns the key of the row with that primary key, or false if a value is NULL.
func (r *Reader) Key(values []types.Datum) (kv.Key, bool) {
	if types.HasNull(values) {
		return nil, false
	}
	return r.primary.AppendValues(make(kv.Key, 0, 8*len(values)), values), true
}

// Fetch returns a record, empty if there is no such row, for each of the keys.
func (r *Reader) Fetch(ctx context.Context, source Source, keys []kv.Key) ([]kv.Record, error) {
	return r.fetch(ctx, source, keys, nil)
}

// fetch is Fetch that may use the memory of spare.
func (r *Reader) fetch(ctx context.Context, source Source, keys []kv.Key, spare []kv.Record) ([]kv.Record, error) {
	options := acyclic.ReadOptions{Fields: r.codec.Fields(), View: source.View, Unrecorded: r.scan.Unrecorded}
	switch {
	case len(keys) == 0:
		return spare, nil
	case r.scan.Claim != nil && r.wholeKeys:
		reserved, err := source.Reserve(ctx, r.primary.Schema, keys, options.Fields, *r.scan.Claim)
		for i := range reserved {
			spare = append(spare, reserved[i].Record)
		}
		return spare, err
	case !r.onPrimary() && options.Fields == kv.Existence:
		// The entries have shown that the rows exist, and no more is asked.
		for range keys {
			spare = append(spare, noFields)
		}
		return spare, nil
	case len(keys) == 1:
		record, err := source.Txn.Get(ctx, r.primary.Schema, keys[0], options)
		return append(spare, record), err
	}
	return source.Txn.GetMany(ctx, r.primary.Schema, keys, options)
}

// Load puts a row in the registers.
func (r *Reader) Load(key kv.Key, record kv.Record) {
	if r.key != nil {
		if r.wholeKeys {
			key = bytes.Clone(key) // It may lie in keyMemory.
		}
		*r.key = types.NewBytes(key)
	}
	r.codec.Decode(record)
}
