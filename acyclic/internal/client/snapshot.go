package client

import (
	"context"
	"errors"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// maxChases bounds the moves for one read, as a hot key may have changed again after each.
const maxChases = 3

// accept judges the replies to reads of one schema. It returns nil if they may be used, and errAgain
// if it has moved the snapshot instead.
func (s *session) accept(ctx context.Context, schema kv.SchemaID, recorded bool, calls ...*call) error {
	var missed, doomed bool
	for _, call := range calls {
		if call.reply.Failure != nil {
			return s.recover(ctx, call.reply)
		}
		// A newer configuration may have given keys to a set that has had no say in the snapshot.
		if s.readOnly && !s.hasSnapshot && call.answeredUnder > s.config.Number {
			return errReroute
		}
		s.noteReply(call)
		if newer := call.reply.Newer; newer != 0 && !s.readOnly {
			clock, _ := s.askedClock(call.set)
			// The change may have been acknowledged before the transaction began.
			missed = missed || newer <= clock
			// A writer that used the old version could never commit.
			doomed = doomed || recorded && s.meansToWrite()
		}
	}
	if missed || doomed && s.chases < maxChases {
		err := s.advance(ctx, s.client.latest(&s.waiter, false))
		if err == nil {
			s.chases++
			return errAgain
		}
		// A reader that cannot move keeps its snapshot.
		if s.stuck == nil || s.writes > 0 && recorded {
			return err
		}
	}
	s.chases = 0
	s.markChecked(schema)
	return nil
}

// meansToWrite guesses from a reservation that writes will follow, but stops guessing before a long
// read under others' writes would be run again for ever.
func (s *session) meansToWrite() bool {
	const guesses = 8
	return s.writes > 0 || len(s.reserved) > 0 && s.statement.reruns < guesses
}

// recover answers a failed read. A schema's version may be ahead of the snapshot rather than behind
// it, and a snapshot that is too old may be replaced, so both are first tried at the head's clock.
func (s *session) recover(ctx context.Context, reply *wire.Reply) error {
	failure := failureError(reply.Failure)
	cause := reply.Failure.Cause
	if cause != wire.StaleSchema && cause != wire.TooOld {
		return failure
	}
	if !s.hasSnapshot || reply.Clock <= s.snapshot {
		return failure
	}
	switch err := s.advance(ctx, reply.Clock); {
	case err == nil:
		return errAgain
	case s.stuck != nil || cause == wire.StaleSchema && errors.Is(err, ErrRerun):
		return failure
	default:
		return err
	}
}

// advance moves the snapshot to a later token, if all that has been read is the same there. If it
// is not, the current statement is asked to run again, or else the snapshot is stuck.
func (s *session) advance(ctx context.Context, to wire.Token) error {
	if to <= s.snapshot {
		return nil
	}
	if s.stuck != nil {
		return s.stuck
	}
	routedBy := s.config
	err := s.route(ctx, func() error { return s.recheck(ctx, to) })
	s.config = routedBy
	if err == nil {
		s.snapshot = to
		return nil
	}
	stale, isStale := errors.AsType[*StaleSchemaError](err)
	conflict, isConflict := errors.AsType[*ConflictError](err)
	switch {
	case isStale && s.statementExpects(stale.Schema):
		return err
	case isStale:
		conflict = &ConflictError{Schema: stale.Schema}
		err = conflict
	case errors.Is(err, ErrSnapshotTooOld):
		conflict = &ConflictError{}
	case !isConflict:
		return err
	}
	if s.statementHasRead() {
		conflict.rerun = true
		return conflict
	}
	s.stuck = err
	return err
}

// recheck asks every set that has been read whether anything differs at a later token.
func (s *session) recheck(ctx context.Context, to wire.Token) error {
	chain := chain{session: s}
	chain.addReads(s.reads.list())
	chain.addExpectations(true)
	calls := make([]*call, len(chain.hops))
	for i, hop := range chain.hops {
		request := &wire.Recheck{View: wire.View{Snapshot: to, Expect: hop.Expect}, Since: s.snapshot, Keys: hop.Keys, Spans: hop.Spans}
		calls[i] = &call{set: hop.Set, body: request, id: &request.ID, transitTicks: s.reads.len() / readsPerTick}
	}
	if err := s.exchange(ctx, calls...); err != nil {
		return err
	}
	for _, call := range calls {
		if call.reply.Failure != nil {
			return failureError(call.reply.Failure)
		}
	}
	return nil
}
