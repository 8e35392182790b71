package node

import (
	"errors"
	"math"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// admit is the forward pass at one hop. It ends, prepares or commits the
// transaction, or else notes what it waits for and returns false. The
// transactions ahead of it in the queue go first where they conflict.
//
// These waits cannot deadlock: a prepared transaction needs only hops further
// on, and all chains visit the sets in one order.
func (h *head) admit(t *transaction, ahead []*transaction) bool {
	keys := footprintOf(t.hop)
	failure, held := h.route(&keys)
	if held {
		t.wait = h.waitFor(nil)
		return false
	}
	if failure == nil {
		failure = h.validate(t)
	}
	var rival *transaction
	var known effect
	if failure == nil {
		rival = h.rival(t, ahead)
	}
	if failure == nil && rival == nil {
		known, rival, failure = h.evaluate(t)
		t.wantsQuiet = rival != nil
	}
	switch {
	case failure != nil:
		h.abort(t, failure)
	case rival != nil:
		t.wait = h.waitFor(rival)
		return false
	case !h.order(t):
		h.node.stats.Retries++
		h.decide(t, wire.Outcome{Verdict: wire.Retry, Token: h.clock.now})
	case t.last():
		h.commit(t, known)
	default:
		h.prepare(t)
	}
	return true
}

// enqueue admits a transaction that has just arrived, or makes it wait.
func (h *head) enqueue(t *transaction) {
	switch {
	case h.admit(t, h.queued):
	case len(h.queued) >= maxWaiting:
		h.abort(t, &wire.Failure{Cause: wire.Busy})
	default:
		h.queued, h.transactions[t.commit.ID] = append(h.queued, t), t
	}
}

func (h *head) admitQueued() {
	waiting := h.queued[:0]
	for _, t := range h.queued {
		if t.state == queued && (!h.over(t.wait) || !h.admit(t, waiting)) {
			waiting = append(waiting, t)
		} else {
			h.stirred = true
		}
	}
	clear(h.queued[len(waiting):])
	h.queued = waiting
}

// validate checks the transaction against what has been applied.
func (h *head) validate(t *transaction) *wire.Failure {
	hop := t.hop
	if h.log.DiskFull() && t.needsSpace() {
		return &wire.Failure{Cause: wire.DiskFull}
	}
	for _, expected := range hop.Expect {
		cell, err := h.rows.Get(layout.Cell(h.cellKey[:], expected.Schema))
		if err != nil {
			return storageFailure(err)
		}
		// A version that is being set may be the one expected.
		changing := slices.ContainsFunc(h.prepared, func(other *transaction) bool { return other.setsVersion(expected.Schema) })
		if versionIn(cell) != expected.Version && !changing {
			return staleSchema(expected.Schema)
		}
	}
	spans := hop.Spans
	if h.node.options.Unsafe.SkipRangeValidation {
		spans = nil
	}
	if len(hop.Keys)+len(spans) == 0 {
		return nil
	}
	g := h.readAt(t.commit.Snapshot)
	g.upTo = math.MaxUint64
	g.changesTo(hop.Keys, spans)
	return g.conflict()
}

// rival returns a transaction that writes what t reads or reads what t writes,
// or one that has been waiting for t's keys to be quiet.
func (h *head) rival(t *transaction, ahead []*transaction) *transaction {
	withSpans := !h.node.options.Unsafe.SkipRangeValidation
	for _, others := range [...][]*transaction{h.prepared, ahead} {
		for _, other := range others {
			if other.state == finished {
				continue
			}
			if t.readsFrom(other, withSpans) || other.readsFrom(t, withSpans) || other.wantsQuiet && t.sharesWrites(other) {
				return other
			}
		}
	}
	return nil
}

// evaluate makes sure that applying the transaction cannot fail. If that
// depends on how a prepared writer of the same key ends, it returns that
// writer. If there are none, it returns the transaction's effect.
func (h *head) evaluate(t *transaction) (effect, *transaction, *wire.Failure) {
	var overlapping []*transaction
	for _, other := range h.prepared {
		if t.sharesWrites(other) {
			overlapping = append(overlapping, other)
		}
	}
	before, err := h.overwritten(t)
	if err != nil {
		return effect{}, nil, storageFailure(err)
	}
	e := effect{before: before}
	// The replicas are sent whole records, however small the operations on them.
	logged := 0
	for i := range t.hop.Writes {
		write := &t.hop.Writes[i]
		if shared, fits := fitBeside(overlapping, write, before[i]); !fits {
			return effect{}, shared, nil
		} else if shared != nil {
			logged += len(write.Key.Key) + max(len(before[i]), len(write.Write.Record))
			continue
		}
		after, err := e.run(write.Write, i)
		if err != nil {
			failure := &wire.Failure{Cause: wire.Rejected, Key: write.Key, Detail: err.Error()}
			errors.As(err, &failure.Op)
			return effect{}, nil, failure
		}
		logged += len(write.Key.Key) + len(after)
	}
	if !h.canSend(logged) {
		return effect{}, nil, &wire.Failure{Cause: wire.TooLarge}
	}
	if len(overlapping) > 0 {
		h.node.stats.Overlaps++
		return effect{}, nil, nil
	}
	return e, nil, nil
}

// fitBeside returns one of the others that writes the same key, if any does,
// and whether all their writes apply whichever commit, in whatever order.
func fitBeside(others []*transaction, write *wire.KeyWrite, current kv.Record) (shared *transaction, fits bool) {
	var writes []kv.Write
	for _, other := range others {
		if theirs := other.writeTo(write.Key); theirs != nil {
			shared, writes = other, append(writes, *theirs)
		}
	}
	return shared, shared == nil || kv.AlwaysFit(current, append(writes, write.Write))
}

// order gives the transaction a token above all that have read or written its
// keys. It returns false if the token is fixed and too low.
func (h *head) order(t *transaction) bool {
	skip := h.node.options.Unsafe.SkipTokenCheck
	if t.first() {
		rule := h.node.options.Tokens
		// Readers leave no marks on version cells, so a write to one must exceed
		// the clock, and a fixed token might never manage that.
		t.floating = rule == FloatAlways || rule == FloatOnRetry && t.attempt > 0 || t.changesSchemas()
	}
	if t.first() || t.floating && !skip {
		h.observe(max(t.token, t.commit.Snapshot))
		t.token = h.issue()
		return true
	}
	above := t.token > h.highestMark(t.hop)
	h.observe(t.token)
	return above || skip
}

// highestMark returns the token that a hop must exceed. Its reads need no
// check: they are unchanged since the snapshot, which is below its token.
func (h *head) highestMark(hop *wire.Hop) wire.Token {
	if h.marks == nil {
		return h.clock.now
	}
	var highest wire.Token
	if len(hop.Expect) > 0 {
		highest = h.versionMark
	}
	for i := range hop.Writes {
		highest = max(highest, h.marks.Highest(hop.Writes[i].Key))
	}
	return highest
}
