package client

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// session is what an outermost transaction shares with those nested in it: everything that the
// nodes know of, which is all but the buffered writes.
type session struct {
	client   *Client
	waiter   waiter
	lastCall call
	config   *meta.Config // routes the current request
	readOnly bool
	label    uint32
	stats    Stats

	snapshot    wire.Token
	hasSnapshot bool
	asked       []askedSet
	askedAll    bool // the snapshot covers every commit that preceded the transaction
	// stuck is why the snapshot can never move again: a read that is final has changed.
	stuck  error
	chases int // the moves made for the current read

	reads     readSet
	wanted    []wanted // scratch space, as is claim
	claim     *[1]claim
	expected  []expectation
	statement statement
	writes    int // in all the buffers

	owner    wire.TxnID
	reserved []meta.SetID // where the owner may hold something
}

// Stats counts a transaction's work.
type Stats struct {
	KeysRead, KeysWritten, BytesWritten, Requests int
}

// askedSet is a head's confirmed answer. No commit acknowledged before the transaction began is above
// clock, on the keys that the set owned in the configuration of that number.
type askedSet struct {
	set    meta.SetID
	clock  wire.Token
	config uint64
}

// route runs attempt, which builds and sends requests by s.config, until it no longer asks to be
// routed again.
func (s *session) route(ctx context.Context, attempt func() error) error {
	for range 2 * s.client.options.PatienceTicks {
		s.config = s.client.Config()
		switch err := attempt(); {
		case errors.Is(err, errReroute):
			if err := s.client.pause(ctx, &s.waiter, s.config); err != nil {
				return err
			}
		case !errors.Is(err, errAgain):
			return err
		}
	}
	return fmt.Errorf("%w: the request was turned away again and again", ErrUnreachable)
}

// errAgain says that the snapshot has moved, and that a request must be made again at once.
var errAgain = errors.New("ask again")

// ask makes one request. The call that it returns is good until the next ask.
func (s *session) ask(ctx context.Context, set meta.SetID, body wire.Message, id *wire.RequestID) (*call, error) {
	s.lastCall = call{set: set, body: body, id: id}
	return &s.lastCall, s.exchange(ctx, &s.lastCall)
}

func (s *session) exchange(ctx context.Context, calls ...*call) error {
	s.stats.Requests += len(calls)
	return s.client.exchange(ctx, &s.waiter, calls...)
}

func (s *session) locate(key wire.Key) meta.SetID {
	return s.config.Locate(uint32(key.Schema), key.Key).Set
}

// pieces visits the parts of a span that lie in one partition each, in key order.
func (s *session) pieces(span wire.Span, visit func(meta.SetID, wire.Span)) {
	partitions := s.config.Overlapping(uint32(span.Schema), span.Span.Start, span.Span.End)
	for i := range partitions {
		visit(partitions[i].Set, clip(span, &partitions[i]))
	}
}

func clip(span wire.Span, partition *meta.Partition) wire.Span {
	var bounds kv.Span
	if partition.Start.Schema == uint32(span.Schema) {
		bounds.Start = kv.Key(partition.Start.Key)
	}
	if partition.End.Schema == uint32(span.Schema) {
		bounds.End = kv.Key(partition.End.Key)
	}
	return wire.Span{Schema: span.Schema, Span: span.Span.Intersect(bounds)}
}

// homeOf returns a set that holds the schema's version cell.
func (s *session) homeOf(schema kv.SchemaID) meta.SetID { return s.locate(wire.Key{Schema: schema}) }

// askedClock returns the clock of the set's confirmed answer, unless it has gained keys since.
func (s *session) askedClock(set meta.SetID) (wire.Token, bool) {
	i := slices.IndexFunc(s.asked, func(asked askedSet) bool { return asked.set == set })
	if i < 0 {
		return 0, s.askedAll
	}
	asked := s.asked[i]
	if !s.askedAll && asked.config != s.config.Number {
		if slices.ContainsFunc(s.config.Partitions, func(p meta.Partition) bool { return p.Set == set && p.Since > asked.config }) {
			s.asked = slices.Delete(s.asked, i, i+1)
			return 0, false
		}
	}
	return asked.clock, true
}

// view returns the view for a request to a set about one schema. The first takes the snapshot.
// The expectations are built in room, if there is any.
func (s *session) view(set meta.SetID, schema kv.SchemaID, room ...wire.SchemaVersion) wire.View {
	view := wire.View{Snapshot: s.snapshot, Expect: s.appendExpected(room[:0], schema)}
	if _, asked := s.askedClock(set); !asked {
		view.Confirm = true
	}
	if !s.hasSnapshot {
		view.Snapshot, view.Latest = s.client.latest(&s.waiter, true), true
	}
	return view
}

// noteReply records what a successful reply says of the snapshot and of its set's clock.
func (s *session) noteReply(call *call) {
	if _, asked := s.askedClock(call.set); !asked {
		s.asked = append(s.asked, askedSet{set: call.set, clock: call.reply.Clock, config: s.config.Number})
	}
	if !s.hasSnapshot {
		s.snapshot, s.hasSnapshot = call.reply.Snapshot, true
	}
}

// askClocks gets a confirmed clock from each of the sets, and returns the highest.
func (s *session) askClocks(ctx context.Context, sets []meta.SetID) (wire.Token, error) {
	highest := s.client.latest(&s.waiter, !s.hasSnapshot)
	calls := make([]*call, len(sets))
	for i, set := range sets {
		request := &wire.Get{View: wire.View{Snapshot: highest, Latest: true}}
		calls[i] = &call{set: set, body: request, id: &request.ID}
	}
	if err := s.exchange(ctx, calls...); err != nil {
		return 0, err
	}
	for _, call := range calls {
		if call.reply.Failure != nil {
			return 0, failureError(call.reply.Failure)
		}
		// A newer configuration may have given keys to a set that we have not asked.
		if call.answeredUnder > s.config.Number {
			return 0, errReroute
		}
		highest = max(highest, call.reply.Snapshot, call.reply.Clock)
	}
	if !s.hasSnapshot {
		s.snapshot, s.hasSnapshot = highest, true
	}
	for _, call := range calls {
		s.noteReply(call)
	}
	return highest, nil
}

// prepare takes the snapshot where the first request cannot take it by itself, which is when
// several sets have a say.
func (s *session) prepare(ctx context.Context, sets ...meta.SetID) error {
	if s.hasSnapshot {
		return nil
	}
	if s.readOnly && len(s.config.Sets) > 1 {
		_, err := s.askClocks(ctx, owningSets(s.config.Partitions, nil))
		s.askedAll = err == nil
		return err
	}
	if len(sets) > 1 {
		_, err := s.askClocks(ctx, sets)
		return err
	}
	return nil
}

// owningSets adds to sets those that own one of the partitions, or may have just come to.
func owningSets(partitions []meta.Partition, sets []meta.SetID) []meta.SetID {
	for i := range partitions {
		for _, set := range [...]meta.SetID{partitions[i].Set, partitions[i].Move.To} {
			if set != 0 && !slices.Contains(sets, set) {
				sets = append(sets, set)
			}
		}
	}
	return sets
}

// failureError translates the causes that mean the same for every request.
func failureError(failure *wire.Failure) error {
	switch key := failure.Key; failure.Cause {
	case wire.Conflict:
		return &ConflictError{Schema: key.Schema, Key: key.Key, Fields: failure.Fields}
	case wire.Misrouted, wire.Busy:
		return errReroute
	case wire.StaleSchema:
		return &StaleSchemaError{Schema: key.Schema}
	case wire.TooOld:
		return ErrSnapshotTooOld
	case wire.Deadlock:
		return &ReservationError{Schema: key.Schema, Key: key.Key, Err: ErrDeadlock}
	case wire.Unavailable:
		return &ReservationError{Schema: key.Schema, Key: key.Key, Err: ErrNotAvailable}
	case wire.Rejected:
		return &WriteError{Schema: key.Schema, Key: key.Key, Err: failure.Op}
	case wire.DiskFull:
		return kv.ErrDiskFull
	case wire.Storage:
		return fmt.Errorf("%w: %s", kv.ErrDiskFailed, failure.Detail)
	case wire.Corrupt:
		return fmt.Errorf("%w: %s", kv.ErrCorrupt, failure.Detail)
	case wire.TooLarge:
		return fmt.Errorf("the records read or changed at once on one replica set are %w: the limit is %d bytes", ErrTooLarge, wire.MaxPayloadBytes)
	case wire.Malformed:
		return fmt.Errorf("the node refused the request: %w", kv.ErrMalformed)
	default:
		return fmt.Errorf("%w: the nodes no longer remember it", ErrUnknownOutcome)
	}
}
