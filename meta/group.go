package meta

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"time"

	"github.com/hashicorp/raft"
	raftboltdb "github.com/hashicorp/raft-boltdb/v2"
)

// Each entry of the log is a whole configuration, so few are worth keeping.
const (
	snapshotAfterEntries = 64
	snapshotInterval     = 10 * time.Second
	snapshotsKept        = 2
	raftCallTimeout      = 5 * time.Second
	raftStreamsPerPeer   = 2
)

// ErrSuperseded is returned for a proposal that did not follow the newest configuration.
var ErrSuperseded = errors.New("another configuration was adopted first")

// GroupOptions describes one node's part in a [Group].
type GroupOptions struct {
	// Dir holds the raft log and its snapshots. The caller keeps other processes out of it.
	Dir  string
	Node NodeID
	// Found makes this node the only voter, if Dir holds no log yet. It must be
	// set only for a cluster's very first start: a node that has lost its log
	// and founds again starts a second history.
	Found bool
	// ElectionTimeout is how long a leader may be silent before it is replaced.
	ElectionTimeout time.Duration
	// Dial opens a stream whose other end is given to that node's [Group.Accept].
	Dial func(context.Context, NodeID) (net.Conn, error)
	// Adopted is called with each committed configuration that this node
	// learns through raft, old ones again after a restart.
	Adopted func(*Config)
	Logger  *slog.Logger
}

// Group agrees on the sequence of configurations, through raft. Every node has
// one, and it lies idle on those that do not vote.
type Group struct {
	node    NodeID
	raft    *raft.Raft
	store   *raftboltdb.BoltStore
	streams *streamLayer
}

// OpenGroup starts or resumes a node's part in the group.
func OpenGroup(options GroupOptions) (*Group, error) {
	if err := os.MkdirAll(options.Dir, 0o700); err != nil {
		return nil, err
	}
	store, err := raftboltdb.NewBoltStore(filepath.Join(options.Dir, "log.db"))
	if err != nil {
		return nil, fmt.Errorf("open the coordinator's log: %w", err)
	}
	group := &Group{node: options.Node, store: store, streams: newStreamLayer(options.Node, options.Dial)}
	if err := group.start(options); err != nil {
		return nil, errors.Join(fmt.Errorf("start the coordinator: %w", err), group.streams.Close(), store.Close())
	}
	return group, nil
}

func (g *Group) start(options GroupOptions) error {
	log := debugWriter{options.Logger}
	config := raft.DefaultConfig()
	config.LocalID = raft.ServerID(raftName(g.node))
	config.LogOutput, config.LogLevel = log, "info"
	config.HeartbeatTimeout = options.ElectionTimeout
	config.ElectionTimeout = options.ElectionTimeout
	config.LeaderLeaseTimeout = options.ElectionTimeout
	config.SnapshotThreshold, config.TrailingLogs = snapshotAfterEntries, snapshotAfterEntries
	config.SnapshotInterval = snapshotInterval
	config.ShutdownOnRemove = false // the node may be asked to vote again

	snapshots, err := raft.NewFileSnapshotStore(options.Dir, snapshotsKept, log)
	if err != nil {
		return err
	}
	transport := raft.NewNetworkTransport(g.streams, raftStreamsPerPeer, raftCallTimeout, log)
	if options.Found {
		founder := raft.Configuration{Servers: []raft.Server{{ID: config.LocalID, Address: transport.LocalAddr()}}}
		err := raft.BootstrapCluster(config, g.store, g.store, snapshots, transport, founder)
		if err != nil && !errors.Is(err, raft.ErrCantBootstrap) {
			return err
		}
	}
	g.raft, err = raft.NewRaft(config, &register{adopted: options.Adopted}, g.store, g.store, snapshots, transport)
	return err
}

// Close stops the node's part. Calls in progress return an error.
func (g *Group) Close() error {
	return errors.Join(g.streams.Close(), g.raft.Shutdown().Error(), g.store.Close())
}

// Accept takes a stream that another node opened with [GroupOptions.Dial].
func (g *Group) Accept(stream net.Conn) { g.streams.offer(stream) }

// Leading reports whether this node believes that it leads the group.
func (g *Group) Leading() bool { return g.raft.State() == raft.Leader }

// Propose makes next the newest configuration, provided that its number is
// the following one. Only the leader can. After an error other than
// [ErrSuperseded] the proposal may yet be adopted.
func (g *Group) Propose(next *Config) error {
	entry, err := json.Marshal(next)
	if err != nil {
		return err
	}
	future := g.raft.Apply(entry, raftCallTimeout)
	if err := future.Error(); err != nil {
		return err
	}
	err, _ = future.Response().(error)
	return err
}

// debugWriter passes raft's log lines on. They describe routine elections and
// retries as errors, so they are all for debugging.
type debugWriter struct{ logger *slog.Logger }

func (w debugWriter) Write(line []byte) (int, error) {
	w.logger.Debug("raft", "line", string(bytes.TrimSpace(line)))
	return len(line), nil
}
