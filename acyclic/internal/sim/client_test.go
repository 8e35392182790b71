package sim_test

import (
	"context"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/sim"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// The reader takes its snapshot from the only set that it knows of, whose
// clock is behind that of the set to which the second counter has moved.
func TestReaderThatKnowsOneSetMissesNoCommitOnAnother(t *testing.T) {
	config := sim.Layout([]meta.NodeID{1, 2})
	s := &scenario{World: sim.New(sim.Options{Config: config}), t: t}
	t.Cleanup(s.Close)
	s.Filter = func(e wire.Envelope) sim.Fate {
		if _, spreadsTokens := e.Body.(*wire.Heartbeat); spreadsTokens {
			return sim.Drop
		}
		return sim.Deliver
	}
	reader, writer := s.NewClient(), s.NewClient()
	reader.Deaf = true
	s.must(s.Await(s.set(writer, 0, firstCounter, secondCounter)))
	s.Reconfigure(func(next *meta.Config) {
		next.Sets = append(next.Sets, meta.ReplicaSet{ID: 2, Epoch: next.Number, Replicas: []meta.NodeID{2, 1}})
	})
	s.Split(meta.Bound{Schema: uint32(secondCounter)})
	s.startMove(secondCounter, 2)
	s.finishMove(secondCounter, 1)
	s.must(s.Await(s.set(writer, 1, secondCounter)))

	var first, second int64
	txn := reader.Begin(true)
	task := s.read(reader, txn, firstCounter, &first)
	s.RunFor(200 * time.Millisecond)
	reader.Deaf = false
	s.must(s.Await(task))
	if s.must(s.Await(s.read(reader, txn, secondCounter, &second))); second != 1 {
		t.Errorf("read %d after the write of 1 was acknowledged", second)
	}
}

// Heartbeats end only whole owners, so nothing else would free the key.
func TestLostUnlockIsSentAgain(t *testing.T) {
	s := newScenario(t, sim.Options{})
	lost := false
	s.Filter = func(e wire.Envelope) sim.Fate {
		if _, release := e.Body.(*wire.Release); release && !lost {
			lost = true
			return sim.Drop
		}
		return sim.Deliver
	}
	c := s.NewClient()
	s.must(s.Await(c.Go(func(ctx context.Context) error {
		holder := c.NewLocks(0)
		if err := holder.Lock(ctx, firstCounter, counterKey, client.ReserveOptions{}); err != nil {
			return err
		}
		holder.Unlock(firstCounter, counterKey)
		return c.NewLocks(0).Lock(ctx, firstCounter, counterKey, client.ReserveOptions{NoWait: true})
	})))
	if !lost {
		t.Error("no release was sent")
	}
}
