package host

import (
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// faultyStore is a real store whose syncs and free space a test controls.
type faultyStore struct {
	*kv.Store
	gate        atomic.Pointer[chan error] // if set, each sync waits for its result here
	full        atomic.Bool
	syncs       atomic.Int64
	spaceChecks atomic.Int64
}

func (s *faultyStore) Sync() (kv.Sequence, error) {
	durable, err := s.Store.Sync()
	s.syncs.Add(1)
	if gate := s.gate.Load(); gate != nil {
		err = <-*gate
	}
	return durable, err
}

func (s *faultyStore) CheckSpace() error {
	if s.spaceChecks.Add(1); s.full.Load() {
		return kv.ErrDiskFull
	}
	return nil
}

type rig struct {
	*Host
	store    *faultyStore
	outcomes chan *wire.Outcome
	failures chan error
	sequence uint64
}

// withRig runs a test on a fake clock, with a node that has committed once.
func withRig(t *testing.T, test func(*testing.T, *rig)) {
	synctest.Test(t, func(t *testing.T) {
		store, err := kv.OpenMemory(kv.Options{})
		if err != nil {
			t.Fatal(err)
		}
		defer store.Close()
		r := &rig{store: &faultyStore{Store: store}, outcomes: make(chan *wire.Outcome, 100), failures: make(chan error, 2)}
		r.Host, err = Start(meta.FirstNode, meta.Standalone(), r.store, Options{
			Node: node.Options{Embedded: true},
			Deliver: func(envelope wire.Envelope) {
				if outcome, ok := envelope.Body.(*wire.Outcome); ok {
					r.outcomes <- outcome
				}
			},
			Failed: func(err error) { r.failures <- err },
		})
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()
		r.commit()
		<-r.outcomes
		synctest.Wait()
		test(t, r)
	})
}

func (r *rig) send(body wire.Message) {
	r.Step(wire.Envelope{From: wire.Address{Client: 1}, To: wire.Address{Node: meta.FirstNode}, Config: 1, Set: meta.FirstSet, Body: body})
}

func (r *rig) commit() {
	r.sequence++
	write := wire.KeyWrite{Key: wire.Key{Schema: 1, Key: kv.Key{byte(r.sequence)}}, Write: kv.Write{Record: kv.NewRecord(kv.Int(1))}}
	r.send(&wire.Commit{ID: wire.TxnID{Client: 1, Sequence: r.sequence}, Hops: []wire.Hop{{Set: meta.FirstSet, Writes: []wire.KeyWrite{write}}}})
}

func (r *rig) holdSyncs() chan error {
	gate := make(chan error)
	r.store.gate.Store(&gate)
	return gate
}

func TestCommitsWaitForOneSharedSync(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		gate, before := r.holdSyncs(), r.store.syncs.Load()
		const commits = 20
		for range commits {
			r.commit()
			synctest.Wait()
		}
		if len(r.outcomes) > 0 {
			t.Error("a commit was acknowledged before its sync")
		}
		close(gate)
		synctest.Wait()
		if syncs := r.store.syncs.Load() - before; len(r.outcomes) != commits || syncs != 2 {
			t.Errorf("%d outcomes after %d syncs, want %d after 2", len(r.outcomes), syncs, commits)
		}
	})
}

func TestFailedSyncAcknowledgesNothingMore(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		gate := r.holdSyncs()
		r.commit()
		gate <- kv.ErrDiskFailed
		close(gate)
		if err := <-r.failures; !errors.Is(err, kv.ErrDiskFailed) {
			t.Errorf("failed with %v", err)
		}
		r.commit()
		time.Sleep(time.Second)
		if len(r.outcomes) > 0 || len(r.failures) > 0 {
			t.Errorf("%d outcomes and %d more failures followed", len(r.outcomes), len(r.failures))
		}
	})
}

func TestWritesAreRefusedWhileSpaceIsLow(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		for _, full := range []bool{true, false} {
			r.store.full.Store(full)
			time.Sleep(time.Minute)
			r.commit()
			outcome := <-r.outcomes
			if refused := outcome.Failure != nil && outcome.Failure.Cause == wire.DiskFull; refused != full {
				t.Errorf("with full=%v the outcome is %+v", full, outcome)
			}
		}
	})
}

func TestIdleHostStopsTicking(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		r.send(&wire.Heartbeat{Closing: true})
		time.Sleep(time.Minute)
		before := r.store.spaceChecks.Load()
		time.Sleep(time.Minute)
		if ticks := r.store.spaceChecks.Load() - before; ticks > 0 {
			t.Errorf("%d ticks in an idle minute", ticks)
		}
	})
}

func TestHealthShowsAHungSync(t *testing.T) {
	withRig(t, func(t *testing.T, r *rig) {
		defer close(r.holdSyncs())
		r.commit()
		time.Sleep(time.Minute)
		if age := time.Since(r.Health().Since); age < time.Minute {
			t.Errorf("the host seemed healthy %v ago", age)
		}
	})
}
