package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var joinKinds = map[ast.JoinType]plan.JoinKind{
	ast.JoinType_JOIN_INNER: plan.InnerJoin,
	ast.JoinType_JOIN_LEFT:  plan.LeftJoin,
	ast.JoinType_JOIN_RIGHT: plan.RightJoin,
	ast.JoinType_JOIN_FULL:  plan.FullJoin,
}

func (b *binder) join(n *ast.JoinExpr) fromItem {
	join := &query.Join{Kind: joinKinds[n.Jointype]}
	left, right := b.joinSides(n, join.Kind)
	join.Left, join.Right = left.written, right.written
	visible := slices.Concat(left.visible, right.visible)

	var on plan.Expr
	if n.IsNatural || n.UsingClause != nil {
		visible, on = b.joinUsing(n, join, left.visible, right.visible)
	} else {
		b.seeing(visible, func() { on = b.conditionIn(inJoin, "JOIN/ON", n.Quals) })
		join.On = on
	}
	build := func() plan.Node { return &plan.Join{Kind: join.Kind, Left: left.build(), Right: right.build(), On: on} }
	if n.Alias == nil {
		return fromItem{written: join, visible: visible, build: build}
	}

	shown := b.columnsOf(visible)
	e := b.newEntry(&query.Relation{Join: join, Columns: shown.Columns}, n.Alias)
	items := make([]plan.Projection, len(shown.values))
	for i := range items {
		value := b.valueOf(shown, i)
		items[i] = plan.Projection{Column: b.addColumn(e, value.ResultType(), b.infoOf(value)), Expr: value}
	}
	return b.item(e, func() plan.Node { return projecting(build(), items) })
}

func (b *binder) joinSides(n *ast.JoinExpr, kind plan.JoinKind) (left, right fromItem) {
	s := b.scope
	first := len(s.entries)
	left = b.fromItem(n.Larg)
	middle, lateral := len(s.entries), left.visible
	if kind == plan.RightJoin || kind == plan.FullJoin {
		lateral = forbid(lateral)
	}
	b.seeing(slices.Concat(s.visible, lateral), func() { right = b.fromItem(n.Rarg) })
	b.checkNames(left.visible, right.visible)
	for i, e := range s.entries[first:] {
		isLeft := first+i < middle
		e.nullable = e.nullable || kind == plan.FullJoin || kind == plan.RightJoin && isLeft || kind == plan.LeftJoin && !isLeft
	}
	return left, right
}

// columnsOf gathers the columns that a star would list into an entry without a name.
func (b *binder) columnsOf(visible []visibleEntry) *entry {
	all := &entry{Relation: &query.Relation{}, scope: b.scope, detached: true}
	for _, v := range visible {
		if v.byColumn {
			all.Columns, all.values = append(all.Columns, v.Columns...), append(all.values, v.values...)
		}
	}
	return all
}

// joinUsing binds USING or NATURAL. The join shows each common column once and
// first, and then the others of its two sides.
func (b *binder) joinUsing(n *ast.JoinExpr, join *query.Join, leftNames, rightNames []visibleEntry) ([]visibleEntry, plan.Expr) {
	left, right := b.columnsOf(leftNames), b.columnsOf(rightNames)
	names := syntax.Names(n.UsingClause)
	if n.IsNatural {
		names = slices.DeleteFunc(slices.Clone(left.Columns), func(name string) bool { return b.indexOfName(right.Columns, name) < 0 })
	}
	common := b.columnsOf(nil)
	var conditions []plan.Expr
	for i, name := range names {
		if !n.IsNatural && slices.Contains(names[:i], name) {
			b.fail(nowhere, sqlerr.DuplicateColumn, `column name "%s" appears more than once in USING clause`, name)
		}
		if at := b.indexOfName(left.Columns, name); at >= 0 {
			name = left.Columns[at]
		}
		leftValue, rightValue := b.takeColumn(left, name, "left"), b.takeColumn(right, name, "right")
		common.Columns, common.values = append(common.Columns, name), append(common.values, b.merged(join.Kind, leftValue, rightValue))
		conditions = append(conditions, b.operator("=", leftValue, rightValue, nowhere))
		join.Using = append(join.Using, query.UsingColumn{Name: name, Left: leftValue, Right: rightValue})
	}

	visible := slices.Concat(leftNames, rightNames)
	for i := range visible {
		visible[i].byColumn = false
	}
	if b.mysql && join.Kind == plan.RightJoin {
		left, right = right, left
	}
	shown := b.columnsOf(slices.Concat(fullyVisible(common), fullyVisible(left), fullyVisible(right)))
	visible = append(visible, visibleEntry{entry: shown, byColumn: true})
	if n.JoinUsingAlias != nil {
		common.Name = n.JoinUsingAlias.Aliasname
		named := []visibleEntry{{entry: common, byName: true}}
		b.checkNames(visible, named)
		visible = append(visible, named...)
	}
	return visible, plan.Conjoin(conditions)
}

// takeColumn removes a common column from one side's list, and returns its value.
func (b *binder) takeColumn(side *entry, name, which string) plan.Expr {
	i := b.indexOfName(side.Columns, name)
	switch {
	case i < 0:
		b.fail(nowhere, sqlerr.UndefinedColumn, `column "%s" specified in USING clause does not exist in %s table`, name, which)
	case b.indexOfName(side.Columns[i+1:], name) >= 0:
		b.fail(nowhere, sqlerr.AmbiguousColumn, `common column name "%s" appears more than once in %s table`, name, which)
	}
	value := b.valueOf(side, i)
	side.Columns, side.values = slices.Delete(side.Columns, i, i+1), slices.Delete(side.values, i, i+1)
	return value
}

// merged is the one value that a join shows for a common column.
func (b *binder) merged(kind plan.JoinKind, left, right plan.Expr) plan.Expr {
	sides, t := b.unify("JOIN/USING", []plan.Expr{left, right})
	switch {
	case kind == plan.FullJoin:
		return &plan.Coalesce{Args: sides, Type: t}
	case kind == plan.RightJoin, kind == plan.InnerJoin && sides[0] != left && sides[1] == right:
		return sides[1]
	}
	return sides[0]
}
