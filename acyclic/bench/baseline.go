package bench

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// The baselines use the product's client and transport as they are. A request
// to a [participant] travels as a one-hop commit that puts one record in
// requestSchema, and the participant answers or rewrites that commit.

// phase says what a request asks of a participant.
type phase int64

const (
	// justWrite applies the writes, and checks nothing.
	justWrite phase = iota
	// onePhase is a whole mini-transaction that has one participant.
	onePhase
	// vote locks, compares, and logs the writes.
	vote
	decideCommit
	decideAbort
)

// share is a transaction's reads and writes on one set.
type share struct {
	hop wire.Hop
	// seen holds the record that each of the hop's reads returned.
	seen []kv.Record
}

func encodeRequest(p phase, s *share) kv.Record {
	if p == decideCommit || p == decideAbort {
		return kv.NewRecord(kv.Int(int64(p)))
	}
	hop, seen := wire.Marshal(nil, &s.hop), wire.Marshal(nil, &wire.Reply{Records: s.seen})
	return kv.NewRecord(kv.Int(int64(p)), kv.String(string(hop)), kv.String(string(seen)))
}

func decodeRequest(record kv.Record) (phase, *share, error) {
	p, _ := record.Get(0)
	hop, present := record.Get(1)
	if !present {
		return phase(p.Int()), nil, nil
	}
	var (
		s     share
		reply wire.Reply
	)
	seen, _ := record.Get(2)
	err := errors.Join(wire.Unmarshal([]byte(hop.Text()), &s.hop), wire.Unmarshal([]byte(seen.Text()), &reply))
	s.seen = reply.Records
	return phase(p.Int()), &s, err
}

// buffered reads the newest records and holds back its writes, as both baselines do.
type buffered struct {
	cluster *cluster
	shares  []*share
}

func (t *buffered) share(key kv.Key) *share {
	set := t.cluster.config.Locate(uint32(dataSchema), key).Set
	if i := slices.IndexFunc(t.shares, func(s *share) bool { return s.hop.Set == set }); i >= 0 {
		return t.shares[i]
	}
	t.shares = append(t.shares, &share{hop: wire.Hop{Set: set}})
	return t.shares[len(t.shares)-1]
}

func (t *buffered) get(ctx context.Context, key kv.Key, fields kv.FieldSet) (kv.Record, error) {
	return readNewest(ctx, t.cluster.client, key, fields)
}

func readNewest(ctx context.Context, c *liveClient, key kv.Key, fields kv.FieldSet) (kv.Record, error) {
	txn := c.Begin(false)
	defer txn.Rollback()
	return txn.Get(ctx, dataSchema, key, client.ReadOptions{Fields: fields, Unrecorded: true})
}

func (t *buffered) write(key kv.Key, write kv.Write) error {
	hop := &t.share(key).hop
	added := wire.KeyWrite{Key: wire.Key{Schema: dataSchema, Key: key}, Write: write}
	i, found := slices.BinarySearchFunc(hop.Writes, added, func(a, b wire.KeyWrite) int { return a.Key.Compare(b.Key) })
	if found {
		return errors.New("a workload wrote a key twice")
	}
	hop.Writes = slices.Insert(hop.Writes, i, added)
	return nil
}

func (t *buffered) put(key kv.Key, record kv.Record) error {
	return t.write(key, kv.Write{Record: record})
}

func (t *buffered) apply(_ context.Context, key kv.Key, ops ...kv.Op) error {
	return t.write(key, kv.Write{Ops: ops})
}

func (t *buffered) rollback() {}

// lastRequest numbers the attempts of all transactions.
var lastRequest atomic.Uint64

// ask sends a request to the participant of each share at once, and returns their answers.
func (t *buffered) ask(ctx context.Context, id uint64, p phase, shares []*share) []error {
	answers := make([]error, len(shares))
	var all sync.WaitGroup
	for i, s := range shares {
		all.Go(func() {
			txn := t.cluster.client.Begin(false)
			defer txn.Rollback()
			if answers[i] = txn.Put(requestSchema, requestKey(t.cluster.config, s.hop.Set, id), encodeRequest(p, s)); answers[i] == nil {
				answers[i] = txn.Commit(ctx)
			}
		})
	}
	all.Wait()
	return answers
}

func requestKey(config *meta.Config, set meta.SetID, id uint64) kv.Key {
	return binary.BigEndian.AppendUint64(kv.Key{firstByte(config, set)}, id)
}

// plain has no transactions. It writes to all its sets at once, with one
// replicated record each, which no commit protocol can beat.
type plain struct {
	buffered
}

func beginPlain(c *cluster, _ bool) transaction { return &plain{buffered{cluster: c}} }

func (t *plain) commit(ctx context.Context) (bool, error) {
	return false, errors.Join(t.ask(ctx, 0, justWrite, t.shares)...)
}

// mini is a mini-transaction in the manner of Sinfonia: two-phase commit whose
// first phase locks and compares. As there, it has one phase on one
// participant, does not wait for the second, and tries again without new reads
// if it has only met a lock.
type mini struct {
	buffered
}

func beginMini(c *cluster, _ bool) transaction { return &mini{buffered{cluster: c}} }

func (t *mini) get(ctx context.Context, key kv.Key, fields kv.FieldSet) (kv.Record, error) {
	record, err := t.buffered.get(ctx, key, fields)
	s := t.share(key)
	s.hop.Keys = append(s.hop.Keys, wire.KeyRead{Key: wire.Key{Schema: dataSchema, Key: key}, Fields: fields})
	s.seen = append(s.seen, record)
	return record, err
}

func (t *mini) commit(ctx context.Context) (bool, error) {
	for failures := 0; ; failures++ {
		if err := t.attempt(ctx); !errors.Is(err, client.ErrNotAvailable) || errors.Is(err, client.ErrConflict) {
			return failures > 0, err
		}
		backOff(failures)
	}
}

func (t *mini) attempt(ctx context.Context) error {
	id := lastRequest.Add(1)
	if len(t.shares) == 1 {
		return t.ask(ctx, id, onePhase, t.shares)[0]
	}
	votes, decision := t.ask(ctx, id, vote, t.shares), decideCommit
	var locked []*share
	for i, err := range votes {
		if err == nil {
			locked = append(locked, t.shares[i])
		} else {
			decision = decideAbort
		}
	}
	t.cluster.background.Go(func() {
		if err := errors.Join(t.ask(ctx, id, decision, locked)...); err != nil {
			t.cluster.fail(err)
		}
	})
	return errors.Join(votes...)
}
