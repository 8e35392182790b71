package node

import (
	"errors"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/node/marks"
	"github.com/warpsql/warpsql/acyclic/internal/node/replication"
	"github.com/warpsql/warpsql/acyclic/internal/node/reservation"
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// head decides for a replica set. All that must outlive it goes through the
// set's log, from where the next head takes over.
type head struct {
	node *Node
	set  meta.SetID
	keys layout.Set
	log  *replication.Log
	// batch collects the changes of the next record.
	batch kv.Batch

	rows         *rows.Store
	history      *history.Store
	reservations *reservation.Table
	clock        clock
	// marks is nil where tokens float, as the clock then serves for every key.
	marks *marks.Table
	// versionMark is at least the token of every write to a version cell.
	versionMark wire.Token

	// prepared, queued and blocked are in order of arrival. Their lengths are
	// those of the transactions in flight, so they need no index by key.
	prepared []*transaction
	queued   []*transaction
	blocked  []*request
	// transactions indexes prepared and queued, and requests indexes blocked.
	transactions map[wire.TxnID]*transaction
	requests     map[requestID]*request
	// stirred is set when something has happened that may end a wait.
	stirred bool
	// routing counts the changes to which keys the set serves.
	routing uint64

	clients  map[wire.ClientID]*client
	withheld []withheld
	// releasedAt is the stable record and the confirmed round when withheld was last gone through.
	releasedAt [2]uint64
	// recentRecords holds the log's last record at each of the latest ticks.
	recentRecords []uint64
	// toldWaits is set while other heads know of waits at this one.
	toldWaits bool

	export *export
	frozen *frozen
	intake intake

	// fetched is what has been read ahead for the message being stepped.
	fetched *Fetch
	sequels []*Fetch

	// cellKey is scratch space.
	cellKey [4]byte
}

func (h *head) step(envelope wire.Envelope) {
	if id := envelope.From.Client; id != 0 {
		h.stepClient(h.heardFrom(id), envelope)
	} else {
		h.stepPeer(envelope)
	}
	h.fetched = nil // it is of no use to other messages, or once anything has been applied
	h.resume()
}

func (h *head) stepClient(c *client, envelope wire.Envelope) {
	switch m := envelope.Body.(type) {
	case *wire.Commit:
		h.receiveCommit(m)
	case *wire.Release:
		h.release(c, m)
	case *wire.Cancel:
		h.cancel(func(r *request) bool { return r.id == requestID{c.id, m.ID} })
	case *wire.Heartbeat:
		h.heartbeat(c, m)
	case *wire.Queues:
		h.listQueues(c, m)
	default:
		h.receiveRequest(c, m)
	}
}

func (h *head) stepPeer(envelope wire.Envelope) {
	switch m := envelope.Body.(type) {
	case *wire.Commit:
		if h.speaksFor(envelope, m.Previous) {
			h.receiveCommit(m)
		}
	case *wire.Outcome:
		h.receiveOutcome(envelope, m)
	case *wire.Settle:
		h.receiveSettle(envelope, m)
	case *wire.Settled:
		h.receiveSettled(envelope, m)
	case *wire.Transfer:
		h.receiveTransfer(envelope, m)
	case *wire.Transferred:
		h.receiveTransferred(envelope, m)
	case *wire.Waits:
		h.reservations.Learn(m.From, m.Edges)
	}
}

// speaksFor reports whether a message comes from the present head of a set,
// sent under the set's present membership.
func (h *head) speaksFor(envelope wire.Envelope, id meta.SetID) bool {
	set := h.node.config.Set(id)
	return set != nil && (envelope.From.Node == set.Head() && envelope.Config >= set.Epoch || h.node.options.Unsafe.SkipConfigCheck)
}

// resume carries on with whatever no longer has to wait. Commits go first, so
// that the readers behind them see their effects.
func (h *head) resume() {
	for (h.reservations.Changed() || h.stirred) && h.node.err == nil {
		h.stirred = false
		h.applyCommitted()
		h.admitQueued()
		h.serveBlocked()
	}
	if h.export != nil {
		h.advanceExport()
	}
}

// tick reports whether the head has a use for another tick.
func (h *head) tick() (busy bool) {
	h.rows.Tick()
	h.tickSequels()
	h.tickChains()
	h.tickClients()
	h.tickReservations()
	h.tickExport()
	trimming := h.trimHistory()
	h.resume()
	h.write()
	return trimming || len(h.blocked)+len(h.sequels) > 0
}

func (h *head) trimHistory() (more bool) {
	record := h.log.Stable()
	if !h.node.options.Embedded {
		h.recentRecords = append(h.recentRecords, h.log.Last())
		if len(h.recentRecords) <= retentionTicks {
			return false
		}
		record = min(record, h.recentRecords[0])
		h.recentRecords = slices.Delete(h.recentRecords, 0, 1)
	}
	more, err := h.history.Trim(h.oldestPin(), record, h.node.diskFull)
	h.node.check(err)
	return more
}

// reconfigured reacts to the configuration that the node has adopted after old.
func (h *head) reconfigured(old *meta.Config) {
	h.routing++
	h.stirred = true
	h.rows.SetCacheBytes(h.node.cacheShare())
	h.reconfigureExport()
	for _, t := range h.prepared {
		if t.state != prepared {
			continue
		}
		if next := old.Set(t.next()); next == nil || next.Epoch != h.node.config.Set(t.next()).Epoch {
			h.forward(t)
		}
	}
	h.resume()
}

// write makes the batch the log's next record, unless it is empty.
func (h *head) write() {
	if !h.batch.Empty() && h.node.err == nil {
		h.node.check(h.log.Append(&h.batch))
	}
}

// wait is what a request or a commit is waiting for: a transaction to change
// state, or the set to change the keys that it serves.
type wait struct {
	on      *transaction
	state   state
	routing uint64
}

// waitFor returns a wait for t, which may be nil, or for a change in routing.
func (h *head) waitFor(t *transaction) wait {
	if t == nil {
		return wait{routing: h.routing}
	}
	return wait{on: t, state: t.state, routing: h.routing}
}

func (h *head) over(w wait) bool {
	return w.routing != h.routing || w.on != nil && w.on.state != w.state
}

// storageFailure tells a client of a failed read. Unlike a failed write, that
// leaves the head as it was.
func storageFailure(err error) *wire.Failure {
	if errors.Is(err, kv.ErrCorrupt) {
		return &wire.Failure{Cause: wire.Corrupt, Detail: err.Error()}
	}
	return &wire.Failure{Cause: wire.Storage, Detail: err.Error()}
}
