package bind

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// writable resolves the table that a statement writes. action completes "cannot …".
func (b *binder) writable(relation *ast.RangeVar, action string, wanted catalog.Privilege) *catalog.Table {
	table := b.table(relation)
	b.require(table, wanted)
	switch {
	case table.ID < catalog.FirstUserID:
		b.fail(nowhere, sqlerr.InsufficientPrivilege, "permission denied for %s %s", table.Kind, table.Name)
	case table.Kind == catalog.KindView:
		b.raise(nowhere, sqlerr.New(sqlerr.FeatureNotSupported, `cannot %s view "%s"`, action, table.Name).
			WithDetail("Writing through views is not supported."))
	case table.Kind != catalog.KindTable || table.IsMaterialized():
		b.fail(nowhere, sqlerr.WrongObjectType, `cannot change %s "%s"`, catalog.Noun(table), table.Name)
	}
	return table
}

// detachedRow makes columns for a row of a table, and the entry that names them.
func (b *binder) detachedRow(table *catalog.Table, alias *ast.Alias) ([]*plan.Column, *entry) {
	e := b.tableEntry(table, alias)
	row := b.tableColumns(e)
	return row, detach(e, row)
}

// target binds a table's own SQL over the row as it is written, which the entry names.
func (b *binder) target(table *catalog.Table, alias *ast.Alias) (plan.Target, *entry) {
	row, e := b.detachedRow(table, alias)
	e.written = true
	target := plan.Target{Table: table, Alias: e.Name, Row: row, Indexes: b.indexExpressions(table, row)}
	for i, column := range table.Columns {
		if column.Generated == nil {
			continue
		}
		if target.Generated == nil {
			target.Generated = make([]plan.Expr, len(row))
		}
		target.Generated[i] = b.stored(column.Generated, row, Site{Kind: Generated, Table: table, Type: column.Type, Column: column.Name})
	}
	for _, check := range table.Checks {
		condition := b.stored(&check.Expression, row, Site{Kind: Check, Table: table})
		target.Checks = append(target.Checks, plan.NamedCheck{Name: check.Name, Condition: condition})
	}
	// Of several violated checks, the first by name is reported.
	slices.SortFunc(target.Checks, func(x, y plan.NamedCheck) int { return strings.Compare(x.Name, y.Name) })
	return target, e
}

// defaultOf returns what a column gets when it is given no value.
func (b *binder) defaultOf(column *catalog.Column) plan.Expr {
	if value, ok := b.defaults[column]; ok {
		return value
	}
	expression := column.Default
	for t := column.Type; expression == nil && t.Base != nil; t = t.Base {
		expression = b.domain(t).Default
	}
	value := b.stored(expression, nil, Site{Kind: Default, Type: column.Type, Column: column.Name})
	if value == nil {
		value = b.assign(null(types.Unknown), column.Name, column.Type, "default expression")
	}
	if b.defaults == nil {
		b.defaults = map[*catalog.Column]plan.Expr{}
	}
	b.defaults[column] = value
	return value
}

// ordinalOf resolves the column that an item of SET or of INSERT's list names.
func (b *binder) ordinalOf(table *catalog.Table, name string, at int32) int {
	ordinal := slices.IndexFunc(table.Visible(), func(column *catalog.Column) bool { return b.sameName(column.Name, name) })
	if ordinal < 0 {
		b.fail(at, sqlerr.UndefinedColumn, `column "%s" of relation "%s" does not exist`, name, table.Name)
	}
	return ordinal
}

// returning binds RETURNING over a write. The written row takes the place of the
// table's scan among the visible names.
func (b *binder) returning(node plan.Node, written *entry, clause *ast.ReturningClause) *rows {
	if len(clause.GetOptions()) > 0 {
		b.refuse(nowhere, "RETURNING WITH")
	}
	s := b.scope
	if len(s.visible) == 0 {
		s.visible = fullyVisible(written)
	}
	s.visible[0].entry = written
	return b.settled(&b.newSelection(node, b.targets(inReturning, clause.GetExprs())).rows)
}

// chosenRows binds what chooses the rows of an UPDATE or DELETE, and returns the
// table's entry. firstSet is the first column that an UPDATE sets, and empty for a DELETE.
func (b *binder) chosenRows(relation *ast.RangeVar, firstSet string, others []*ast.Node, where *ast.Node) (*entry, func() plan.Node) {
	action, wanted := "update", catalog.Update
	if firstSet == "" {
		action, wanted = "delete from", catalog.Delete
	}
	if b.mysql && b.statement.MySQL.Joined {
		e, rows := b.joinedRows(relation.Relname, firstSet, others, where)
		b.require(e.Table, wanted)
		return e, rows
	}
	item := b.relationItem(b.writable(relation, action, wanted), relation.Alias)
	item.visible[0].written = true
	from := b.from(&item, others)
	condition := b.conditionIn(inWhere, "WHERE", where)
	rows := func() plan.Node { return filtering(from(), condition) }
	if b.mysql {
		rows = b.firstRows(rows)
	}
	return item.visible[0].entry, rows
}

func (b *binder) delete(n *ast.DeleteStmt) *rows {
	old, input := b.chosenRows(n.Relation, "", n.UsingClause, n.WhereClause)
	node := &plan.Delete{Key: b.keyOf(old.scan), Old: slices.Clone(old.scan.Columns)}
	var written *entry
	node.Target, written = b.target(old.Table, n.Relation.Alias)
	r := b.returning(node, written, n.ReturningClause)
	node.Input = input()
	return r
}

func (b *binder) update(n *ast.UpdateStmt) *rows {
	old, input := b.chosenRows(n.Relation, n.TargetList[0].GetResTarget().Name, n.FromClause, n.WhereClause)
	node := &plan.Update{Key: b.keyOf(old.scan), Assignments: b.assignments(old, slices.Clone(old.scan.Columns), n.TargetList)}
	var written *entry
	node.Target, written = b.target(old.Table, n.Relation.Alias)
	r := b.returning(node, written, n.ReturningClause)
	node.Input = input()
	return r
}

// assignments binds a SET list. e names the existing row, whose columns are old.
func (b *binder) assignments(e *entry, old []*plan.Column, list []*ast.Node) plan.Assignments {
	if b.mysql {
		return b.mysqlAssignments(e, old, list)
	}
	a := plan.Assignments{Old: old, Set: make([]plan.Expr, len(old))}
	whole := make([]bool, len(old))
	b.within(inUpdate, func() {
		for _, node := range list {
			item := node.GetResTarget()
			ordinal := b.ordinalOf(e.Table, item.Name, item.Location)
			column, current := e.Table.Columns[ordinal], a.Set[ordinal]
			if current == nil {
				current = old[ordinal]
			} else if whole[ordinal] || item.Indirection == nil {
				b.fail(nowhere, sqlerr.SyntaxError, `multiple assignments to same column "%s"`, column.Name)
			}
			a.Set[ordinal], whole[ordinal] = b.assignment(column, current, item), item.Indirection == nil
		}
	})
	return a
}

// assignment gives a column's new value, or nil if the table computes it.
func (b *binder) assignment(column *catalog.Column, current plan.Expr, item *ast.ResTarget) plan.Expr {
	value := b.assignedValue(item.Val)
	switch {
	case value == nil && item.Indirection != nil:
		b.fail(item.Location, sqlerr.FeatureNotSupported, "cannot set an array element or a subfield to DEFAULT")
	case value == nil && column.Generated != nil:
		return nil
	case value == nil:
		return b.defaultOf(column)
	case column.Generated != nil || column.Identity == catalog.IdentityAlways:
		b.raise(nowhere, generatedAlways(`column "%s" can only be updated to DEFAULT`, column))
	case b.mysql:
		value = b.mysqlStored(column, value)
	}
	return b.assignInto(current, column.Name, item.Indirection, value)
}

func generatedAlways(format string, column *catalog.Column) *sqlerr.Error {
	err := sqlerr.New(sqlerr.GeneratedAlways, format, column.Name)
	if column.Generated != nil {
		return err.WithDetail(`Column "%s" is a generated column.`, column.Name)
	}
	return err.WithDetail(`Column "%s" is an identity column defined as GENERATED ALWAYS.`, column.Name)
}

// assignedValue binds the right side of an assignment, and gives nil for DEFAULT.
func (b *binder) assignedValue(node *ast.Node) plan.Expr {
	part := node.GetMultiAssignRef()
	switch {
	case node.GetSetToDefault() != nil:
		return nil
	case part == nil:
		return b.expr(node)
	}
	// Each column of SET (a, b) = … takes its own part of the source.
	var values []plan.Expr
	switch row, link := part.Source.GetRowExpr(), part.Source.GetSubLink(); {
	case row != nil:
		if part.Colno == 1 { // bound once, or a parameter would have mentions that get no type
			b.assignedRow = b.valuesRow(inUpdate, row.Args, nil, true)
		}
		values = b.assignedRow
	case link.GetSubLinkType() == ast.SubLinkType_EXPR_SUBLINK:
		r := b.subquery(link)
		for _, value := range r.values {
			values = append(values, &plan.Subquery{Kind: plan.ScalarSubquery, Input: r.node, Value: value, Type: value.ResultType()})
		}
	default:
		b.fail(location(part.Source), sqlerr.FeatureNotSupported, "source for a multiple-column UPDATE item must be a sub-SELECT or ROW() expression")
	}
	if len(values) != int(part.Ncolumns) {
		b.fail(location(part.Source), sqlerr.SyntaxError, "number of columns does not match number of values")
	}
	return values[part.Colno-1]
}
