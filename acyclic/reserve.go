package acyclic

import (
	"context"
	"errors"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/kv"
)

// ReserveOptions shapes a reservation. The zero value holds whole records exclusively, waits, and
// reads every field.
type ReserveOptions struct {
	// Fields and View say what to read from the reserved keys, as in ReadOptions.
	Fields kv.FieldSet
	View   View
	// Hold, unless zero, narrows the reservation to these fields.
	Hold kv.FieldSet
	// Commuting lets in others who only Apply, and Shared others who only read. To read a field
	// after applying to it, a commuting holder first queues again for an exclusive hold, by itself.
	Commuting, Shared bool
	// NoWait fails with ErrNotAvailable where another holds a key. SkipLocked passes over such
	// keys, and takes the rest in the order given.
	NoWait, SkipLocked bool
	// Limit, unless zero, skips the remaining keys once this many are reserved.
	Limit int
	// Timeout, unless zero, ends the wait with ErrNotAvailable.
	Timeout time.Duration
}

// Reserved is the outcome for one key: its newest Record, or Skipped if it was neither reserved
// nor read.
type Reserved = client.Reserved

// Reserve queues for keys, which need not exist, in key order, and holds them until the
// transaction ends. It then reads their newest records, moving the snapshot forward if it must, and
// returns an outcome for each key in the order given. If what was read before has changed, so that
// the snapshot cannot move, it fails with ErrRerun or ErrConflict and keeps the reservations.
//
// A reservation only keeps out others who reserve. It prevents aborts; safety never rests on it.
func (t *Txn) Reserve(ctx context.Context, schema kv.SchemaID, keys []kv.Key, options ReserveOptions) (results []Reserved, err error) {
	err = withTimeout(ctx, schema, options.Timeout, func(ctx context.Context) error {
		results, err = t.txn.Reserve(ctx, schema, keys, client.ReserveOptions(options))
		return err
	})
	return results, err
}

// ReserveSchema waits until nobody else holds a key of the schema, and then makes those who
// reserve one queue until the transaction ends. It moves the snapshot as Reserve does, and heeds
// only the options NoWait and Timeout.
func (t *Txn) ReserveSchema(ctx context.Context, schema kv.SchemaID, options ReserveOptions) error {
	return withTimeout(ctx, schema, options.Timeout, func(ctx context.Context) error {
		return t.txn.ReserveSchema(ctx, schema, client.ReserveOptions(options))
	})
}

func withTimeout(ctx context.Context, schema kv.SchemaID, timeout time.Duration, wait func(context.Context) error) error {
	if timeout <= 0 {
		return wait(ctx)
	}
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	err := wait(limited)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return &ReservationError{Schema: schema, Err: ErrNotAvailable}
	}
	return err
}

// Locks holds reservations outside any transaction, for one goroutine at a time. Like all
// reservations they are lost when their replica set's head fails.
type Locks client.Locks

// NewLocks returns an owner of reservations, with a label as in [TxnOptions]. Once it has locked
// a key, it must end in UnlockAll.
func (db *DB) NewLocks(label uint32) *Locks { return (*Locks)(db.client.NewLocks(label)) }

// Lock reserves a key and reads nothing. It heeds the options Shared, NoWait and Timeout.
func (l *Locks) Lock(ctx context.Context, schema kv.SchemaID, key kv.Key, options ReserveOptions) error {
	return withTimeout(ctx, schema, options.Timeout, func(ctx context.Context) error {
		return (*client.Locks)(l).Lock(ctx, schema, key, client.ReserveOptions(options))
	})
}

// Unlock gives up a key, however often and in whatever modes it was locked.
func (l *Locks) Unlock(schema kv.SchemaID, key kv.Key) { (*client.Locks)(l).Unlock(schema, key) }

// UnlockAll gives up every key. More may be locked afterwards.
func (l *Locks) UnlockAll() { (*client.Locks)(l).UnlockAll() }
