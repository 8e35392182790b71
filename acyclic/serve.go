package acyclic

import (
	"context"
	"errors"
	"fmt"

	"github.com/warpsql/warpsql/acyclic/internal/cluster"
	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/kv"
)

// ClusterOptions says how a node takes part in a cluster. Addresses are
// HOST:PORT, and must be on loopback unless there is an [Options.Secret].
type ClusterOptions struct {
	// Peer is the address on which the node listens for other nodes and for [Dial].
	Peer string
	// Advertise is where others reach Peer, if that is through a proxy or Peer names no host.
	Advertise string
	// Join lists members of the cluster to join. Without it a new node founds a
	// cluster. A node that is a member already ignores it.
	Join []string
	// Replicas is the number of copies of each key, fixed when the cluster is
	// founded. Zero means two there, and elsewhere whatever the cluster has.
	Replicas int
	// PartitionBytes is the size past which a partition always splits. Zero
	// means 64 MiB. Give every node the same.
	PartitionBytes int64
}

// maxReplicas is far more than a chain can be fast with.
const maxReplicas = 9

func (o ClusterOptions) check(secret *transport.Secret) error {
	switch {
	case o.Replicas < 0 || o.Replicas > maxReplicas:
		return fmt.Errorf("replicas must be from 1 to %d, not %d", maxReplicas, o.Replicas)
	case o.PartitionBytes < 0:
		return fmt.Errorf("the partition size must be positive, not %d", o.PartitionBytes)
	}
	return secret.CheckAddress(o.Peer)
}

// Serve runs a node of a cluster in a directory until the database is closed.
// A new directory founds or joins a cluster, that of an embedded database
// founds one with its data, and that of a member resumes. ctx bounds only the start.
func Serve(ctx context.Context, dir string, clustering ClusterOptions, options Options) (*DB, error) {
	if err := clustering.check(options.secret()); err != nil {
		return nil, err
	}
	store, err := kv.Open(dir, options.store())
	if err != nil {
		return nil, err
	}
	relay := &relay{options: options}
	member, err := cluster.Start(ctx, store, relay, cluster.Options{
		Dir:            absolute(dir),
		Secret:         options.secret(),
		Listen:         clustering.Peer,
		Advertise:      clustering.Advertise,
		Join:           clustering.Join,
		Replicas:       clustering.Replicas,
		PartitionBytes: clustering.PartitionBytes,
		Node:           options.node(false),
		Logger:         options.logger(),
	})
	if err != nil {
		return nil, errors.Join(err, store.Close())
	}
	return relay.connect(&memberLink{Member: member, store: store, secret: options.secret()}, false), nil
}

type memberLink struct {
	*cluster.Member
	store  *kv.Store
	secret *transport.Secret
}

func (l *memberLink) Close() error { return errors.Join(l.Member.Close(), l.store.Close()) }

// Dial connects to a cluster through the peer address of any of its nodes.
// From then on it follows the cluster as nodes fail, join and leave.
func Dial(ctx context.Context, addresses []string, options Options) (*DB, error) {
	relay := &relay{options: options}
	remote, err := cluster.Dial(ctx, options.peers(addresses), relay, options.logger())
	if err != nil {
		return nil, fmt.Errorf("connect to the cluster: %w", err)
	}
	return relay.connect(&remoteLink{Remote: remote, secret: options.secret()}, false), nil
}

type remoteLink struct {
	*cluster.Remote
	secret *transport.Secret
}

func (o Options) peers(addresses []string) cluster.Peers {
	return cluster.Peers{Addresses: addresses, Secret: o.secret()}
}
