package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// aggregateCall collects an aggregate, and returns the column of its result.
func (b *binder) aggregateCall(call *resolvedCall) plan.Expr {
	aggregate := plan.AggregateCall{
		Function: call.function,
		Args:     call.args,
		Distinct: call.AggDistinct,
		Filter:   b.conditionIn(inFilter, "FILTER", call.AggFilter),
		OrderBy:  b.aggregateOrder(call),
	}
	parts := append(slices.Clone(call.args), aggregate.Filter)
	for _, key := range aggregate.OrderBy {
		parts = append(parts, key.Expr)
	}
	s := b.aggregatingScope("aggregate functions", parts, call.Location)
	for _, other := range s.aggregates {
		if other.Function == aggregate.Function && other.Distinct == aggregate.Distinct && sameExprs(other.Args, aggregate.Args) &&
			sameExpr(other.Filter, aggregate.Filter) && sameSortKeys(other.OrderBy, aggregate.OrderBy) {
			return other.Column
		}
	}
	aggregate.Column = b.newColumn("", call.function.Name, call.result, columnInfo{role: aggregateColumn, scope: s})
	s.aggregates = append(s.aggregates, aggregate)
	return b.spelled(aggregate.Column, &query.Call{
		Name: call.function.Name, Args: slices.Clone(call.args), Star: call.AggStar, Distinct: call.AggDistinct,
		OrderBy: slices.Clone(aggregate.OrderBy), WithinGroup: call.AggWithinGroup, Filter: aggregate.Filter,
	})
}

func (b *binder) aggregateOrder(call *resolvedCall) []plan.SortKey {
	keys := b.sortKeys(call.AggOrder)
	if !call.AggDistinct {
		return keys
	}
	for _, arg := range call.args {
		b.needEquality(arg)
	}
	for i, key := range keys {
		isKey := func(arg plan.Expr) bool {
			return sameExpr(arg, key.Expr) || sameExpr(withoutImplicitCasts(arg), key.Expr)
		}
		if at := slices.IndexFunc(call.args, isKey); at >= 0 && !b.mysql {
			keys[i].Expr = call.args[at] // with its implicit cast, which a view's text spells out
		} else if !b.mysql {
			b.fail(b.locate(key.Expr), sqlerr.InvalidColumnReference, "in an aggregate with DISTINCT, ORDER BY expressions must appear in argument list")
		}
	}
	return keys
}

func withoutImplicitCasts(e plan.Expr) plan.Expr {
	if cast, ok := e.(*plan.Cast); ok && !cast.Explicit {
		return withoutImplicitCasts(cast.Arg)
	}
	return e
}

// aggregatingScope finds the level whose rows an aggregate takes in: the nearest
// one that its arguments mention.
func (b *binder) aggregatingScope(what string, parts []plan.Expr, at int32) *scope {
	var s *scope
	for id := range plan.ColumnsOf(parts...).IDs() {
		if owner := b.columns[id].scope; owner != nil && (s == nil || owner.depth > s.depth) {
			s = owner
		}
	}
	if s == nil {
		s = b.scope
	}
	if nested := b.findRoleAt(s, aggregateColumn, parts...); nested != nil {
		b.fail(b.locate(nested), sqlerr.GroupingError, "aggregate function calls cannot be nested")
	}
	if nested := b.findRole(windowColumn, parts...); nested != nil {
		b.fail(b.locate(nested), sqlerr.GroupingError, "aggregate function calls cannot contain window function calls")
	}
	if nested := b.findRole(setColumn, parts...); nested != nil {
		b.fail(b.locate(nested), sqlerr.FeatureNotSupported, "aggregate function calls cannot contain set-returning function calls")
	}
	if !s.clause.aggregates {
		b.fail(at, sqlerr.GroupingError, "%s are not allowed in %s", what, s.clause.name)
	}
	return s
}

// groupingCall is a call of GROUPING.
type groupingCall struct {
	column *plan.Column
	args   []plan.Expr
}

func (b *binder) groupingFunc(n *ast.GroupingFunc) plan.Expr {
	const resultBits = 31
	if len(n.Args) > resultBits {
		b.fail(n.Location, sqlerr.TooManyArguments, "GROUPING must have fewer than 32 arguments")
	}
	args := b.exprs(n.Args)
	s := b.aggregatingScope("grouping operations", args, n.Location)
	for _, other := range s.groupings {
		if sameExprs(other.args, args) {
			return other.column
		}
	}
	column := b.newColumn("", "grouping", types.Int4, columnInfo{role: aggregateColumn, scope: s})
	s.groupings = append(s.groupings, groupingCall{column, args})
	return b.spelled(column, query.Construct{Keyword: "GROUPING", Args: args})
}

// aggregate groups a selection's rows, and rewrites all that is evaluated
// afterwards to read the groups' columns. groups is nil without GROUP BY.
func (b *binder) aggregate(s *selection, groups *groups) {
	scope := b.scope
	g := &grouper{binder: b, node: &plan.Aggregate{Calls: scope.aggregates}}
	var keys []plan.Expr
	if groups != nil {
		keys, g.node.Sets = s.valuesAt(groups.keys), groups.sets
	}
	g.node.Input = expandSets(s.node, scope.takeSets(keys))
	for _, key := range keys {
		g.node.Keys = append(g.node.Keys, plan.Projection{Column: b.standIn(key), Expr: key})
	}

	var items []plan.Projection
	for _, call := range scope.groupings {
		items = append(items, plan.Projection{Column: call.column, Expr: g.groupingMask(call)})
	}
	for i, value := range s.values {
		if key := slices.Index(keys, value); key >= 0 {
			s.values[i] = g.node.Keys[key].Column
		} else {
			s.values[i] = g.rewrite(value)
		}
	}
	for _, window := range scope.windows {
		for _, e := range window.Expressions() {
			*e = g.rewrite(*e)
		}
	}
	for _, call := range scope.sets {
		for i, arg := range call.Args {
			call.Args[i] = g.rewrite(arg)
		}
	}
	s.node = filtering(projecting(g.node, items), g.rewrite(s.query.Having))
}

// standIn makes a column to hold e's value, under e's name if it has one.
func (b *binder) standIn(e plan.Expr) *plan.Column {
	if column, ok := e.(*plan.Column); ok {
		return b.newColumn(column.Relation, column.Name, column.Type, columnInfo{})
	}
	return b.newLocal("", e.ResultType())
}

// takeSets removes and returns the set-returning calls that the expressions need.
func (s *scope) takeSets(exprs []plan.Expr) (taken []plan.SetCall) {
	needed := plan.ColumnsOf(exprs...)
	for i, call := range slices.Backward(s.sets) {
		if needed.Has(call.Column) {
			needed = needed.Union(plan.ColumnsOf(call.Args...))
			taken, s.sets = append(taken, call), slices.Delete(s.sets, i, i+1)
		}
	}
	if len(s.sets) == 0 {
		s.sets = nil
	}
	return taken
}

// grouper rewrites expressions over the input's rows into ones over the groups.
type grouper struct {
	*binder
	node *plan.Aggregate
}

func (g *grouper) keyIndex(e plan.Expr) int {
	return slices.IndexFunc(g.node.Keys, func(key plan.Projection) bool { return g.sameValue(key.Expr, e) })
}

func (g *grouper) rewrite(e plan.Expr) plan.Expr {
	if e == nil {
		return nil
	}
	// A constant that happens to equal a key must not turn NULL outside the key's sets.
	if _, constant := e.(*plan.Const); constant {
		return e
	}
	if i := g.keyIndex(e); i >= 0 {
		return g.node.Keys[i].Column
	}
	switch e := e.(type) {
	case *plan.Column:
		return g.column(e, false)
	case *plan.Subquery:
		plan.RewriteTree(e.Input, func(inner plan.Expr) plan.Expr {
			if column, ok := inner.(*plan.Column); ok {
				return g.column(column, true)
			}
			return inner
		})
	}
	return plan.MapChildren(e, g.rewrite)
}

// column rewrites a column, which if it is the input's must be the same throughout a group.
func (g *grouper) column(column *plan.Column, inSubquery bool) plan.Expr {
	info := g.infoOf(column)
	if info.role != inputColumn || info.scope != g.scope {
		return column
	}
	for _, item := range slices.Concat(g.node.Keys, g.node.Carried) {
		if item.Expr == column {
			return item.Column
		}
	}
	if !g.mysql && !g.groupedByPrimaryKey(info.entry) {
		name := column.Name
		if info.entry.row == column {
			name = "*"
		}
		format := `column "%s.%s" must appear in the GROUP BY clause or be used in an aggregate function`
		if inSubquery {
			format = `subquery uses ungrouped column "%s.%s" from outer query`
		}
		g.fail(g.locateGrouped(column), sqlerr.GroupingError, format, info.entry.Name, name)
	}
	carried := plan.Projection{Column: g.standIn(column), Expr: column}
	g.node.Carried = append(g.node.Carried, carried)
	return carried.Column
}

// groupedByPrimaryKey reports whether every grouping set has the entry's primary key.
func (g *grouper) groupedByPrimaryKey(e *entry) bool {
	if e.scan == nil || e.Table.PrimaryKey() == nil {
		return false
	}
	for _, id := range e.Table.PrimaryKey().KeyColumns() {
		key := g.keyIndex(e.values[e.Table.Ordinal(id)])
		if key < 0 || slices.ContainsFunc(g.node.Sets, func(set []int) bool { return !slices.Contains(set, key) }) {
			return false
		}
	}
	return true
}

// groupingMask computes GROUPING from the number of the row's grouping set.
func (g *grouper) groupingMask(call groupingCall) plan.Expr {
	masks := make([]int64, len(g.node.Sets))
	for _, arg := range call.args {
		key := g.keyIndex(arg)
		if key < 0 {
			g.fail(g.locate(arg), sqlerr.GroupingError, "arguments to GROUPING must be grouping expressions of the associated query level")
		}
		for i, set := range g.node.Sets {
			masks[i] <<= 1
			if !slices.Contains(set, key) {
				masks[i] |= 1
			}
		}
	}
	if g.node.Sets == nil {
		return intConst(0, types.Int4)
	}
	if g.node.SetIndex == nil {
		g.node.SetIndex = g.newLocal("set", types.Int4)
	}
	result := &plan.Case{Type: types.Int4}
	for i, mask := range masks {
		isSet := &plan.Compare{Op: plan.Equal, Left: g.node.SetIndex, Right: intConst(int64(i), types.Int4)}
		result.Whens = append(result.Whens, plan.When{Condition: isSet, Result: intConst(mask, types.Int4)})
	}
	return result
}

// evaluatedAfterGrouping reports whether e is a column that is named where only
// a grouped one may be.
func (b *binder) evaluatedAfterGrouping(e plan.Expr) bool {
	s := b.infoOf(e).scope
	return s != nil && s.clause.aggregates && !s.inAggregate
}

func (b *binder) locateGrouped(column *plan.Column) int32 {
	for _, origin := range b.origins {
		if origin.expr == column && origin.grouped {
			return location(origin.node)
		}
	}
	return nowhere
}
