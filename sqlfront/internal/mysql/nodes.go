package mysql

import (
	"fmt"
	"math"
	"strconv"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
)

// These make the nodes of PostgreSQL's tree.

// wrap puts a message in the node that lists and fields hold.
func wrap(message any) *ast.Node {
	node := &ast.Node{}
	switch m := message.(type) {
	case *ast.A_Const:
		node.Node = &ast.Node_AConst{AConst: m}
	case *ast.A_Expr:
		node.Node = &ast.Node_AExpr{AExpr: m}
	case *ast.ColumnRef:
		node.Node = &ast.Node_ColumnRef{ColumnRef: m}
	case *ast.FuncCall:
		node.Node = &ast.Node_FuncCall{FuncCall: m}
	case *ast.SubLink:
		node.Node = &ast.Node_SubLink{SubLink: m}
	case *ast.CaseExpr:
		node.Node = &ast.Node_CaseExpr{CaseExpr: m}
	case *ast.ResTarget:
		node.Node = &ast.Node_ResTarget{ResTarget: m}
	case *ast.RangeVar:
		node.Node = &ast.Node_RangeVar{RangeVar: m}
	case *ast.SelectStmt:
		node.Node = &ast.Node_SelectStmt{SelectStmt: m}
	case *ast.CreateStmt:
		node.Node = &ast.Node_CreateStmt{CreateStmt: m}
	case *ast.DropStmt:
		node.Node = &ast.Node_DropStmt{DropStmt: m}
	case *ast.RenameStmt:
		node.Node = &ast.Node_RenameStmt{RenameStmt: m}
	case *ast.ColumnDef:
		node.Node = &ast.Node_ColumnDef{ColumnDef: m}
	case *ast.Constraint:
		node.Node = &ast.Node_Constraint{Constraint: m}
	case *ast.DefElem:
		node.Node = &ast.Node_DefElem{DefElem: m}
	default:
		panic(fmt.Sprintf("mysql: no node for %T", message))
	}
	return node
}

func mapped[From, To any](items []From, f func(From) To) (results []To) {
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}

// pick is SQL's CASE, for values that cost nothing to compute.
func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func word(text string) *ast.Node {
	return &ast.Node{Node: &ast.Node_String_{String_: &ast.String{Sval: text}}}
}

// words leaves out empty ones, such as the absent parts of a qualified name.
func words(texts ...string) (nodes []*ast.Node) {
	for _, text := range texts {
		if text != "" {
			nodes = append(nodes, word(text))
		}
	}
	return nodes
}

func list(items ...*ast.Node) *ast.Node {
	return &ast.Node{Node: &ast.Node_List{List: &ast.List{Items: items}}}
}

func nullConstant() *ast.Node { return wrap(&ast.A_Const{Isnull: true}) }

func text(value string) *ast.Node {
	return wrap(&ast.A_Const{Val: &ast.A_Const_Sval{Sval: &ast.String{Sval: value}}})
}

func number(digits string) *ast.Node {
	return wrap(&ast.A_Const{Val: &ast.A_Const_Fval{Fval: &ast.Float{Fval: digits}}})
}

func integer[T int | int64](value T) *ast.Node {
	if int64(value) < math.MinInt32 || int64(value) > math.MaxInt32 {
		return number(strconv.FormatInt(int64(value), 10))
	}
	return wrap(&ast.A_Const{Val: &ast.A_Const_Ival{Ival: &ast.Integer{Ival: int32(value)}}})
}

func column(parts ...string) *ast.Node { return wrap(&ast.ColumnRef{Fields: words(parts...)}) }

func star(qualifier ...string) *ast.Node {
	return wrap(&ast.ColumnRef{Fields: append(words(qualifier...), &ast.Node{Node: &ast.Node_AStar{AStar: &ast.A_Star{}}})})
}

func target(name string, value *ast.Node) *ast.Node {
	return wrap(&ast.ResTarget{Name: name, Val: value})
}

func operation(kind ast.A_Expr_Kind, name string, left, right *ast.Node) *ast.Node {
	return wrap(&ast.A_Expr{Kind: kind, Name: words(name), Lexpr: left, Rexpr: right})
}

func operator(name string, left, right *ast.Node) *ast.Node {
	return operation(ast.A_Expr_Kind_AEXPR_OP, name, left, right)
}

func logical(kind ast.BoolExprType, args ...*ast.Node) *ast.Node {
	return &ast.Node{Node: &ast.Node_BoolExpr{BoolExpr: &ast.BoolExpr{Boolop: kind, Args: args}}}
}

func negatedIf(negate bool, condition *ast.Node) *ast.Node {
	if negate {
		return logical(ast.BoolExprType_NOT_EXPR, condition)
	}
	return condition
}

func isNull(arg *ast.Node, negated bool) *ast.Node {
	test := &ast.NullTest{Arg: arg, Nulltesttype: ast.NullTestType_IS_NULL}
	if negated {
		test.Nulltesttype = ast.NullTestType_IS_NOT_NULL
	}
	return &ast.Node{Node: &ast.Node_NullTest{NullTest: test}}
}

func when(condition, result *ast.Node) *ast.Node {
	return &ast.Node{Node: &ast.Node_CaseWhen{CaseWhen: &ast.CaseWhen{Expr: condition, Result: result}}}
}

func row(fields []*ast.Node) *ast.Node {
	return &ast.Node{Node: &ast.Node_RowExpr{RowExpr: &ast.RowExpr{Args: fields}}}
}

// call calls one of PostgreSQL's functions, and own one of MySQL's.
func call(name string, args ...*ast.Node) *ast.Node {
	return wrap(&ast.FuncCall{Funcname: words(name), Args: args})
}

func own(name string, args ...*ast.Node) *ast.Node { return call(builtin.MySQLPrefix+name, args...) }

func typeName(name string, modifiers ...int) *ast.TypeName {
	return &ast.TypeName{Names: words("pg_catalog", name), Typmods: mapped(modifiers, integer)}
}

func cast(arg *ast.Node, name string, modifiers ...int) *ast.Node {
	return &ast.Node{Node: &ast.Node_TypeCast{TypeCast: &ast.TypeCast{Arg: arg, TypeName: typeName(name, modifiers...)}}}
}

func collate(arg *ast.Node, collation string) *ast.Node {
	return &ast.Node{Node: &ast.Node_CollateClause{CollateClause: &ast.CollateClause{Arg: cast(arg, "text"), Collname: words(collation)}}}
}

func option(name string, value *ast.Node) *ast.Node {
	return wrap(&ast.DefElem{Defname: name, Arg: value})
}
