package meta

import (
	"context"
	"encoding/json"
	"errors"
	"log/slog"
	"net"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/meta/internal/consensus"
)

// GroupOptions describes one node's part in a [Group].
type GroupOptions struct {
	// Dir holds the raft logs. The caller keeps other processes out of it.
	Dir  string
	Node NodeID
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
	options GroupOptions
	current atomic.Pointer[eraLog]
}

// eraLog is the raft log of one era.
type eraLog struct {
	*consensus.Log
	era Era
}

// OpenGroup starts or resumes a node's part in the group. The configuration
// must be the newest that the node has on disk.
func OpenGroup(config *Config, options GroupOptions) (*Group, error) {
	g := &Group{options: options}
	if err := g.Follow(config); err != nil {
		return nil, err
	}
	return g, nil
}

// Follow moves the node to the raft group of a configuration's era, if that is
// a new one. The configuration must be on disk. Follow must not run beside
// itself or Close.
func (g *Group) Follow(config *Config) error {
	old := g.current.Load()
	if old != nil && old.era == config.Era {
		return nil
	}
	log, err := consensus.Open(consensus.Options{
		Dir:             filepath.Join(g.options.Dir, strconv.FormatUint(config.Era.Start, 10)),
		Group:           config.Era.Start,
		Node:            uint32(g.options.Node),
		Found:           config.Era == Era{Start: config.Number, Founder: g.options.Node},
		ElectionTimeout: g.options.ElectionTimeout,
		Dial:            func(ctx context.Context, node uint32) (net.Conn, error) { return g.options.Dial(ctx, NodeID(node)) },
		Adopted:         g.adopt,
		Logger:          g.options.Logger,
	})
	if err != nil {
		return err
	}
	if g.current.Store(&eraLog{log, config.Era}); old != nil {
		return old.Close()
	}
	return nil
}

func (g *Group) adopt(value []byte) {
	config := new(Config)
	if err := json.Unmarshal(value, config); err != nil {
		g.options.Logger.Error("the coordinator's log holds a damaged configuration", "error", err)
		return
	}
	g.options.Adopted(config)
}

// Close stops the node's part. Calls in progress return an error.
func (g *Group) Close() error { return g.current.Load().Close() }

// Accept takes a stream that another node opened with [GroupOptions.Dial].
func (g *Group) Accept(stream net.Conn) { g.current.Load().Accept(stream) }

// Leading reports whether this node believes that it leads the group.
func (g *Group) Leading() bool { return g.current.Load().Leading() }

// Propose makes next the newest configuration, provided that its number is the
// following one. Only the leader can. After an error it may yet be adopted.
func (g *Group) Propose(next *Config) error {
	log := g.current.Load()
	if log.era != next.Era {
		return errOtherEra
	}
	value, err := json.Marshal(next)
	if err != nil {
		return err
	}
	return log.Propose(next.Number, value)
}

var errOtherEra = errors.New("the configuration belongs to another raft group")
