// Package consensus agrees on a sequence of numbered values, through raft. It
// does not know what the values mean.
package consensus

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/hashicorp/raft"
	raftboltdb "github.com/hashicorp/raft-boltdb/v2"
)

// Each entry of the log is a whole value, so few are worth keeping.
const (
	snapshotAfterEntries = 64
	snapshotInterval     = 10 * time.Second
	snapshotsKept        = 2
	raftCallTimeout      = 5 * time.Second
	raftStreamsPerPeer   = 2
)

// Options describes one node's part in a group.
type Options struct {
	// Dir holds the log and its snapshots. The caller keeps other processes out of it.
	Dir   string
	Group uint64
	Node  uint32
	// Found makes this node the only voter, if Dir holds no log yet. It must be
	// set only until the group's first value: a node that has lost its log and
	// founds again starts a second history.
	Found bool
	// ElectionTimeout is how long a leader may be silent before it is replaced.
	ElectionTimeout time.Duration
	// Dial opens a stream whose other end is given to that node's [Log.Accept].
	Dial func(ctx context.Context, node uint32) (net.Conn, error)
	// Adopted is called with each committed value, old ones again after a restart.
	Adopted func(value []byte)
	Logger  *slog.Logger
}

// Log is one node's part in a group. It lies idle on a node that does not vote.
type Log struct {
	raft    *raft.Raft
	store   *raftboltdb.BoltStore
	streams *streamLayer
}

// Open starts or resumes a node's part.
func Open(options Options) (*Log, error) {
	if err := os.MkdirAll(options.Dir, 0o700); err != nil {
		return nil, err
	}
	store, err := raftboltdb.NewBoltStore(filepath.Join(options.Dir, "log.db"))
	if err != nil {
		return nil, fmt.Errorf("open the coordinator's log: %w", err)
	}
	l := &Log{store: store, streams: newStreamLayer(options)}
	if err := l.start(options); err != nil {
		return nil, errors.Join(fmt.Errorf("start the coordinator: %w", err), l.streams.Close(), store.Close())
	}
	return l, nil
}

func (l *Log) start(options Options) error {
	output := debugWriter{options.Logger}
	config := raft.DefaultConfig()
	config.LocalID = raft.ServerID(raftName(options.Node))
	config.LogOutput, config.LogLevel = output, "info"
	config.HeartbeatTimeout = options.ElectionTimeout
	config.ElectionTimeout = options.ElectionTimeout
	config.LeaderLeaseTimeout = options.ElectionTimeout
	config.CommitTimeout = options.ElectionTimeout // an idle leader tells its followers what is committed this often
	config.SnapshotThreshold, config.TrailingLogs = snapshotAfterEntries, snapshotAfterEntries
	config.SnapshotInterval = snapshotInterval
	config.ShutdownOnRemove = false // the node may be asked to vote again

	snapshots, err := raft.NewFileSnapshotStore(options.Dir, snapshotsKept, output)
	if err != nil {
		return err
	}
	transport := raft.NewNetworkTransport(l.streams, raftStreamsPerPeer, raftCallTimeout, output)
	if options.Found {
		founder := raft.Configuration{Servers: []raft.Server{{ID: config.LocalID, Address: transport.LocalAddr()}}}
		err := raft.BootstrapCluster(config, l.store, l.store, snapshots, transport, founder)
		if err != nil && !errors.Is(err, raft.ErrCantBootstrap) {
			return err
		}
	}
	l.raft, err = raft.NewRaft(config, &register{adopted: options.Adopted}, l.store, l.store, snapshots, transport)
	return err
}

// Close stops the node's part. Calls in progress, and later ones, return an error.
func (l *Log) Close() error {
	return errors.Join(l.streams.Close(), l.raft.Shutdown().Error(), l.store.Close())
}

// Accept takes a stream that another node opened with [Options.Dial].
func (l *Log) Accept(stream net.Conn) { l.streams.offer(stream) }

// Leading reports whether this node believes that it leads the group.
func (l *Log) Leading() bool { return l.raft.State() == raft.Leader }

// Propose makes a value the newest, provided that its number is the following
// one. Only the leader can. After an error the value may yet be adopted.
func (l *Log) Propose(number uint64, value []byte) error {
	future := l.raft.Apply(newEntry(number, value), raftCallTimeout)
	if err := future.Error(); err != nil {
		return err
	}
	err, _ := future.Response().(error)
	return err
}

// Voters returns, in order, the nodes that vote as far as this one knows.
func (l *Log) Voters() (voters []uint32) {
	for _, server := range l.raft.GetConfiguration().Configuration().Servers {
		voters = append(voters, parseRaftName(string(server.ID)))
	}
	slices.Sort(voters)
	return voters
}

// AddVoter gives a node a vote. Only the leader can.
func (l *Log) AddVoter(node uint32) error {
	name := raftName(node)
	return l.raft.AddVoter(raft.ServerID(name), raft.ServerAddress(name), 0, raftCallTimeout).Error()
}

// RemoveVoter takes a node's vote away. Only the leader can.
func (l *Log) RemoveVoter(node uint32) error {
	return l.raft.RemoveServer(raft.ServerID(raftName(node)), 0, raftCallTimeout).Error()
}

// debugWriter passes raft's log lines on. They describe routine elections and
// retries as errors, so they are all for debugging.
type debugWriter struct{ logger *slog.Logger }

func (w debugWriter) Write(line []byte) (int, error) {
	w.logger.Debug("raft", "line", string(bytes.TrimSpace(line)))
	return len(line), nil
}
