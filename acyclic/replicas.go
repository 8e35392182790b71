package acyclic

import (
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/cluster"
	"github.com/warpsql/warpsql/kv"
)

// ReplicaComparison holds, in its fields Rows and Differences, the number of keys
// compared and the first hundred on which replicas disagree.
type ReplicaComparison = cluster.Comparison

// ReplicaDifference names, in its fields Set, Schema and Key, a key on which replicas disagree.
type ReplicaDifference = cluster.Difference

// CompareReplicas reads every replica of every key, and reports those that
// differ. It is safe under load. With one replica there is nothing to compare.
func (db *DB) CompareReplicas(ctx context.Context) (ReplicaComparison, error) {
	comparer := cluster.Comparer{
		Config: db.link.Config,
		Secret: db.shape().peerSecret(),
		Settle: func(schema kv.SchemaID, key kv.Key) error {
			return db.View(func(txn *Txn) error {
				_, err := txn.Get(ctx, schema, key, ReadOptions{})
				return err
			})
		},
	}
	return comparer.Run(ctx)
}
