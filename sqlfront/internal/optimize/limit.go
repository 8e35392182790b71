package optimize

import (
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// rowCount estimates a LIMIT or an OFFSET. It is 0 for none.
func rowCount(e plan.Expr) float64 {
	switch e := e.(type) {
	case nil:
		return 0
	case *plan.Const:
		return float64(max(e.Value.Int(), 0))
	}
	return assumedListSize
}

func (p *planner) limit(n *plan.Limit) *path {
	var g goal
	count := rowCount(n.Count)
	if count > 0 {
		g.rows = count + rowCount(n.Offset)
	}
	input := p.plan(n.Input, nil, g)
	if taken := rowsTaken(n); taken != nil && input.startup > g.rows {
		input = cheaper(p.sortFront(n.Input, taken, g), input, g)
	}
	limited := *n
	limited.Input = input.node
	result := input.under(&limited, 0)
	if count > 0 {
		result.rows, result.total = min(count, input.rows), input.costFor(g)
		result.single = result.single || count == 1 && n.Ties == nil
	}
	return result
}

// rowsTaken returns a limit's count plus its offset, or nil if that cannot be evaluated ahead.
func rowsTaken(n *plan.Limit) plan.Expr {
	_, fixedCount := n.Count.(*plan.Const)
	_, fixedOffset := n.Offset.(*plan.Const)
	switch total := rowCount(n.Count) + rowCount(n.Offset); {
	case rowCount(n.Count) == 0 || isVolatile(n.Count) || hasSubquery(n.Count):
	case n.Offset == nil:
		return n.Count
	case fixedCount && fixedOffset && total < math.MaxInt32:
		return &plan.Const{Value: types.NewInt(int64(total)), Type: types.Int8}
	}
	return nil
}

// sortFront plans a sort, of which only some rows are taken, where an index has the order of its
// first keys. Only so many rows of the index need sorting, with those that tie with the last. It
// returns nil if n is no such sort.
func (p *planner) sortFront(n plan.Node, taken plan.Expr, g goal) *path {
	switch n := n.(type) {
	case *plan.Project:
		if input := p.sortFront(n.Input, taken, g); input != nil {
			return input.under(&plan.Project{Input: input.node, Items: n.Items}, testCost)
		}
	case *plan.Sort:
		for length := len(n.Keys) - 1; length > 0 && p.effort <= maxEffort; length-- {
			input := p.plan(n.Input, nil, goal{order: n.Keys[:length], rows: g.rows})
			if input == nil {
				continue
			}
			ties := plan.KeyExprs(n.Keys[:length])
			front := input.under(&plan.Limit{Input: input.node, Count: taken, Ties: ties}, 0)
			front.rows = min(g.rows+input.rows/max(p.groupCount(ties, input.rows), 1), input.rows)
			front.total = input.costFor(goal{rows: front.rows})
			return front.blocking(&plan.Sort{Input: front.node, Keys: n.Keys}, sortCostPerRow(front.rows))
		}
	}
	return nil
}

// firstRow returns input, planned for one row, under a LIMIT 1.
func firstRow(input *path) *path {
	if input.single {
		return input
	}
	one := &plan.Const{Value: types.NewInt(1), Type: types.Int8}
	first := input.under(&plan.Limit{Input: input.node, Count: one}, 0)
	first.rows, first.total, first.single = min(input.rows, 1), input.costFor(goal{rows: 1}), true
	return first
}
