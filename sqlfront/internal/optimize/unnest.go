package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// unnestSubqueries turns EXISTS, NOT EXISTS and IN among a filter's conjuncts
// into joins, so that they are ordered and given a method like any other.
func unnestSubqueries(statement *plan.Statement) {
	transform(&statement.Root, func(n plan.Node) plan.Node {
		filter, ok := n.(*plan.Filter)
		if !ok || !hasSubquery(filter.Condition) {
			return n
		}
		input, columns := filter.Input, plan.SetOf(filter.Input.Output()...)
		var kept []plan.Expr
		for i, conjunct := range plan.Conjuncts(filter.Condition) {
			if i-len(kept) == maxRelations {
				kept = append(kept, conjunct)
			} else if join := unnest(conjunct, input, columns); join != nil {
				input = join
			} else {
				kept = append(kept, conjunct)
			}
		}
		return filtered(input, kept)
	})
}

// unnest returns the join that filters input as the conjunct does, or nil.
func unnest(conjunct plan.Expr, input plan.Node, columns plan.ColumnSet) *plan.Join {
	kind := plan.SemiJoin
	if not, ok := conjunct.(*plan.Not); ok {
		kind, conjunct = plan.AntiJoin, not.Arg
	}
	subquery, ok := conjunct.(*plan.Subquery)
	if !ok || isVolatile(subquery) || !plan.ColumnsOf(subquery).Intersects(columns) {
		return nil
	}
	// NOT IN is no anti join, as a NULL on either side must fail it.
	if subquery.Kind != plan.ExistsSubquery && (subquery.Kind != plan.AnySubquery || kind == plan.AntiJoin) {
		return nil
	}
	right, on := subquery.Input, plan.Conjuncts(subquery.Value)
	if subquery.Kind == plan.ExistsSubquery {
		right = existenceOf(right)
	}
	right = liftCorrelated(right, columns, &on)
	if kind == plan.SemiJoin && !plan.OuterColumns(right).Intersects(columns) {
		// Without its duplicates, the subquery may also be the side that drives the join.
		if keys := equalityKeys(on, right); keys != nil {
			kind, right = plan.InnerJoin, &plan.Distinct{Input: right, On: keys}
		}
	}
	return &plan.Join{Kind: kind, Left: input, Right: right, On: plan.Conjoin(on)}
}

// existenceOf strips the nodes that do not change whether there is a row.
func existenceOf(n plan.Node) plan.Node {
	switch n := n.(type) {
	case *plan.Project, *plan.Sort, *plan.Distinct:
		return existenceOf(*n.Inputs()[0])
	case *plan.Limit:
		if count, ok := n.Count.(*plan.Const); ok && count.Value.Int() > 0 && n.Offset == nil {
			return existenceOf(n.Input)
		}
	}
	return n
}

// liftCorrelated moves the conditions that read outer columns from the top of n into lifted.
func liftCorrelated(n plan.Node, outer plan.ColumnSet, lifted *[]plan.Expr) plan.Node {
	lift := func(condition plan.Expr) []plan.Expr {
		correlated, own := partition(plan.Conjuncts(condition), func(e plan.Expr) bool { return plan.ColumnsOf(e).Intersects(outer) })
		*lifted = append(*lifted, correlated...)
		return own
	}
	switch n := n.(type) {
	case *plan.Filter:
		return filtered(liftCorrelated(n.Input, outer, lifted), lift(n.Condition))
	case *plan.Sort:
		return liftCorrelated(n.Input, outer, lifted)
	case *plan.Project:
		n.Input = liftCorrelated(n.Input, outer, lifted)
	case *plan.Join:
		if n.Kind == plan.InnerJoin {
			n.On, n.Right = plan.Conjoin(lift(n.On)), liftCorrelated(n.Right, outer, lifted)
		}
		if n.Kind != plan.RightJoin && n.Kind != plan.FullJoin {
			n.Left = liftCorrelated(n.Left, outer, lifted)
		}
	}
	return n
}

// equalityKeys returns n's side of each condition, if all are equalities that have one.
func equalityKeys(conditions []plan.Expr, n plan.Node) (keys []plan.Expr) {
	columns := plan.SetOf(n.Output()...)
	for _, condition := range conditions {
		outer, inner, ok := plan.SplitEquality(condition, columns)
		if !ok || !comparesLike(inner, outer) {
			return nil
		}
		keys = append(keys, inner)
	}
	if slices.ContainsFunc(keys, hasSubquery) {
		return nil
	}
	return keys
}

// hashCorrelatedFilters serves a correlated equality that no index does from a
// hash table, which lasts from one outer row to the next.
func hashCorrelatedFilters(statement *plan.Statement) {
	transform(&statement.Root, func(n plan.Node) plan.Node {
		filter, ok := n.(*plan.Filter)
		if !ok || filter.Gate {
			return n
		}
		columns := plan.SetOf(filter.Input.Output()...)
		if plan.ColumnsOf(filter.Condition).SubsetOf(columns) || !plan.OuterColumns(filter.Input).Empty() || plan.IsVolatile(filter) {
			return n
		}
		local, correlated := partition(plan.Conjuncts(filter.Condition), func(e plan.Expr) bool {
			return plan.ColumnsOf(e).SubsetOf(columns)
		})
		join := hashJoin(plan.InnerJoin, plan.SingleRow(), filtered(filter.Input, local), correlated, columns)
		if len(join.RightKeys) == 0 {
			return n
		}
		return join
	})
}

// hashJoin takes its keys from the conditions, given the columns of its right side.
func hashJoin(kind plan.JoinKind, left, right plan.Node, conditions []plan.Expr, columns plan.ColumnSet) *plan.Join {
	join := &plan.Join{Kind: kind, Method: plan.HashJoin, Left: left, Right: right}
	var rest []plan.Expr
	for _, condition := range conditions {
		if outer, inner, ok := plan.SplitEquality(condition, columns); ok && !isVolatile(condition) {
			join.LeftKeys, join.RightKeys = append(join.LeftKeys, outer), append(join.RightKeys, inner)
		} else {
			rest = append(rest, condition)
		}
	}
	join.On = plan.Conjoin(rest)
	return join
}
