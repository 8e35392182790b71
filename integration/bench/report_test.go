package bench

import (
	"errors"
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

var docs = flag.String("docs", "", "rewrite the table and the plot of performance.md in this `folder`")

const tableStart, tableEnd = "<!-- make bench: start -->\n", "<!-- make bench: end -->"

func TestMain(m *testing.M) {
	code := m.Run()
	if len(results) > 0 {
		fmt.Print(table())
	}
	if code == 0 && *docs != "" && len(results) > 0 {
		if err := errors.Join(rewriteTable(filepath.Join(*docs, "performance.md")), plotRatios(filepath.Join(*docs, "ratios.svg"))); err != nil {
			fmt.Fprintln(os.Stderr, err)
			code = 1
		}
	}
	os.Exit(code)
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
	digits := fmt.Sprintf("%.0f", r.median())
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return fmt.Sprintf("%s ±%.0f%%", digits, 100*farthest/r.median())
}

func rewriteTable(path string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(page), tableStart)
	_, after, found := strings.Cut(rest, tableEnd)
	if !found {
		return fmt.Errorf("%s has no place marked for the table", path)
	}
	return os.WriteFile(path, []byte(before+tableStart+table()+tableEnd+after), 0o644)
}

func plotRatios(path string) error {
	var names []string
	var ratios plotter.Values
	var targets plotter.XYs
	for _, r := range slices.Backward(results) {
		targets = append(targets, plotter.XY{X: r.target, Y: float64(len(names))})
		names, ratios = append(names, r.work+"\nbeside "+r.peer.name), append(ratios, r.ratio())
	}
	bars, err := plotter.NewBarChart(ratios, vg.Points(14))
	if err != nil {
		return err
	}
	bars.Horizontal, bars.Color, bars.LineStyle.Width = true, color.RGBA{R: 0x5b, G: 0x8f, B: 0xc7, A: 0xff}, 0
	marks, err := plotter.NewScatter(targets)
	if err != nil {
		return err
	}
	marks.Shape = draw.CircleGlyph{}

	chart := plot.New()
	chart.Add(plotter.NewGrid(), bars, marks)
	chart.NominalY(names...)
	chart.X.Label.Text = "WarpSQL's rate over its peer's; the dot is the target"
	return chart.Save(9*vg.Inch, vg.Length(len(names)+2)*vg.Inch/2.4, path)
}
