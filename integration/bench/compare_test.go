package bench

import (
	"cmp"
	"flag"
	"fmt"
	"image/color"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	duration = flag.Duration("duration", 10*time.Second, "how long each measurement lasts")
	repeats  = flag.Int("repeats", 3, "how often each measurement is taken")
	warmUps  = flag.Int("warm-ups", 1, "how many measurements of each contender come first and do not count, as its caches are cold")
)

var peersTable = table{"peers", "| Work | Unit | WarpSQL | Beside | Its rate | Ratio | Target |\n|---|---|--:|---|--:|--:|---|\n"}

// BenchmarkPeers measures WarpSQL beside SQLite and PostgreSQL.
func BenchmarkPeers(b *testing.B) {
	b.Run("EmbeddedTPCC", compareEmbeddedTPCC)
	b.Run("ServedTPCC", compareServedTPCC)
	b.Run("ClusteredTPCC", compareClusteredTPCC)
	b.Run("Pgbench", comparePgbench)
	b.Run("EmbeddedAccounts", compareEmbeddedAccounts)
	b.Run("Bulk", compareBulk)
}

// contender is one system, set up for some work. measure returns its rate.
type contender struct {
	name    string
	measure func() float64
}

// samples are the measurements of one thing.
type samples []float64

func (s samples) median() float64 { return slices.Sorted(slices.Values(s))[len(s)/2] }

// spread gives the median, and how far the farthest measurement was from it.
func (s samples) spread(format func(float64) string) string {
	farthest := max(s.median()-slices.Min(s), slices.Max(s)-s.median())
	return fmt.Sprintf("%s ±%.0f%%", format(s.median()), 100*farthest/s.median())
}

// rates are a contender's measurements.
type rates struct {
	name string
	samples
}

func warmUp(contenders ...contender) {
	for range *warmUps {
		for _, c := range contenders {
			c.measure()
		}
	}
}

// measure takes the contenders in turn, so that a drift of the machine falls on all alike.
func measure(contenders ...contender) []rates {
	warmUp(contenders...)
	measured := make([]rates, len(contenders))
	for range *repeats {
		for i, c := range contenders {
			measured[i] = rates{c.name, append(measured[i].samples, c.measure())}
		}
	}
	return measured
}

// compare publishes our rate, which comes first, beside the fastest of the others.
func compare(b *testing.B, work, unit string, target float64, measured ...rates) {
	for _, r := range measured {
		fmt.Printf("%s: %s: %.0f %s\n", work, r.name, r.samples, unit)
	}
	ours := measured[0]
	peer := slices.MaxFunc(measured[1:], func(x, y rates) int { return cmp.Compare(x.median(), y.median()) })
	ratio := ours.median() / peer.median()
	rows := peersTable.update(b, row{work, unit, ours.spread(grouped), peer.name, peer.spread(grouped),
		fmt.Sprintf("%.2fx", ratio), verdict(fmt.Sprintf("%gx", target), ratio >= target)})
	publishPlot(b, "ratios", plotRatios(b, rows), vg.Length(len(rows)+2)*vg.Inch/2.4)
}

// plotRatios draws the rows of peersTable.
func plotRatios(b *testing.B, rows []row) *plot.Plot {
	var names []string
	var ratios plotter.Values
	var targets plotter.XYs
	for _, r := range slices.Backward(rows) {
		work, peer := r[0], r[3]
		var ratio, target float64
		_, err := fmt.Sscanf(r[5]+" "+r[6], "%fx %fx", &ratio, &target)
		check(b, err)
		targets = append(targets, plotter.XY{X: target, Y: float64(len(names))})
		names, ratios = append(names, work+"\nbeside "+peer), append(ratios, ratio)
	}
	bars, err := plotter.NewBarChart(ratios, vg.Points(14))
	check(b, err)
	bars.Horizontal, bars.Color, bars.LineStyle.Width = true, color.RGBA{R: 0x5b, G: 0x8f, B: 0xc7, A: 0xff}, 0
	marks, err := plotter.NewScatter(targets)
	check(b, err)
	marks.Shape = draw.CircleGlyph{}

	chart := plot.New()
	chart.Add(plotter.NewGrid(), bars, marks)
	chart.NominalY(names...)
	chart.X.Label.Text = "WarpSQL's rate over its peer's; the dot is the target"
	return chart
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
