package bind

import (
	"reflect"
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// findRole returns a column of the current level with that role which the expressions read.
func (b *binder) findRole(wanted role, exprs ...plan.Expr) (found plan.Expr) {
	return b.findRoleAt(b.scope, wanted, exprs...)
}

func (b *binder) findRoleAt(s *scope, wanted role, exprs ...plan.Expr) (found plan.Expr) {
	for id := range plan.ColumnsOf(exprs...).IDs() {
		if info := b.columns[id]; info.role == wanted && info.scope == s {
			return info.column
		}
	}
	return nil
}

// ownVolatility is the volatility of an expression apart from its arguments.
func ownVolatility(e plan.Expr) builtin.Volatility {
	switch e := e.(type) {
	case *plan.Call:
		return e.Function.Volatility
	case *plan.Cast:
		cast, _ := builtin.FindCast(e.Arg.ResultType(), e.Type)
		return cast.Volatility
	}
	return builtin.Immutable
}

func volatility(e plan.Expr) builtin.Volatility {
	most := builtin.Immutable
	plan.Inspect(e, func(part plan.Expr) bool {
		most = max(most, ownVolatility(part))
		return true
	})
	return most
}

func children(e plan.Expr) []plan.Expr {
	var list []plan.Expr
	plan.MapChildren(e, func(child plan.Expr) plan.Expr {
		list = append(list, child)
		return child
	})
	return list
}

// sameExpr reports whether two expressions are written alike. Subqueries are
// alike only if they are one.
func sameExpr(x, y plan.Expr) bool { return (&matcher{}).same(x, y) }

// sameValue is sameExpr for GROUP BY and ORDER BY, which may repeat a subquery
// of the select list.
func (b *binder) sameValue(x, y plan.Expr) bool { return (&matcher{sublinks: b.sublinks}).same(x, y) }

func sameExprs(x, y []plan.Expr) bool { return slices.EqualFunc(x, y, sameExpr) }

func sameSortKeys(x, y []plan.SortKey) bool {
	return slices.EqualFunc(x, y, func(x, y plan.SortKey) bool {
		return x.Descending == y.Descending && x.NullsFirst == y.NullsFirst && sameExpr(x.Expr, y.Expr)
	})
}

// matcher pairs up the columns that two expressions define for themselves.
type matcher struct {
	paired   [][2]*plan.Column
	sublinks map[plan.Expr]*ast.SubLink
}

func (m *matcher) same(x, y plan.Expr) bool {
	if x == y || x == nil || y == nil {
		return x == y
	}
	if xLink, yLink := m.sublinks[x], m.sublinks[y]; xLink != nil && yLink != nil {
		return sameSyntax(xLink.ProtoReflect(), yLink.ProtoReflect())
	}
	return x.ResultType().Identical(y.ResultType()) && m.sameNode(x, y) && slices.EqualFunc(children(x), children(y), m.same)
}

func (m *matcher) pair(x, y *plan.Column) bool {
	m.paired = append(m.paired, [2]*plan.Column{x, y})
	return true
}

func alike[E plan.Expr](x E, y plan.Expr, same func(x, y E) bool) bool {
	other, ok := y.(E)
	return ok && same(x, other)
}

// sameNode compares all but the type and the children.
func (m *matcher) sameNode(x, y plan.Expr) bool {
	switch x := x.(type) {
	case *plan.Column:
		return alike(x, y, func(x, y *plan.Column) bool { return slices.Contains(m.paired, [2]*plan.Column{x, y}) })
	case *plan.Const:
		return alike(x, y, func(x, y *plan.Const) bool {
			return x.Value.IsNull() == y.Value.IsNull() && x.Type.Format(nil, x.Value) == y.Type.Format(nil, y.Value)
		})
	case *plan.Param:
		return alike(x, y, func(x, y *plan.Param) bool { return x.Index == y.Index })
	case *plan.Call:
		return alike(x, y, func(x, y *plan.Call) bool { return x.Function == y.Function })
	case *plan.Compare:
		return alike(x, y, func(x, y *plan.Compare) bool { return x.Op == y.Op })
	case *plan.RowCompare:
		return alike(x, y, func(x, y *plan.RowCompare) bool { return x.Op == y.Op })
	case *plan.IsNull:
		return alike(x, y, func(x, y *plan.IsNull) bool { return x.Negated == y.Negated })
	case *plan.Extremum:
		return alike(x, y, func(x, y *plan.Extremum) bool { return x.Least == y.Least })
	case *plan.Field:
		return alike(x, y, func(x, y *plan.Field) bool { return x.Index == y.Index })
	case *plan.Quantified:
		return alike(x, y, func(x, y *plan.Quantified) bool { return x.All == y.All && m.pair(x.Element, y.Element) })
	case *plan.Let:
		return alike(x, y, func(x, y *plan.Let) bool { return m.pair(x.Column, y.Column) })
	case *plan.DomainCheck:
		return alike(x, y, func(x, y *plan.DomainCheck) bool { return m.pair(x.Value, y.Value) })
	case *plan.Subquery:
		return false
	}
	return reflect.TypeOf(x) == reflect.TypeOf(y)
}

// sameSyntax compares two parse trees, but for the places of their nodes in the text.
func sameSyntax(x, y protoreflect.Message) bool {
	sameField := func(field protoreflect.FieldDescriptor, a, b protoreflect.Value) bool {
		switch name := string(field.Name()); {
		case name == "location" || strings.HasSuffix(name, "list_start") || strings.HasSuffix(name, "list_end"):
			return true
		case field.Message() == nil:
			return a.Equal(b)
		case !field.IsList():
			return sameSyntax(a.Message(), b.Message())
		}
		same := a.List().Len() == b.List().Len()
		for i := 0; same && i < a.List().Len(); i++ {
			same = sameSyntax(a.List().Get(i).Message(), b.List().Get(i).Message())
		}
		return same
	}
	same := x.IsValid() == y.IsValid()
	x.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		same = same && sameField(field, value, y.Get(field))
		return same
	})
	y.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		same = same && (x.Has(field) || sameField(field, x.Get(field), value))
		return same
	})
	return same
}
