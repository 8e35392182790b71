package deparse

import (
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

func (p *printer) function(name string, args []plan.Expr) {
	p.write(name, "(")
	p.exprs(args)
	p.write(")")
}

func (p *printer) looksLikeCall(e plan.Expr) bool {
	switch p.spellings[e].(type) {
	case query.Construct, query.Keyword, *query.Call:
		return true
	}
	switch e := e.(type) {
	case *plan.Call:
		return e.Operator == "" && !strings.HasPrefix(e.Function.Name, "$")
	case *plan.Coalesce, *plan.Extremum:
		return true
	}
	return false
}

func (p *printer) call(e *plan.Call) {
	name, args := e.Function.Name, e.Args
	written, ok := p.spellings[e].(query.Written)
	if ok {
		args = args[:written.Args]
	}
	switch {
	case e.Operator != "" && len(args) == 1:
		p.prefix(e, e.Operator, args[0])
	case e.Operator != "":
		p.infix(e, e.Operator, args...)
	case name == "$subscript" || name == "$slice" || name == "$name_byte":
		p.subscripts(args[0], args[1:], name == "$slice")
	case e.Function.Spreads:
		p.write(quote(name), "(")
		for _, arg := range args[:len(args)-1] {
			p.expr(arg)
			p.write(", ")
		}
		p.write("VARIADIC ")
		p.expr(args[len(args)-1])
		p.write(")")
	case written.SQLSyntax && p.sqlSyntax(e, args):
	default:
		p.function(quote(name), args)
	}
}

func (p *printer) subscripts(container plan.Expr, indexes []plan.Expr, slice bool) {
	_, isColumn := p.spellings[container].(query.ColumnOf)
	_, isField := container.(*plan.Field)
	p.parenthesized(!isColumn && !isField, func() { p.expr(container) })
	for i, index := range indexes {
		p.writeIf(!slice || i%2 == 0, "[")
		if omitted := slice && index.ResultType().Is(types.Int8); !omitted {
			p.exprHidingCasts(index)
		}
		p.write(map[bool]string{false: "]", true: ":"}[slice && i%2 == 0])
	}
}

// sqlForms holds SQL's own syntax for calls, by name and number of arguments. A
// digit stands for that argument.
var sqlForms = map[string][]string{
	"timezone":  {2: "(2 AT TIME ZONE 1)"},
	"overlaps":  {4: "((1, 2) OVERLAPS (3, 4))"},
	"position":  {2: "POSITION((2) IN (1))"},
	"overlay":   {3: "OVERLAY(1 PLACING 2 FROM 3)", 4: "OVERLAY(1 PLACING 2 FROM 3 FOR 4)"},
	"substring": {2: "SUBSTRING(1 FROM 2)", 3: "SUBSTRING(1 FROM 2 FOR 3)"},
	"btrim":     {1: "TRIM(BOTH FROM 1)", 2: "TRIM(BOTH 2 FROM 1)"},
	"ltrim":     {1: "TRIM(LEADING FROM 1)", 2: "TRIM(LEADING 2 FROM 1)"},
	"rtrim":     {1: "TRIM(TRAILING FROM 1)", 2: "TRIM(TRAILING 2 FROM 1)"},
}

// sqlSyntax prints a call in SQL's own syntax, if it has one.
func (p *printer) sqlSyntax(e *plan.Call, args []plan.Expr) bool {
	if e.Function.Name == "extract" {
		return p.extract(args)
	}
	forms := sqlForms[e.Function.Name]
	if len(args) >= len(forms) || forms[len(args)] == "" {
		return false
	}
	for _, c := range forms[len(args)] {
		switch {
		case c < '1' || c > '9':
			p.write(string(c))
		case e.Function.Name == "timezone":
			p.operand(e, p.withoutImplicitCasts(args[c-'1']), false)
		default:
			p.exprHidingCasts(args[c-'1'])
		}
	}
	return true
}

func (p *printer) extract(args []plan.Expr) bool {
	field, ok := args[0].(*plan.Const)
	if !ok || field.Value.IsNull() || strings.Trim(field.Value.Text(), "abcdefghijklmnopqrstuvwxyz_") != "" {
		return false
	}
	p.write("EXTRACT(", field.Value.Text(), " FROM ")
	p.exprHidingCasts(args[1])
	p.write(")")
	return true
}

// collectedCall prints an aggregate, a window function or a set-returning function.
func (p *printer) collectedCall(call *query.Call) {
	p.write(quote(call.Name), "(")
	p.writeIf(call.Star, "*")
	p.writeIf(call.Distinct, "DISTINCT ")
	if call.WithinGroup {
		p.exprs(call.Args[:len(call.Args)-len(call.OrderBy)])
		p.write(") WITHIN GROUP (")
	} else {
		p.exprs(call.Args)
		p.writeIf(call.OrderBy != nil, " ")
	}
	if call.OrderBy != nil {
		p.write("ORDER BY ")
		p.sortKeys(nil, call.OrderBy)
	}
	p.write(")")
	if call.Filter != nil {
		p.write(" FILTER (WHERE ")
		p.exprHidingCasts(call.Filter)
		p.write(")")
	}
	switch {
	case call.Over == nil:
	case call.Over.Name != "":
		p.write(" OVER ", quote(call.Over.Name))
	default:
		p.write(" OVER ")
		p.window(call.Over)
	}
}

func (p *printer) window(w *query.Window) {
	p.write("(")
	if w.PartitionBy != nil {
		p.write("PARTITION BY ")
		list(p, w.PartitionBy, ", ", func(e plan.Expr) { p.key(nil, e) })
	}
	if w.OrderBy != nil {
		p.writeIf(w.PartitionBy != nil, " ")
		p.write("ORDER BY ")
		p.sortKeys(nil, w.OrderBy)
	}
	if frame := w.Frame; frame != nil {
		p.writeIf(w.PartitionBy != nil || w.OrderBy != nil, " ")
		p.write([...]string{"RANGE ", "ROWS ", "GROUPS "}[frame.Mode])
		p.writeIf(w.Between, "BETWEEN ")
		p.frameBound(frame.Start)
		if w.Between {
			p.write(" AND ")
			p.frameBound(frame.End)
		}
		p.write([...]string{"", " EXCLUDE CURRENT ROW", " EXCLUDE GROUP", " EXCLUDE TIES"}[frame.Exclusion])
	}
	p.write(")")
}

func (p *printer) frameBound(bound plan.FrameBound) {
	if bound.Offset != nil {
		p.exprHidingCasts(bound.Offset)
	}
	p.write([...]string{"UNBOUNDED PRECEDING", " PRECEDING", "CURRENT ROW", " FOLLOWING", "UNBOUNDED FOLLOWING"}[bound.Kind])
}
