package mysql

import (
	"encoding/hex"
	"slices"
	"strconv"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/pingcap/tidb/pkg/parser/charset"
	protocol "github.com/pingcap/tidb/pkg/parser/mysql"
	"github.com/pingcap/tidb/pkg/parser/opcode"
	literals "github.com/pingcap/tidb/pkg/parser/test_driver" // the parser's nodes for use outside TiDB
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (t *translator) exprs(nodes []tidb.ExprNode) []*ast.Node { return mapped(nodes, t.expr) }

func (t *translator) expr(node tidb.ExprNode) *ast.Node {
	switch n := node.(type) {
	case nil:
		return nil
	case *literals.ParamMarkerExpr:
		t.parameters = append(t.parameters, &ast.ParamRef{Location: int32(n.Offset)})
		return &ast.Node{Node: &ast.Node_ParamRef{ParamRef: t.parameters[len(t.parameters)-1]}}
	case *literals.ValueExpr:
		return literal(n)
	case *tidb.ColumnNameExpr:
		return t.column(n.Name)
	case *tidb.ParenthesesExpr:
		return t.expr(n.Expr)
	case *tidb.PositionExpr:
		if n.P != nil {
			return t.expr(n.P)
		}
		return integer(n.N)
	case *tidb.BinaryOperationExpr:
		return t.binary(n)
	case *tidb.UnaryOperationExpr:
		return t.unary(n)
	case *tidb.RowExpr:
		return row(t.exprs(n.Values))
	case *tidb.CaseExpr:
		whens := mapped(n.WhenClauses, func(w *tidb.WhenClause) *ast.Node { return when(t.expr(w.Expr), t.expr(w.Result)) })
		return wrap(&ast.CaseExpr{Arg: t.expr(n.Value), Args: whens, Defresult: t.expr(n.ElseClause)})
	case *tidb.SubqueryExpr:
		return t.sublink(ast.SubLinkType_EXPR_SUBLINK, nil, "", n)
	case *tidb.FuncCallExpr:
		return t.function(n)
	case *tidb.AggregateFuncExpr:
		return wrap(t.aggregate(n.F, n.Args, n.Distinct, n.Order))
	case *tidb.WindowFuncExpr:
		return t.windowFunction(n)
	case *tidb.FuncCastExpr:
		return t.cast(n)
	case *tidb.SetCollationExpr:
		return collate(t.expr(n.Expr), collationFor(n.Collate))
	case *tidb.TimeUnitExpr:
		return text(n.Unit.String())
	case *tidb.VariableExpr:
		return t.variable(n)
	case *tidb.ValuesExpr:
		refuseIf(!t.inUpsert, "VALUES() outside ON DUPLICATE KEY UPDATE")
		return column("excluded", n.Column.Name.Name.O)
	case *tidb.DefaultExpr:
		refuseIf(n.Name != nil, "DEFAULT() of a column")
		return &ast.Node{Node: &ast.Node_SetToDefault{SetToDefault: &ast.SetToDefault{}}}
	}
	return t.predicate(node)
}

func (t *translator) predicate(node tidb.ExprNode) *ast.Node {
	switch n := node.(type) {
	case *tidb.IsNullExpr:
		return isNull(t.expr(n.Expr), n.Not)
	case *tidb.IsTruthExpr:
		test := &ast.BooleanTest{Arg: t.expr(n.Expr), Booltesttype: ast.BoolTestType_IS_TRUE}
		if n.True == 0 {
			test.Booltesttype = ast.BoolTestType_IS_FALSE
		}
		return negatedIf(n.Not, &ast.Node{Node: &ast.Node_BooleanTest{BooleanTest: test}})
	case *tidb.BetweenExpr:
		return negatedIf(n.Not, operation(ast.A_Expr_Kind_AEXPR_BETWEEN, "BETWEEN", t.expr(n.Expr), list(t.expr(n.Left), t.expr(n.Right))))
	case *tidb.PatternInExpr:
		if n.Sel != nil {
			return negatedIf(n.Not, t.sublink(ast.SubLinkType_ANY_SUBLINK, n.Expr, "=", n.Sel))
		}
		return negatedIf(n.Not, operation(ast.A_Expr_Kind_AEXPR_IN, "=", t.expr(n.Expr), list(t.exprs(n.List)...)))
	case *tidb.PatternLikeOrIlikeExpr:
		return t.like(t.expr(n.Expr), n)
	case *tidb.PatternRegexpExpr:
		return negatedIf(n.Not, operator("~", t.expr(n.Expr), t.expr(n.Pattern)))
	case *tidb.ExistsSubqueryExpr:
		return negatedIf(n.Not, t.sublink(ast.SubLinkType_EXISTS_SUBLINK, nil, "", n.Sel))
	case *tidb.CompareSubqueryExpr:
		refuseIf(operators[n.Op] == "", "<=> with ANY or ALL")
		if n.All {
			return t.sublink(ast.SubLinkType_ALL_SUBLINK, n.L, operators[n.Op], n.R)
		}
		return t.sublink(ast.SubLinkType_ANY_SUBLINK, n.L, operators[n.Op], n.R)
	}
	refuseNode(node, 1)
	return nil
}

func literal(n *literals.ValueExpr) *ast.Node {
	switch value := n.GetValue().(type) {
	case nil:
		return nullConstant()
	case int64:
		if protocol.HasIsBooleanFlag(n.Type.GetFlag()) {
			return wrap(&ast.A_Const{Val: &ast.A_Const_Boolval{Boolval: &ast.Boolean{Boolval: value != 0}}})
		}
		return integer(value)
	case uint64:
		return number(strconv.FormatUint(value, 10))
	case float64:
		return cast(number(strconv.FormatFloat(value, 'e', -1, 64)), "float8")
	case *literals.MyDecimal:
		return number(value.String())
	case literals.BinaryLiteral:
		return binaryString(value)
	case string:
		if n.Type.GetCharset() == charset.CharsetBin || types.CheckText(value) != nil {
			return binaryString([]byte(value))
		}
		return text(value)
	}
	refuseNode(n, 1)
	return nil
}

func binaryString(data []byte) *ast.Node {
	return wrap(&ast.A_Const{Val: &ast.A_Const_Bsval{Bsval: &ast.BitString{Bsval: "x" + hex.EncodeToString(data)}}})
}

func (t *translator) column(name *tidb.ColumnName) *ast.Node {
	switch filled := t.proposed[qualifiedName{name.Table.O, name.Name.L}]; {
	case filled != "":
		return column("excluded", filled)
	case t.inUpsert && slices.Contains(t.rowAliases, name.Table.O):
		return column("excluded", name.Name.O)
	case name.Schema.L == informationSchema:
		return column(name.Table.O, name.Name.O)
	case name.Name.O == "":
		fail(sqlerr.UndefinedColumn, "a column's name cannot be empty")
	}
	return column(name.Schema.O, name.Table.O, name.Name.O)
}

// operators are those that PostgreSQL's serve, and operatorFunctions the others.
var (
	operators = map[opcode.Op]string{
		opcode.EQ: "=", opcode.NE: "<>", opcode.LT: "<", opcode.LE: "<=", opcode.GT: ">", opcode.GE: ">=",
		opcode.Plus: "+", opcode.Minus: "-", opcode.Mul: "*",
	}
	operatorFunctions = map[opcode.Op]string{
		opcode.Div: "divide", opcode.IntDiv: "div", opcode.Mod: "mod", opcode.And: "bitand", opcode.Or: "bitor",
		opcode.Xor: "bitxor", opcode.LeftShift: "leftshift", opcode.RightShift: "rightshift",
	}
)

func (t *translator) binary(n *tidb.BinaryOperationExpr) *ast.Node {
	left, right := t.expr(n.L), t.expr(n.R)
	switch n.Op {
	case opcode.LogicAnd:
		return joinedBy(ast.BoolExprType_AND_EXPR, left, right)
	case opcode.LogicOr:
		return joinedBy(ast.BoolExprType_OR_EXPR, left, right)
	case opcode.LogicXor:
		return operator("<>", negatedIf(true, left), negatedIf(true, right))
	case opcode.NullEQ:
		return operation(ast.A_Expr_Kind_AEXPR_NOT_DISTINCT, "=", left, right)
	}
	if name, ok := operatorFunctions[n.Op]; ok {
		return own(name, left, right)
	}
	return operator(operators[n.Op], left, right)
}

// joinedBy keeps a run of ANDs, or of ORs, in one list.
func joinedBy(kind ast.BoolExprType, left, right *ast.Node) *ast.Node {
	if run := left.GetBoolExpr(); run.GetBoolop() == kind {
		run.Args = append(run.Args, right)
		return left
	}
	return logical(kind, left, right)
}

func (t *translator) unary(n *tidb.UnaryOperationExpr) *ast.Node {
	arg := t.expr(n.V)
	switch constant := arg.GetAConst(); {
	case n.Op == opcode.Plus:
		return arg
	case n.Op == opcode.BitNeg:
		return own("bitneg", arg)
	case n.Op != opcode.Minus:
		return negatedIf(true, arg)
	case constant.GetIval() != nil: // not an integer node, which ORDER BY would take for a position
		return number(strconv.Itoa(-int(constant.GetIval().Ival)))
	case constant.GetFval() != nil && !strings.HasPrefix(constant.GetFval().Fval, "-"):
		return number("-" + constant.GetFval().Fval)
	}
	return operator("-", nil, arg)
}

func (t *translator) like(value *ast.Node, n *tidb.PatternLikeOrIlikeExpr) *ast.Node {
	refuseIf(!n.IsLike, "ILIKE")
	pattern := t.expr(n.Pattern)
	if n.Escape != '\\' {
		pattern = call("like_escape", pattern, text(strings.Trim(string(rune(n.Escape)), "\x00")))
	}
	return negatedIf(n.Not, operator("~~", value, pattern))
}

func (t *translator) sublink(kind ast.SubLinkType, left tidb.ExprNode, operator string, subquery tidb.ExprNode) *ast.Node {
	return wrap(&ast.SubLink{SubLinkType: kind, Testexpr: t.expr(left), OperName: words(operator), Subselect: wrap(t.query(subquery))})
}

func (t *translator) cast(n *tidb.FuncCastExpr) *ast.Node {
	arg, to := t.expr(n.Expr), n.Tp
	refuseIf(to.IsArray(), "CAST to an ARRAY")
	switch {
	case n.FunctionType == tidb.CastBinaryOperator:
		return collate(arg, "C")
	case to.GetType() == protocol.TypeLonglong && protocol.HasUnsignedFlag(to.GetFlag()):
		return own("unsigned", arg)
	case to.GetType() == protocol.TypeLonglong:
		return own("signed", arg)
	case to.GetType() != protocol.TypeVarString && to.GetType() != protocol.TypeString:
		return &ast.Node{Node: &ast.Node_TypeCast{TypeCast: &ast.TypeCast{Arg: arg, TypeName: columnTypeOf(to).stored}}}
	case to.GetFlen() >= 0:
		arg = own("left", arg, integer(to.GetFlen()))
	}
	if to.GetCharset() == charset.CharsetBin {
		return cast(arg, "bytea")
	}
	return cast(arg, "text")
}
