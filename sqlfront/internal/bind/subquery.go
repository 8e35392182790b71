package bind

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (b *binder) sublink(link *ast.SubLink) plan.Expr {
	if b.sublinks == nil {
		b.sublinks, b.subqueryNames = map[plan.Expr]*ast.SubLink{}, map[*ast.SubLink]string{}
	}
	e := b.subqueryExpr(link)
	b.sublinks[e] = link
	return e
}

func (b *binder) subqueryExpr(link *ast.SubLink) plan.Expr {
	switch link.SubLinkType {
	case ast.SubLinkType_EXISTS_SUBLINK:
		r := b.subquery(link)
		exists := &plan.Subquery{Kind: plan.ExistsSubquery, Input: r.node, Type: types.Bool}
		return b.spelled(exists, query.Sublink{Kind: exists.Kind, Query: r.query})
	case ast.SubLinkType_ANY_SUBLINK:
		operator := "="
		if link.OperName != nil {
			operator = b.builtinName(syntax.Names(link.OperName), link.Location)
		}
		return b.comparedSubquery(link.Testexpr, operator, "ANY", link)
	case ast.SubLinkType_ALL_SUBLINK:
		return b.comparedSubquery(link.Testexpr, b.builtinName(syntax.Names(link.OperName), link.Location), "ALL", link)
	}
	r := b.subquery(link)
	if len(r.values) != 1 {
		b.fail(link.Location, sqlerr.SyntaxError, "subquery must return only one column")
	}
	b.subqueryNames[link] = r.query.Targets[0].Name
	subquery := &plan.Subquery{Kind: plan.ScalarSubquery, Input: r.node, Value: r.values[0], Type: r.values[0].ResultType()}
	if link.SubLinkType == ast.SubLinkType_ARRAY_SUBLINK {
		subquery.Kind, subquery.Type = plan.ArraySubquery, b.arrayOf(subquery.Type, link.Location)
	}
	return b.spelled(subquery, query.Sublink{Kind: subquery.Kind, Query: r.query})
}

func (b *binder) subquery(link *ast.SubLink) *rows {
	if lone := b.scope.clause.lone; lone != "" {
		b.fail(link.Location, sqlerr.FeatureNotSupported, "cannot use subquery in %s", lone)
	}
	return b.settled(b.query(link.Subselect.GetSelectStmt(), nil))
}

// comparedSubquery binds `left operator quantifier (query)`. Without a
// quantifier, a row is compared with the query's only row.
func (b *binder) comparedSubquery(leftNode *ast.Node, operator, quantifier string, link *ast.SubLink) plan.Expr {
	r := b.subquery(link)
	node, columns := b.project(r)
	return b.reusing(b.expr(leftNode), func(value plan.Expr) plan.Expr {
		left := []plan.Expr{value}
		if row, ok := value.(*plan.Row); ok && leftNode.GetRowExpr() != nil {
			left = row.Fields
		}
		switch {
		case len(columns) > len(left):
			b.fail(link.Location, sqlerr.SyntaxError, "subquery has too many columns")
		case len(columns) < len(left):
			b.fail(link.Location, sqlerr.SyntaxError, "subquery has too few columns")
		}
		test := b.compareRows(operator, left, asExprs(columns), link.Location)
		subquery := &plan.Subquery{Kind: plan.AnySubquery, Input: node, Value: test, Type: types.Bool}
		var result plan.Expr = subquery
		switch quantifier {
		case "":
			subquery.Kind = plan.ScalarSubquery
		case "ALL":
			subquery.Value, result = &plan.Not{Arg: test}, &plan.Not{Arg: subquery}
		}
		return b.spelled(result, query.Sublink{Kind: subquery.Kind, Query: r.query, Left: leftOperands(test, left), Operator: operator, Quantifier: quantifier})
	})
}

// leftOperands recovers the left side of a comparison, with the casts that it was given.
func leftOperands(test plan.Expr, written []plan.Expr) []plan.Expr {
	if len(written) == 1 {
		return children(test)[:1]
	}
	if ordered, ok := test.(*plan.RowCompare); ok {
		return ordered.Left
	}
	operands := children(test)
	for i, each := range operands {
		operands[i] = children(each)[0]
	}
	return operands
}

func asExprs(columns []*plan.Column) []plan.Expr {
	exprs := make([]plan.Expr, len(columns))
	for i, column := range columns {
		exprs[i] = column
	}
	return exprs
}
