// Package node is the storage node: a state machine without goroutines, clocks or sockets.
//
// Its caller feeds it messages (Step), time (Tick), configurations (Configure)
// and finished syncs (Synced), one call at a time, and after one or several of
// those calls takes the resulting work from Drain. The node reads its disk and
// writes to it directly, but never waits for a sync.
package node

import (
	"errors"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// TickInterval is the time between ticks that the node's bounds are chosen for.
const TickInterval = 100 * time.Millisecond

// TokenRule says how a chain's first head chooses a transaction's token.
type TokenRule uint8

// The rules.
const (
	// FloatAlways lets every head raise the token, so nothing is ever retried.
	FloatAlways TokenRule = iota
	// FloatOnRetry tries a fixed token first, so nothing is retried twice.
	FloatOnRetry
	// FixedTokens is the paper's rule: each retry has a higher, fixed token.
	FixedTokens
)

// Options tunes a node. Zero values choose the defaults.
type Options struct {
	// Embedded promises that the node is alone, and that its clients' messages
	// are never lost or repeated. It then records no decisions and expires no clients.
	Embedded bool
	Tokens   TokenRule
	// HistoryMemory and HistoryDisk bound the bytes of old versions that each set keeps.
	HistoryMemory, HistoryDisk int
	// PieceBytes is the size of the pieces in which replicas and partitions are copied.
	PieceBytes int
	// ClientTicks is how long a silent client keeps its reservations, pins and decisions.
	ClientTicks int
	// CeilingBlock is the number of tokens by which a set raises its durable ceiling.
	CeilingBlock uint64
	Unsafe       Unsafe
}

// Unsafe switches safeguards off, to show that the simulator's checker notices.
type Unsafe struct {
	SkipTokenCheck      bool
	SkipRangeValidation bool
	SkipConfigCheck     bool
	SkipSync            bool
}

// Output is the work that a node leaves to its caller.
type Output struct {
	// Sends may be delivered in any order, or lost. Some are for this very node.
	Sends []wire.Envelope
	// Sync, unless zero, is the latest batch written since the last Drain. The
	// caller makes it durable and then calls Synced.
	Sync kv.Sequence
	// WantConfig, unless zero, is the number of a configuration that the node
	// has heard of and lacks.
	WantConfig uint64
}

// Stats counts what the sets that a node heads have done since it started.
type Stats struct {
	Commits, Aborts, Retries, Deadlocks uint64
	// Overlaps counts transactions prepared beside another writer of one of their keys.
	Overlaps uint64
	// The sizes, at this moment, of what must stay bounded.
	Prepared, Waiting, Decisions, Reservations, Clients, HistoryBytes int
}

// Node is one member's replicas of all its sets. It is not safe for concurrent use.
type Node struct{}

// New returns the node with the given id, recovered from disk. All that the
// disk shows must be durable.
func New(id meta.NodeID, config *meta.Config, disk kv.Disk, options Options) (*Node, error) {
	return nil, errors.New("node: not built yet")
}

// Step handles one message.
func (n *Node) Step(envelope wire.Envelope) {}

// Tick tells the node that about [TickInterval] has passed.
func (n *Node) Tick() {}

// Configure adopts a configuration, unless the node has a newer one.
func (n *Node) Configure(config *meta.Config) {}

// Synced tells the node that its batches up to sequence are durable.
func (n *Node) Synced(sequence kv.Sequence) {}

// SetDiskFull makes the node's sets refuse, or accept again, commits that add data.
func (n *Node) SetDiskFull(full bool) {}

// Drain returns the work that has built up. It appends the messages to sends.
func (n *Node) Drain(sends []wire.Envelope) Output { return Output{Sends: sends} }

// Progress returns the finished work that the configuration does not show yet.
func (n *Node) Progress() meta.Progress { return meta.Progress{} }

// Idle reports whether ticks are of no use until the next input.
func (n *Node) Idle() bool { return true }

// Err returns the failed write that stopped the node for good, or nil.
func (n *Node) Err() error { return nil }

// Stats returns the node's counters.
func (n *Node) Stats() Stats { return Stats{} }

// RowKey returns the disk key of the newest version at a bound, in a set's replica.
func RowKey(set meta.SetID, bound meta.Bound) []byte { return nil }

// RowBound is the inverse of [RowKey].
func RowBound(key []byte) meta.Bound { return meta.Bound{} }
