package plan

import "github.com/warpsql/warpsql/sqlfront/internal/types"

// ComparedAs returns the type whose order compares the expressions. They are of
// one family, and case counts unless one of them ignores it.
func ComparedAs(first Expr, others ...Expr) *types.Type {
	for _, other := range others {
		if t := other.ResultType(); t.CaseInsensitive {
			return t
		}
	}
	return first.ResultType()
}

// Holds reports whether the comparison is true of two values that compare as order.
func (op CompareOp) Holds(order int) bool {
	switch op {
	case Equal, IsNotDistinct:
		return order == 0
	case Less:
		return order < 0
	case LessOrEqual:
		return order <= 0
	case Greater:
		return order > 0
	case GreaterOrEqual:
		return order >= 0
	default:
		return order != 0
	}
}

// Pairwise returns a row equality or inequality as comparisons of its fields.
// It returns nil for the ordering operators.
func (e *RowCompare) Pairwise() Expr {
	pairs := make([]Expr, len(e.Left))
	for i := range pairs {
		pairs[i] = &Compare{Op: e.Op, Left: e.Left[i], Right: e.Right[i]}
	}
	switch e.Op {
	case Equal, IsNotDistinct:
		return &And{Args: pairs}
	case NotEqual, IsDistinct:
		return &Or{Args: pairs}
	}
	return nil
}

// Sought returns x if e is `x = ANY (array)`, and otherwise nil.
func (e *Quantified) Sought() Expr {
	test, ok := e.Test.(*Compare)
	if !ok || e.All || test.Op != Equal || test.Right != Expr(e.Element) {
		return nil
	}
	return test.Left
}

// SplitEquality returns the sides of an equality of which one reads some of the
// inner columns and nothing else, and the other reads none of them.
func SplitEquality(condition Expr, inner ColumnSet) (outerSide, innerSide Expr, ok bool) {
	equality, ok := condition.(*Compare)
	if !ok || equality.Op != Equal {
		return nil, nil, false
	}
	left, right := ColumnsOf(equality.Left), ColumnsOf(equality.Right)
	switch {
	case !left.Intersects(inner) && !right.Empty() && right.SubsetOf(inner):
		return equality.Left, equality.Right, true
	case !right.Intersects(inner) && !left.Empty() && left.SubsetOf(inner):
		return equality.Right, equality.Left, true
	}
	return nil, nil, false
}
