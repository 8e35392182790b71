package monitor

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/meta"
)

// keptSeconds is the width of the page's chart.
const keptSeconds = 120

// rate is one second of the whole cluster.
type rate struct{ Commits, Aborts float64 }

// throughput turns the nodes' counters into recent rates.
type throughput struct {
	mutex sync.Mutex
	rates []rate
}

func (t *throughput) sample(ctx context.Context, db *acyclic.DB) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	counters := map[meta.NodeID]acyclic.Activity{}
	for last := time.Now(); ; {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
		if status, err := db.Status(ctx); err == nil {
			t.add(advance(counters, status.Nodes, time.Since(last)))
			last = time.Now()
		}
	}
}

// advance updates the counters, and returns the rate since they were last read.
// A node that restarts or falls silent reads zero, and then starts afresh.
func advance(counters map[meta.NodeID]acyclic.Activity, nodes []acyclic.NodeStatus, elapsed time.Duration) (r rate) {
	for _, node := range nodes {
		now, before := node.Activity, counters[node.ID]
		if before.Commits > 0 && now.Commits >= before.Commits && now.Aborts >= before.Aborts {
			r.Commits += float64(now.Commits-before.Commits) / elapsed.Seconds()
			r.Aborts += float64(now.Aborts-before.Aborts) / elapsed.Seconds()
		}
		counters[node.ID] = now
	}
	return r
}

func (t *throughput) add(r rate) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.rates = append(t.rates[max(len(t.rates)-keptSeconds+1, 0):], r)
}

// recent returns the rates, the oldest first.
func (t *throughput) recent() []rate {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return slices.Clone(t.rates)
}
