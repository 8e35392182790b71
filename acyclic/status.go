package acyclic

import (
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/cluster"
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
	// SetStatus describes a replica set.
	SetStatus = cluster.SetStatus
	// PartitionStatus describes a partition.
	PartitionStatus = cluster.PartitionStatus
)

// Status asks the first node that answers at one of the peer addresses. It needs no quorum.
func Status(ctx context.Context, addresses []string) (*ClusterStatus, error) {
	return cluster.FetchStatus(ctx, addresses)
}

// Decommission starts to drain a node, and does not wait for the end. The node
// leaves the cluster, and stops, once others hold all its data. The call needs
// the coordinator's quorum, and waits for one until ctx ends.
func Decommission(ctx context.Context, addresses []string, node meta.NodeID) error {
	return cluster.Decommission(ctx, addresses, node)
}
