package deparse

import (
	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// strength ranks expressions for Pretty, which like PostgreSQL drops only the
// parentheses that no reader could miss.
type strength uint8

const (
	enclosed strength = iota // always in parentheses as an operand
	disjunction
	conjunction
	negation
	test // comparisons and most operators: bare only under AND, OR and NOT
	sum
	product
	atom
)

func (p *printer) strengthOf(e plan.Expr) strength {
	switch p.spellings[e].(type) {
	case query.Sublink, query.Postfix:
		return test
	case query.Collated:
		return enclosed
	case query.Keyword:
		return atom
	}
	switch e := e.(type) {
	case *plan.Or:
		return disjunction
	case *plan.And:
		return conjunction
	case *plan.Not:
		if _, ok := e.Arg.(*plan.In); ok {
			return enclosed
		}
		return negation
	case *plan.In, *plan.Quantified, *plan.RowCompare:
		return enclosed
	case *plan.Compare, *plan.IsNull:
		return test
	case *plan.Call:
		return operatorStrength(e)
	}
	return atom
}

func operatorStrength(e *plan.Call) strength {
	switch binary := len(e.Args) == 2; {
	case e.Operator == "":
		return atom
	case binary && (e.Operator == "+" || e.Operator == "-"):
		return sum
	case binary && (e.Operator == "*" || e.Operator == "/" || e.Operator == "%"):
		return product
	}
	return test
}

// bindsTighter reports whether e needs no parentheses as an operand of parent.
func (p *printer) bindsTighter(e, parent plan.Expr, leftmost bool) bool {
	if converted, ok := p.conversion(e); ok && relabels(converted.Arg.ResultType(), e.ResultType()) {
		return p.bindsTighter(p.unwrap(converted.Arg), e, false)
	}
	own, outer := p.strengthOf(e), p.strengthOf(parent)
	switch {
	case own == atom:
		return true
	case own == enclosed || outer == enclosed:
		return false
	case own >= test && outer <= negation:
		return true
	case own <= negation:
		return outer <= conjunction && own >= outer
	}
	return own >= sum && outer >= sum && outer != atom && (own > outer || own == outer && leftmost)
}

// relabels reports whether PostgreSQL makes a cast without a function of its
// own, and so prints it in parentheses if its argument is.
func relabels(from, to *types.Type) bool {
	return to.Base != nil || to.Mod == types.NoMod && (from.Category == types.CategoryString || to.Category == types.CategoryString)
}
