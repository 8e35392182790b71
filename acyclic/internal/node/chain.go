package node

import (
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// receiveCommit takes a transaction from its client or from the hop before.
func (h *head) receiveCommit(m *wire.Commit) {
	if problem := malformed(m, h.set, h.node.config); problem != "" {
		h.turnAway(m, &wire.Failure{Cause: wire.Malformed, Detail: problem})
		return
	}
	if h.node.options.Embedded {
		h.enqueue(newTransaction(m))
		return
	}
	c := h.client(m.ID.Client)
	h.raiseLowWater(c, m.Done)
	active, decision := h.transactions[m.ID], c.decision(m.ID.Sequence)
	superseded := decision != nil && decision.Outcome.Verdict == wire.Retry && (m.Previous == 0 || m.Attempt > decision.Outcome.Attempt)
	switch {
	case decision != nil && !superseded:
		h.answer(m, &decision.Outcome)
	case active != nil:
		// Its outcome is sent when there is one.
	case m.ID.Sequence < c.lowWater:
		h.turnAway(m, &wire.Failure{Cause: wire.Forgotten})
	case superseded && m.Previous == 0:
		h.retry(m, &decision.Outcome)
	default:
		h.enqueue(newTransaction(m))
	}
}

// turnAway aborts without a decision, for a reason that will hold for every repeat.
func (h *head) turnAway(m *wire.Commit, failure *wire.Failure) {
	h.answer(m, &wire.Outcome{ID: m.ID, Attempt: m.Attempt, Verdict: wire.Aborted, Failure: failure})
}

// retry starts the attempt after the one with the given outcome, at the first hop.
func (h *head) retry(m *wire.Commit, outcome *wire.Outcome) {
	t := newTransaction(m)
	t.attempt, t.token = outcome.Attempt+1, outcome.Token
	h.enqueue(t)
}

// answer sends an outcome to where the commit came from. It waits for the
// whole set to have synced the decision: one that a crash could take back
// might be made again the other way.
func (h *head) answer(m *wire.Commit, outcome *wire.Outcome) {
	if m.Previous == 0 {
		h.tell(recipient{client: m.ID.Client}, outcome)
	} else {
		h.tell(recipient{set: m.Previous}, outcome)
	}
}

// prepare promises that the transaction stays valid, and passes it on.
func (h *head) prepare(t *transaction) {
	h.hold(t, prepared, t.commit.Hops)
	h.write()
	t.record = h.log.Last()
	h.forward(t)
}

// hold adds the transaction to those prepared, in memory and in the batch.
func (h *head) hold(t *transaction, state state, hops []wire.Hop) {
	if t.state == queued {
		h.prepared, h.transactions[t.commit.ID] = append(h.prepared, t), t
	}
	t.state, t.ticks, h.stirred = state, 0, true
	stored := wire.Marshal(nil, t.message(hops))
	t.bytes = len(stored)
	h.batch.Set(h.keys.Prepares().Txn(t.commit.ID), stored)
}

func (t *transaction) message(hops []wire.Hop) *wire.Commit {
	m := *t.commit
	m.Hops, m.Attempt, m.Token, m.Floating = hops, t.attempt, t.token, t.floating
	return &m
}

// forward sends the transaction to the next hop, once every replica of this
// one has synced the prepare: the last hop may commit it at any time after.
func (h *head) forward(t *transaction) {
	m := t.message(t.commit.Hops[1:])
	m.Previous = h.set
	h.send(withheld{to: recipient{set: t.next()}, body: m, record: t.record})
}

// receiveOutcome is the backward pass. It believes only the present head of
// the next hop, about the present attempt.
func (h *head) receiveOutcome(envelope wire.Envelope, m *wire.Outcome) {
	t := h.transactions[m.ID]
	if t == nil || t.state != prepared || t.attempt != m.Attempt || !h.speaksFor(envelope, t.next()) {
		return
	}
	h.observe(m.Token)
	switch {
	case m.Verdict == wire.Committed:
		t.token = m.Token
		h.commit(t, effect{})
	case m.Verdict == wire.Retry:
		h.decide(t, *m)
	case m.Failure == nil || m.Failure.Cause == wire.Forgotten:
		// The next hop never forgets a commit that is still prepared here.
		h.abort(t, &wire.Failure{Cause: wire.Busy})
	default:
		h.abort(t, m.Failure)
	}
}

func (h *head) abort(t *transaction, failure *wire.Failure) {
	h.decide(t, wire.Outcome{Verdict: wire.Aborted, Failure: failure})
}

// decide ends an attempt that has not committed.
func (h *head) decide(t *transaction, outcome wire.Outcome) {
	h.finish(t)
	recorded := h.record(t, outcome)
	if outcome.Verdict == wire.Retry && t.first() {
		h.write()
		h.retry(t.commit, recorded)
		return
	}
	if t.first() {
		h.node.stats.Aborts++
	}
	h.answer(t.commit, recorded)
}

// commit marks with the final token, and applies the transaction if it is its
// turn. The outcome goes back either way. Its effect may be known already.
func (h *head) commit(t *transaction, known effect) {
	t.floating = false
	h.markCommit(t)
	h.reservations.ReleaseAll(t.commit.Owner)
	if h.mayApply(t) {
		h.apply(t, known)
	} else {
		// Stored without later hops, it reads as committed to the next head.
		h.hold(t, committed, t.commit.Hops[:1])
	}
	if t.first() {
		h.node.stats.Commits++
	}
	h.answer(t.commit, h.record(t, wire.Outcome{Verdict: wire.Committed, Token: t.token}))
}

func (h *head) markCommit(t *transaction) {
	if len(t.hop.Versions) > 0 {
		h.versionMark = max(h.versionMark, t.token)
	}
	if h.marks != nil {
		h.mark(t.hop.Keys, t.hop.Spans, t.token)
		for i := range t.hop.Writes {
			h.marks.MarkKey(t.hop.Writes[i].Key, t.token)
		}
	}
}

// finish forgets a transaction, in memory and in the batch.
func (h *head) finish(t *transaction) {
	if t.state != queued {
		h.prepared, h.stirred = without(h.prepared, t), true
		h.batch.Delete(h.keys.Prepares().Txn(t.commit.ID))
	}
	t.state = finished
	delete(h.transactions, t.commit.ID)
}

// tickChains sends again what is outstanding, and bounds the waits in the queue.
func (h *head) tickChains() {
	for _, t := range h.prepared {
		if t.state == prepared && t.record <= h.log.Stable() {
			if t.ticks++; resendDue(t.ticks, t.bytes) {
				h.forward(t)
			}
		}
	}
	for _, t := range h.queued {
		if t.ticks++; t.ticks > admissionTicks {
			h.abort(t, &wire.Failure{Cause: wire.Busy})
			h.stirred = true
		}
	}
}
