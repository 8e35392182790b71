package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var compareOps = [...]plan.CompareOp{
	builtin.Equal: plan.Equal, builtin.NotEqual: plan.NotEqual,
	builtin.Less: plan.Less, builtin.LessOrEqual: plan.LessOrEqual,
	builtin.Greater: plan.Greater, builtin.GreaterOrEqual: plan.GreaterOrEqual,
}

func (b *binder) operatorExpr(n *ast.A_Expr) plan.Expr {
	name := b.builtinName(syntax.Names(n.Name), n.Location)
	switch n.Kind {
	case ast.A_Expr_Kind_AEXPR_IN:
		return b.inList(name, n)
	case ast.A_Expr_Kind_AEXPR_OP_ANY, ast.A_Expr_Kind_AEXPR_OP_ALL:
		return b.quantified(name, n)
	case ast.A_Expr_Kind_AEXPR_BETWEEN, ast.A_Expr_Kind_AEXPR_NOT_BETWEEN,
		ast.A_Expr_Kind_AEXPR_BETWEEN_SYM, ast.A_Expr_Kind_AEXPR_NOT_BETWEEN_SYM:
		return b.between(n)
	case ast.A_Expr_Kind_AEXPR_DISTINCT, ast.A_Expr_Kind_AEXPR_NOT_DISTINCT:
		return b.distinct(b.expr(n.Lexpr), b.expr(n.Rexpr), n.Kind == ast.A_Expr_Kind_AEXPR_DISTINCT, n.Location)
	case ast.A_Expr_Kind_AEXPR_NULLIF:
		return b.nullIf(n)
	}
	if n.Lexpr == nil {
		return b.applyOperator(name, n.Location, b.expr(n.Rexpr))
	}
	if link := n.Rexpr.GetSubLink(); n.Lexpr.GetRowExpr() != nil && link.GetSubLinkType() == ast.SubLinkType_EXPR_SUBLINK {
		return b.comparedSubquery(n.Lexpr, name, "", link)
	}
	left, right := b.expr(n.Lexpr), b.expr(n.Rexpr)
	if b.mysql && name == "=" {
		if test := b.mysqlKeyEquality(left, right, n.Location); test != nil {
			return test
		}
	}
	return b.operator(name, left, right, n.Location)
}

// operator applies a binary operator. Two row constructors compare field by field.
func (b *binder) operator(name string, left, right plan.Expr, at int32) plan.Expr {
	if leftFields, rightFields, ok := constructedRows(left, right); ok {
		return b.compareRows(name, leftFields, rightFields, at)
	}
	return b.applyOperator(name, at, left, right)
}

func constructedRows(left, right plan.Expr) (leftFields, rightFields []plan.Expr, ok bool) {
	leftRow, leftOK := left.(*plan.Row)
	rightRow, rightOK := right.(*plan.Row)
	if !leftOK || !rightOK || !leftRow.Type.Is(types.Record) || !rightRow.Type.Is(types.Record) {
		return nil, nil, false
	}
	return leftRow.Fields, rightRow.Fields, true
}

func (b *binder) applyOperator(name string, at int32, args ...plan.Expr) plan.Expr {
	if b.mysql {
		args = b.mysqlOperands(name, args)
	}
	chosen := b.chooseOperator(name, typesOf(args), at)
	args, result := b.fit(chosen, args, at)
	comparison := chosen.function.Comparison
	if comparison == builtin.NotComparison {
		return &plan.Call{Function: chosen.function, Args: args, Type: result, Operator: name}
	}
	b.checkSameShape(args[0].ResultType(), args[1].ResultType(), at)
	return &plan.Compare{Op: compareOps[comparison], Left: args[0], Right: args[1]}
}

// checkSameShape refuses to compare rows or arrays whose parts do not compare.
func (b *binder) checkSameShape(left, right *types.Type, at int32) {
	switch {
	case left.Family != right.Family:
		b.fail(at, sqlerr.DatatypeMismatch, "cannot compare dissimilar column types %s and %s", left, right)
	case len(left.Fields) != len(right.Fields):
		b.fail(at, sqlerr.DatatypeMismatch, "cannot compare record types with different numbers of columns")
	case left.IsArray():
		b.checkSameShape(left.Element, right.Element, at)
	case !left.Comparable():
		b.fail(at, sqlerr.UndefinedFunction, "could not identify an equality operator for type %s", left)
	}
	for i := range left.Fields {
		b.checkSameShape(left.Fields[i].Type, right.Fields[i].Type, at)
	}
}

func (b *binder) chooseOperator(name string, actual []*types.Type, at int32) candidate {
	overloads := builtin.Operators(name)
	if f := exactOperator(overloads, actual); f != nil {
		return candidate{function: f, declared: f.Args}
	}
	candidates := make([]candidate, 0, len(overloads))
	for _, f := range overloads {
		if len(f.Args) == len(actual) {
			candidates = append(candidates, candidate{function: f, declared: f.Args})
		}
	}
	if candidates = choose(candidates, actual); len(candidates) == 1 {
		return candidates[0]
	}
	if len(overloads) == 0 && builtin.Lacks(name) {
		b.refuse(at, "operator %s", name)
	}
	signature := name + " " + actual[len(actual)-1].String()
	hint := "No operator matches the given name and argument type. You might need to add an explicit type cast."
	if len(actual) == 2 {
		signature = actual[0].String() + " " + signature
		hint = "No operator matches the given name and argument types. You might need to add explicit type casts."
	}
	if len(candidates) > 1 {
		b.raise(at, sqlerr.New(sqlerr.AmbiguousFunction, "operator is not unique: %s", signature).
			WithHint("Could not choose a best candidate operator. You might need to add explicit type casts."))
	}
	b.raise(at, sqlerr.New(sqlerr.UndefinedFunction, "operator does not exist: %s", signature).WithHint("%s", hint))
	return candidate{}
}

// exactOperator takes an unknown operand for the type of the other.
func exactOperator(overloads []*builtin.Function, actual []*types.Type) *builtin.Function {
	if unknown := slices.IndexFunc(actual, types.Unknown.Is); unknown >= 0 && len(actual) == 2 {
		other := actual[1-unknown].Underlying()
		actual = []*types.Type{other, other}
	}
	for _, f := range overloads {
		if slices.EqualFunc(f.Args, actual, (*types.Type).Is) {
			return f
		}
	}
	return nil
}

func (b *binder) checkRowLengths(left, right []plan.Expr, at int32) {
	if len(left) != len(right) {
		b.fail(at, sqlerr.SyntaxError, "unequal number of entries in row expressions")
	}
}

func (b *binder) compareRows(name string, left, right []plan.Expr, at int32) plan.Expr {
	b.checkRowLengths(left, right, at)
	if len(left) == 0 {
		b.fail(at, sqlerr.FeatureNotSupported, "cannot compare rows of zero length")
	}
	tests := make([]plan.Expr, len(left))
	for i := range left {
		tests[i] = b.operator(name, left[i], right[i], at)
		if t := tests[i].ResultType(); !t.Is(types.Bool) {
			b.fail(at, sqlerr.DatatypeMismatch, "row comparison operator must yield type boolean, not type %s", t)
		}
	}
	if len(tests) == 1 || name == "=" || name == "<>" {
		return combine(tests, name == "=")
	}
	ordered := &plan.RowCompare{}
	for _, test := range tests {
		compare := b.asCompare(test, at)
		ordered.Op, ordered.Left, ordered.Right = compare.Op, append(ordered.Left, compare.Left), append(ordered.Right, compare.Right)
	}
	return ordered
}

// asCompare insists that a test is by one type's order. An operator between two
// kinds of date or time is not, until both sides have the wider type.
func (b *binder) asCompare(test plan.Expr, at int32) *plan.Compare {
	if call, ok := test.(*plan.Call); ok && len(call.Args) == 2 && call.Operator != "" {
		args, _ := b.unify("comparison", call.Args)
		test = b.applyOperator(call.Operator, at, args...)
	}
	compare, ok := test.(*plan.Compare)
	if !ok {
		b.fail(at, sqlerr.FeatureNotSupported, "could not determine interpretation of row comparison operator")
	}
	return compare
}

func isNullLiteral(e plan.Expr) bool {
	constant, ok := e.(*plan.Const)
	return ok && isUnknown(e) && constant.Value.IsNull()
}

func (b *binder) distinct(left, right plan.Expr, wantDistinct bool, at int32) plan.Expr {
	if isNullLiteral(left) {
		left, right = right, left
	}
	if isNullLiteral(right) && left.ResultType().Family != types.FamilyRow {
		return &plan.IsNull{Arg: left, Negated: wantDistinct}
	}
	if leftFields, rightFields, ok := constructedRows(left, right); ok {
		b.checkRowLengths(leftFields, rightFields, at)
		tests := []plan.Expr{boolConst(!wantDistinct)}
		for i := range leftFields {
			tests = append(tests[:i], b.distinct(leftFields[i], rightFields[i], wantDistinct, at))
		}
		return combine(tests, !wantDistinct)
	}
	compare := b.asCompare(b.applyOperator("=", at, left, right), at)
	compare.Op = plan.IsNotDistinct
	if wantDistinct {
		compare.Op = plan.IsDistinct
	}
	return compare
}

func (b *binder) nullIf(n *ast.A_Expr) plan.Expr {
	if b.mysql { // whose result keeps its type, whatever it is compared as
		return b.reusing(b.typed(b.expr(n.Lexpr)), func(value plan.Expr) plan.Expr {
			when := plan.When{Condition: b.applyOperator("=", n.Location, value, b.expr(n.Rexpr)), Result: null(value.ResultType())}
			return &plan.Case{Whens: []plan.When{when}, Else: value, Type: value.ResultType()}
		})
	}
	equal := b.asCompare(b.applyOperator("=", n.Location, b.expr(n.Lexpr), b.expr(n.Rexpr)), n.Location)
	t := equal.Left.ResultType()
	value := b.newLocal("", t)
	when := plan.When{Condition: &plan.Compare{Op: plan.Equal, Left: value, Right: equal.Right}, Result: null(t)}
	let := &plan.Let{Column: value, Value: equal.Left, Body: &plan.Case{Whens: []plan.When{when}, Else: value, Type: t}}
	return b.spelled(let, query.Construct{Keyword: "NULLIF", Args: []plan.Expr{equal.Left, equal.Right}})
}

func (b *binder) between(n *ast.A_Expr) plan.Expr {
	inside := n.Kind == ast.A_Expr_Kind_AEXPR_BETWEEN || n.Kind == ast.A_Expr_Kind_AEXPR_BETWEEN_SYM
	lowOp, highOp := "<", ">"
	if inside {
		lowOp, highOp = ">=", "<="
	}
	return b.reusing(b.expr(n.Lexpr), func(value plan.Expr) plan.Expr {
		test := func(low, high plan.Expr) plan.Expr {
			return combine([]plan.Expr{b.operator(lowOp, value, low, n.Location), b.operator(highOp, value, high, n.Location)}, inside)
		}
		bounds := b.exprs(n.Rexpr.GetList().GetItems())
		if n.Kind == ast.A_Expr_Kind_AEXPR_BETWEEN || n.Kind == ast.A_Expr_Kind_AEXPR_NOT_BETWEEN {
			return test(bounds[0], bounds[1])
		}
		return b.reusing(bounds[0], func(low plan.Expr) plan.Expr {
			return b.reusing(bounds[1], func(high plan.Expr) plan.Expr {
				return combine([]plan.Expr{test(low, high), test(high, low)}, !inside)
			})
		})
	})
}

// inList binds IN, whose operator is "=", and NOT IN, whose operator is "<>".
func (b *binder) inList(name string, n *ast.A_Expr) plan.Expr {
	left, list := b.expr(n.Lexpr), b.exprs(n.Rexpr.GetList().GetItems())
	if in := b.uniformIn(left, list, n.Location); in != nil {
		if name == "=" {
			return in
		}
		return &plan.Not{Arg: in}
	}
	return b.reusing(left, func(value plan.Expr) plan.Expr {
		for i, item := range list {
			list[i] = b.operator(name, value, item, n.Location)
		}
		return combine(list, name != "=")
	})
}

// uniformIn gives nil unless one type's equality serves the whole list.
func (b *binder) uniformIn(left plan.Expr, list []plan.Expr, at int32) *plan.In {
	all := append([]plan.Expr{left}, list...)
	if b.mysql && len(list) > 1 && sameFamily(list) {
		all = b.mysqlComparands(all)
		left, list = all[0], all[1:]
	}
	common, misfit := commonType(typesOf(all))
	if len(list) < 2 || misfit >= 0 || common.Family == types.FamilyRow || !common.Comparable() ||
		slices.ContainsFunc(all, func(e plan.Expr) bool { return !castable(e.ResultType(), common, builtin.Implicit) }) {
		return nil
	}
	ignoresCase := b.ignoresCase(all...)
	common = common.WithMod(types.NoMod).WithCaseInsensitive(ignoresCase)
	compared := common
	if equal := b.chooseOperator("=", []*types.Type{common, common}, at); equal.declared[1].Category != types.CategoryPseudo {
		compared = equal.declared[1].WithCaseInsensitive(ignoresCase)
	}
	in := &plan.In{Arg: left, List: make([]plan.Expr, len(list))}
	if left.ResultType().Family != types.FamilyInt || compared.Family != types.FamilyInt {
		in.Arg = b.convert(b.convert(left, common, builtin.Implicit), compared, builtin.Implicit)
	}
	for i, item := range list {
		in.List[i] = b.convert(b.convert(item, common, builtin.Implicit), compared, builtin.Implicit)
	}
	return in
}

func (b *binder) quantified(name string, n *ast.A_Expr) plan.Expr {
	left, array := b.expr(n.Lexpr), b.expr(n.Rexpr)
	// This is how IN lists are printed, and it must match them in an index's predicate.
	if list, ok := array.(*plan.Array); ok && !list.Nested && name == "=" && n.Kind == ast.A_Expr_Kind_AEXPR_OP_ANY && !isUnknown(left) &&
		left.ResultType().Family == list.Type.Element.Family {
		if in := b.uniformIn(left, list.Elements, n.Location); in != nil {
			return in
		}
	}
	if isUnknown(array) {
		left = b.typed(left)
		element := b.chooseOperator(name, []*types.Type{left.ResultType(), types.Unknown}, n.Location).declared[1]
		if element.Category == types.CategoryPseudo {
			element = left.ResultType().Underlying()
		}
		if element.IsArray() {
			b.fail(n.Location, sqlerr.UndefinedObject, "could not find array type for data type %s", element)
		}
		array = b.settle(array, types.ArrayOf(element))
	}
	if !array.ResultType().IsArray() {
		b.fail(n.Location, sqlerr.WrongObjectType, "op ANY/ALL (array) requires array on right side")
	}
	return b.reusing(left, func(value plan.Expr) plan.Expr {
		element := b.newLocal("", array.ResultType().Element.WithCaseInsensitive(value.ResultType().CaseInsensitive))
		test := b.applyOperator(name, n.Location, value, element)
		if !test.ResultType().Is(types.Bool) {
			b.fail(n.Location, sqlerr.WrongObjectType, "op ANY/ALL (array) requires operator to yield boolean")
		}
		return &plan.Quantified{Array: array, Element: element, Test: test, All: n.Kind == ast.A_Expr_Kind_AEXPR_OP_ALL}
	})
}
