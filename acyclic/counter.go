package acyclic

import (
	"context"
	"errors"
	"math"

	"github.com/warpsql/warpsql/kv"
)

// Counter hands out ascending numbers from 1, outside any transaction. No two counters on one key
// ever give the same number. It is safe for concurrent use.
type Counter struct {
	db     *DB
	schema kv.SchemaID
	key    kv.Key
	block  int64

	turn       chan struct{} // a mutex whose wait a context can end
	last, left int64
}

// Counter returns a counter kept in field 0 of a key. It claims block numbers with each commit,
// and those left unused are lost.
func (db *DB) Counter(schema kv.SchemaID, key kv.Key, block int64) *Counter {
	return &Counter{db: db, schema: schema, key: key, block: max(block, 1), turn: make(chan struct{}, 1)}
}

// Next returns the next number.
func (c *Counter) Next(ctx context.Context) (int64, error) {
	select {
	case c.turn <- struct{}{}:
		defer func() { <-c.turn }()
	case <-ctx.Done():
		return 0, ctx.Err()
	}
	for c.left == 0 {
		// An unknown outcome costs at worst a block that nobody uses.
		err := c.db.Update(ctx, func(txn *Txn) error { return c.claim(ctx, txn) })
		if err == nil {
			c.left = c.block
		} else if !errors.Is(err, ErrUnknownOutcome) {
			return 0, err
		}
	}
	c.last, c.left = c.last+1, c.left-1
	return c.last, nil
}

func (c *Counter) claim(ctx context.Context, txn *Txn) error {
	reserved, err := txn.Reserve(ctx, c.schema, []kv.Key{c.key}, ReserveOptions{})
	if err != nil {
		return err
	}
	value, _ := reserved[0].Record.Get(0)
	if c.last = value.Int(); c.last > math.MaxInt64-c.block {
		return &WriteError{Schema: c.schema, Key: c.key, Err: &kv.OpError{Err: kv.ErrOutOfRange}}
	}
	return txn.Put(c.schema, c.key, kv.NewRecord(kv.Int(c.last+c.block)))
}
