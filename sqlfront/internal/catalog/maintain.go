package catalog

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

const (
	maintenanceInterval = time.Minute
	// sweepBatch is the number of keys that one transaction of the sweeper deletes.
	sweepBatch = 2000
)

// maintain does the catalog's background work until ctx ends. All of it is safe
// to do on several nodes at once, and to leave half done.
func (c *Catalog) maintain(ctx context.Context) {
	defer close(c.stopped)
	ticker := time.NewTicker(maintenanceInterval)
	defer ticker.Stop()
	for {
		var err error
		select {
		case <-ctx.Done():
			return
		case <-c.wake:
		case now := <-ticker.C:
			err = errors.Join(
				c.tendTemporaries(ctx, now.Add(-orphanAge)),
				c.releaseBlocks(ctx, maintenanceInterval),
				c.refreshStatistics(ctx),
			)
		}
		if err = errors.Join(err, c.sweep(ctx)); err != nil && ctx.Err() == nil {
			c.logger.Warn("catalog maintenance failed, and will run again", "error", err)
		}
	}
}

func (c *Catalog) wakeSweeper() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// sweep deletes the rows of dropped and replaced storage. The deletes are
// ordinary ones, so a snapshot from before the DROP still sees the rows.
func (c *Catalog) sweep(ctx context.Context) error {
	var garbage []ID
	err := c.update(ctx, func(r *Resolver) (err error) {
		garbage, err = r.scanIDs(ctx, garbageSchema, nil)
		return err
	})
	var from kv.Key
	for err == nil && len(garbage) > 0 {
		var swept int
		var next kv.Key
		err = c.db.Update(ctx, func(txn *acyclic.Txn) (err error) {
			swept, next, err = sweepSome(ctx, txn, garbage, from)
			return err
		})
		garbage, from = garbage[swept:], next
	}
	return err
}

// sweepSome deletes one batch, starting at a key of the first storage. It
// returns how many it has emptied, and where to go on in the one after them.
func sweepSome(ctx context.Context, txn *acyclic.Txn, garbage []ID, from kv.Key) (int, kv.Key, error) {
	deleted := 0
	for i, storage := range garbage {
		schema := kv.SchemaID(storage)
		cursor := txn.Scan(schema, kv.Span{Start: from}, acyclic.ScanOptions{Fields: kv.Existence, Unrecorded: true})
		for ; cursor.Next(ctx); deleted++ {
			if deleted >= sweepBatch {
				return i, slices.Clone(cursor.Key()), nil
			}
			if err := txn.Delete(schema, cursor.Key()); err != nil {
				return 0, nil, err
			}
		}
		if err := errors.Join(cursor.Err(), txn.Delete(garbageSchema, idKey(storage))); err != nil {
			return 0, nil, err
		}
		from = nil
	}
	return len(garbage), nil, nil
}
