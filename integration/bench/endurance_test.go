package bench

import (
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

var (
	manyWarehouses = flag.Int("many-warehouses", 100, "the size of TPC-C in BenchmarkEndurance")
	endurance      = flag.Duration("endurance", 20*time.Minute, "how long BenchmarkEndurance runs at that size")
	interval       = flag.Duration("interval", time.Minute, "how long each of its measurements lasts")
)

// baselineIntervals is how long the smaller size is run.
const baselineIntervals = 2

// BenchmarkEndurance runs TPC-C on a large database for a long time. Load alone
// prepares the folder that -data names, for a later Run.
func BenchmarkEndurance(b *testing.B) {
	b.Run("Load", func(b *testing.B) {
		tpccData(*warehouses).original(b, false)
		tpccData(*manyWarehouses).original(b, false)
	})
	b.Run("Run", func(b *testing.B) {
		baseline := endure(b, *warehouses, baselineIntervals)
		long := endure(b, *manyWarehouses, max(1, int(*endurance / *interval)))
		publishEndurance(b, baseline, long)
	})
}

// history is a server's rate in each interval, and its resident memory at the end of each.
type history struct {
	rates, resident samples
	// effort is its processor time over that of the clients, whose work for an order never changes.
	// The machine's drift falls on both alike.
	effort samples
	peak   float64
}

// endure drives a new server. A client keeps to one warehouse, so both sizes get
// as many clients as the larger has warehouses: fewer would leave most of it unread.
func endure(b *testing.B, warehouses, intervals int) history {
	server := harness.Serve(b, tpccData(warehouses).copy(b, false))
	defer server.Process.Stop(b)
	db := harness.Open(b, "pgx", server.URL("postgres"))
	defer db.Close()
	var h history
	for range intervals {
		before, clientsBefore := usageOf(b, server.Process), ownSeconds(b)
		rate := runTPCC(b, db, tpcc.RunOptions{Warehouses: warehouses, Clients: *manyWarehouses, Duration: *interval})
		used := usageOf(b, server.Process)
		effort := (used.cpuSeconds - before.cpuSeconds) / (ownSeconds(b) - clientsBefore)
		h = history{append(h.rates, rate), append(h.resident, used.resident), append(h.effort, effort), used.peak}
		fmt.Printf("%d warehouses: %s tpmC, %s resident, effort %.2f\n", warehouses, grouped(rate), megabytes(used.resident), effort)
	}
	return h
}

func publishEndurance(b *testing.B, baseline, long history) {
	const minRatio, maxPeak = 0.5, 2 << 30
	ratio := long.rates.mean() / baseline.rates.mean()
	summary := func(warehouses int, h history) row {
		length := time.Duration(len(h.rates)) * *interval
		return row{fmt.Sprintf("tpmC at %d warehouses, %d clients, over %.3g minutes", warehouses, *manyWarehouses, length.Minutes()),
			grouped(h.rates.mean()), ""}
	}
	table{"endurance", "| What | Measured | Target |\n|---|--:|---|\n"}.replace(b, []row{
		summary(*warehouses, baseline),
		summary(*manyWarehouses, long),
		{"The second over the first", fmt.Sprintf("%.2fx", ratio), verdict(fmt.Sprintf("%gx", minRatio), ratio >= minRatio)},
		{"Peak resident memory of the server", megabytes(long.peak), verdict("2 GiB ("+megabytes(maxPeak)+")", long.peak <= maxPeak)},
		{"tpmC in the first and the last quarter of the long run", long.rates.ends(grouped), ""},
		{"The server's processor time over the clients', in the same", long.effort.ends(hundredths), ""},
		{"Resident memory in the same", long.resident.ends(megabytes), ""},
	})
	plotHistory(b, "endurance-rate", "tpmC", long.rates, 1)
	plotHistory(b, "endurance-effort", "Server's time over clients'", long.effort, 1)
	plotHistory(b, "endurance-memory", "Resident memory, MB", long.resident, 1e6)
}

func (s samples) mean() (mean float64) {
	for _, sample := range s {
		mean += sample / float64(len(s))
	}
	return mean
}

// ends gives the means of the first and the last quarter.
func (s samples) ends(format func(float64) string) string {
	quarter := max(1, len(s)/4)
	return format(s[:quarter].mean()) + "; " + format(s[len(s)-quarter:].mean())
}

func plotHistory(b *testing.B, name, label string, values samples, unit float64) {
	var points plotter.XYs
	for i, value := range values {
		points = append(points, plotter.XY{X: float64(i+1) * interval.Minutes(), Y: value / unit})
	}
	chart := newChart("Minutes", label)
	addLine(b, chart, points, 2)
	chart.X.Min, chart.Y.Max = 0, 1.1*slices.Max(values)/unit
	publishPlot(b, name, chart, 2.5*vg.Inch)
}
