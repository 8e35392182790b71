package optimize

import (
	"reflect"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// maxSubstitutedSize bounds an expression that grows as it moves down through projections.
const maxSubstitutedSize = 1000

// isVolatile reports whether two evaluations for one row may differ. An
// uncorrelated subquery is evaluated only once, whatever it does.
func isVolatile(e plan.Expr) (volatile bool) {
	plan.Inspect(e, func(e plan.Expr) bool {
		switch e := e.(type) {
		case *plan.Call:
			volatile = volatile || e.Function.Volatility == builtin.Volatile
		case *plan.Subquery:
			volatile = volatile || plan.IsVolatile(e.Input) && !plan.OuterColumns(e.Input).Empty()
		}
		return !volatile
	})
	return volatile
}

func hasSubquery(e plan.Expr) (found bool) {
	plan.Inspect(e, func(e plan.Expr) bool {
		_, is := e.(*plan.Subquery)
		found = found || is
		return !found
	})
	return found
}

// substitution gives the expression that each of some columns stands for.
type substitution map[*plan.Column]plan.Expr

func substitutionOf(items []plan.Projection) substitution {
	s := make(substitution, len(items))
	for _, item := range items {
		s[item.Column] = item.Expr
	}
	return s
}

// apply returns e in terms of the expressions. It fails if that would repeat a
// volatile function or a subquery, change a subquery, or grow too large.
func (s substitution) apply(e plan.Expr) (result plan.Expr, ok bool) {
	replaced, failed, size := false, false, 0
	var replace func(plan.Expr) plan.Expr
	replace = func(e plan.Expr) plan.Expr {
		if size++; replaced && size > maxSubstitutedSize {
			failed = true
		}
		if failed {
			return e
		}
		switch e := e.(type) {
		case *plan.Column:
			if value := s[e]; value != nil {
				replaced, failed = true, isVolatile(value) || hasSubquery(value)
				return replace(value)
			}
		case *plan.Subquery:
			read := plan.ColumnsOf(e)
			for column := range s {
				failed = failed || read.Has(column)
			}
			return e
		}
		if mapped := plan.MapChildren(e, replace); mapped != e && !failed {
			return simplify(mapped)
		}
		return e
	}
	result = replace(e)
	return result, !failed
}

// rejectsNulls reports whether a condition cannot be true where all the columns are NULL.
func rejectsNulls(condition plan.Expr, columns plan.ColumnSet) bool {
	rejects := func(e plan.Expr) bool { return rejectsNulls(e, columns) }
	switch e := condition.(type) {
	case *plan.And:
		return slices.ContainsFunc(e.Args, rejects)
	case *plan.Or:
		return !slices.ContainsFunc(e.Args, func(e plan.Expr) bool { return !rejects(e) })
	case *plan.IsNull:
		return e.Negated && yieldsNull(e.Arg, columns)
	case *plan.Quantified:
		return !e.All && rejects(e.Test)
	}
	return yieldsNull(condition, columns)
}

// yieldsNull reports whether e is NULL where all the columns are.
func yieldsNull(e plan.Expr, columns plan.ColumnSet) bool {
	null := func(e plan.Expr) bool { return yieldsNull(e, columns) }
	switch e := e.(type) {
	case *plan.Column:
		return columns.Has(e)
	case *plan.Call:
		return e.Function.Strict && slices.ContainsFunc(e.Args, null)
	case *plan.Cast:
		return null(e.Arg)
	case *plan.Not:
		return null(e.Arg)
	case *plan.In:
		return len(e.List) > 0 && null(e.Arg)
	case *plan.Compare:
		return e.Op < plan.IsDistinct && (null(e.Left) || null(e.Right))
	}
	return false
}

func containsEquivalent(list []plan.Expr, e plan.Expr) bool {
	return slices.ContainsFunc(list, func(item plan.Expr) bool { return equivalent(item, e) })
}

// equivalent reports whether two expressions are the same computation. It may miss some that are.
func equivalent(a, b plan.Expr) bool {
	if a == b {
		return true
	}
	return reflect.TypeOf(a) == reflect.TypeOf(b) && sameOperation(a, b) &&
		slices.EqualFunc(children(a), children(b), equivalentArguments)
}

// equivalentArguments looks through the casts from varchar to text that stored SQL spells out.
func equivalentArguments(a, b plan.Expr) bool {
	if a.ResultType().Family == types.FamilyText {
		a, b = unwiden(a), unwiden(b)
	}
	return equivalent(a, b)
}

// sameOperation compares two expressions of one Go type, apart from their children.
func sameOperation(a, b plan.Expr) bool {
	switch a := a.(type) {
	case *plan.Const:
		return sameConstant(a, b.(*plan.Const))
	case *plan.Param:
		return a.Index == b.(*plan.Param).Index
	case *plan.Call:
		return a.Function == b.(*plan.Call).Function
	case *plan.Cast:
		return a.Type.Identical(b.ResultType()) && (a.Type.Mod == types.NoMod || a.Explicit == b.(*plan.Cast).Explicit)
	case *plan.Compare:
		return a.Op == b.(*plan.Compare).Op
	case *plan.IsNull:
		return a.Negated == b.(*plan.IsNull).Negated
	case *plan.Extremum:
		return a.Least == b.(*plan.Extremum).Least
	case *plan.Field:
		return a.Index == b.(*plan.Field).Index
	case *plan.And, *plan.Or, *plan.Not, *plan.In, *plan.Case, *plan.Coalesce, *plan.Array:
		return true
	}
	return false
}

// sameConstant goes by the printed values, as equal ones may differ, like 1.0 and 1.00.
func sameConstant(a, b *plan.Const) bool {
	if !a.Type.Is(b.Type) && (a.Type.Family != types.FamilyText || b.Type.Family != types.FamilyText) ||
		a.Type.CaseInsensitive != b.Type.CaseInsensitive {
		return false
	}
	switch a.Value.Kind() {
	case types.KindNull, types.KindBool, types.KindInt, types.KindFloat:
		return a.Value.Same(b.Value)
	}
	return !b.Value.IsNull() && a.Type.Format(nil, a.Value) == b.Type.Format(nil, b.Value)
}

func children(e plan.Expr) (list []plan.Expr) {
	plan.MapChildren(e, func(child plan.Expr) plan.Expr {
		list = append(list, child)
		return child
	})
	return list
}

// comparesLike reports whether comparing key with the values follows key's own order.
func comparesLike(key plan.Expr, values ...plan.Expr) bool {
	own := key.ResultType()
	for _, value := range values {
		if value.ResultType().Family != own.Family {
			return false
		}
	}
	return plan.ComparedAs(key, values...).CaseInsensitive == own.CaseInsensitive
}
