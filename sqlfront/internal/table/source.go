package table

import (
	"context"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Source is where a statement reads from.
type Source struct {
	Txn  *acyclic.Txn
	View acyclic.View
	// LockTimeout, unless zero, bounds each wait for a reservation.
	LockTimeout time.Duration
}

// Reserve queues for keys, and reads the given fields of their newest records.
func (s Source) Reserve(
	ctx context.Context, schema kv.SchemaID, keys []kv.Key, fields kv.FieldSet, claim plan.Claim,
) ([]acyclic.Reserved, error) {
	return s.Txn.Reserve(ctx, schema, keys, acyclic.ReserveOptions{
		Fields: fields, View: s.View, Timeout: s.LockTimeout,
		Shared: claim.Shared, Commuting: claim.Commuting, NoWait: claim.NoWait, SkipLocked: claim.SkipLocked,
	})
}

// Scan calls visit for each row of t, with a value for each of t.Columns. It reuses the slice.
func Scan(ctx context.Context, txn *acyclic.Txn, t *catalog.Table, visit func(row []types.Datum) error) error {
	row, slots := make([]types.Datum, len(t.Columns)), make([]Slot, len(t.Columns))
	for i, column := range t.Columns {
		slots[i] = Slot{Column: column, Value: &row[i]}
	}
	codec := NewCodec(slots)
	cursor := txn.Scan(kv.SchemaID(t.Primary().Storage), kv.Span{}, acyclic.ScanOptions{})
	for cursor.Next(ctx) {
		codec.Decode(cursor.Record())
		if err := visit(row); err != nil {
			return err
		}
	}
	return cursor.Err()
}
