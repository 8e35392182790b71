package acyclic

import (
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/cluster"
	"github.com/warpsql/warpsql/acyclic/internal/host"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

// ErrDecommissioned is why a node stops once it has been drained, and why it does not start again.
var ErrDecommissioned = cluster.ErrDecommissioned

// ErrBadPeer means that a peer address is not allowed, or that what listens there
// is not a node of this version and cluster. Trying again will not help.
var ErrBadPeer = transport.ErrBadPeer

// ClusterStatus is a cluster as one member sees it. Its JSON is that of "warpsql status --json".
type ClusterStatus = cluster.Status

// The parts of a [ClusterStatus].
type (
	// NodeStatus describes a member.
	NodeStatus = cluster.NodeStatus
	// Activity is what a member's transactions are doing.
	Activity = host.Activity
	// HotKey is a key that is written often.
	HotKey = host.HotKey
	// Chain is a sequence of replica sets that commits visit.
	Chain = host.Chain
	// SetStatus describes a replica set.
	SetStatus = cluster.SetStatus
	// PartitionStatus describes a partition.
	PartitionStatus = cluster.PartitionStatus
)

// Status asks the first node that answers at one of the peer addresses. It needs no quorum.
func Status(ctx context.Context, addresses []string, options Options) (*ClusterStatus, error) {
	return options.peers(addresses).Status(ctx)
}

// Status describes the database's cluster. An embedded database is a cluster of one.
func (db *DB) Status(ctx context.Context) (*ClusterStatus, error) { return db.shape().Status(ctx) }

// Embedded reports whether the database is in this process alone, and not on a cluster.
func (db *DB) Embedded() bool {
	_, embedded := db.link.(*embeddedLink)
	return embedded
}

// shape is what each kind of link offers beside carrying transactions.
type shape interface {
	Status(context.Context) (*ClusterStatus, error)
	peerSecret() *transport.Secret
}

func (db *DB) shape() shape { return db.link.(shape) }

func (l *embeddedLink) Status(context.Context) (*ClusterStatus, error) {
	bytes, err := l.store.Size(node.RowKey(meta.FirstSet, meta.Bound{}), node.RowKey(meta.FirstSet, meta.End))
	if err != nil {
		return nil, err
	}
	l.host.Refresh()
	return cluster.StandaloneStatus(l.host.Health(), int64(bytes)), nil
}

// Decommission starts to drain a node, and does not wait for the end. The node
// leaves the cluster, and stops, once others hold all its data. The call needs
// the coordinator's quorum, and waits for one until ctx ends.
func Decommission(ctx context.Context, addresses []string, id meta.NodeID, options Options) error {
	return options.peers(addresses).Decommission(ctx, id)
}

// Recover gives a cluster new voters after half or more of them are gone for good, and removes
// the lost nodes, which must never be started again. Every other node must be running, and every
// key must have a copy on one of them. The call waits for that until ctx ends.
func Recover(ctx context.Context, addresses []string, lost []meta.NodeID, options Options) error {
	return options.peers(addresses).Recover(ctx, lost)
}
