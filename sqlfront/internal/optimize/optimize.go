// Package optimize turns a logical plan into the physical one that is run.
//
// A few rewrites put the tree in a normal form. Then one search, from the root
// down, pushes conditions and wanted orders towards the scans, and picks the
// indexes, the order of joins and their methods by estimated cost. Last, the
// columns that nothing uses are dropped: in a serializable database, what a
// statement does not read cannot make it conflict.
//
// Plans are cached, so nothing here depends on a parameter's value or a session.
package optimize

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxJoinDepth bounds the joins on any path through a plan, as planning takes more than linear time in them.
const maxJoinDepth = 250

// passes are applied in order.
var passes = []func(*plan.Statement){
	inlineCTEs,
	resolveAliases,
	simplifyExpressions,
	unnestSubqueries,
	postponeProjections,
	dropUnusedProjections,
	choosePaths,
	hashCorrelatedFilters,
	dropUnusedColumns,
}

// Statement optimizes a statement in place. It must be called only once for each.
func Statement(statement *plan.Statement) error {
	if joinDepth(statement.Root) > maxJoinDepth {
		return sqlerr.New(sqlerr.StatementTooComplex, "statement joins more than %d tables", maxJoinDepth)
	}
	for _, pass := range passes {
		pass(statement)
	}
	return nil
}

func joinDepth(n plan.Node) (depth int) {
	for _, input := range n.Inputs() {
		depth = max(depth, joinDepth(*input))
	}
	eachSubquery(n, func(subquery *plan.Subquery) { depth = max(depth, joinDepth(subquery.Input)) })
	if _, joins := n.(*plan.Join); joins {
		depth++
	}
	return depth
}

// Expression simplifies a stand-alone expression.
func Expression(e plan.Expr) plan.Expr { return plan.Rewrite(e, simplify) }

// transform replaces each node at or below slot by f's result, children and subqueries first.
func transform(slot *plan.Node, f func(plan.Node) plan.Node) {
	for _, input := range (*slot).Inputs() {
		transform(input, f)
	}
	eachSubquery(*slot, func(subquery *plan.Subquery) { transform(&subquery.Input, f) })
	*slot = f(*slot)
}

// eachSubquery calls f for the subqueries in n's own expressions.
func eachSubquery(n plan.Node, f func(*plan.Subquery)) {
	visit := func(e plan.Expr) bool {
		if subquery, ok := e.(*plan.Subquery); ok {
			f(subquery)
		}
		return true
	}
	for _, e := range n.Expressions() {
		plan.Inspect(*e, visit)
	}
}

// filtered returns n under a Filter, if there are any conditions.
func filtered(n plan.Node, conditions []plan.Expr) plan.Node {
	if len(conditions) == 0 {
		return n
	}
	return &plan.Filter{Input: n, Condition: plan.Conjoin(conditions)}
}

// partition splits items into those that satisfy test and the rest.
func partition[T any](items []T, test func(T) bool) (yes, no []T) {
	for _, item := range items {
		if test(item) {
			yes = append(yes, item)
		} else {
			no = append(no, item)
		}
	}
	return yes, no
}

// NeedsConstants reports whether a bound statement might get a worse plan with
// parameters than with constants: whether it reads a table with an index whose
// expressions or predicate only a constant can match.
func NeedsConstants(statement *plan.Statement) (needs bool) {
	constants := plan.Visitor{Expr: func(e plan.Expr) { needs = needs || !isNotConstant(e) }}
	plan.Visitor{Node: func(n plan.Node) {
		if scan, ok := n.(*plan.Scan); ok {
			for _, index := range scan.Indexes {
				for _, e := range append([]plan.Expr{index.Predicate}, index.Keys...) {
					constants.WalkExpr(e)
				}
			}
		}
	}}.WalkNode(statement.Root)
	return needs
}
