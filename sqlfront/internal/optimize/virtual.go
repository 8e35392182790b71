package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// virtualScan passes on the equalities that the table can make use of.
func (p *planner) virtualScan(n *plan.VirtualScan, conditions []condition) *path {
	scan, columns := *n, p.output(n)
	all := slices.Concat(conditions, impliedConditions(conditions, columns))
	var matched []int
	rows, spans, served := n.Table.Estimate(nil), 1.0, map[plan.Expr]bool{}
	for position, column := range n.Columns {
		match, i := bestKeyMatch(column, all, columns)
		if i < 0 || match.MatchNull {
			continue
		}
		if fewer := n.Table.Estimate(append(matched, position)); fewer < rows {
			rows, spans, matched, served[all[i].expr] = fewer, matchSize(match), append(matched, position), true
			scan.Matches = append(scan.Matches, plan.ColumnMatch{Column: column, Position: position, KeyMatch: match})
		}
	}
	rows *= spans
	_, residual := partition(conditions, func(c condition) bool { return served[c.expr] })
	return p.filter(&path{node: &scan, rows: rows, startup: rows, total: assumedSeekCost + 2*rows}, residual)
}
