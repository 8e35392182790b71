package bench

import (
	"flag"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var docs = flag.String("docs", "", "rewrite the tables and plots of performance.md in this `folder`")

// BenchmarkPeers makes the comparisons, and publishes those that -bench selects.
func BenchmarkPeers(b *testing.B) {
	b.Run("EmbeddedTPCC", compareEmbeddedTPCC)
	b.Run("ServedTPCC", compareServedTPCC)
	b.Run("Pgbench", comparePgbench)
	b.Run("EmbeddedAccounts", compareEmbeddedAccounts)
	b.Run("Bulk", compareBulk)
	if len(results) == 0 {
		b.Skip("nothing has been compared")
	}
	publishTable(b, "peers", table())
	publishPlot(b, "ratios", plotRatios(b), vg.Length(len(results)+2)*vg.Inch/2.4)
}

func table() string {
	text := "| Work | Unit | WarpSQL | Beside | Its rate | Ratio | Target |\n|---|---|--:|---|--:|--:|---|\n"
	for _, r := range results {
		verdict := "met"
		if r.ratio() < r.target {
			verdict = "**missed**"
		}
		text += fmt.Sprintf("| %s | %s | %s | %s | %s | %.2fx | %gx, %s |\n",
			r.work, r.unit, r.ours.spread(), r.peer.name, r.peer.spread(), r.ratio(), r.target, verdict)
	}
	return text
}

// spread gives the median, and how far the farthest measurement was from it.
func (r rates) spread() string {
	farthest := max(r.median()-slices.Min(r.samples), slices.Max(r.samples)-r.median())
	return fmt.Sprintf("%s ±%.0f%%", grouped(r.median()), 100*farthest/r.median())
}

func grouped(rate float64) string {
	digits := fmt.Sprintf("%.0f", rate)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// publishTable prints a table, and puts it between its marks in the page.
func publishTable(b *testing.B, name, table string) {
	if fmt.Print("\n", table); *docs == "" {
		return
	}
	path, start, end := filepath.Join(*docs, "performance.md"), "<!-- "+name+" -->\n", "<!-- end -->"
	page, err := os.ReadFile(path)
	check(b, err)
	before, rest, _ := strings.Cut(string(page), start)
	_, after, found := strings.Cut(rest, end)
	if !found {
		b.Fatalf("%s has no place marked for the table %q", path, name)
	}
	check(b, os.WriteFile(path, []byte(before+start+table+end+after), 0o644))
}

func publishPlot(b *testing.B, name string, chart *plot.Plot, height vg.Length) {
	if *docs != "" {
		check(b, chart.Save(8*vg.Inch, height, filepath.Join(*docs, "plots", name+".svg")))
	}
}

func plotRatios(b *testing.B) *plot.Plot {
	var names []string
	var ratios plotter.Values
	var targets plotter.XYs
	for _, r := range slices.Backward(results) {
		targets = append(targets, plotter.XY{X: r.target, Y: float64(len(names))})
		names, ratios = append(names, r.work+"\nbeside "+r.peer.name), append(ratios, r.ratio())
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
