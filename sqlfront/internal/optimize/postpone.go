package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// postponeProjections moves subqueries and volatile functions from below a sort
// to above it, unless the sort needs them. They then run in the result's order,
// and only for the rows that a LIMIT lets through.
func postponeProjections(statement *plan.Statement) {
	transform(&statement.Root, func(n plan.Node) plan.Node {
		sort, ok := n.(*plan.Sort)
		if !ok {
			return n
		}
		project, ok := sort.Input.(*plan.Project)
		if !ok {
			return n
		}
		needed := plan.ColumnsOf(plan.KeyExprs(sort.Keys)...)
		var early, late []plan.Projection
		for _, item := range slices.Backward(project.Items) {
			if !needed.Has(item.Column) && (hasSubquery(item.Expr) || isVolatile(item.Expr)) {
				late = append(late, item)
			} else {
				early, needed = append(early, item), needed.Union(plan.ColumnsOf(item.Expr))
			}
		}
		if late == nil {
			return n
		}
		slices.Reverse(early)
		slices.Reverse(late)
		project.Items = early
		return &plan.Project{Input: sort, Items: late}
	})
}
