package bench

import (
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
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

func BenchmarkPaper(b *testing.B) {
	output, err := exec.Command(harness.Binary(b), "bench", "--json", "--duration", (*duration / 2).String()).Output()
	check(b, err)
	var e experiments
	check(b, json.Unmarshal(output, &e))

	publishTable(b, "key-value TPC-C", trialTable("System", e.TPCC))
	publishTable(b, "tokens", trialTable("Rule", e.Tokens))
	scale := "| Nodes | Messages | Syncs | Bytes |\n|--:|--:|--:|--:|\n"
	for _, load := range e.Scale {
		scale += fmt.Sprintf("| %d | %.3f | %.3f | %.1f |\n", load.Nodes, load.Messages, load.Syncs, load.Bytes)
	}
	publishTable(b, "scale", scale)

	latency := lines(b, "Latency of a new order, ms", "Percentile", e.TPCC, func(t trial) (name string, points plotter.XYs) {
		for percentile, milliseconds := range t.Latency["new order"][1:100] {
			points = append(points, plotter.XY{X: milliseconds, Y: float64(percentile + 1)})
		}
		return fmt.Sprintf("%s, %g ms links", t.System, t.Delay), points
	})
	latency.X.Scale, latency.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	publishPlot(b, "latency", latency, 4*vg.Inch)
	publishPlot(b, "writes", lines(b, "Writes, %", "Operations/s", e.Ratio, func(t trial) (string, plotter.XYs) {
		return t.System, plotter.XYs{{X: float64(t.WritePercent), Y: t.Operations}}
	}), 3*vg.Inch)
	publishPlot(b, "size", lines(b, "Objects in a transaction", "Operations/s", e.Size, func(t trial) (string, plotter.XYs) {
		return t.System, plotter.XYs{{X: float64(t.Objects), Y: t.Operations}}
	}), 3*vg.Inch)
}

// trialTable compares each trial with the first that had the same link delay.
func trialTable(subject string, trials []trial) string {
	text := "| " + subject + " | Link delay | Transactions/s | The first's rate over this | Aborted | Token retries |\n" +
		"|---|--:|--:|--:|--:|--:|\n"
	for _, t := range trials {
		first := trials[slices.IndexFunc(trials, func(other trial) bool { return other.Delay == t.Delay })]
		text += fmt.Sprintf("| %s | %g ms | %s | %.2fx | %.1f%% | %d |\n",
			t.System, t.Delay, grouped(t.Transactions), first.Transactions/t.Transactions, t.Aborted, t.Retries)
	}
	return text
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
	chart := plot.New()
	chart.X.Label.Text, chart.Y.Label.Text, chart.Y.Min = x, y, 0
	for i, name := range names {
		line, err := plotter.NewLine(series[name])
		check(b, err)
		line.Color, line.Width = plotutil.DarkColors[i%len(plotutil.DarkColors)], vg.Points(1.5)
		chart.Add(line)
		chart.Legend.Add(name, line)
	}
	return chart
}
