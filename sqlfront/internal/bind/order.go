package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// sortItem orders a selection by one of its values.
type sortItem struct {
	position               int
	descending, nullsFirst bool
}

func (s *selection) sortKeys() (keys []plan.SortKey) {
	for _, item := range s.order {
		keys = append(keys, plan.SortKey{Expr: s.values[item.position], Descending: item.descending, NullsFirst: item.nullsFirst})
	}
	return keys
}

// position finds the value that an item of ORDER BY, GROUP BY or DISTINCT ON
// stands for, and adds it if it is not among the selection's.
func (b *binder) position(s *selection, construct string, c clause, node *ast.Node) int {
	i := b.targetNamed(s, construct, node)
	if i < 0 {
		e := b.typed(b.exprIn(c, node))
		if i = slices.IndexFunc(s.values, func(value plan.Expr) bool { return b.sameValue(value, e) }); i < 0 {
			i, s.values = len(s.values), append(s.values, e)
		}
	}
	s.set(i, b.typed(s.values[i]))
	return i
}

// targetNamed resolves a target's name or number, or gives -1.
func (b *binder) targetNamed(s *selection, construct string, node *ast.Node) int {
	if constant := node.GetAConst(); constant != nil {
		switch number := int(constant.GetIval().GetIval()); {
		case constant.GetIval() == nil && b.mysql:
			return -1
		case constant.GetIval() == nil:
			b.fail(constant.Location, sqlerr.SyntaxError, "non-integer constant in %s", construct)
		case number < 1 || number > len(s.query.Targets):
			b.fail(constant.Location, sqlerr.InvalidColumnReference, "%s position %d is not in select list", construct, number)
		default:
			return number - 1
		}
	}
	ref := node.GetColumnRef()
	if len(ref.GetFields()) != 1 || isStar(ref.Fields) {
		return -1
	}
	name, found := lastName(ref.Fields), -1
	if construct == "GROUP BY" && b.countColumns(b.scope, name) == 1 {
		return -1
	}
	for i, target := range s.query.Targets {
		switch {
		case !b.sameName(target.Name, name):
		case found < 0:
			found = i
		case !sameExpr(s.values[found], target.Expr):
			b.fail(ref.Location, sqlerr.AmbiguousColumn, `%s "%s" is ambiguous`, construct, name)
		}
	}
	if construct == "GROUP BY" && !b.mysql {
		b.columnIn(b.scope, name, ref.Location) // fails if FROM has several
	}
	return found
}

func (b *binder) countColumns(s *scope, name string) (count int) {
	for _, v := range s.visible {
		if v.byColumn && b.indexOfName(v.Columns, name) >= 0 {
			count++
		}
	}
	return count
}

func (b *binder) orderBy(s *selection, items []*ast.Node) {
	for _, item := range items {
		by := item.GetSortBy()
		position := b.position(s, "ORDER BY", inSelectList, by.Node)
		if b.mysql {
			if rank := b.enumRank(s.values[position]); rank != nil {
				position, s.values = len(s.values), append(s.values, rank)
			}
		}
		key := b.sortKey(s.values[position], by)
		s.order = append(s.order, sortItem{position, key.Descending, key.NullsFirst})
	}
	s.query.OrderBy = s.sortKeys()
}

// sortKeys binds an ORDER BY that knows nothing of the select list.
func (b *binder) sortKeys(items []*ast.Node) (keys []plan.SortKey) {
	for _, item := range items {
		keys = append(keys, b.sortKey(b.typed(b.expr(item.GetSortBy().Node)), item.GetSortBy()))
	}
	return keys
}

func (b *binder) sortKey(e plan.Expr, by *ast.SortBy) plan.SortKey {
	if t := e.ResultType(); !t.Comparable() {
		b.raise(location(by.Node), sqlerr.New(sqlerr.UndefinedFunction, "could not identify an ordering operator for type %s", t).
			WithHint("Use an explicit ordering operator or modify the query."))
	}
	key := plan.SortKey{Expr: e, Descending: by.SortbyDir == ast.SortByDir_SORTBY_DESC}
	if by.SortbyDir == ast.SortByDir_SORTBY_USING {
		operator := b.builtinName(syntax.Names(by.UseOp), by.Location)
		if operator != "<" && operator != ">" {
			b.fail(by.Location, sqlerr.WrongObjectType, "operator %s is not a valid ordering operator", operator)
		}
		key.Descending = operator == ">"
	}
	switch by.SortbyNulls {
	case ast.SortByNulls_SORTBY_NULLS_FIRST:
		key.NullsFirst = true
	case ast.SortByNulls_SORTBY_NULLS_LAST:
	default:
		key.NullsFirst = key.Descending != b.mysql
	}
	return key
}

// needEquality refuses to group by a type that has no equality.
func (b *binder) needEquality(e plan.Expr) {
	if t := e.ResultType(); !t.Comparable() {
		b.fail(b.locate(e), sqlerr.UndefinedFunction, "could not identify an equality operator for type %s", t)
	}
}

func (b *binder) distinctClause(s *selection, items []*ast.Node) {
	switch {
	case len(items) == 0:
		return
	case items[0].GetNode() == nil:
		b.distinctRows(s)
	default:
		b.distinctOn(s, items)
	}
	for _, position := range s.distinctOn {
		b.needEquality(s.values[position])
	}
}

func (b *binder) distinctRows(s *selection) {
	s.query.Distinct = true
	for _, item := range s.order {
		if item.position >= len(s.query.Targets) && !b.mysql {
			b.fail(b.locate(s.values[item.position]), sqlerr.InvalidColumnReference, "for SELECT DISTINCT, ORDER BY expressions must appear in select list")
		}
	}
	if len(s.query.Targets) == 0 {
		b.fail(nowhere, sqlerr.SyntaxError, "SELECT DISTINCT must have at least one column")
	}
	for i := range s.query.Targets {
		s.set(i, b.typed(s.values[i]))
		s.distinctOn = append(s.distinctOn, i)
	}
}

// distinctOn extends the order to all of DISTINCT ON, which must lead it.
func (b *binder) distinctOn(s *selection, items []*ast.Node) {
	for _, item := range items {
		s.distinctOn = append(s.distinctOn, b.position(s, "DISTINCT ON", inSelectList, item))
	}
	s.query.DistinctOn = s.valuesAt(s.distinctOn)
	other := slices.IndexFunc(s.order, func(item sortItem) bool { return !slices.Contains(s.distinctOn, item.position) })
	for i, position := range s.distinctOn {
		sorted := slices.IndexFunc(s.order, func(item sortItem) bool { return item.position == position })
		if other >= 0 && (sorted < 0 || sorted > other) {
			b.fail(location(items[i]), sqlerr.InvalidColumnReference, "SELECT DISTINCT ON expressions must match initial ORDER BY expressions")
		}
		if sorted < 0 {
			s.order = append(s.order, sortItem{position: position})
		}
	}
}

// rowCount binds the argument of LIMIT or OFFSET, or gives nil if there is none.
func (b *binder) rowCount(construct string, node *ast.Node) plan.Expr {
	if node == nil {
		return nil
	}
	return b.invariant(construct, b.argument(b.exprIn(clause{name: construct}, node), types.Int8, construct))
}

// invariant insists that e is the same for all rows of the current level.
func (b *binder) invariant(construct string, e plan.Expr) plan.Expr {
	if column := b.findRole(inputColumn, e); column != nil {
		b.fail(b.locate(column), sqlerr.InvalidColumnReference, "argument of %s must not contain variables", construct)
	}
	return e
}
