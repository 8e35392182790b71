package sim

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/checker"
	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/meta"
)

// Trial is one random run. Its seed chooses the cluster, its settings, the transactions and the faults.
type Trial struct {
	Seed   uint64
	Unsafe node.Unsafe
	Trace  io.Writer
}

// Result counts what happened in trials, to show that they did something.
type Result struct {
	Nodes                        int // the most in one trial
	Committed, Aborted, Unknown  int
	Faults, Configs, Moves, Sent int
}

// Add includes another result.
func (r *Result) Add(other Result) {
	r.Nodes = max(r.Nodes, other.Nodes)
	r.Committed, r.Aborted, r.Unknown = r.Committed+other.Committed, r.Aborted+other.Aborted, r.Unknown+other.Unknown
	r.Faults, r.Configs, r.Moves, r.Sent = r.Faults+other.Faults, r.Configs+other.Configs, r.Moves+other.Moves, r.Sent+other.Sent
}

const (
	// largeEvery is the period of the seeds that have largeCluster nodes.
	largeEvery   = 250
	largeCluster = 50
	// recoveryTime is how long the cluster gets, once the faults have stopped, for each of: ending
	// every transaction, answering the final read, and cleaning up.
	recoveryTime = 60 * time.Second
)

// Run returns an error that ends with the command which replays the trial.
func (t Trial) Run() (result Result, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		if err != nil {
			err = fmt.Errorf("seed %d: %w\nreplay: go run ./acyclic/internal/sim/simulate -seed %d -trace", t.Seed, err, t.Seed)
		}
	}()
	random := rand.New(rand.NewPCG(t.Seed, 0))
	options := t.options(random)
	w := New(options)
	defer w.Close()
	w.tracef("%s; %+v; %+v", describeConfig(options.Config), options.Node, options.Policy)

	load := newWorkload(w, random)
	if err := load.populate(); err != nil {
		return result, fmt.Errorf("populating: %w", err)
	}
	storm := newStorm(w, load, random)
	load.start()
	storm.rage(time.Second + time.Duration(random.Int64N(int64(3*time.Second))))
	err = load.finish()
	return load.result(storm), err
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func (t Trial) options(random *rand.Rand) Options {
	options := Options{
		Seed: t.Seed, Trace: t.Trace, Encode: random.IntN(4) == 0, ReadAhead: pick(random, 0, 0.5),
		Latency:  pick(random, 2*time.Millisecond, 10*time.Millisecond, 20*time.Millisecond),
		SyncTime: pick(random, time.Millisecond, 10*time.Millisecond, 40*time.Millisecond),
		Client:   client.Options{PatienceTicks: pick(random, 20, 300)},
		Node: node.Options{
			Unsafe:           t.Unsafe,
			Tokens:           pick(random, node.FloatAlways, node.FloatAlways, node.FloatOnRetry, node.FixedTokens),
			HistoryMemory:    pick(random, 0, 0, 1000),
			HistoryDisk:      pick(random, 0, 0, 3000),
			BulkKeys:         pick(random, 0, 1, 3),
			ScanRows:         pick(random, 0, 0, 1, 2),
			CacheBytes:       pick(random, 0, 1, 1<<10),
			PieceBytes:       pick(random, 0, 100),
			ClientTicks:      pick(random, 15, 30),
			ReservationTicks: pick(random, 5, 15),
			CeilingBlock:     pick[uint64](random, 0, 8),
		},
	}
	nodes := pick(random, 0, 1, 2, 3, 3, 3, 3, 4, 4, 5, 5, 7)
	if t.Seed%largeEvery == 0 {
		nodes, options.Client.PatienceTicks = largeCluster, 0
	}
	if nodes == 0 {
		options.Config, options.Node.Embedded, options.Encode = meta.Standalone(), true, false
		return options
	}
	options.Config = randomLayout(random, nodes, min(nodes, pick(random, 1, 2, 2, 2, 3)))
	options.Policy = &meta.Policy{FailureTicks: pick(random, 3, 6)}
	if random.IntN(3) == 0 {
		options.Policy.MinPartitionBytes, options.Policy.MaxPartitionBytes = 200, 600
	}
	return options
}

// randomLayout starts from the coordinator's own ring of copysets, and scatters partitions over it.
func randomLayout(random *rand.Rand, nodes, replicas int) *meta.Config {
	sets := make([][]meta.NodeID, nodes)
	for first := range sets {
		for i := range replicas {
			sets[first] = append(sets[first], meta.NodeID((first+i)%nodes+1))
		}
	}
	config := Layout(sets...)
	bounds := []meta.Bound{{}, meta.End}
	for range 1 + random.IntN(2*nodes) {
		bounds = append(bounds, randomBound(random))
	}
	slices.SortFunc(bounds, meta.Bound.Compare)
	bounds, config.Partitions = slices.Compact(bounds), nil
	for i, end := range bounds[1:] {
		config.Partitions = append(config.Partitions, meta.Partition{Start: bounds[i], End: end, Set: meta.SetID(1 + random.IntN(nodes)), Since: 1})
	}
	return config
}

func randomBound(random *rand.Rand) meta.Bound {
	position := random.IntN(maxRows)
	return meta.Bound{Schema: uint32(1 + random.IntN(maxSchemas)), Key: pick(random, "", rowKey(position), rowKey(position)+"-")}
}

// finish waits for the workload to end, reads everything, and judges the run.
func (l *workload) finish() error {
	w := l.world
	l.stopping = true
	if !w.runUntilTick(func() bool { return l.idle() && w.sum(func(s node.Stats) int { return s.Prepared + s.Waiting }) == 0 }) {
		return errors.Join(l.failure, &checker.Violation{Property: checker.Termination, Detail: l.describeUnfinished()})
	}
	// A client that died may have left a commit on its way.
	w.RunFor(w.Weather.LongDelay)
	if err := l.readFinal(); err != nil {
		return errors.Join(l.failure, fmt.Errorf("the final read: %w", err))
	}
	if err := errors.Join(checker.Check(l.history), l.failure); err != nil {
		return err
	}
	for _, c := range w.clients {
		if !c.dead {
			c.Close()
		}
	}
	if !w.runUntilTick(func() bool { return w.leftovers() == nil }) {
		return w.leftovers()
	}
	return nil
}

// runUntilTick is RunUntil for a condition that is too costly to ask after every event.
func (w *World) runUntilTick(done func() bool) bool {
	for deadline := w.now + recoveryTime; !done(); w.RunFor(node.TickInterval) {
		if w.now >= deadline {
			return false
		}
	}
	return true
}

func (w *World) sum(count func(node.Stats) int) (total int) {
	for _, m := range w.machines {
		if m.Node != nil {
			total += count(m.Node.Stats())
		}
	}
	return total
}

// leftovers says what keeps a cluster without clients or faults from being whole and at rest.
func (w *World) leftovers() error {
	config := w.Config()
	for _, m := range w.machines {
		if m.Node == nil || config.Member(m.id) == nil {
			continue
		}
		if s := m.Node.Stats(); s.Prepared+s.Waiting+s.Decisions+s.Reservations+s.Clients+s.HistoryBytes > 0 {
			return fmt.Errorf("node %d never lets go of %+v", m.id, s)
		}
	}
	for _, partition := range config.Partitions {
		set := config.Set(partition.Set)
		if partition.Moving() || set.Learner != 0 {
			return fmt.Errorf("the configuration never settles: %s", describeConfig(config))
		}
		rows := w.Machine(set.Head()).rows(partition)
		for _, replica := range set.Replicas[1:] {
			if !slices.EqualFunc(rows, w.Machine(replica).rows(partition), pair.equal) {
				return fmt.Errorf("nodes %d and %d differ in set %d from %v", set.Head(), replica, set.ID, partition.Start)
			}
		}
	}
	return nil
}

func (p pair) equal(other pair) bool {
	return slices.Equal(p.key, other.key) && slices.Equal(p.value, other.value)
}

func (l *workload) result(storm *storm) Result {
	w := l.world
	result := Result{Nodes: len(w.machines), Faults: storm.faults, Moves: w.coordinator.moves, Configs: int(w.Config().Number), Sent: w.messages}
	for _, txn := range l.history.Txns {
		switch txn.Outcome {
		case checker.Committed:
			result.Committed++
		case checker.Aborted:
			result.Aborted++
		default:
			result.Unknown++
		}
	}
	return result
}
