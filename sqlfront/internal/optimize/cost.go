package optimize

import (
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// Costs are in units of one row read by a scan.
const (
	testCost  = 0.1 // one condition for one row
	storeCost = 1.5 // putting a row in a hash table
	findCost  = 0.5 // looking a key up in one
	sortCost  = 0.2 // one comparison

	// measuredSeekCost is about the true cost of finding one key. assumedSeekCost
	// applies to a table of unknown size, where an index wins whenever there is
	// one: that is a few times slower at worst, where a needless full scan is
	// slower without bound, and conflicts with every writer.
	measuredSeekCost = 8
	assumedSeekCost  = 1.5
)

// Guesses, for want of statistics.
const (
	assumedTableRows = 10_000
	assumedListSize  = 10 // of an array, a LIMIT parameter, or a function's result

	// A table that was small when analyzed may have grown under a cached plan.
	minTableRows    = 100
	minMeasuredRows = 1000

	equalSelectivity   = 0.02
	rangeSelectivity   = 0.3
	boundSelectivity   = 0.1 // one end of a range that somebody made an index for
	defaultSelectivity = 0.5
	groupsPerRow       = 0.1
)

// path is a physical plan with its estimates.
type path struct {
	node plan.Node
	rows float64

	// startup is the part of total that is spent before the first row.
	startup, total float64

	// single is true if there cannot be more than one row.
	single bool

	// guessed is true if the estimates are for a table of unknown size.
	guessed bool
}

// costFor returns the cost of as many rows as the goal wants.
func (p *path) costFor(g goal) float64 {
	if g.rows == 0 || g.rows >= p.rows {
		return p.total
	}
	return p.startup + (p.total-p.startup)*g.rows/p.rows
}

// under returns the path of a node that passes on p's rows, at a cost for each.
func (p *path) under(n plan.Node, costPerRow float64) *path {
	above := *p
	above.node, above.total = n, p.total+p.rows*costPerRow
	return &above
}

// blocking is under for a node that reads all its input first.
func (p *path) blocking(n plan.Node, costPerRow float64) *path {
	above := p.under(n, costPerRow)
	above.startup = above.total
	return above
}

func sortCostPerRow(rows float64) float64 { return sortCost * math.Log2(rows+2) }

// cheaper returns the better of two paths, either of which may be nil. A tie goes to a.
func cheaper(a, b *path, g goal) *path {
	if a == nil || b != nil && b.costFor(g) < a.costFor(g) {
		return b
	}
	return a
}

func tableRows(table *catalog.Table) float64 {
	if table.Statistics == nil {
		return assumedTableRows
	}
	return max(table.Statistics.Rows, minTableRows)
}

func isMeasured(table *catalog.Table) bool {
	return table.Statistics != nil && table.Statistics.Rows >= minMeasuredRows
}

func seekCost(table *catalog.Table) float64 {
	if isMeasured(table) {
		return measuredSeekCost
	}
	return assumedSeekCost
}

// recordStatistics notes how many values each of a scan's columns has, if that is known.
func (p *planner) recordStatistics(scan *plan.Scan) {
	if !isMeasured(scan.Table) {
		return
	}
	for i, column := range scan.Table.Columns {
		if count := scan.Table.Statistics.Distinct[column.ID]; count >= 1 {
			p.distinct[scan.Columns[i]] = count
		}
	}
}

// matchSelectivity estimates the share of rows in which the expressions are equal.
func (p *planner) matchSelectivity(sides ...plan.Expr) float64 {
	count := 0.0
	for _, side := range sides {
		count = max(count, p.distinct[side])
	}
	if count == 0 {
		return equalSelectivity
	}
	return 1 / count
}

// selectivity estimates the share of rows that satisfy a condition.
func (p *planner) selectivity(e plan.Expr) float64 {
	switch e := e.(type) {
	case *plan.Compare:
		switch e.Op {
		case plan.Equal, plan.IsNotDistinct:
			return p.matchSelectivity(e.Left, e.Right)
		case plan.NotEqual, plan.IsDistinct:
			return 1 - equalSelectivity
		}
		return rangeSelectivity
	case *plan.In:
		return min(defaultSelectivity, float64(len(e.List))*p.matchSelectivity(e.Arg))
	case *plan.IsNull:
		if e.Negated {
			return 1 - equalSelectivity
		}
		return rangeSelectivity
	case *plan.Not:
		return max(1-p.selectivity(e.Arg), equalSelectivity)
	case *plan.And:
		share := 1.0
		for _, arg := range e.Args {
			share *= p.selectivity(arg)
		}
		return share
	case *plan.Or:
		missed := 1.0
		for _, arg := range e.Args {
			missed *= 1 - p.selectivity(arg)
		}
		return 1 - missed
	}
	return defaultSelectivity
}

// groupCount estimates the number of distinct values of keys among some rows.
func (p *planner) groupCount(keys []plan.Expr, rows float64) float64 {
	count := 1.0
	for _, key := range keys {
		if p.distinct[key] == 0 {
			return max(rows*groupsPerRow, min(rows, assumedListSize))
		}
		count *= p.distinct[key]
	}
	return min(count, rows)
}
