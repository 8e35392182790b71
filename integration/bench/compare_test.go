package bench

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"
)

var (
	duration   = flag.Duration("duration", 10*time.Second, "how long each measurement lasts")
	repeats    = flag.Int("repeats", 3, "how often each measurement is taken")
	warehouses = flag.Int("warehouses", 10, "the size of TPC-C")
)

// contender is one system, set up for some work. measure returns its rate.
type contender struct {
	name    string
	measure func() float64
}

// rates are a contender's measurements, in ascending order.
type rates struct {
	name    string
	samples []float64
}

func (r rates) median() float64 { return r.samples[len(r.samples)/2] }

// result is one row of the table.
type result struct {
	work, unit string
	ours, peer rates
	target     float64
}

func (r result) ratio() float64 { return r.ours.median() / r.peer.median() }

var results []result

// compare measures the contenders in turn, so that a drift of the machine falls
// on all alike, and records ours beside the fastest of the peers.
func compare(b *testing.B, work, unit string, target float64, ours contender, peers ...contender) {
	all := append([]contender{ours}, peers...)
	measured := make([]rates, len(all))
	for range *repeats {
		for i, c := range all {
			measured[i] = rates{c.name, append(measured[i].samples, c.measure())}
			slices.Sort(measured[i].samples)
		}
	}
	r := result{work: work, unit: unit, target: target, ours: measured[0], peer: measured[1]}
	for _, peer := range measured[2:] {
		if peer.median() > r.peer.median() {
			r.peer = peer
		}
	}
	results = append(results, r)
	fmt.Printf("%s: %.2fx, in %s: %.0f\n", work, r.ratio(), unit, measured)
	b.ReportMetric(0, "ns/op")
}

// Format prints the rates for the progress lines.
func (r rates) Format(out fmt.State, _ rune) { fmt.Fprintf(out, "%s %.0f;", r.name, r.samples) }

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
