package bench

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
)

var docs = flag.String("docs", "", "rewrite the tables and plots of performance.md in this `folder`")

// table is a table of the page, which lies between <!-- name --> and <!-- end -->.
type table struct {
	name string
	// header is the table's first two lines.
	header string
}

// row is the cells of one line of a table. The first says what was measured.
type row []string

func (r row) String() string { return "| " + strings.Join(r, " | ") + " |\n" }

// update prints a row, and puts it in place of the one with the same first cell,
// or else at the end. It returns all the table's rows.
func (t table) update(b *testing.B, changed row) []row {
	fmt.Print(changed)
	return t.rewrite(b, func(rows []row) []row {
		if i := slices.IndexFunc(rows, func(r row) bool { return r[0] == changed[0] }); i >= 0 {
			return slices.Replace(rows, i, i+1, changed)
		}
		return append(rows, changed)
	})
}

// replace prints rows, and makes them the whole table.
func (t table) replace(b *testing.B, rows []row) {
	fmt.Print("\n", t.text(rows))
	t.rewrite(b, func([]row) []row { return rows })
}

func (t table) text(rows []row) string {
	text := t.header
	for _, r := range rows {
		text += r.String()
	}
	return text
}

func (t table) rewrite(b *testing.B, change func([]row) []row) []row {
	b.ReportMetric(0, "ns/op") // The tables are the result, and the benchmark's own time means nothing.
	if *docs == "" {
		return change(nil)
	}
	path, start, end := filepath.Join(*docs, "performance.md"), "<!-- "+t.name+" -->\n", "<!-- end -->"
	page, err := os.ReadFile(path)
	check(b, err)
	before, rest, _ := strings.Cut(string(page), start)
	old, after, found := strings.Cut(rest, end)
	if !found {
		b.Fatalf("%s has no place marked for the table %q", path, t.name)
	}
	var rows []row
	if body, sameColumns := strings.CutPrefix(old, t.header); sameColumns {
		for line := range strings.Lines(body) {
			rows = append(rows, strings.Split(strings.Trim(line, "| \n"), " | "))
		}
	}
	rows = change(rows)
	check(b, os.WriteFile(path, []byte(before+start+t.text(rows)+end+after), 0o644))
	return rows
}

// verdict is the cell that gives a target.
func verdict(target string, met bool) string {
	if met {
		return target + ", met"
	}
	return target + ", **missed**"
}

// grouped rounds to a whole number, with commas between the thousands.
func grouped(value float64) string {
	digits := fmt.Sprintf("%.0f", value)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func tenths(value float64) string { return fmt.Sprintf("%.1f", value) }

func hundredths(value float64) string { return fmt.Sprintf("%.2f", value) }

func milliseconds(seconds float64) string {
	if seconds >= 0.1 {
		return grouped(1000*seconds) + " ms"
	}
	return tenths(1000*seconds) + " ms"
}

func megabytes(bytes float64) string { return grouped(bytes/1e6) + " MB" }

// newChart returns an empty chart whose vertical axis starts at zero.
func newChart(x, y string) *plot.Plot {
	chart := plot.New()
	chart.X.Label.Text, chart.Y.Label.Text, chart.Y.Min = x, y, 0
	chart.Add(plotter.NewGrid())
	return chart
}

func addLine(b *testing.B, chart *plot.Plot, points plotter.XYs, colour int) *plotter.Line {
	line, err := plotter.NewLine(points)
	check(b, err)
	line.Color, line.Width = plotutil.DarkColors[colour%len(plotutil.DarkColors)], vg.Points(1.5)
	chart.Add(line)
	return line
}

func publishPlot(b *testing.B, name string, chart *plot.Plot, height vg.Length) {
	if *docs == "" {
		return
	}
	drawing, err := chart.WriterTo(8*vg.Inch, height, "svg")
	check(b, err)
	var svg strings.Builder
	_, err = drawing.WriteTo(&svg)
	check(b, err)
	// Few readers have the font that the labels were measured in, and a wider one would run into the plot.
	const measured, asWide = "Liberation Serif", ",Times New Roman,Times,serif"
	text := strings.ReplaceAll(svg.String(), measured, measured+asWide)
	check(b, os.WriteFile(filepath.Join(*docs, "plots", name+".svg"), []byte(text), 0o644))
}
