package sim_test

import (
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/sim"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// These are the ten ways to lose data or atomicity that docs/protocol.md lists.

// Had the last hop committed, the first would have nothing left to apply.
func TestHazard1PrepareIsOnEveryDiskBeforeTheCommit(t *testing.T) {
	for _, slow := range []meta.NodeID{1, 2} {
		s := newScenario(t, sim.Options{})
		c := s.NewClient()
		commit := s.increment(c)
		s.Machine(slow).HoldSyncs(true)
		s.wantBlocked(commit(), "the prepare is not on every disk")

		c.Kill()
		s.PowerLoss()
		s.Evict(1)
		s.RestartAll()
		s.wantCounters(0, 0)
	}
}

// A full disk aborts the transaction once, and would not do so a second time.
func TestHazard2AbortIsDurableBeforeItTravels(t *testing.T) {
	t.Run("lost before its sync", func(t *testing.T) {
		s := newScenario(t, sim.Options{})
		s.Machine(3).SetDiskFull(true)
		s.Machine(4).HoldSyncs(true)
		task := s.set(s.NewClient(), 1, firstCounter, secondCounter)
		s.wantBlocked(task, "the abort is on one of two disks")

		s.Machine(3).Crash()
		s.Machine(4).Crash()
		s.Evict(3)
		s.Machine(4).Restart()
		s.must(s.Await(task))
		s.wantCounters(1, 1)
	})
	t.Run("repeated after a restart", func(t *testing.T) {
		s := newScenario(t, sim.Options{})
		c := s.NewClient()
		s.Machine(3).SetDiskFull(true)
		seen := s.watchCommits(deliverAll)
		if err := s.Await(s.set(c, 1, firstCounter, secondCounter)); !errors.Is(err, kv.ErrDiskFull) {
			t.Fatalf("the commit returned %v, want a full disk", err)
		}
		c.Kill()
		s.PowerLoss()
		s.RestartAll()
		s.Inject(*seen...)
		s.RunFor(time.Second)
		s.wantCounters(0, 0)
	})
}

// Node 3 aborts while cut off from its replica, which takes over and commits.
func TestHazard3LateAbortFromADeposedHead(t *testing.T) {
	s := newScenario(t, sim.Options{})
	deposed, before := s.Machine(3), s.Config().Number
	deposed.SetDiskFull(true)
	deposed.Deaf = true
	s.Cut(deposed.Address(), s.Machine(4).Address())
	seen := s.watchCommits(outcomesFrom(sim.Hold, 4))
	task := s.set(s.NewClient(), 1, firstCounter, secondCounter)
	s.wantBlocked(task, "the last hop cannot replicate")

	after := s.Evict(3).Number
	s.RunFor(time.Second)
	s.Heal()
	s.wantBlocked(task, "only a deposed head has aborted it")

	// The deposed head withholds its abort, so these stand in for it.
	abort := func(from meta.NodeID, config uint64, attempt uint32) wire.Envelope {
		id := (*seen)[0].Body.(*wire.Commit).ID
		body := &wire.Outcome{ID: id, Attempt: attempt, Verdict: wire.Aborted, Failure: &wire.Failure{Cause: wire.DiskFull}}
		return wire.Envelope{From: wire.Address{Node: from}, To: wire.Address{Node: 1}, Config: config, Set: 1, Body: body}
	}
	s.Inject(abort(3, before, 0), abort(3, after, 0), abort(4, before, 0), abort(4, after, 1))
	s.Filter = nil
	s.must(s.Await(task))
	s.wantCounters(1, 1)
}

func TestHazard4DuplicateArrivesAfterItsDecisionIsDropped(t *testing.T) {
	replay := func(s *scenario, seen []wire.Envelope) {
		s.runUntil("the decisions being dropped", func() bool { return s.decisions() == 0 })
		s.wantCounters(1, 1)
		s.must(s.Await(s.set(s.NewClient(), 2, firstCounter, secondCounter)))
		s.PowerLoss()
		s.RestartAll()
		s.Inject(seen...)
		s.RunFor(time.Second)
		s.wantCounters(2, 2)
	}
	t.Run("live client", func(t *testing.T) {
		s := newScenario(t, sim.Options{})
		c := s.NewClient()
		seen := s.watchCommits(deliverAll)
		s.must(s.Await(s.set(c, 1, firstCounter, secondCounter)))
		s.RunFor(time.Second)
		c.Kill()
		replay(s, *seen)
	})
	t.Run("dead client, and a first hop that has not heard", func(t *testing.T) {
		s := newScenario(t, sim.Options{Node: node.Options{ClientTicks: 30}})
		c := s.NewClient()
		seen := s.watchCommits(outcomesFrom(sim.Drop, 3))
		s.wantBlocked(s.set(c, 1, firstCounter, secondCounter), "the backward pass is cut")
		c.Kill()
		s.RunFor(10 * time.Second)
		s.Filter = nil
		replay(s, *seen)
	})
}

// A reader sees the second counter at a token that only its head knows of. If
// a writer could then commit below that token, the reader would see half of it.
func TestHazard5NewHeadHasLostItsMarks(t *testing.T) {
	losses := map[string]func(*scenario){
		"restart":  func(s *scenario) { s.Machine(3).Crash(); s.RestartAll() },
		"failover": func(s *scenario) { s.Machine(3).Crash(); s.Evict(3) },
		"move":     func(s *scenario) { s.startMove(secondCounter, 1); s.finishMove(secondCounter, 3) },
	}
	for name, loseMarks := range losses {
		for _, rule := range []node.TokenRule{node.FloatAlways, node.FixedTokens} {
			t.Run(fmt.Sprint(name, " under rule ", rule), func(t *testing.T) {
				s := newScenario(t, sim.Options{Node: node.Options{Tokens: rule}})
				// Heartbeats would spread the reader's token.
				s.Filter = func(e wire.Envelope) sim.Fate {
					if _, ok := e.Body.(*wire.Heartbeat); ok {
						return sim.Drop
					}
					return sim.Deliver
				}
				reader := s.NewClient()
				for range 20 {
					s.must(s.Await(s.set(reader, 0, secondCounter)))
				}
				var first, second int64
				txn := reader.Begin(false)
				s.must(s.Await(s.read(reader, txn, secondCounter, &second)))

				loseMarks(s)
				s.must(s.Await(s.set(s.NewClient(), 1, firstCounter, secondCounter)))
				s.must(s.Await(s.read(reader, txn, firstCounter, &first)))
				if first != second {
					t.Errorf("the reader saw %d and %d", first, second)
				}
			})
		}
	}
}

func TestHazard6DeposedHeadServesNoReads(t *testing.T) {
	s := newScenario(t, sim.Options{})
	reader := s.NewClient()
	reader.Deaf, s.Machine(1).Deaf = true, true
	s.Evict(1)
	s.must(s.Await(s.set(s.NewClient(), 1, firstCounter)))

	var value int64
	task := s.read(reader, reader.Begin(false), firstCounter, &value)
	s.wantBlocked(task, "it asked a deposed head")
	reader.Deaf = false
	if s.must(s.Await(task)); value != 1 {
		t.Errorf("read %d after the write of 1 was acknowledged", value)
	}
}

func TestHazard7PartitionDrainsBeforeItMoves(t *testing.T) {
	s := newScenario(t, sim.Options{})
	commitPrepared, commitLate := s.increment(s.NewClient()), s.increment(s.NewClient())
	seen := s.watchCommits(outcomesFrom(sim.Drop, 3))
	prepared := commitPrepared()
	s.wantBlocked(prepared, "the backward pass is cut")
	s.startMove(firstCounter, 2)
	s.RunFor(time.Second)
	late := commitLate()
	s.wantBlocked(late, "the partition is frozen")
	if len(s.Machine(1).Node.Progress().Moved) > 0 {
		t.Fatal("the partition moved from under a prepared transaction")
	}

	after := s.watchCommits(deliverAll)
	s.finishMove(firstCounter, 1)
	s.must(s.Await(prepared))
	s.must(s.Await(late))
	s.wantCounters(2, 2)
	firstSet := map[wire.TxnID]meta.SetID{}
	for _, e := range append(*seen, *after...) {
		if id := e.Body.(*wire.Commit).ID; e.From.Client != 0 {
			if set, known := firstSet[id]; known && set != e.Set {
				t.Errorf("commit %v went to sets %d and %d", id, set, e.Set)
			}
			firstSet[id] = e.Set
		}
	}
}

func TestHazard8RemovedNodeRejoinsEmpty(t *testing.T) {
	t.Run("stale prepare", func(t *testing.T) {
		s := newScenario(t, sim.Options{})
		commit := s.increment(s.NewClient())
		s.Filter = outcomesFrom(sim.Drop, 3)
		task := commit()
		s.wantBlocked(task, "the backward pass is cut")
		s.Machine(1).Crash()
		s.Filter = nil
		s.Evict(1)
		s.must(s.Await(task))
		s.must(s.Await(s.set(s.NewClient(), 5, firstCounter, secondCounter)))

		// Node 1 misses its removal, and next hears that it is a learner.
		s.Reconfigure(func(next *meta.Config) { next.Set(1).Learner = 1 })
		s.RunFor(time.Second)
		s.Machine(1).Restart()
		s.runUntil("the learner catching up", func() bool { return len(s.Machine(2).Node.Progress().CaughtUp) > 0 })
		s.Reconfigure(func(next *meta.Config) { next.Set(1).Replicas, next.Set(1).Learner = []meta.NodeID{2, 1}, 0 })
		s.Evict(2)
		s.RunFor(time.Second)
		if stats := s.Machine(1).Node.Stats(); stats.Prepared+int(stats.Commits+stats.Aborts) > 0 {
			t.Errorf("the node took up its old prepare: %+v", stats)
		}
		s.wantCounters(5, 5)
	})
	t.Run("last replica", func(t *testing.T) {
		s := newScenario(t, sim.Options{Policy: &meta.Policy{FailureTicks: 10}})
		s.must(s.Await(s.increment(s.NewClient())()))
		s.Machine(1).Crash()
		s.Machine(2).Crash()
		s.RunFor(30 * time.Second)
		s.RestartAll()
		s.wantCounters(1, 1)
	})
}

func TestHazard9UnsyncedBatchIsNotShown(t *testing.T) {
	s := newScenario(t, sim.Options{})
	writer, reader := s.NewClient(), s.NewClient()
	s.Machine(1).HoldSyncs(true)
	s.wantBlocked(s.set(writer, 1, firstCounter), "the commit is not synced")
	var value int64
	task := s.read(reader, reader.Begin(false), firstCounter, &value)
	s.wantBlocked(task, "what it reads is not synced")

	writer.Kill()
	s.RunFor(time.Second)
	s.PowerLoss()
	s.RestartAll()
	if s.must(s.Await(task)); value != 0 {
		t.Errorf("read %d, which the crash took back", value)
	}
}

func TestHazard10ClientWithoutAnAnswer(t *testing.T) {
	t.Run("asks again", func(t *testing.T) {
		s := newScenario(t, sim.Options{})
		commit := s.increment(s.NewClient())
		s.Filter = outcomesFrom(sim.Drop, 1)
		task := commit()
		s.wantBlocked(task, "the outcome is lost")
		s.Machine(1).Crash()
		s.Evict(1)
		s.must(s.Await(task))
		s.wantCounters(1, 1)
	})
	t.Run("gives up", func(t *testing.T) {
		s := newScenario(t, sim.Options{Client: client.Options{PatienceTicks: 30}})
		commit := s.increment(s.NewClient())
		s.Filter = outcomesFrom(sim.Drop, 1)
		if err := s.Await(commit()); !errors.Is(err, client.ErrUnknownOutcome) || errors.Is(err, client.ErrConflict) {
			t.Errorf("the commit returned %v, want only an unknown outcome", err)
		}
		s.wantCounters(1, 1)
	})
}
