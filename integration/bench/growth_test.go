package bench

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var growthRows = flag.Int("rows", 200_000, "the rows of BenchmarkGrowth's smaller table")

const (
	growthFactor = 10
	growthTarget = 12

	// growthWorkMemory is small enough for most of the smaller table to spill too.
	growthWorkMemory = "1MB"
)

// growthStep is some work whose time should grow as its table does.
type growthStep struct {
	name   string
	spills bool
	// run returns the bytes that went to temporary files.
	run func(c client, data string) (spilled float64)
}

// growthSteps run in this order, so that the queries have no index.
var growthSteps = []growthStep{
	{"COPY", false, func(c client, data string) float64 {
		c.copyAccounts(data)
		return 0
	}},
	{"Sort", true, func(c client, _ string) float64 {
		return c.spill("Sort", "SELECT sum(length(owner)) FROM (SELECT owner FROM account ORDER BY owner OFFSET 1) AS sorted")
	}},
	{"Hash join", true, func(c client, _ string) float64 {
		return c.spill("Hash Join", "SELECT sum(a.balance + b.balance) FROM account a JOIN account b ON a.owner = 'owner ' || b.id")
	}},
	{"CREATE INDEX", false, func(c client, _ string) float64 {
		c.run("CREATE INDEX ON account (owner)")
		return 0
	}},
}

// spill runs a query that must have the given step, and returns the bytes that it spilled.
func (c client) spill(step, query string) (spilled float64) {
	plan := c.run("EXPLAIN (ANALYZE, TIMING OFF) " + query)
	if !strings.Contains(plan, step) {
		c.b.Fatalf("want a %s, but the plan is:\n%s", step, plan)
	}
	if _, rest, found := strings.Cut(plan, "Temporary Bytes: "); found {
		_, err := fmt.Sscan(rest, &spilled)
		check(c.b, err)
	}
	return spilled
}

// growthSize is the measurements of each step at one size.
type growthSize struct {
	data    string
	times   []samples
	spilled []float64
}

func newGrowthSize(rows int) *growthSize {
	return &growthSize{accountsText(rows), make([]samples, len(growthSteps)), make([]float64, len(growthSteps))}
}

// measure takes each step once, on a new server.
func (s *growthSize) measure(b *testing.B) {
	dir := b.TempDir()
	server := harness.Serve(b, dir)
	c := connect(b, server)
	c.run("SET work_mem = '" + growthWorkMemory + "'; " + createAccounts)
	for i, step := range growthSteps {
		s.times[i] = append(s.times[i], seconds(func() { s.spilled[i] = step.run(c, s.data) }))
	}
	check(b, c.connection.Close(b.Context()))
	server.Process.Stop(b)
	check(b, os.RemoveAll(dir))
}

// BenchmarkGrowth times bulk work on a table, and on one with ten times the rows.
func BenchmarkGrowth(b *testing.B) {
	small, large := newGrowthSize(*growthRows), newGrowthSize(growthFactor**growthRows)
	for range *repeats {
		small.measure(b)
		large.measure(b)
	}
	var rows []row
	for i, step := range growthSteps {
		spilled := ""
		if step.spills {
			if large.spilled[i] == 0 {
				b.Fatalf("%s did not spill; give more -rows", step.name)
			}
			spilled = megabytes(small.spilled[i]) + "; " + megabytes(large.spilled[i])
		}
		ratio := large.times[i].median() / small.times[i].median()
		rows = append(rows, row{step.name, small.times[i].spread(milliseconds), large.times[i].spread(milliseconds), spilled,
			tenths(ratio) + "x", verdict(fmt.Sprintf("%dx", growthTarget), ratio <= growthTarget)})
	}
	header := fmt.Sprintf("| Work | %s rows | %s rows | Spilled past a `work_mem` of %s | Ratio | At most |\n|---|--:|--:|--:|--:|---|\n",
		grouped(float64(*growthRows)), grouped(float64(growthFactor**growthRows)), growthWorkMemory)
	table{"growth", header}.replace(b, rows)
}
