package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// condition is one conjunct on its way down the tree.
type condition struct {
	expr    plan.Expr
	columns plan.ColumnSet

	volatile, hasSubquery bool
}

func conditionOf(e plan.Expr) condition {
	return condition{expr: e, columns: plan.ColumnsOf(e), volatile: isVolatile(e), hasSubquery: hasSubquery(e)}
}

// conditionsOf splits an expression, which may be nil, into conditions.
func conditionsOf(e plan.Expr) (conditions []condition) {
	for _, conjunct := range plan.Conjuncts(e) {
		if value, known := truth(conjunct); !known || !value {
			conditions = append(conditions, conditionOf(conjunct))
		}
	}
	return conditions
}

// exprsOf returns the conditions in the order to test them: those with subqueries last.
func exprsOf(conditions []condition) []plan.Expr {
	costly, cheap := partition(conditions, func(c condition) bool { return c.hasSubquery })
	return mapAll(append(cheap, costly...), func(c condition) plan.Expr { return c.expr })
}

// substitute splits conditions into those that can be rewritten, rewritten, and the rest.
func substitute(conditions []condition, s substitution) (rewritten, rest []condition) {
	for _, c := range conditions {
		switch e, ok := s.apply(c.expr); {
		case !ok:
			rest = append(rest, c)
		case e == c.expr:
			rewritten = append(rewritten, c)
		default:
			rewritten = append(rewritten, conditionsOf(e)...)
		}
	}
	return rewritten, rest
}

// within splits conditions by whether, of a node's output, they read only the allowed columns.
func within(conditions []condition, output, allowed plan.ColumnSet) (yes, no []condition) {
	forbidden := output.Minus(allowed)
	return partition(conditions, func(c condition) bool { return !c.columns.Intersects(forbidden) })
}

// plainColumns returns those of the expressions that are columns.
func plainColumns(exprs []plan.Expr) (set plan.ColumnSet) {
	for _, e := range exprs {
		if column, ok := e.(*plan.Column); ok {
			set.Add(column)
		}
	}
	return set
}

// isFixed reports whether the conditions give e one value in all rows with the given columns.
func isFixed(e plan.Expr, conditions []condition, columns plan.ColumnSet) bool {
	if !plan.ColumnsOf(e).Intersects(columns) {
		return !isVolatile(e)
	}
	return slices.ContainsFunc(conditions, func(c condition) bool {
		op, _, ok := comparisonWith(e, c, columns)
		return ok && op == plan.Equal
	})
}

// comparisonWith reads a condition as `key op value`, where value is the same
// in all rows with the given columns, and the order is key's own.
func comparisonWith(key plan.Expr, c condition, columns plan.ColumnSet) (op plan.CompareOp, value plan.Expr, ok bool) {
	compare, ok := c.expr.(*plan.Compare)
	switch {
	case !ok || c.volatile:
		return 0, nil, false
	case equivalent(compare.Left, key):
		op, value = compare.Op, compare.Right
	case equivalent(compare.Right, key):
		op, value = compare.Op.Commuted(), compare.Left
	default:
		return 0, nil, false
	}
	return op, value, comparesLike(key, value) && !plan.ColumnsOf(value).Intersects(columns)
}

// filter returns input with the conditions tested on each row. It is nil if input is.
func (p *planner) filter(input *path, conditions []condition) *path {
	if input == nil || len(conditions) == 0 {
		return input
	}
	cost, share := p.testing(conditions)
	above := input.under(filtered(input.node, exprsOf(conditions)), cost)
	above.rows *= share
	return above
}

// testing returns the cost of testing conditions on a row, and the share of rows that pass.
func (p *planner) testing(conditions []condition) (cost, share float64) {
	share = 1
	for _, c := range conditions {
		cost, share = cost+testCost, share*p.selectivity(c.expr)
		if c.hasSubquery {
			cost += assumedListSize
		}
	}
	return cost, share
}
