package client

import (
	"context"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// ReserveOptions is acyclic.ReserveOptions. The caller turns Timeout into a context.
type ReserveOptions struct {
	Fields             kv.FieldSet
	View               View
	Hold               kv.FieldSet
	Commuting, Shared  bool
	NoWait, SkipLocked bool
	Limit              int
	Timeout            time.Duration
}

func (o ReserveOptions) mode() wire.Mode {
	switch {
	case o.Commuting:
		return wire.Commuting
	case o.Shared:
		return wire.Shared
	default:
		return wire.Exclusive
	}
}

func (o ReserveOptions) policy() wire.WaitPolicy {
	switch {
	case o.SkipLocked:
		return wire.Skip
	case o.NoWait:
		return wire.NoWait
	default:
		return wire.Wait
	}
}

// Reserved is the outcome of reserving one key.
type Reserved struct {
	Record  kv.Record
	Skipped bool
}

// claim is a key to be reserved, and what came of it.
type claim struct {
	wire.Claim
	entry *entry
	own   *revision
	// blind says that the stored record is of no interest, as the transaction has replaced it.
	blind bool
	Reserved
}

// Reserve queues for keys and reads their newest records.
func (t *Txn) Reserve(ctx context.Context, schema kv.SchemaID, keys []kv.Key, options ReserveOptions) ([]Reserved, error) {
	if err := t.writable(); err != nil {
		return nil, err
	}
	read := t.resolve(ReadOptions{Fields: options.Fields, View: options.View})
	claims, queue := t.claimsFor(len(keys)), slices.Grow(make([]*claim, 0, 4), len(keys))
	for i, key := range keys {
		name := wire.Key{Schema: schema, Key: key}
		if err := checkKey(name); err != nil {
			return nil, err
		}
		claims[i] = t.newClaim(name, read, options)
		if c := &claims[i]; c.isHeld() && options.Limit == 0 {
			c.Record = c.entry.record
		} else {
			queue = append(queue, c)
		}
	}
	// Those who wait take keys in one order, so as not to deadlock. Those who skip choose their own.
	if !options.SkipLocked {
		slices.SortFunc(queue, func(a, b *claim) int { return a.Key.Compare(b.Key) })
	}
	if err := t.reserve(ctx, queue, options.policy(), options.Limit); err != nil {
		return nil, err
	}
	results := make([]Reserved, len(keys))
	for i := range claims {
		if results[i] = claims[i].Reserved; !results[i].Skipped {
			key := claims[i].Key
			t.noteKey(key, read.Fields)
			var err error
			if results[i].Record, err = overlay(key, results[i].Record, claims[i].own, read.Fields); err != nil {
				return nil, err
			}
		}
	}
	return results, t.reads.checkSize()
}

// claimsFor returns room that lasts until the next call.
func (s *session) claimsFor(keys int) []claim {
	if keys != 1 {
		return make([]claim, keys)
	}
	if s.claim == nil {
		s.claim = new([1]claim)
	}
	return s.claim[:]
}

func (t *Txn) newClaim(key wire.Key, read ReadOptions, options ReserveOptions) claim {
	entry := t.reads.entry(key)
	c := claim{entry: entry, Claim: wire.Claim{Key: entry.key, Mode: options.mode(), Hold: options.Hold, Read: read.Fields | entry.read}}
	if c.Hold == 0 {
		c.Hold = kv.AllFields
	}
	c.own = t.written(key, read.View)
	c.blind = c.own != nil && !c.own.isUpdate()
	if entry.mustUpgrade(c.own, read.Fields) {
		c.Mode, c.Hold = wire.Exclusive, c.Hold|entry.commuting
	}
	return c
}

// isHeld reports whether the claim would change nothing and learn nothing.
func (c *claim) isHeld() bool {
	held := c.entry.exclusive
	switch c.Mode {
	case wire.Commuting:
		held |= c.entry.commuting
	case wire.Shared:
		held |= c.entry.shared
	}
	return c.Hold&^held == 0 && (c.blind || c.Read&^c.entry.cached == 0)
}

// mustUpgrade reports whether reading the fields would show a value that others are still free to
// change, as they commute with the transaction's own update.
func (e *entry) mustUpgrade(own *revision, fields kv.FieldSet) bool {
	return own != nil && own.isUpdate() && own.write().Fields()&fields&e.commuting != 0
}

// upgrade trades a commuting hold for an exclusive one, if a read of the fields calls for that.
func (t *Txn) upgrade(ctx context.Context, key wire.Key, own *revision, fields kv.FieldSet) (bool, error) {
	if own == nil {
		return false, nil
	}
	entry := t.reads.find(key)
	if entry == nil || !entry.mustUpgrade(own, fields) {
		return false, nil
	}
	c := claim{entry: entry, Claim: wire.Claim{Key: entry.key, Mode: wire.Exclusive, Hold: entry.commuting, Read: fields | entry.read}}
	return true, t.reserve(ctx, []*claim{&c}, wire.Wait, 0)
}

// reserve takes claims of one schema in order, with a request for each run that one set owns.
func (s *session) reserve(ctx context.Context, queue []*claim, policy wire.WaitPolicy, limit int) error {
	for granted := 0; len(queue) > 0; {
		if limit > 0 && granted >= limit {
			queue[0].Skipped, queue = true, queue[1:]
			continue
		}
		var run []*claim
		err := s.route(ctx, func() error {
			set := s.locate(queue[0].Key)
			length := 1
			for length < min(len(queue), maxKeysPerRequest) && s.locate(queue[length].Key) == set {
				length++
			}
			run = queue[:length]
			return s.reserveRun(ctx, set, run, policy, max(limit-granted, 0))
		})
		if err != nil {
			return err
		}
		for _, c := range run {
			if !c.Skipped {
				granted++
			}
		}
		queue = queue[len(run):]
	}
	return nil
}

func (s *session) reserveRun(ctx context.Context, set meta.SetID, run []*claim, policy wire.WaitPolicy, limit int) error {
	request := new(struct {
		wire.Reserve
		claims [1]wire.Claim
		expect [1]wire.SchemaVersion
	})
	request.Reserve = wire.Reserve{Policy: policy, Limit: limit, Claims: slices.Grow(request.claims[:0], len(run))}
	request.View.Expect = request.expect[:]
	for _, c := range run {
		request.Claims = append(request.Claims, c.Claim)
	}
	reply, err := s.requestReservation(ctx, set, run[0].Key.Schema, &request.Reserve)
	if err != nil {
		return err
	}
	for _, position := range reply.Skipped {
		run[position].Skipped = true
	}
	for i, c := range run {
		if c.Skipped {
			continue
		}
		c.entry.hold(c.Mode, c.Hold)
		if c.Record = reply.Records[i]; !c.blind {
			s.reads.record(c.entry, c.Read, c.Record)
			s.stats.KeysRead++
		}
	}
	return nil
}

func (e *entry) hold(mode wire.Mode, fields kv.FieldSet) {
	switch mode {
	case wire.Commuting:
		e.commuting |= fields &^ e.exclusive
	case wire.Shared:
		e.shared, e.commuting = e.shared|fields, e.commuting&^fields
	default:
		e.exclusive, e.commuting = e.exclusive|fields, e.commuting&^fields
	}
}

// requestReservation sends a request, and brings the snapshot to where the head has read.
func (s *session) requestReservation(ctx context.Context, set meta.SetID, schema kv.SchemaID, request *wire.Reserve) (*wire.Reply, error) {
	request.View = s.view(set, schema, request.View.Expect...)
	call, err := s.sendReservation(ctx, set, request)
	if err != nil {
		return nil, err
	}
	if call.reply.Failure != nil {
		return nil, s.recover(ctx, call.reply)
	}
	s.noteReply(call)
	if err := s.advance(ctx, call.reply.Snapshot); err != nil {
		return nil, err
	}
	s.markChecked(schema)
	return call.reply, nil
}

func (s *session) sendReservation(ctx context.Context, set meta.SetID, request *wire.Reserve) (*call, error) {
	if s.owner.Sequence == 0 {
		s.owner = s.client.newOwner(s.label)
	}
	if !slices.Contains(s.reserved, set) {
		s.reserved = append(s.reserved, set)
	}
	request.Owner = s.owner
	return s.ask(ctx, set, request, &request.ID)
}

// ReserveSchema reserves a schema on each set that owns some of it, in the order of the sets.
func (t *Txn) ReserveSchema(ctx context.Context, schema kv.SchemaID, options ReserveOptions) error {
	if err := t.writable(); err != nil {
		return err
	}
	if err := checkKey(wire.Key{Schema: schema}); err != nil {
		return err
	}
	options.SkipLocked = false
	return t.route(ctx, func() error {
		var sets []meta.SetID
		t.pieces(wire.Span{Schema: schema}, func(set meta.SetID, _ wire.Span) { sets = append(sets, set) })
		slices.Sort(sets)
		for _, set := range slices.Compact(sets) {
			request := &wire.Reserve{Policy: options.policy(), Schemas: []kv.SchemaID{schema}}
			if _, err := t.requestReservation(ctx, set, schema, request); err != nil {
				return err
			}
		}
		return nil
	})
}

// release ends the session. The sets of a chain that has committed have let go by themselves. A
// release that is lost, or that misses a partition on the move, is made up for by the heartbeats.
func (s *session) release(committed []wire.Hop) {
	s.client.retire(&s.waiter, s.owner)
	s.letGo(nil, slices.DeleteFunc(s.reserved, func(set meta.SetID) bool {
		return slices.ContainsFunc(committed, func(hop wire.Hop) bool { return hop.Set == set })
	})...)
	s.reserved = nil
}

// letGo gives up keys, or all that the owner holds. It waits a little for the heads to say so, lest
// whoever hears of it first should still find them held.
func (s *session) letGo(keys []wire.Key, sets ...meta.SetID) {
	if len(sets) == 0 {
		return
	}
	calls := make([]*call, len(sets))
	for i, set := range sets {
		request := &wire.Release{Owner: s.owner, Keys: keys}
		calls[i] = &call{set: set, body: request, id: &request.ID, patience: releaseTicks}
	}
	_ = s.client.exchange(context.Background(), &s.waiter, calls...) // reservations are only hints
}
