package deparse

import (
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// unwrap sees through what only serves to evaluate a value once.
func (p *printer) unwrap(e plan.Expr) plan.Expr {
	if p.spellings[e] != nil {
		return e
	}
	switch e := e.(type) {
	case *plan.Let:
		p.lets[e.Column] = e.Value
		return p.unwrap(e.Body)
	case *plan.Column:
		if value, ok := p.lets[e]; ok {
			return p.unwrap(value)
		}
	}
	return e
}

// conversion reports whether e is a cast of any kind.
func (p *printer) conversion(e plan.Expr) (query.Converted, bool) {
	if spelling := p.spellings[e]; spelling != nil {
		converted, ok := spelling.(query.Converted)
		return converted, ok
	}
	if cast, ok := e.(*plan.Cast); ok {
		return query.Converted{Arg: cast.Arg, Explicit: cast.Explicit}, true
	}
	return query.Converted{}, false
}

func (p *printer) withoutImplicitCasts(e plan.Expr) plan.Expr {
	e = p.unwrap(e)
	if converted, ok := p.conversion(e); ok && !converted.Explicit {
		return p.withoutImplicitCasts(converted.Arg)
	}
	return e
}

func (p *printer) exprHidingCasts(e plan.Expr) { p.expr(p.withoutImplicitCasts(e)) }

func (p *printer) exprs(exprs []plan.Expr) { list(p, exprs, ", ", p.expr) }

func (p *printer) expr(e plan.Expr) {
	if p.err != nil {
		return
	}
	e = p.unwrap(e)
	if p.spelled(e) {
		return
	}
	switch e := e.(type) {
	case *plan.Const:
		p.constant(e, false)
	case *plan.Cast:
		p.cast(e, e.Arg)
	case *plan.Call:
		p.call(e)
	case *plan.Compare:
		p.infix(e, e.Op.String(), e.Left, e.Right)
	case *plan.And:
		p.infix(e, "AND", e.Args...)
	case *plan.Or:
		p.infix(e, "OR", e.Args...)
	case *plan.Not:
		if in, ok := e.Arg.(*plan.In); ok {
			p.in(in, true)
		} else {
			p.prefix(e, "NOT", e.Arg)
		}
	case *plan.IsNull:
		p.postfix(e, e.Arg, map[bool]string{false: "IS NULL", true: "IS NOT NULL"}[e.Negated])
	case *plan.In:
		p.in(e, false)
	case *plan.Quantified:
		p.quantified(e)
	case *plan.Case:
		p.caseExpr(nil, e)
	default:
		p.construct(e)
	}
}

// construct prints the expressions that bring their own brackets.
func (p *printer) construct(e plan.Expr) {
	switch e := e.(type) {
	case *plan.Coalesce:
		p.function("COALESCE", e.Args)
	case *plan.Extremum:
		p.function(map[bool]string{false: "GREATEST", true: "LEAST"}[e.Least], e.Args)
	case *plan.RowCompare:
		p.function("(ROW", e.Left)
		p.function(" "+e.Op.String()+" ROW", e.Right)
		p.write(")")
	case *plan.Array:
		p.array(e.Elements)
		p.writeIf(len(e.Elements) == 0, "::"+p.typeName(e.Type))
	case *plan.Row:
		p.write("ROW(")
		list(p, e.Fields, ", ", p.item)
		p.write(")")
		p.writeIf(!e.Type.Is(types.Record), "::"+p.typeName(e.Type))
	case *plan.Field:
		_, chained := e.Arg.(*plan.Field)
		p.parenthesized(!chained, func() { p.expr(e.Arg) })
		p.write(".", quote(e.Arg.ResultType().Fields[e.Index].Name))
	default:
		p.check(sqlerr.New(sqlerr.InternalError, "cannot print an expression of type %T", e))
	}
}

// spelled prints e if it has a spelling that decides how.
func (p *printer) spelled(e plan.Expr) bool {
	switch s := p.spellings[e].(type) {
	case query.ColumnOf:
		p.noteAmbiguity(s)
		p.column(s.Relation, p.columnName(s.Relation, s.Position))
	case query.SystemColumn:
		p.column(s.Relation, s.Name)
	case query.WholeRow:
		p.write(quote(p.relationName(s.Relation)), ".*")
	case *query.Call:
		p.collectedCall(s)
	case query.Keyword:
		p.write(string(s))
	case query.Construct:
		p.function(s.Keyword, s.Args)
	case query.Postfix:
		p.postfix(e, s.Arg, s.Words)
	case query.Collated:
		p.postfix(e, s.Arg, "COLLATE "+quote(s.Collation))
	case query.SimpleCase:
		let := e.(*plan.Let)
		p.caseExpr(let, let.Body.(*plan.Case))
	case query.Converted:
		p.cast(e, s.Arg)
	case query.Sublink:
		p.sublink(s)
	default:
		return false
	}
	return true
}

// item prints an item of a list in which t.* would stand for many.
func (p *printer) item(e plan.Expr) {
	p.expr(e)
	if _, ok := p.spellings[e].(query.WholeRow); ok {
		p.write("::", p.typeName(e.ResultType()))
	}
}

func (p *printer) column(relation *query.Relation, name string) {
	p.writeIf(p.qualify, quote(p.relationName(relation))+".")
	p.write(quote(name))
}

// constant prints a value, and its type unless the bare literal has that type.
func (p *printer) constant(c *plan.Const, alwaysTyped bool) {
	typed := p.literal(c)
	p.writeIf(typed || alwaysTyped, "::"+p.typeName(c.Type))
}

func (p *printer) literal(c *plan.Const) (needsType bool) {
	if c.Value.IsNull() {
		p.write("NULL")
		return !c.Type.Is(types.Unknown)
	}
	text := p.valueText(c)
	startsWithDigit := text != "" && '0' <= text[0] && text[0] <= '9'
	switch {
	case c.Type.Is(types.Bool):
		p.write(map[bool]string{false: "false", true: "true"}[c.Value.Bool()])
		return false
	case c.Type.Is(types.Int4) && startsWithDigit, c.Type.Is(types.Numeric) && startsWithDigit && strings.Contains(text, "."):
		p.write(text)
		return false
	}
	p.write(syntax.QuoteLiteral(text))
	return !c.Type.Is(types.Unknown)
}

func (p *printer) valueText(c *plan.Const) string {
	t := c.Type
	if t.Is(types.RegClass) {
		if name := p.objectName(catalog.ID(c.Value.OID())); name != "" {
			return name
		}
	}
	if types.ByOID(t.OID) == nil { // an enum's label may have been renamed
		current, err := p.env.Resolver.TypeByOID(p.ctx, t.OID)
		if p.check(err); current != nil {
			t = current
		}
	}
	return t.Format(p.env.Values, c.Value)
}

func (p *printer) cast(e, arg plan.Expr) {
	if constant, ok := arg.(*plan.Const); ok && constant.Type.Is(e.ResultType()) && p.spellings[arg] == nil {
		p.literal(constant)
	} else {
		if _, toDomain := e.(*plan.DomainCheck); toDomain {
			arg = p.withoutImplicitCasts(arg)
		}
		p.parenthesized(p.style != Pretty, func() { p.operand(e, arg, false) })
	}
	p.write("::", p.typeName(e.ResultType()))
}

// operand prints an argument of parent, with the parentheses that Pretty needs.
func (p *printer) operand(parent, e plan.Expr, leftmost bool) {
	p.parenthesized(p.style == Pretty && !p.bindsTighter(p.unwrap(e), parent, leftmost), func() { p.expr(e) })
}

func (p *printer) infix(e plan.Expr, operator string, args ...plan.Expr) {
	p.parenthesized(p.style != Pretty, func() {
		for i, arg := range args {
			p.writeIf(i > 0, " "+operator+" ")
			p.operand(e, arg, i == 0)
		}
	})
}

func (p *printer) prefix(e plan.Expr, operator string, arg plan.Expr) {
	p.parenthesized(p.style != Pretty, func() {
		p.write(operator, " ")
		p.operand(e, arg, false)
	})
}

func (p *printer) postfix(e, arg plan.Expr, words string) {
	p.parenthesized(p.style != Pretty, func() {
		p.operand(e, arg, false)
		p.write(" ", words)
	})
}

func (p *printer) array(elements []plan.Expr) {
	p.write("ARRAY[")
	p.exprs(elements)
	p.write("]")
}

// in shows a list as PostgreSQL does, as an array, but stores it as it was written.
func (p *printer) in(e *plan.In, negated bool) {
	p.parenthesized(p.style != Pretty, func() {
		if p.style == Stored {
			p.exprHidingCasts(e.Arg)
			p.write(map[bool]string{false: " IN (", true: " NOT IN ("}[negated])
			list(p, e.List, ", ", p.exprHidingCasts)
			p.write(")")
			return
		}
		p.operand(e, e.Arg, true)
		p.write(map[bool]string{false: " = ANY (", true: " <> ALL ("}[negated])
		p.expr(asArray(e.List))
		p.write(")")
	})
}

// asArray moves a cast of varchar to text, if all elements have one, onto their array.
func asArray(elements []plan.Expr) plan.Expr {
	t := types.ArrayOf(elements[0].ResultType())
	inner := make([]plan.Expr, len(elements))
	for i, element := range elements {
		cast, ok := element.(*plan.Cast)
		if !ok || cast.Explicit || !cast.Arg.ResultType().Is(types.Varchar) {
			return &plan.Array{Elements: elements, Type: t}
		}
		inner[i] = cast.Arg
	}
	return &plan.Cast{Arg: &plan.Array{Elements: inner, Type: types.ArrayOf(types.Varchar)}, Type: t}
}

// sides takes a test apart into its operator and two operands.
func sides(test plan.Expr) (operator string, left, right plan.Expr) {
	switch test := test.(type) {
	case *plan.Compare:
		return test.Op.String(), test.Left, test.Right
	case *plan.Call:
		if test.Operator != "" && len(test.Args) == 2 {
			return test.Operator, test.Args[0], test.Args[1]
		}
	}
	return "", nil, nil
}

func (p *printer) quantified(e *plan.Quantified) {
	operator, left, element := sides(e.Test)
	array := e.Array
	if t := element.ResultType(); !t.Is(e.Element.Type) {
		array = &plan.Cast{Arg: array, Type: types.ArrayOf(t)}
	}
	p.parenthesized(p.style != Pretty, func() {
		p.operand(e, left, true)
		p.write(" ", operator, map[bool]string{false: " ANY (", true: " ALL ("}[e.All])
		p.expr(array)
		if _, scalar := p.spellings[array].(query.Sublink); scalar { // or it would be ANY (query)
			p.write("::", p.typeName(array.ResultType()))
		}
		p.write(")")
	})
}

// caseExpr prints a CASE, in the simple form if let holds its operand.
func (p *printer) caseExpr(let *plan.Let, e *plan.Case) {
	simple := let != nil
	if simple {
		p.lets[let.Column] = let.Value
		for _, when := range e.Whens {
			_, left, _ := sides(when.Condition)
			simple = simple && left != nil && p.withoutImplicitCasts(left) == p.withoutImplicitCasts(let.Value)
		}
	}
	p.line(0, "CASE")
	p.indent += itemIndent
	if simple {
		p.write(" ")
		p.expr(let.Value)
	}
	for _, when := range e.Whens {
		condition := when.Condition
		if simple {
			_, _, condition = sides(condition)
		}
		p.line(0, "WHEN ")
		p.exprHidingCasts(condition)
		p.write(" THEN ")
		p.expr(when.Result)
	}
	if e.Else != nil {
		p.line(0, "ELSE ")
		p.expr(e.Else)
	}
	p.indent -= itemIndent
	p.line(0, "END")
}

func (p *printer) sublink(s query.Sublink) {
	printQuery := func() { p.query(s.Query, nil, false) }
	p.writeIf(s.Kind == plan.ArraySubquery, "ARRAY")
	p.write("(")
	switch {
	case s.Kind == plan.ExistsSubquery:
		p.write("EXISTS ")
	case s.Left != nil:
		p.parenthesized(len(s.Left) > 1 || s.Quantifier == "", func() { p.exprs(s.Left) })
		if s.Operator == "=" && s.Quantifier == "ANY" {
			p.write(" IN ")
		} else {
			p.write(" ", strings.TrimSpace(s.Operator+" "+s.Quantifier), " ")
		}
	}
	p.parenthesized(s.Kind == plan.ExistsSubquery || s.Left != nil, printQuery)
	p.write(")")
}
