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
	columns := n.Output()
	branch := func(input *path) plan.Branch {
		return plan.Branch{Input: input.node, Values: mapAll(columns, func(column *plan.Column) plan.Expr { return column })}
	}
	for _, alternative := range alternatives {
		p.effort++
		next := p.indexScan(n, slices.Concat(conditionsOf(alternative), others), goal{})
		if union != nil {
			node := &plan.SetOperation{Kind: plan.Union, All: true, Left: branch(union), Right: branch(next), Columns: columns}
			next = &path{node: node, rows: union.rows + next.rows, startup: union.startup, total: union.total + next.total}
		}
		union = next
		others = append(others, conditionOf(&plan.Compare{Op: plan.IsDistinct, Left: alternative, Right: boolean(true)}))
	}
	return union
}
