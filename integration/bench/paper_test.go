package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// experiments is the JSON that `warpsql bench` prints.
type experiments struct {
	TPCC, Tokens, Ratio, Size []trial
	Scale                     []struct {
		Nodes    int
		Messages float64 `json:"messages_per_transaction"`
		Syncs    float64 `json:"syncs_per_transaction"`
		Bytes    float64 `json:"bytes_per_transaction"`
	} `json:"simulated_scale"`
}

type trial struct {
	System       string
	Delay        float64 `json:"link_delay_ms"`
	Objects      int
	WritePercent int                  `json:"write_percent"`
	Transactions float64              `json:"transactions_per_second"`
	Operations   float64              `json:"operations_per_second"`
	Aborted      float64              `json:"aborted_percent"`
	Retries      int                  `json:"token_retries"`
	Latency      map[string][]float64 `json:"latency_ms"`
}

// BenchmarkPaper publishes the experiments of `warpsql bench`.
func BenchmarkPaper(b *testing.B) {
	output, err := exec.Command(harness.Binary(b), "bench", "--json", "--duration", (*duration / 2).String()).Output()
	check(b, err)
	var e experiments
	check(b, json.Unmarshal(output, &e))

	publishTrials(b, "key-value TPC-C", "System", e.TPCC)
	publishTrials(b, "tokens", "Rule", e.Tokens)
	var scale []row
	for _, load := range e.Scale {
		scale = append(scale, row{fmt.Sprint(load.Nodes), fmt.Sprintf("%.3f", load.Messages), fmt.Sprintf("%.3f", load.Syncs), tenths(load.Bytes)})
	}
	table{"scale", "| Nodes | Messages | Syncs | Bytes |\n|--:|--:|--:|--:|\n"}.replace(b, scale)

	latency := lines(b, "Latency of a new order, ms", "Percentile", e.TPCC, func(t trial) (name string, points plotter.XYs) {
		for percentile, latency := range t.Latency["new order"] {
			if percentile > 0 && percentile < 100 {
				points = append(points, plotter.XY{X: latency, Y: float64(percentile)})
			}
		}
		return fmt.Sprintf("%s, %g ms links", t.System, t.Delay), points
	})
	latency.X.Scale, latency.X.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
	publishPlot(b, "latency", latency, 4*vg.Inch)
	publishPlot(b, "writes", lines(b, "Writes, %", "Operations/s", e.Ratio, func(t trial) (string, plotter.XYs) {
		return t.System, plotter.XYs{{X: float64(t.WritePercent), Y: t.Operations}}
	}), 3*vg.Inch)
	publishPlot(b, "size", lines(b, "Objects in a transaction", "Operations/s", e.Size, func(t trial) (string, plotter.XYs) {
		return t.System, plotter.XYs{{X: float64(t.Objects), Y: t.Operations}}
	}), 3*vg.Inch)
}

// publishTrials compares each trial with the first that had the same link delay.
func publishTrials(b *testing.B, name, subject string, trials []trial) {
	var rows []row
	for _, t := range trials {
		first := trials[slices.IndexFunc(trials, func(other trial) bool { return other.Delay == t.Delay })]
		rows = append(rows, row{t.System, fmt.Sprintf("%g ms", t.Delay), grouped(t.Transactions),
			fmt.Sprintf("%.2fx", first.Transactions/t.Transactions), tenths(t.Aborted) + "%", fmt.Sprint(t.Retries)})
	}
	table{name, "| " + subject + " | Link delay | Transactions/s | The first's rate over this | Aborted | Token retries |\n" +
		"|---|--:|--:|--:|--:|--:|\n"}.replace(b, rows)
}

// logTicks marks a logarithmic axis, with labels at 1, 2 and 5 times each power of ten.
func logTicks(low, high float64) []plot.Tick {
	var ticks []plot.Tick
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1.0; digit < 10; digit++ {
			tick := plot.Tick{Value: digit * math.Pow10(exponent)}
			if digit == 1 || digit == 2 || digit == 5 {
				tick.Label = fmt.Sprintf("%.*f", max(0, -exponent), tick.Value)
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// lines draws a line for each name that the trials give their points.
func lines(b *testing.B, x, y string, trials []trial, points func(trial) (string, plotter.XYs)) *plot.Plot {
	var names []string
	series := map[string]plotter.XYs{}
	for _, t := range trials {
		name, more := points(t)
		if series[name] == nil {
			names = append(names, name)
		}
		series[name] = append(series[name], more...)
	}
	chart := newChart(x, y)
	for i, name := range names {
		chart.Legend.Add(name, addLine(b, chart, series[name], i))
	}
	return chart
}
