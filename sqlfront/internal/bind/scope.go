package bind

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
)

// scope is one level of a query: the names that it brings, and the calls that
// are computed by operators of their own and so are collected from its expressions.
type scope struct {
	parent *scope
	depth  int
	query  *query.Query
	clause clause

	// visible is what names may refer to now; entries is all of FROM so far.
	visible []visibleEntry
	entries []*entry

	// aliases is the select list, whose names MySQL lets later clauses use.
	aliases []*ast.Node

	ctes       []*commonTable
	currentCTE *commonTable
	boundCTEs  []*plan.CTE
	// barsRecursion names the set operation whose side being bound may not read a recursive CTE.
	barsRecursion string

	// domainValue is VALUE, in a domain's check.
	domainValue *plan.Column

	locks []lockRequest

	aggregates []plan.AggregateCall
	groupings  []groupingCall
	windows    []*plan.Window
	windowDefs []*ast.WindowDef
	sets       []plan.SetCall

	// inAggregate is set while an aggregate's arguments are bound.
	inAggregate bool
}

// entry is a relation in FROM.
type entry struct {
	*query.Relation
	scope  *scope
	values []plan.Expr // parallels Columns

	// row and tableOID are made when first named, and computed by extras. A
	// detached entry has no operator of its own to compute them above.
	row, tableOID plan.Expr
	extras        []plan.Projection
	detached      bool

	// written marks the table that a statement writes, which needs no right to read it until a column is named.
	written bool

	// scalar marks a function whose one column is also its whole row.
	scalar bool

	// assigned holds the items of MySQL's SET that come before the one being bound.
	assigned []*ast.Node

	scan *plan.Scan // if it is a stored table
	// nullable is set on the side of an outer join that may be all NULL.
	nullable bool
}

// visibleEntry says how names reach an entry. A join with USING hides the
// columns of its sides behind its own, but not their names.
type visibleEntry struct {
	*entry
	byName, byColumn bool
	// forbidden marks what a LATERAL item can see but not use: the left side of
	// a right or full join, and the table being written.
	forbidden bool
}

// clause says what an expression may contain where it stands.
type clause struct {
	// name completes "… are not allowed in".
	name                      string
	aggregates, windows, sets bool

	// lone completes "cannot use subquery in", where there can be none.
	lone string
}

var (
	inSelectList   = clause{name: "SELECT", aggregates: true, windows: true, sets: true}
	inHaving       = clause{name: "HAVING", aggregates: true}
	inWindow       = clause{name: "window definitions", aggregates: true}
	inGroupBy      = clause{name: "GROUP BY", sets: true}
	inFromFunction = clause{name: "functions in FROM", sets: true}
	inFrom         = clause{name: "FROM clause of their own query level"}
	inWhere        = clause{name: "WHERE"}
	inJoin         = clause{name: "JOIN conditions"}
	inFilter       = clause{name: "FILTER"}
	inValues       = clause{name: "VALUES"}
	inSingleValues = clause{name: "VALUES", sets: true}
	inUpdate       = clause{name: "UPDATE"}
	inReturning    = clause{name: "RETURNING"}
)

// enter begins a level within the current one. The caller ends it with leave.
func (b *binder) enter() *scope {
	b.check(nowhere, b.ctx.Err())
	s := &scope{parent: b.scope, query: &query.Query{}, clause: inFrom}
	if s.parent != nil {
		s.depth = s.parent.depth + 1
	}
	b.scope = s
	return s
}

func (b *binder) leave() { b.scope = b.scope.parent }

// within runs bind in another clause of the current level.
func (b *binder) within(c clause, bind func()) {
	s, outer := b.scope, b.scope.clause
	s.clause = c
	bind()
	s.clause = outer
}

// seeing runs bind with other entries visible at the current level.
func (b *binder) seeing(visible []visibleEntry, bind func()) {
	s, outer := b.scope, b.scope.visible
	s.visible = visible
	bind()
	s.visible = outer
}

// sameName compares column names, in which MySQL ignores case.
func (b *binder) sameName(x, y string) bool {
	return x == y || b.mysql && len(x) == len(y) && strings.EqualFold(x, y)
}

func (b *binder) indexOfName(names []string, name string) int {
	return slices.IndexFunc(names, func(other string) bool { return b.sameName(other, name) })
}

func fullyVisible(e *entry) []visibleEntry {
	return []visibleEntry{{entry: e, byName: true, byColumn: true}}
}

func forbid(visible []visibleEntry) []visibleEntry {
	forbidden := slices.Clone(visible)
	for i := range forbidden {
		forbidden[i].forbidden = true
	}
	return forbidden
}
