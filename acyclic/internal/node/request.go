package node

import (
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/reservation"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

type requestID struct {
	client wire.ClientID
	number wire.RequestID
}

// request is a Get, Scan, Recheck, Census or Reserve that has not been answered.
type request struct {
	id   requestID
	body wire.Message
	view *wire.View
	// snapshot is fixed on arrival, so that later writers cannot prolong the wait.
	snapshot wire.Token
	// round confirms that the head still led after the request arrived.
	round uint64
	wait  wait
	// routed is the head's routing at which the request's keys were last found served.
	routed uint64

	// The rest is the progress of a Reserve.
	taken   int
	skipped []int
	waiter  *reservation.Waiter
	// writersAwaited counts its waits for prepared transactions.
	writersAwaited int
}

// answer is a reply and the last log record that it rests on. Without a reply,
// the request has to wait.
type answer struct {
	reply  *wire.Reply
	record uint64
}

func requestOf(body wire.Message) (wire.RequestID, *wire.View, bool) {
	switch m := body.(type) {
	case *wire.Get:
		return m.ID, &m.View, true
	case *wire.Scan:
		return m.ID, &m.View, true
	case *wire.Recheck:
		return m.ID, &m.View, true
	case *wire.Census:
		return m.ID, &m.View, true
	case *wire.Reserve:
		return m.ID, &m.View, true
	}
	return 0, nil, false
}

func (h *head) receiveRequest(c *client, body wire.Message) {
	number, view, ok := requestOf(body)
	id := requestID{c.id, number}
	if !ok || h.requests[id] != nil {
		return
	}
	c.pin = min(c.pin, view.Snapshot)
	h.observe(view.Snapshot)
	r := request{id: id, body: body, view: view, snapshot: view.Snapshot}
	if view.Latest {
		r.snapshot = h.clock.now
	}
	if view.Latest || view.Confirm {
		r.round = h.log.Confirm()
	}
	if h.serve(&r) {
		return
	}
	if len(h.blocked) >= maxWaiting {
		h.reply(&r, h.refuse(&wire.Failure{Cause: wire.Busy}))
		return
	}
	// Only a request that waits is put on the heap.
	waiting := r
	h.blocked, h.requests[id] = append(h.blocked, &waiting), &waiting
}

// serve answers the request, or notes what it waits for and returns false.
func (h *head) serve(r *request) bool {
	a := h.attempt(r)
	if a.reply != nil {
		h.reply(r, a)
	}
	return a.reply != nil
}

func (h *head) attempt(r *request) answer {
	if r.routed != h.routing {
		keys := r.footprint()
		failure, held := h.route(&keys)
		if failure != nil {
			return h.refuse(failure)
		}
		if held {
			h.leaveQueue(r)
			return h.await(r, nil)
		}
		r.routed = h.routing
	}
	switch m := r.body.(type) {
	case *wire.Get:
		return h.get(r, m)
	case *wire.Scan:
		return h.scan(r, m)
	case *wire.Recheck:
		return h.recheck(r, m)
	case *wire.Census:
		return h.census(r, m)
	}
	return h.reserve(r, r.body.(*wire.Reserve))
}

func (r *request) footprint() footprint {
	f := footprint{expect: r.view.Expect}
	switch m := r.body.(type) {
	case *wire.Get:
		f.keys = m.Keys
	case *wire.Scan:
		f.spans = []wire.SpanRead{m.Read}
	case *wire.Recheck:
		f.keys, f.spans = m.Keys, m.Spans
	case *wire.Reserve:
		f.claims, f.schemas = m.Claims, m.Schemas
	}
	return f
}

func (h *head) await(r *request, t *transaction) answer {
	r.wait = h.waitFor(t)
	return answer{}
}

// refuse answers with a failure, which may rest on any record so far.
func (h *head) refuse(failure *wire.Failure) answer {
	return answer{reply: &wire.Reply{Failure: failure}, record: h.log.Last()}
}

func (h *head) reply(r *request, a answer) {
	h.leaveQueue(r)
	a.reply.ID, a.reply.Clock = r.id.number, h.clock.now
	h.send(withheld{to: recipient{client: r.id.client}, body: a.reply, record: a.record, round: r.round})
}

func (h *head) serveBlocked() {
	h.blocked = slices.DeleteFunc(h.blocked, func(r *request) bool {
		ready := h.over(r.wait) || r.waiter != nil && r.waiter.State() != reservation.Waiting
		if !ready || !h.serve(r) {
			return false
		}
		delete(h.requests, r.id)
		return true
	})
}

// cancel drops, unanswered, the waiting requests that are no longer wanted.
func (h *head) cancel(unwanted func(*request) bool) {
	h.blocked = slices.DeleteFunc(h.blocked, func(r *request) bool {
		if !unwanted(r) {
			return false
		}
		h.leaveQueue(r)
		delete(h.requests, r.id)
		return true
	})
}
