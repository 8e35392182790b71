package bench

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/kv"
)

// patience is how long a trial may overrun.
const patience = 2 * time.Minute

// workload is the same code for every system.
type workload interface {
	fmt.Stringer
	// data visits the objects that are loaded first. They last until visit returns.
	data(visit func(kv.Key, kv.Record) bool)
	// terminal returns the source of one client's transactions.
	terminal(number int, random *rand.Rand) func() job
	// audit returns, for some profiles, the numbers of their commits that the
	// data shows, each counted in several ways that must agree.
	audit(ctx context.Context, t transaction) (map[string][]int64, error)
}

// job is one transaction with its inputs chosen. It may run several times.
type job struct {
	profile    string
	readOnly   bool
	operations int
	run        func(context.Context, transaction) error
}

// tally is what the clients of one trial have done.
type tally struct {
	// from and until bound the time in which a commit is measured.
	from, until time.Time

	mutex               sync.Mutex
	commits             map[string]int64 // all of them, by profile
	latencies           map[string][]time.Duration
	aborted, operations int
}

func (r *runner) measure(ctx context.Context, d *disks, t trial) (Measurement, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	// The client sends nothing twice, so a dropped connection would hang it.
	defer time.AfterFunc(2*r.Duration+patience, func() { fail(errors.New("a transaction has not ended")) }).Stop()
	c, err := startCluster(ctx, d, t.system, t.delay, fail)
	if err != nil {
		return Measurement{}, err
	}
	defer c.stop()
	before, err := audit(ctx, c, t)
	if err != nil {
		return Measurement{}, err
	}

	from := time.Now().Add(r.Duration / 5)
	sum := &tally{from: from, until: from.Add(r.Duration), commits: map[string]int64{}, latencies: map[string][]time.Duration{}}
	var clients sync.WaitGroup
	for number := range r.Clients {
		next := t.workload.terminal(number, rand.New(rand.NewPCG(rand.Uint64(), 0)))
		clients.Go(func() {
			for first := true; ctx.Err() == nil && (first || time.Now().Before(sum.until)); first = false {
				if err := sum.run(ctx, c, t.system, next()); err != nil {
					fail(err)
				}
			}
		})
	}
	clients.Wait()
	c.background.Wait()
	if ctx.Err() != nil {
		return Measurement{}, context.Cause(ctx)
	}
	after, err := audit(ctx, c, t)
	if err != nil {
		return Measurement{}, err
	}
	return sum.result(c, t), sum.check(before, after)
}

func audit(ctx context.Context, c *cluster, t trial) (map[string][]int64, error) {
	txn := t.system.begin(c, true)
	defer txn.rollback()
	return t.workload.audit(ctx, txn)
}

// run repeats a job until it commits.
func (sum *tally) run(ctx context.Context, c *cluster, system system, j job) error {
	start, aborted := time.Now(), false
	for failures := 0; ; failures++ {
		repeated, err := attempt(ctx, system.begin(c, j.readOnly), j)
		if aborted = aborted || repeated || err != nil; err == nil {
			break
		}
		if !errors.Is(err, client.ErrConflict) && !errors.Is(err, client.ErrSnapshotTooOld) {
			return err
		}
		backOff(failures)
	}
	end := time.Now()

	sum.mutex.Lock()
	defer sum.mutex.Unlock()
	sum.commits[j.profile]++
	if end.After(sum.from) && end.Before(sum.until) {
		sum.latencies[j.profile] = append(sum.latencies[j.profile], end.Sub(start))
		sum.operations += j.operations
		if aborted {
			sum.aborted++
		}
	}
	return nil
}

func attempt(ctx context.Context, txn transaction, j job) (repeated bool, err error) {
	defer txn.rollback()
	if err := j.run(ctx, txn); err != nil {
		return false, err
	}
	return txn.commit(ctx)
}

func (sum *tally) check(before, after map[string][]int64) error {
	for profile, counts := range after {
		for i, count := range counts {
			if shown := count - before[profile][i]; shown != sum.commits[profile] {
				return fmt.Errorf("%d %s transactions committed, but the data shows %d", sum.commits[profile], profile, shown)
			}
		}
	}
	return nil
}

func (sum *tally) result(c *cluster, t trial) Measurement {
	m := Measurement{System: t.system.name, LinkDelayMilliseconds: milliseconds(t.delay), LatencyMilliseconds: map[string][]float64{}}
	if work, ok := t.workload.(micro); ok {
		m.Objects, m.WritePercent = work.objects, work.writePercent
	}
	measured := 0
	for profile, latencies := range sum.latencies {
		slices.Sort(latencies)
		for percent := range 101 {
			m.LatencyMilliseconds[profile] = append(m.LatencyMilliseconds[profile], milliseconds(latencies[(len(latencies)-1)*percent/100]))
		}
		measured += len(latencies)
	}
	seconds := sum.until.Sub(sum.from).Seconds()
	m.TransactionsPerSecond, m.OperationsPerSecond = float64(measured)/seconds, float64(sum.operations)/seconds
	m.AbortedPercent = 100 * float64(sum.aborted) / float64(max(measured, 1))
	m.TokenRetries = c.tokenRetries.Load()
	return m
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
