package node

import (
	"cmp"
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// unpinned is the pin of a client that needs no old versions.
const unpinned = wire.Token(math.MaxUint64)

// client is what a head knows of one incarnation of a client.
//
// A commit may arrive again at any time, and must never run twice. So the head
// keeps each decision until the client's low-water mark has passed it, and
// never runs a commit below the mark. The client raises the mark when it has an
// outcome, by which time every hop has synced that outcome. For a client that
// has died, the heads do the same among themselves.
type client struct {
	id wire.ClientID
	// pin is the oldest snapshot that it may read at.
	pin wire.Token
	// silence counts the ticks since it was last heard from.
	silence  int
	lowWater uint64
	// decisions is in order of sequence.
	decisions []*wire.Decision
}

func (h *head) client(id wire.ClientID) *client {
	c := h.clients[id]
	if c == nil {
		c = &client{id: id, pin: unpinned}
		if !h.node.options.Embedded {
			c.lowWater = h.storedNumber(h.keys.LowWater().Number(uint64(id)))
		}
		h.clients[id] = c
	}
	return c
}

func (h *head) heardFrom(id wire.ClientID) *client {
	c := h.client(id)
	c.silence = 0
	return c
}

func (c *client) search(sequence uint64) (int, bool) {
	return slices.BinarySearchFunc(c.decisions, sequence, func(d *wire.Decision, sequence uint64) int {
		return cmp.Compare(d.Outcome.ID.Sequence, sequence)
	})
}

// decision returns how the latest finished attempt at a commit ended, or nil.
func (c *client) decision(sequence uint64) *wire.Decision {
	if i, found := c.search(sequence); found {
		return c.decisions[i]
	}
	return nil
}

// record adds the outcome of t's attempt to the decisions, and to the batch.
func (h *head) record(t *transaction, outcome wire.Outcome) *wire.Outcome {
	outcome.ID, outcome.Attempt = t.commit.ID, t.attempt
	decision := &wire.Decision{Previous: t.commit.Previous, Outcome: outcome}
	if h.node.options.Embedded {
		return &decision.Outcome
	}
	c := h.client(outcome.ID.Client)
	if i, found := c.search(outcome.ID.Sequence); found {
		c.decisions[i] = decision
	} else {
		c.decisions = slices.Insert(c.decisions, i, decision)
	}
	h.batch.Set(h.keys.Decisions().Txn(outcome.ID), wire.Marshal(nil, decision))
	return &decision.Outcome
}

// raiseLowWater drops the decisions on the commits that the client is done with.
func (h *head) raiseLowWater(c *client, done uint64) {
	c.lowWater = max(c.lowWater, done)
	if len(c.decisions) > 0 && c.decisions[0].Outcome.ID.Sequence < done {
		h.forget(c, func(d *wire.Decision) bool { return d.Outcome.ID.Sequence < done })
	}
}

// forget drops decisions, and in the same batch raises the mark above them.
func (h *head) forget(c *client, unneeded func(*wire.Decision) bool) {
	before := len(c.decisions)
	c.decisions = slices.DeleteFunc(c.decisions, func(d *wire.Decision) bool {
		if !unneeded(d) {
			return false
		}
		c.lowWater = max(c.lowWater, d.Outcome.ID.Sequence+1)
		h.batch.Delete(h.keys.Decisions().Txn(d.Outcome.ID))
		return true
	})
	if len(c.decisions) < before {
		h.batch.Set(h.keys.LowWater().Number(uint64(c.id)), binary.BigEndian.AppendUint64(nil, c.lowWater))
	}
}

func (h *head) heartbeat(c *client, m *wire.Heartbeat) {
	h.raiseLowWater(c, m.Done)
	if m.Closing {
		c.silence = h.node.options.ClientTicks
		h.dropReservations(c)
		h.retire(c)
		return
	}
	c.pin = m.Oldest
	h.observe(m.Oldest)
	h.endOwners(func(owner wire.TxnID) bool {
		return owner.Client == c.id && owner.Sequence < m.NextOwner && !slices.Contains(m.Owners, owner.Sequence)
	})
	h.send(withheld{to: recipient{client: c.id}, body: &wire.Reply{Clock: h.clock.now}})
}

func (h *head) oldestPin() wire.Token {
	oldest := unpinned
	for _, c := range h.clients {
		oldest = min(oldest, c.pin)
	}
	return oldest
}

func (h *head) tickClients() {
	options := &h.node.options
	if options.Embedded {
		return
	}
	for _, id := range slices.Sorted(maps.Keys(h.clients)) {
		c := h.clients[id]
		if c.silence++; c.silence >= options.ReservationTicks {
			h.dropReservations(c)
		}
		if c.silence >= options.ClientTicks {
			h.retire(c)
		}
	}
}

func (h *head) dropReservations(c *client) {
	h.cancel(func(r *request) bool { return r.id.client == c.id })
	h.reservations.ReleaseIf(func(owner wire.TxnID) bool { return owner.Client == c.id })
}

// retire drops what a client that is gone has left, but for its low-water mark.
// A commit is kept until the hop before has settled it: asked about a commit
// below the mark, a head answers with an abort.
func (h *head) retire(c *client) {
	c.pin = unpinned
	h.forget(c, func(d *wire.Decision) bool { return d.Previous == 0 || d.Outcome.Verdict != wire.Committed })
	for _, d := range c.decisions {
		h.tell(recipient{set: d.Previous}, &wire.Settle{From: h.set, Outcome: d.Outcome})
	}
	if len(c.decisions) == 0 {
		h.write() // the mark is read back from the disk
		delete(h.clients, c.id)
	}
}

func (h *head) receiveSettle(envelope wire.Envelope, m *wire.Settle) {
	if h.speaksFor(envelope, m.From) {
		h.receiveOutcome(envelope, &m.Outcome)
		h.tell(recipient{set: m.From}, &wire.Settled{ID: m.Outcome.ID})
	}
}

func (h *head) receiveSettled(envelope wire.Envelope, m *wire.Settled) {
	if c := h.clients[m.ID.Client]; c != nil {
		h.forget(c, func(d *wire.Decision) bool { return d.Outcome.ID == m.ID && h.speaksFor(envelope, d.Previous) })
	}
}
