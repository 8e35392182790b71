package acyclic

import (
	"context"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// Wait is a transaction, or a [Locks], that queues for a reservation.
type Wait struct {
	// Label is the one that it was given, as in [TxnOptions].
	Label  uint32
	Schema kv.SchemaID
	// Key is empty if WholeSchema is set: it has asked for the schema, or another holds that.
	Key         kv.Key
	WholeSchema bool
	// Commuting and Shared are as in [ReserveOptions].
	Commuting, Shared bool
	// Waited is measured in tenths of a second.
	Waited time.Duration
	// Blockers are the labels of the holders in its way or, if there are none, of the first
	// such waiter. Those who use another DB show as zero.
	Blockers []uint32
}

// Waits lists who waits, among those who use this DB. It sends nothing if nobody does.
func (db *DB) Waits(ctx context.Context) ([]Wait, error) {
	found, err := db.client.Waits(ctx)
	waits := make([]Wait, len(found))
	for i, w := range found {
		slices.Sort(w.BlockerLabels)
		waits[i] = Wait{
			Label: w.Label, Schema: w.Key.Schema, Key: w.Key.Key, WholeSchema: w.Whole,
			Commuting: w.Mode == wire.Commuting, Shared: w.Mode == wire.Shared,
			Waited: time.Duration(w.Ticks) * node.TickInterval, Blockers: slices.Compact(w.BlockerLabels),
		}
	}
	return waits, err
}
