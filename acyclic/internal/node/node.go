package node

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/node/replication"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Output is the work that a node leaves to its caller.
type Output struct {
	// Sends may be delivered in any order, or lost. Some are for this very node.
	Sends []wire.Envelope
	// Sync, unless zero, is the latest batch written since the last Drain. The
	// caller makes it durable and then calls Synced.
	Sync kv.Sequence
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
type Node struct {
	id      meta.NodeID
	options Options
	config  *meta.Config
	disk    trackedDisk
	// replicas is in order of set.
	replicas []*replica
	// early holds the messages of senders with a newer configuration.
	early []wire.Envelope

	output   Output
	stats    Stats
	diskFull bool
	idle     bool
	err      error
}

// replica is the node's part in one set.
type replica struct {
	set meta.SetID
	log *replication.Log
	// head is nil unless this replica is the first.
	head *head
}

// trackedDisk notes the batches that the caller has to sync.
type trackedDisk struct {
	kv.Disk
	latest *kv.Sequence
}

func (d trackedDisk) Write(batch *kv.Batch) (kv.Sequence, error) {
	sequence, err := d.Disk.Write(batch)
	*d.latest = max(*d.latest, sequence)
	return sequence, err
}

// New returns the node with the given id, recovered from disk. All that the
// disk shows must be durable, and the configuration must be no older than any
// that the node has had before.
func New(id meta.NodeID, config *meta.Config, disk kv.Disk, options Options) (*Node, error) {
	n := &Node{id: id, options: options.withDefaults(), config: config}
	n.disk = trackedDisk{Disk: disk, latest: &n.output.Sync}
	for i := range config.Sets {
		if set := &config.Sets[i]; !n.belongsTo(set) {
			n.check(replication.Erase(n.disk, set.ID))
		}
	}
	n.adopt(config)
	if n.err != nil {
		return nil, n.err
	}
	return n, nil
}

// Step handles one message. One from a newer configuration waits until the
// caller has passed that to Configure.
func (n *Node) Step(envelope wire.Envelope) {
	n.idle = false
	if n.err != nil {
		return
	}
	if envelope.Config > n.config.Number {
		if len(n.early) < maxEarly {
			n.early = append(n.early, envelope)
		}
		return
	}
	r := n.replica(envelope.Set)
	switch m := envelope.Body.(type) {
	case *wire.Append:
		if r != nil {
			n.check(r.log.Receive(envelope, m))
		}
	case *wire.Acknowledge:
		if r != nil {
			r.log.Acknowledged(envelope, m)
		}
	default:
		if r != nil && r.head != nil {
			r.head.step(envelope)
		} else {
			n.redirect(envelope)
		}
	}
}

// redirect answers what was meant for the head of a set that this node does not lead.
func (n *Node) redirect(envelope wire.Envelope) {
	if m, ok := envelope.Body.(*wire.Commit); ok {
		n.send(envelope.From, envelope.Set, &wire.Redirect{ID: m.ID})
	} else if id, _, ok := requestOf(envelope.Body); ok {
		n.send(envelope.From, envelope.Set, &wire.Reply{ID: id, Failure: &wire.Failure{Cause: wire.Misrouted}})
	}
}

// Tick tells the node that about [TickInterval] has passed.
func (n *Node) Tick() {
	n.idle = n.options.Embedded
	for _, r := range n.replicas {
		r.log.Tick()
		if r.head != nil && n.err == nil && r.head.tick() {
			n.idle = false
		}
	}
}

// Configure adopts a configuration, unless the node has a newer one.
func (n *Node) Configure(config *meta.Config) {
	if config.Number <= n.config.Number || n.err != nil {
		return
	}
	n.adopt(config)
	early := n.early
	n.early = nil
	for _, envelope := range early {
		n.Step(envelope)
	}
}

func (n *Node) adopt(config *meta.Config) {
	old, replicas := n.config, []*replica(nil)
	n.config, n.idle = config, false
	for i := range config.Sets {
		r, err := n.reconfigure(&config.Sets[i], old)
		if err != nil {
			n.check(fmt.Errorf("replica set %d: %w", config.Sets[i].ID, err))
			return
		}
		if r != nil {
			replicas = append(replicas, r)
		}
	}
	n.replicas = replicas
}

// reconfigure returns the node's replica of a set under its new membership, or nil.
func (n *Node) reconfigure(set *meta.ReplicaSet, old *meta.Config) (r *replica, err error) {
	switch r = n.replica(set.ID); {
	case r != nil && r.log.Outlives(set):
		r.log.Configure(set)
	case n.belongsTo(set):
		if r, err = n.open(set); err != nil {
			return nil, err
		}
	case r != nil:
		return nil, replication.Erase(n.disk, set.ID)
	default:
		return nil, nil
	}
	if r.head == nil && set.Head() == n.id {
		if r.head, err = takeOver(n, r); err != nil {
			return nil, err
		}
	}
	if r.head != nil {
		r.head.reconfigured(old)
	}
	return r, nil
}

func (n *Node) belongsTo(set *meta.ReplicaSet) bool { return set.Has(n.id) || set.Learner == n.id }

func (n *Node) open(set *meta.ReplicaSet) (*replica, error) {
	id := set.ID
	log, err := replication.Open(set, replication.Options{
		Self:            n.id,
		Disk:            n.disk,
		Send:            func(to meta.NodeID, m wire.Message) { n.send(wire.Address{Node: to}, id, m) },
		PieceBytes:      n.options.PieceBytes,
		SkipSync:        n.options.Unsafe.SkipSync,
		SkipConfigCheck: n.options.Unsafe.SkipConfigCheck,
	})
	if err != nil {
		return nil, err
	}
	log.SetDiskFull(n.diskFull)
	return &replica{set: id, log: log}, nil
}

func (n *Node) replica(set meta.SetID) *replica {
	if i := slices.IndexFunc(n.replicas, func(r *replica) bool { return r.set == set }); i >= 0 {
		return n.replicas[i]
	}
	return nil
}

// Synced tells the node that its batches up to sequence are durable.
func (n *Node) Synced(sequence kv.Sequence) {
	n.idle = false
	for _, r := range n.replicas {
		r.log.Synced(sequence)
	}
}

// SetDiskFull makes the node's sets refuse, or accept again, commits that add data.
func (n *Node) SetDiskFull(full bool) {
	n.diskFull = full
	for _, r := range n.replicas {
		r.log.SetDiskFull(full)
	}
}

// Drain returns the work that has built up. It appends the messages to sends.
func (n *Node) Drain(sends []wire.Envelope) Output {
	for _, r := range n.replicas {
		if r.head != nil {
			r.head.releaseWithheld()
		}
		n.check(r.log.Flush())
	}
	output, queued := n.output, n.output.Sends
	output.Sends = append(sends, queued...)
	clear(queued)
	if n.output = (Output{Sends: queued[:0]}); n.err != nil {
		return Output{Sends: sends}
	}
	return output
}

func (n *Node) send(to wire.Address, set meta.SetID, body wire.Message) {
	envelope := wire.Envelope{From: wire.Address{Node: n.id}, To: to, Config: n.config.Number, Set: set, Body: body}
	n.output.Sends = append(n.output.Sends, envelope)
}

// check stops the node at an error from its disk. Its memory may then be ahead
// of the disk, so it sends nothing more, and the cluster treats it as crashed.
func (n *Node) check(err error) {
	if n.err == nil {
		n.err = err
	}
}

// Progress returns the finished work that the configuration does not show yet.
func (n *Node) Progress() meta.Progress {
	var progress meta.Progress
	for _, r := range n.replicas {
		if r.head == nil || n.err != nil {
			continue
		}
		if set := n.config.Set(r.set); set.Learner != 0 && r.log.Copied() {
			progress.CaughtUp = append(progress.CaughtUp, meta.CaughtUp{Set: set.ID, Epoch: set.Epoch})
		}
		if out := r.head.export; out != nil && out.complete {
			progress.Moved = append(progress.Moved, out.partition.Move)
		}
	}
	return progress
}

// Idle reports whether ticks are of no use until the next input.
func (n *Node) Idle() bool { return n.idle }

// Err returns the failure of its disk that stopped the node for good, or nil.
func (n *Node) Err() error { return n.err }

// Stats returns the node's counters.
func (n *Node) Stats() Stats {
	stats := n.stats
	for _, r := range n.replicas {
		if h := r.head; h != nil {
			stats.Prepared += len(h.prepared)
			stats.Waiting += len(h.queued) + len(h.blocked)
			stats.Reservations += h.reservations.Len()
			stats.Clients += len(h.clients)
			stats.HistoryBytes += h.history.Bytes()
			for _, c := range h.clients {
				stats.Decisions += len(c.decisions)
			}
		}
	}
	return stats
}

// RowKey returns the disk key of the newest version at a bound, in a set's replica.
func RowKey(set meta.SetID, bound meta.Bound) []byte { return layout.Set(set).Bound(bound) }

// RowBound is the inverse of [RowKey].
func RowBound(key []byte) meta.Bound { return layout.RowKey(key).Bound() }
