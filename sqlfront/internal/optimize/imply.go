package optimize

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// impliedConditions returns weaker conditions that an index can serve, for
// those that it cannot. The originals must still be tested.
func impliedConditions(conditions []condition, columns plan.ColumnSet) (implied []condition) {
	for _, c := range conditions {
		if c.hasSubquery {
			continue
		}
		switch e := c.expr.(type) {
		case *plan.RowCompare:
			op := plan.GreaterOrEqual
			if e.Op == plan.Less || e.Op == plan.LessOrEqual {
				op = plan.LessOrEqual
			}
			implied = append(implied, conditionOf(&plan.Compare{Op: op, Left: unwiden(e.Left[0]), Right: unwiden(e.Right[0])}))
		case *plan.Compare:
			implied = append(implied, rangeOfTimes(e, columns)...)
		case *plan.Or:
			implied = append(implied, listsOfAlternatives(e, columns)...)
		case *plan.Call:
			implied = append(implied, rangeOfPattern(e)...)
		}
	}
	return implied
}

// listsOfAlternatives turns (a = 1 AND …) OR (a = 2 AND …) into a IN (1, 2).
func listsOfAlternatives(or *plan.Or, columns plan.ColumnSet) (implied []condition) {
	branches := mapAll(or.Args, conditionsOf)
	var tried plan.ColumnSet
	plan.Inspect(or.Args[0], func(e plan.Expr) bool {
		if column, ok := e.(*plan.Column); ok && columns.Has(column) && !tried.Has(column) {
			tried.Add(column)
			if list := valuesInAll(column, branches, columns); list != nil {
				implied = append(implied, conditionOf(&plan.In{Arg: column, List: list}))
			}
		}
		return true
	})
	return implied
}

func valuesInAll(column *plan.Column, branches [][]condition, columns plan.ColumnSet) (list []plan.Expr) {
	for _, branch := range branches {
		match, i := bestKeyMatch(column, branch, columns)
		if i < 0 || match.MatchNull || match.Array != nil {
			return nil
		}
		list = append(list, match.Values...)
	}
	return list
}

// implies reports whether required is true wherever given is. It may miss cases.
func implies(given, required plan.Expr) bool {
	if equivalent(given, required) {
		return true
	}
	if in, ok := given.(*plan.In); ok {
		return !slices.ContainsFunc(in.List, func(value plan.Expr) bool {
			return !implies(&plan.Compare{Op: plan.Equal, Left: in.Arg, Right: value}, required)
		})
	}
	switch required := required.(type) {
	case *plan.Or:
		return slices.ContainsFunc(required.Args, func(e plan.Expr) bool { return implies(given, e) })
	case *plan.In:
		return slices.ContainsFunc(required.List, func(value plan.Expr) bool {
			return implies(given, &plan.Compare{Op: plan.Equal, Left: required.Arg, Right: value})
		})
	case *plan.IsNull:
		column, ok := required.Arg.(*plan.Column)
		return ok && required.Negated && column.Type.Family != types.FamilyRow && rejectsNulls(given, plan.SetOf(column))
	case *plan.Compare:
		narrower, ok := given.(*plan.Compare)
		return ok && comparisonImplies(narrower, required)
	}
	return false
}

// comparisonImplies handles two comparisons of one expression with constants.
func comparisonImplies(given, required *plan.Compare) bool {
	a, aConstant := given.Right.(*plan.Const)
	b, bConstant := required.Right.(*plan.Const)
	if !aConstant || !bConstant || a.Value.IsNull() || b.Value.IsNull() || given.Op >= plan.IsDistinct ||
		!equivalent(given.Left, required.Left) || !comparesLike(given.Left, a, b) {
		return false
	}
	// A value that sorts on some side of a is on that side of b too, unless b lies that way.
	order := given.Left.ResultType().Compare(a.Value, b.Value)
	for _, side := range []int{-1, 0, 1} {
		switch {
		case !given.Op.Holds(side):
		case side == 0 && required.Op.Holds(order):
		case side != 0 && side*order >= 0 && required.Op.Holds(side):
		default:
			return false
		}
	}
	return true
}
