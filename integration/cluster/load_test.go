//go:build unix

package cluster

import (
	"context"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

var failoverLimit = flag.Duration("failover-limit", 3*time.Second, "with -faults, the longest that a client may go without a commit when a node is lost")

const (
	transferPause = 10 * time.Millisecond
	auditPause    = 500 * time.Millisecond
	tpccClients   = 4
)

// load runs bank transfers through some nodes and through a direct client,
// and with -faults TPC-C through the direct client too.
type load struct {
	t       *testing.T
	direct  *sql.DB
	tellers []*teller
	stop    func()

	mutex  sync.Mutex
	told   map[int64]outcome
	errors map[string]int // by message
	orders int64          // completed TPC-C transactions
}

// teller is one client. Its fields after db are under the load's mutex.
type teller struct {
	via *node // nil for the direct client
	db  *sql.DB

	commits    int
	lastCommit time.Time
	longestGap time.Duration
}

func (c *cluster) startLoad(through ...*node) *load {
	t := c.t
	l := &load{t: t, direct: harness.Open(t, "warpsql", "warpsql://"+c.peers()+"/postgres"), told: map[int64]outcome{}, errors: map[string]int{}}
	openBank(t, l.direct)
	if *allFaults {
		if err := tpcc.Load(t.Context(), l.direct, tpcc.LoadOptions{Warehouses: 1}); err != nil {
			t.Fatal(err)
		}
	}
	if sets := c.settle(len(c.nodes)).setsInUse(); sets != len(c.nodes) {
		t.Fatalf("the data is on %d replica sets of %d nodes", sets, len(c.nodes))
	}

	l.tellers = []*teller{{db: l.direct}}
	for _, n := range through {
		l.tellers = append(l.tellers, &teller{via: n, db: harness.Open(t, "pgx", n.URL("postgres"))})
	}
	var workers sync.WaitGroup
	running, stop := context.WithCancel(t.Context())
	repeat := func(pause time.Duration, work func()) {
		workers.Go(func() {
			for ; running.Err() == nil; time.Sleep(pause) {
				work()
			}
		})
	}
	for _, teller := range l.tellers {
		repeat(transferPause, func() { l.transfer(teller) })
	}
	repeat(auditPause, l.audit)
	if *allFaults {
		repeat(transferPause, l.runTPCC)
	}
	l.stop = func() { stop(); workers.Wait() }
	t.Cleanup(l.stop)
	l.awaitCommits()
	return l
}

func (l *load) transfer(teller *teller) {
	id := rand.Int64()
	outcome, err := transfer(l.t.Context(), teller.db, id)
	l.note(err)
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.told[id] = outcome
	if outcome == committed {
		teller.commits++
		teller.longestGap = max(teller.longestGap, time.Since(teller.lastCommit))
		teller.lastCommit = time.Now()
	}
}

func (l *load) audit() {
	err := audit(l.t.Context(), l.tellers[rand.IntN(len(l.tellers))].db)
	if errors.Is(err, errTorn) {
		l.t.Error(err)
	}
	l.note(err)
}

func (l *load) runTPCC() {
	report, err := tpcc.Run(l.t.Context(), l.direct, tpcc.RunOptions{Warehouses: 1, Clients: tpccClients, Duration: 2 * time.Second, SurviveFaults: true})
	if l.note(err); err != nil {
		return
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, profile := range report.Profiles {
		l.orders += profile.Completed
	}
	for _, counts := range []map[string]int64{report.Faults, report.Aborts} {
		for cause, count := range counts {
			l.errors["TPC-C: "+cause+": "+report.Examples[cause]] += int(count)
		}
	}
}

// note leaves out deadlocks, as transfers take their two accounts in any order.
func (l *load) note(err error) {
	if err != nil && harness.SQLState(err) != "40P01" {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.errors[fmt.Sprintf("%.160s", err)]++
	}
}

// awaitCommits waits until each client, but those of the given nodes, has
// committed enough transfers to have used every replica set. It returns the
// longest that one of them went without a commit since the last call.
func (l *load) awaitCommits(except ...*node) (longestGap time.Duration) {
	l.t.Helper()
	const enough = 25
	wanted := map[*teller]int{}
	l.mutex.Lock()
	for _, teller := range l.tellers {
		if !slices.Contains(except, teller.via) {
			wanted[teller] = teller.commits + enough
		}
	}
	l.mutex.Unlock()
	harness.Eventually(l.t, func() error {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		for teller, commits := range wanted {
			if teller.commits < commits {
				return fmt.Errorf("commits have not resumed; errors so far: %v", l.errors)
			}
		}
		for teller := range wanted {
			longestGap, teller.longestGap = max(longestGap, teller.longestGap), 0
		}
		return nil
	})
	return longestGap
}

// survive injects a fault that costs the given nodes, and requires the clients
// of the others to go on.
func (l *load) survive(what string, fault func(), lost ...*node) {
	l.t.Helper()
	l.awaitCommits()
	fault()
	gap := l.awaitCommits(lost...).Round(time.Millisecond)
	l.t.Logf("%s: commits resumed within %v", what, gap)
	if *allFaults && gap > *failoverLimit {
		l.t.Errorf("%s: a client went %v without a commit", what, gap)
	}
}

// finish stops the load and checks what it left, through every client.
func (l *load) finish() {
	l.t.Helper()
	l.awaitCommits()
	l.stop()
	counts := map[outcome]int{}
	for _, outcome := range l.told {
		counts[outcome]++
	}
	l.t.Logf("transfers: %d committed, %d refused, %d unknown; TPC-C transactions: %d", counts[committed], counts[refused], counts[unknown], l.orders)
	for message, count := range l.errors {
		l.t.Logf("%d times: %s", count, message)
	}
	for _, teller := range l.tellers {
		// A pool may still hold connections to a process that is gone.
		harness.Eventually(l.t, func() error { return audit(l.t.Context(), teller.db) })
		checkBank(l.t, teller.db, l.told)
	}
	if *allFaults {
		if l.orders == 0 {
			l.t.Error("TPC-C completed nothing")
		}
		harness.CheckTPCC(l.t, l.direct)
	}
}
