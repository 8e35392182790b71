package sim_test

import (
	"context"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/sim"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// scenario is a world with two counters, both zero. The first is on set 1,
// which is nodes 1 and 2, and the second on set 2, which is nodes 3 and 4.
type scenario struct {
	*sim.World
	t *testing.T
}

const firstCounter, secondCounter kv.SchemaID = 1, 2

var counterKey = kv.Key("counter")

func newScenario(t *testing.T, options sim.Options) *scenario {
	options.Config, options.Encode = sim.Layout([]meta.NodeID{1, 2}, []meta.NodeID{3, 4}), true
	s := &scenario{World: sim.New(options), t: t}
	t.Cleanup(s.Close)
	c := s.NewClient()
	s.must(s.Await(s.set(c, 0, firstCounter, secondCounter)))
	c.Close()
	s.RunFor(time.Second)
	return s
}

func (s *scenario) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *scenario) runUntil(what string, done func() bool) {
	s.t.Helper()
	if !s.RunUntil(time.Minute, done) {
		s.t.Fatalf("a minute has passed without %s", what)
	}
}

func (s *scenario) wantBlocked(task *sim.Task, why string) {
	s.t.Helper()
	if s.RunFor(2 * time.Second); task.Done {
		s.t.Fatalf("a call returned (with error %v) although %s", task.Err, why)
	}
}

// set starts a transaction that overwrites counters, and reads nothing.
func (s *scenario) set(c *sim.Client, value int64, counters ...kv.SchemaID) *sim.Task {
	return c.Go(func(ctx context.Context) error {
		txn := c.Begin(false)
		for _, counter := range counters {
			if err := txn.Put(counter, counterKey, kv.NewRecord(kv.Int(value))); err != nil {
				return err
			}
		}
		return txn.Commit(ctx)
	})
}

// increment buffers an increment of both counters, and returns the function
// that starts its commit. Running twice or by half, it would show.
func (s *scenario) increment(c *sim.Client) (commit func() *sim.Task) {
	txn := c.Begin(false)
	for _, counter := range []kv.SchemaID{firstCounter, secondCounter} {
		s.must(s.Await(c.Go(func(ctx context.Context) error {
			return txn.Apply(ctx, counter, counterKey, []kv.Op{{Kind: kv.OpAdd, Operand: kv.Int(1)}})
		})))
	}
	return func() *sim.Task { return c.Go(txn.Commit) }
}

// read starts to read a counter into value.
func (s *scenario) read(c *sim.Client, txn *client.Txn, counter kv.SchemaID, value *int64) *sim.Task {
	return c.Go(func(ctx context.Context) error {
		record, err := txn.Get(ctx, counter, counterKey, client.ReadOptions{})
		field, _ := record.Get(0)
		*value = field.Int()
		return err
	})
}

func (s *scenario) wantCounters(first, second int64) {
	s.t.Helper()
	c := s.NewClient()
	defer c.Close()
	var got [2]int64
	txn := c.Begin(true)
	s.must(s.Await(s.read(c, txn, firstCounter, &got[0])))
	s.must(s.Await(s.read(c, txn, secondCounter, &got[1])))
	if got != [2]int64{first, second} {
		s.t.Fatalf("the counters are %v, want %d and %d", got, first, second)
	}
}

// watchCommits keeps a copy of every message of a forward pass.
func (s *scenario) watchCommits(fate func(wire.Envelope) sim.Fate) *[]wire.Envelope {
	seen := new([]wire.Envelope)
	s.Filter = func(e wire.Envelope) sim.Fate {
		if _, ok := e.Body.(*wire.Commit); ok {
			*seen = append(*seen, e)
		}
		return fate(e)
	}
	return seen
}

func deliverAll(wire.Envelope) sim.Fate { return sim.Deliver }

// outcomesFrom gives a fate to the outcomes that the given nodes send.
func outcomesFrom(fate sim.Fate, nodes ...meta.NodeID) func(wire.Envelope) sim.Fate {
	return func(e wire.Envelope) sim.Fate {
		switch e.Body.(type) {
		case *wire.Outcome, *wire.Settle:
			for _, id := range nodes {
				if e.From.Node == id {
					return fate
				}
			}
		}
		return sim.Deliver
	}
}

func (s *scenario) startMove(counter kv.SchemaID, to meta.SetID) {
	if !s.StartMove(meta.Bound{Schema: uint32(counter)}, to) {
		s.t.Fatalf("counter %d cannot move to set %d", counter, to)
	}
}

// finishMove does the coordinator's part, once the source's head has reported.
func (s *scenario) finishMove(counter kv.SchemaID, source meta.NodeID) {
	s.t.Helper()
	s.runUntil("the partition moving", func() bool { return len(s.Machine(source).Node.Progress().Moved) > 0 })
	s.Reconfigure(func(next *meta.Config) {
		p := next.Locate(uint32(counter), counterKey)
		p.Set, p.Since, p.Move = p.Move.To, next.Number, meta.Move{}
	})
}

func (s *scenario) decisions() (count int) {
	for _, set := range s.Config().Sets {
		count += s.Machine(set.Head()).Node.Stats().Decisions
	}
	return count
}
