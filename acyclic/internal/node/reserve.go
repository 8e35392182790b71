package node

import (
	"math"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/node/reservation"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// maxWritersAwaited bounds a Reserve's waits for prepared writers. Writers
// that take no reservations could otherwise keep it from ever being answered.
const maxWritersAwaited = 8

func (h *head) reserve(r *request, m *wire.Reserve) answer {
	for ; r.taken < len(m.Schemas)+len(m.Claims); r.taken++ {
		position := r.taken - len(m.Schemas)
		if position >= 0 && m.Limit > 0 && position-len(r.skipped) >= m.Limit {
			r.skipped = append(r.skipped, position)
			continue
		}
		state, key := h.takeNext(r, m)
		switch {
		case state == reservation.Granted:
		case state == reservation.Victim:
			h.node.stats.Deadlocks++
			return h.refuse(&wire.Failure{Cause: wire.Deadlock, Key: key})
		case r.waiter != nil:
			return h.await(r, nil)
		case m.Policy == wire.Skip && position >= 0:
			r.skipped = append(r.skipped, position)
		default:
			return h.refuse(&wire.Failure{Cause: wire.Unavailable, Key: key})
		}
	}
	return h.readNewest(r, m)
}

// takeNext works on the request's next schema or claim, and returns its key.
//
// A schema is reserved by holding its version cell exclusively. Each claim
// first holds that cell in commuting mode, and so queues behind such a holder.
func (h *head) takeNext(r *request, m *wire.Reserve) (reservation.WaitState, wire.Key) {
	if r.taken < len(m.Schemas) {
		schema := m.Schemas[r.taken]
		whole := wire.Hold{Owner: m.Owner, Key: layout.Cell(h.cellKey[:], schema), Mode: wire.Exclusive, Fields: kv.AllFields}
		return h.take(r, whole, m.Policy == wire.Wait), wire.Key{Schema: schema}
	}
	position := r.taken - len(m.Schemas)
	claim := &m.Claims[position]
	if position == 0 || m.Claims[position-1].Key.Schema != claim.Key.Schema {
		// As in PostgreSQL, NOWAIT and SKIP LOCKED are about rows, not tables.
		part := wire.Hold{Owner: m.Owner, Key: layout.Cell(h.cellKey[:], claim.Key.Schema), Mode: wire.Commuting, Fields: kv.AllFields}
		if state := h.take(r, part, true); state != reservation.Granted {
			return state, claim.Key
		}
	}
	return h.take(r, wire.Hold{Owner: m.Owner, Key: claim.Key, Mode: claim.Mode, Fields: claim.Hold}, m.Policy == wire.Wait), claim.Key
}

// take tries for a hold. Taking one again is harmless, so a request that has
// waited simply goes through its current step once more.
func (h *head) take(r *request, hold wire.Hold, wait bool) reservation.WaitState {
	if r.waiter != nil {
		if state := r.waiter.State(); state != reservation.Granted {
			return state
		}
		r.waiter = nil
	}
	if h.reservations.TryAcquire(hold) {
		return reservation.Granted
	}
	if !wait {
		return reservation.Waiting
	}
	r.waiter = h.reservations.Enqueue(hold)
	return h.take(r, hold, wait)
}

func (h *head) leaveQueue(r *request) {
	if r.waiter != nil {
		h.reservations.Withdraw(r.waiter)
		r.waiter = nil
	}
}

// readNewest reads the claimed records: at the transaction's snapshot if that
// is as good, since moving it makes the client recheck all its reads.
func (h *head) readNewest(r *request, m *wire.Reserve) answer {
	patient := r.writersAwaited < maxWritersAwaited
	if patient && (m.View.Latest || len(m.Schemas) > 0) {
		r.snapshot = h.clock.now
	}
	g, reply := h.readClaims(r, m, patient)
	if patient && (g.Newer != 0 || g.tooOld() || g.writer != nil) {
		if r.snapshot = h.clock.now; g.writer == nil {
			g, reply = h.readClaims(r, m, patient)
		}
	}
	if g.writer != nil {
		r.writersAwaited++
	}
	return h.conclude(r, &g, reply)
}

func (h *head) readClaims(r *request, m *wire.Reserve, patient bool) (reading, *wire.Reply) {
	g, reply := h.readAt(r.snapshot), newReply(len(m.Claims))
	if patient {
		g.upTo = math.MaxUint64
	}
	g.expect(m.View.Expect)
	for _, schema := range m.Schemas {
		g.writersOfSpan(wire.SpanRead{Span: wire.Span{Schema: schema}, Fields: kv.AllFields})
	}
	skipped := r.skipped
	for i := range m.Claims {
		if len(skipped) > 0 && skipped[0] == i {
			skipped = skipped[1:]
			continue
		}
		claim := &m.Claims[i]
		reply.Records[i] = g.record(claim.Key, claim.Read, i)
		if h.marks != nil {
			h.marks.MarkKey(claim.Key, r.snapshot)
		}
	}
	reply.Skipped = r.skipped
	return g, reply
}

func (h *head) release(c *client, m *wire.Release) {
	for _, key := range m.Keys {
		h.reservations.Release(m.Owner, key)
	}
	if len(m.Keys) == 0 {
		h.cancelReserves(func(owner wire.TxnID) bool { return owner == m.Owner })
		h.reservations.ReleaseAll(m.Owner)
	}
	h.send(withheld{to: recipient{client: c.id}, body: &wire.Reply{ID: m.ID, Clock: h.clock.now}})
}

// endOwners ends the waits and the holds of the owners that no longer exist.
func (h *head) endOwners(ended func(wire.TxnID) bool) {
	h.cancelReserves(ended)
	h.reservations.ReleaseIf(ended)
}

func (h *head) cancelReserves(ended func(wire.TxnID) bool) {
	h.cancel(func(r *request) bool {
		m, ok := r.body.(*wire.Reserve)
		return ok && ended(m.Owner)
	})
}

// tickReservations looks for deadlocks, and tells the other heads of lasting
// waits. Most waits are shorter than a tick, and cost no message.
func (h *head) tickReservations() {
	edges := h.reservations.Tick()
	if len(edges) == 0 && !h.toldWaits {
		return
	}
	h.toldWaits = len(edges) > 0
	var owners []meta.SetID
	for _, partition := range h.node.config.Partitions {
		if partition.Set != h.set && !slices.Contains(owners, partition.Set) {
			owners = append(owners, partition.Set)
			h.send(withheld{to: recipient{set: partition.Set}, body: &wire.Waits{From: h.set, Edges: edges}})
		}
	}
}
