package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// rows is a bound query. Its result is values, evaluated over node's rows: they
// are left to the consumer, which may yet give a literal among them its type.
type rows struct {
	node   plan.Node
	values []plan.Expr
	query  *query.Query
}

// set replaces a value that is still as it was written.
func (r *rows) set(i int, value plan.Expr) {
	if i < len(r.query.Targets) && r.query.Targets[i].Expr == r.values[i] {
		r.query.Targets[i].Expr = value
	}
	r.values[i] = value
}

// settled makes text of the values that have no type yet.
func (b *binder) settled(r *rows) *rows {
	for i, value := range r.values {
		r.set(i, b.typed(value))
	}
	return r
}

// materialize computes the values at some positions into columns, unless they are columns.
func (b *binder) materialize(r *rows, wanted func(position int) bool) {
	var items []plan.Projection
	for i, value := range r.values {
		if _, isColumn := value.(*plan.Column); !isColumn && wanted(i) {
			column := b.newLocal("", value.ResultType())
			items, r.values[i] = append(items, plan.Projection{Column: column, Expr: value}), column
		}
	}
	r.node = projecting(r.node, items)
}

// project computes all the values into columns.
func (b *binder) project(r *rows) (plan.Node, []*plan.Column) {
	b.materialize(r, func(int) bool { return true })
	columns := make([]*plan.Column, len(r.values))
	for i, value := range r.values {
		columns[i] = value.(*plan.Column)
	}
	return r.node, columns
}

func projecting(input plan.Node, items []plan.Projection) plan.Node {
	if len(items) == 0 {
		return input
	}
	return &plan.Project{Input: input, Items: items}
}

func filtering(input plan.Node, condition plan.Expr) plan.Node {
	if condition == nil {
		return input
	}
	return &plan.Filter{Input: input, Condition: condition}
}

// level binds a statement in a scope of its own, with its WITH clause.
func (b *binder) level(with *ast.WithClause, body func() *rows) *rows {
	b.enter()
	ctes := b.withClause(with)
	r := body()
	if len(ctes) > 0 {
		// The values may hold subqueries that read the CTEs.
		b.materialize(r, func(i int) bool { return !isUnknown(r.values[i]) })
		r.node = &plan.With{CTEs: ctes, Input: r.node}
	}
	b.leave()
	return r
}

// query binds a SELECT, VALUES or set operation. lock is that of an enclosing
// query which has this one in its FROM, or nil.
func (b *binder) query(n *ast.SelectStmt, lock *lockRequest) *rows {
	if n.IntoClause != nil {
		b.fail(n.IntoClause.Rel.Location, sqlerr.SyntaxError, "SELECT ... INTO is not allowed here")
	}
	return b.level(n.WithClause, func() *rows {
		b.scope.locks = b.lockRequests(n.LockingClause, lock)
		switch {
		case n.Larg != nil:
			return b.setQuery(n, b.setOperand(n, n.Larg), b.setOperand(n, n.Rarg))
		case n.ValuesLists != nil:
			return b.valuesQuery(n)
		}
		return b.simpleSelect(n)
	})
}

// selection is a query on its way from the select list to its last operators.
// Its values are the targets, followed by what only GROUP BY, ORDER BY or
// DISTINCT ON needs, and those clauses refer to them by position.
type selection struct {
	rows
	order      []sortItem
	distinctOn []int
}

func (b *binder) newSelection(node plan.Node, targets []query.Target) *selection {
	b.scope.query.Targets = targets
	s := &selection{rows: rows{node: node, query: b.scope.query}}
	for _, target := range targets {
		s.values = append(s.values, target.Expr)
	}
	return s
}

func (b *binder) simpleSelect(n *ast.SelectStmt) *rows {
	q := b.scope.query
	for _, node := range n.WindowClause {
		b.declareWindow(node.GetWindowDef())
	}
	from := b.from(nil, n.FromClause)
	s := b.newSelection(nil, b.targets(inSelectList, n.TargetList))
	q.Where = b.conditionIn(inWhere, "WHERE", n.WhereClause)
	if b.mysql {
		b.scope.aliases = n.TargetList
	}
	b.orderBy(s, n.SortClause)
	groups := b.groupBy(s, n)
	q.Having = b.conditionIn(inHaving, "HAVING", n.HavingClause)
	b.distinctClause(s, n.DistinctClause)
	for _, node := range n.WindowClause {
		q.Windows = append(q.Windows, b.window(node.GetWindowDef()))
	}

	s.node = filtering(from(), q.Where)
	if groups != nil || q.Having != nil && !b.mysql || b.scope.aggregates != nil || b.scope.groupings != nil {
		b.aggregate(s, groups)
	} else if q.Having != nil { // in MySQL, HAVING alone makes no group
		s.node = filtering(s.node, q.Having)
		q.Where, q.Having = plan.Conjoin(append(plan.Conjuncts(q.Where), q.Having)), nil
	}
	for _, window := range b.scope.windows {
		window.Input, s.node = s.node, window
	}
	s.node = expandSets(s.node, b.scope.sets)
	return b.finish(s, n)
}

func (b *binder) targets(c clause, list []*ast.Node) (targets []query.Target) {
	b.within(c, func() {
		for _, item := range list {
			target := item.GetResTarget()
			expanded := b.expand(target.Val)
			if target.Name != "" && len(expanded) == 1 {
				expanded[0].Name = target.Name
			}
			targets = append(targets, expanded...)
		}
	})
	if len(targets) > maxTargets {
		b.fail(nowhere, sqlerr.TooManyColumns, "target lists can have at most %d entries", maxTargets)
	}
	return targets
}

// finish adds DISTINCT, ORDER BY, locking and LIMIT. Only what they need is
// computed below them; the rest waits for the rows that are left.
func (b *binder) finish(s *selection, n *ast.SelectStmt) *rows {
	q := s.query
	b.materialize(&s.rows, func(i int) bool {
		return slices.Contains(s.distinctOn, i) || slices.ContainsFunc(s.order, func(item sortItem) bool { return item.position == i })
	})
	if q.Distinct {
		s.node = &plan.Distinct{Input: s.node, On: s.valuesAt(s.distinctOn)}
	}
	if keys := s.sortKeys(); keys != nil {
		s.node = &plan.Sort{Input: s.node, Keys: keys}
	}
	if q.DistinctOn != nil {
		s.node = &plan.Distinct{Input: s.node, On: s.valuesAt(s.distinctOn)}
	}
	s.node = b.lock(s.node)

	q.Offset, q.Limit = b.rowCount("OFFSET", n.LimitOffset), b.rowCount("LIMIT", n.LimitCount)
	if q.Offset != nil || q.Limit != nil {
		limit := &plan.Limit{Input: s.node, Count: q.Limit, Offset: q.Offset}
		if q.WithTies = n.LimitOption == ast.LimitOption_LIMIT_OPTION_WITH_TIES; q.WithTies {
			for _, key := range s.sortKeys() {
				limit.Ties = append(limit.Ties, key.Expr)
			}
		}
		s.node = limit
	}
	s.values = s.values[:len(q.Targets)]
	return &s.rows
}

func (s *selection) valuesAt(positions []int) []plan.Expr {
	values := make([]plan.Expr, len(positions))
	for i, position := range positions {
		values[i] = s.values[position]
	}
	return values
}
