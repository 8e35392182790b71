package mysql

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Stored expressions are PostgreSQL's text. These show them in MySQL's words.

func quoteName(name string) string { return "`" + strings.ReplaceAll(name, "`", "``") + "`" }

func quoteText(value string) string { return syntax.QuoteLiteral(strings.ReplaceAll(value, `\`, `\\`)) }

type defaultKind uint8

const (
	noDefault defaultKind = iota
	constantDefault
	expressionDefault
)

// defaultOf gives a column's default: a constant's value, or an expression's text.
func defaultOf(c *catalog.Column) (string, defaultKind) {
	if c.Default == nil || isAutoIncrement(c) {
		return "", noDefault
	}
	node := must(syntax.ParseExpr(c.Default.SQL))
	for node.GetTypeCast() != nil {
		node = node.GetTypeCast().Arg
	}
	constant := node.GetAConst()
	switch {
	case constant == nil:
		return printStored(c.Default.SQL), expressionDefault
	case constant.Isnull:
		return "", noDefault
	}
	shown := constantText(constant)
	if value, err := c.Type.Parse(nil, shown); err == nil && c.Type.Family == types.FamilyBytea {
		shown = strings.ToValidUTF8(value.Text(), "?")
	} else if err == nil && c.Type.Family == types.FamilyNumeric {
		shown = c.Type.Format(nil, value)
	}
	return shown, constantDefault
}

func constantText(constant *ast.A_Const) string {
	switch value := constant.Val.(type) {
	case *ast.A_Const_Ival:
		return strconv.Itoa(int(value.Ival.Ival))
	case *ast.A_Const_Boolval:
		return pick(value.Boolval.Boolval, "1", "0")
	}
	return constant.GetFval().GetFval() + constant.GetSval().GetSval()
}

// printStored leaves as it is an expression that has parts which MySQL cannot say.
func printStored(sql string) string {
	var p printer
	if printed := p.print(must(syntax.ParseExpr(sql))); !p.failed {
		return printed
	}
	return sql
}

type printer struct{ failed bool }

func (p *printer) list(nodes []*ast.Node, separator string) string {
	return strings.Join(mapped(nodes, p.print), separator)
}

func (p *printer) print(node *ast.Node) string {
	switch n := node.GetNode().(type) {
	case *ast.Node_AConst:
		if n.AConst.Isnull {
			return "NULL"
		} else if n.AConst.GetSval() != nil {
			return quoteText(constantText(n.AConst))
		}
		return constantText(n.AConst)
	case *ast.Node_ColumnRef:
		return quoteName(n.ColumnRef.Fields[0].GetString_().GetSval())
	case *ast.Node_TypeCast:
		return p.cast(n.TypeCast)
	case *ast.Node_AExpr:
		return p.operation(n.AExpr)
	case *ast.Node_BoolExpr:
		if n.BoolExpr.Boolop == ast.BoolExprType_NOT_EXPR {
			return "(not " + p.print(n.BoolExpr.Args[0]) + ")"
		}
		return "(" + p.list(n.BoolExpr.Args, pick(n.BoolExpr.Boolop == ast.BoolExprType_AND_EXPR, " and ", " or ")) + ")"
	case *ast.Node_NullTest:
		return "(" + p.print(n.NullTest.Arg) + pick(n.NullTest.Nulltesttype == ast.NullTestType_IS_NULL, " is null)", " is not null)")
	case *ast.Node_CoalesceExpr:
		return "coalesce(" + p.list(n.CoalesceExpr.Args, ",") + ")"
	case *ast.Node_CaseExpr:
		p.failed = p.failed || n.CaseExpr.Arg != nil
		return "(case " + p.list(n.CaseExpr.Args, " ") + " else " + p.print(n.CaseExpr.Defresult) + " end)"
	case *ast.Node_CaseWhen:
		return "when " + p.print(n.CaseWhen.Expr) + " then " + p.print(n.CaseWhen.Result)
	case *ast.Node_FuncCall:
		return p.call(n.FuncCall)
	}
	p.failed = true
	return ""
}

// cast drops the conversions that MySQL makes by itself.
func (p *printer) cast(n *ast.TypeCast) string {
	names := syntax.Names(n.TypeName.Names)
	to, isConstant := types.ByName(names[len(names)-1]), n.Arg.GetAConst().GetSval() != nil
	switch {
	case to == nil:
	case to.Category == types.CategoryNumeric && isConstant:
		return textOf(n.Arg)
	case to.Family == types.FamilyDate && !isConstant:
		return "date(" + p.print(n.Arg) + ")"
	}
	return p.print(n.Arg)
}

func (p *printer) operation(n *ast.A_Expr) string {
	name := syntax.Names(n.Name)[0]
	switch {
	case n.Kind == ast.A_Expr_Kind_AEXPR_IN:
		return fmt.Sprintf("(%s %s (%s))", p.print(n.Lexpr), map[string]string{"=": "in", "<>": "not in"}[name], p.list(n.Rexpr.GetList().Items, ","))
	case n.Kind != ast.A_Expr_Kind_AEXPR_OP:
		p.failed = true
	case n.Lexpr == nil:
		return name + "(" + p.print(n.Rexpr) + ")"
	case name == "~~":
		name = "like"
	case name == "~":
		name = "regexp"
	case !slices.Contains([]string{"=", "<>", "<", "<=", ">", ">=", "+", "-", "*"}, name):
		p.failed = true
	}
	return "(" + p.print(n.Lexpr) + " " + name + " " + p.print(n.Rexpr) + ")"
}

func (p *printer) call(n *ast.FuncCall) string {
	names := syntax.Names(n.Funcname)
	name, args := strings.TrimPrefix(names[len(names)-1], builtin.MySQLPrefix), p.list(n.Args, ",")
	for op, function := range operatorFunctions {
		if name == function {
			var symbol strings.Builder
			op.Format(&symbol)
			return "(" + p.list(n.Args, " "+symbol.String()+" ") + ")"
		}
	}
	switch name {
	case "now":
		if args == "" || args == "0" {
			return "CURRENT_TIMESTAMP"
		}
		return "CURRENT_TIMESTAMP(" + args + ")"
	case "text", "binary", "decimal", "double", "datetime", "strict_datetime":
		return args
	case "btrim":
		name = "trim"
	}
	for own, theirs := range shared {
		if name == theirs {
			return own + "(" + args + ")"
		}
	}
	return name + "(" + args + ")"
}
