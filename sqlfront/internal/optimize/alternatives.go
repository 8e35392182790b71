package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// maxAlternatives bounds the branches of an OR that are each given a scan.
const maxAlternatives = 16

// scan reads a table through its best index, or where that is cheaper, through
// one for each branch of an OR.
func (p *planner) scan(n *plan.Scan, conditions []condition, g goal) *path {
	best := p.indexScan(n, conditions, g)
	if len(g.order) > 0 || best.single || slices.ContainsFunc(conditions, func(c condition) bool { return c.hasSubquery }) {
		return best
	}
	for i, c := range conditions {
		if or, ok := c.expr.(*plan.Or); ok && len(or.Args) <= maxAlternatives && p.effort <= maxEffort {
			others := slices.Delete(slices.Clone(conditions), i, i+1)
			if union := p.scanAlternatives(n, or.Args, others); union.total < minIndexGain*best.total {
				best = union
			}
		}
	}
	return best
}

// scanAlternatives concatenates scans that fill the same columns. Each leaves
// out the rows that an earlier one has yielded.
func (p *planner) scanAlternatives(n *plan.Scan, alternatives []plan.Expr, others []condition) (union *path) {
	for _, alternative := range alternatives {
		p.effort++
		union = concatenated(union, p.indexScan(n, slices.Concat(conditionsOf(alternative), others), goal{}))
		others = append(others, conditionOf(&plan.Compare{Op: plan.IsDistinct, Left: alternative, Right: boolean(true)}))
	}
	return union
}

// concatenated returns the rows of first, which may be nil, and then those of second, which fills the same columns.
func concatenated(first, second *path) *path {
	if first == nil {
		return second
	}
	columns := second.node.Output()
	branch := func(input *path) plan.Branch {
		return plan.Branch{Input: input.node, Values: plan.ColumnExprs(columns)}
	}
	union := &plan.SetOperation{Kind: plan.Union, All: true, Left: branch(first), Right: branch(second), Columns: columns}
	return &path{node: union, rows: first.rows + second.rows, startup: first.startup, total: first.total + second.total}
}
