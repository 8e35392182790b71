package bench

import (
	"context"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/warpsql/warpsql/kv"
)

// counters is a race that only a serializable system survives: each transaction
// reads two counters on different sets, and writes them back one higher. No
// client writes before all have read, so the race never depends on timing.
type counters struct{ reading sync.WaitGroup }

const testClients = 8

var counterKeys = []kv.Key{{0x00}, {0xff}}

func (*counters) String() string { return "two counters" }

func (*counters) data(visit func(kv.Key, kv.Record) bool) {
	for _, key := range counterKeys {
		visit(key, kv.NewRecord(kv.Int(0)))
	}
}

func (w *counters) audit(ctx context.Context, t transaction) (map[string][]int64, error) {
	var counts []int64
	for _, key := range counterKeys {
		record, err := t.get(ctx, key, kv.AllFields)
		if err != nil {
			return nil, err
		}
		value, _ := record.Get(0)
		counts = append(counts, value.Int())
	}
	return map[string][]int64{"increment": counts}, nil
}

func (w *counters) terminal(number int, _ *rand.Rand) func() job {
	if number == 0 {
		w.reading.Add(testClients)
	}
	awaitOthers := sync.OnceFunc(func() {
		w.reading.Done()
		w.reading.Wait()
	})
	return func() job {
		return job{profile: "increment", run: func(ctx context.Context, t transaction) error {
			counts, err := w.audit(ctx, t)
			awaitOthers()
			for i := 0; i < len(counterKeys) && err == nil; i++ {
				err = t.put(counterKeys[i], kv.NewRecord(kv.Int(counts["increment"][i]+1)))
			}
			return err
		}}
	}
}

func measureOn(t *testing.T, work workload, systems ...system) ([]Measurement, error) {
	r := &runner{Options: Options{
		Experiments: []string{tpccExperiment}, Dir: t.TempDir(), Nodes: 3, Clients: testClients, Duration: 100 * time.Millisecond, Progress: func(string) {},
	}}
	var trials []trial
	for i, system := range systems {
		trials = append(trials, trial{tpccExperiment, &r.report.TPCC, system, time.Duration(i%2) * time.Millisecond, work})
	}
	err := r.runOnOneCluster(t.Context(), trials)
	if left, _ := os.ReadDir(r.Dir); len(left) > 0 {
		t.Errorf("%s is left behind", left[0].Name())
	}
	return r.report.TPCC, err
}

func TestOnlyTheSystemWithoutTransactionsLosesUpdates(t *testing.T) {
	if _, err := measureOn(t, &counters{}, acyclic, miniByObject, miniByField, fixedTokens, floatOnRetry); err != nil {
		t.Error(err)
	}
	if _, err := measureOn(t, &counters{}, noTransactions); err == nil || !strings.Contains(err.Error(), "but the data shows") {
		t.Errorf("the audit found no lost update without transactions: %v", err)
	}
}

func TestTheWorkloadsRunUnderEverySystem(t *testing.T) {
	for _, work := range []workload{tpcc{warehouses: 2, items: 2000, customers: 30}, micro{stored: 100, objects: 8, writePercent: 50}} {
		results, err := measureOn(t, work, acyclic, miniByObject, miniByField, noTransactions)
		if err != nil || len(results) != 4 {
			t.Fatalf("%v: %d results, and the error %v", work, len(results), err)
		}
		if aborted := results[3].AbortedPercent; aborted != 0 {
			t.Errorf("%v: %g%% aborted without transactions", work, aborted)
		}
	}
}

func TestTheBusiestNodesShareFallsAsTheClusterGrows(t *testing.T) {
	options := DefaultOptions()
	options.Experiments, options.SimulatedNodes = []string{scaleExperiment}, []int{4, 16}
	report, err := Run(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	if small, large := report.Scale[0], report.Scale[1]; large.Messages > small.Messages/2 || large.Syncs > small.Syncs/2 || large.Bytes > small.Bytes/2 {
		t.Errorf("four times the nodes took the load only from %+v to %+v", small, large)
	}
}

func TestBadOptionsAreRefusedByName(t *testing.T) {
	for want, change := range map[string]func(*Options){
		`"ycsb" is not one of`: func(o *Options) { o.Experiments = []string{"ycsb"} },
		"from 2 to 256 nodes":  func(o *Options) { o.Nodes = 1 },
		"must be positive":     func(o *Options) { o.Clients = 0 },
		"cannot be negative":   func(o *Options) { o.LinkDelays = []time.Duration{-1} },
	} {
		options := DefaultOptions()
		change(&options)
		if _, err := Run(t.Context(), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want %q", err, want)
		}
	}
}
