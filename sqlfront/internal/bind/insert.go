package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// insertion is an INSERT's table, with the columns that it gives values.
type insertion struct {
	*ast.InsertStmt
	table    *catalog.Table
	ordinals []int
}

func (b *binder) insert(n *ast.InsertStmt) *rows {
	in := b.insertion(n)
	node := &plan.Insert{}
	switch source := n.SelectStmt.GetSelectStmt(); {
	case source == nil:
		node.Input, node.Values = plan.SingleRow(), make([]plan.Expr, len(in.table.Columns))
	case isPlainValues(source):
		node.Input, node.Values = b.insertValues(in, source.ValuesLists)
	default:
		r := b.query(source, nil)
		node.Input, node.Values = r.node, b.insertedRow(in, r.values)
	}
	if b.mysql {
		b.mysqlInsert(in, node.Values)
	}
	b.fillDefaults(in.table, node.Values)

	var written *entry
	node.Target, written = b.target(in.table, n.Relation.Alias)
	if n.OnConflictClause != nil {
		node.OnConflict = b.onConflict(n.OnConflictClause, &node.Target, written, n.Relation.Alias)
	}
	r := b.returning(node, written, n.ReturningClause)
	if b.mysql {
		if b.statement.MySQL.Replace {
			b.require(in.table, catalog.Delete)
			node.OnConflict = &plan.OnConflict{Action: plan.DoReplace}
		}
		b.reportIDs(r, &node.Target)
	}
	return r
}

func isPlainValues(n *ast.SelectStmt) bool {
	return n.ValuesLists != nil && n.SortClause == nil && n.LimitCount == nil && n.LimitOffset == nil && n.LockingClause == nil && n.WithClause == nil
}

func (b *binder) insertion(n *ast.InsertStmt) insertion {
	in := insertion{InsertStmt: n, table: b.writable(n.Relation, "insert into", catalog.Insert)}
	for _, node := range n.Cols {
		item := node.GetResTarget()
		ordinal := b.ordinalOf(in.table, item.Name, item.Location)
		if earlier := slices.Index(in.ordinals, ordinal); earlier >= 0 && (item.Indirection == nil || in.path(earlier) == nil) {
			b.fail(item.Location, sqlerr.DuplicateColumn, `column "%s" specified more than once`, item.Name)
		}
		in.ordinals = append(in.ordinals, ordinal)
	}
	if n.Cols == nil {
		for ordinal := range in.table.Visible() {
			in.ordinals = append(in.ordinals, ordinal)
		}
	}
	return in
}

// path returns the subscripts after a name in the list of columns.
func (in insertion) path(position int) []*ast.Node {
	if in.Cols == nil {
		return nil
	}
	return in.Cols[position].GetResTarget().Indirection
}

// insertedRow lays values out as the table's columns, and converts them. A nil
// value, in what it takes and gives, stands for the default.
func (b *binder) insertedRow(in insertion, values []plan.Expr) []plan.Expr {
	switch {
	case len(values) > len(in.ordinals):
		b.fail(b.locate(values[len(in.ordinals)]), sqlerr.SyntaxError, "INSERT has more expressions than target columns")
	case b.mysql && 0 < len(values) && len(values) < len(in.ordinals):
		b.fail(nowhere, sqlerr.SyntaxError, "INSERT has more target columns than expressions")
	case len(values) < len(in.Cols):
		b.fail(location(in.Cols[len(values)]), sqlerr.SyntaxError, "INSERT has more target columns than expressions")
	}
	row := make([]plan.Expr, len(in.table.Columns))
	for position, value := range values {
		ordinal := in.ordinals[position]
		column := in.table.Columns[ordinal]
		switch {
		case value == nil:
			continue
		case column.Identity != catalog.NotIdentity && in.Override == ast.OverridingKind_OVERRIDING_USER_VALUE:
			b.assign(value, column.Name, column.Type, "expression")
			continue
		case column.Generated != nil:
			b.raise(nowhere, generatedAlways(`cannot insert a non-DEFAULT value into column "%s"`, column))
		case column.Identity == catalog.IdentityAlways && in.Override != ast.OverridingKind_OVERRIDING_SYSTEM_VALUE:
			b.raise(nowhere, generatedAlways(`cannot insert a non-DEFAULT value into column "%s"`, column).
				WithHint("Use OVERRIDING SYSTEM VALUE to override."))
		case row[ordinal] == nil:
			row[ordinal] = null(column.Type)
		}
		if b.mysql {
			value = b.mysqlStored(column, value)
		}
		row[ordinal] = b.assignInto(row[ordinal], column.Name, in.path(position), value)
	}
	return row
}

// insertValues binds VALUES, whose every item takes its type from its column.
func (b *binder) insertValues(in insertion, lists []*ast.Node) (plan.Node, []plan.Expr) {
	if len(lists) == 1 {
		row := b.insertedRow(in, b.valuesRow(inSingleValues, lists[0].GetList().GetItems(), nil, true))
		return expandSets(plan.SingleRow(), b.scope.sets), row
	}
	var first []plan.Expr
	tableRows := make([][]plan.Expr, len(lists))
	for i, list := range lists {
		b.origins = b.origins[:0] // so that a long list keeps only what its errors need
		given := b.valuesRow(inValues, list.GetList().GetItems(), first, true)
		if i == 0 {
			first = given
		}
		tableRows[i] = b.insertedRow(in, given)
	}

	node := &plan.Values{Rows: make([][]plan.Expr, len(lists))}
	values := make([]plan.Expr, len(in.table.Columns))
	for ordinal, column := range in.table.Columns {
		if !slices.ContainsFunc(tableRows, func(row []plan.Expr) bool { return row[ordinal] != nil }) {
			continue
		}
		input := b.newLocal(column.Name, column.Type)
		node.Columns, values[ordinal] = append(node.Columns, input), input
		for i, row := range tableRows {
			switch {
			case row[ordinal] != nil:
			case b.mysql && generatesIDs(column):
				row[ordinal] = null(column.Type)
			default:
				row[ordinal] = b.defaultOf(column)
			}
			node.Rows[i] = append(node.Rows[i], row[ordinal])
		}
	}
	return node, values
}

func (b *binder) fillDefaults(table *catalog.Table, values []plan.Expr) {
	for ordinal, column := range table.Visible() {
		if values[ordinal] == nil && column.Generated == nil && (column.Default != nil || column.Type.Base != nil) {
			values[ordinal] = b.defaultOf(column)
		}
	}
}

// copyFrom gives feed its columns, and returns the insert that reads them.
func (b *binder) copyFrom(n *ast.CopyStmt, feed *plan.Feed) plan.Node {
	b.enter()
	table := b.writable(n.Relation, "copy to", catalog.Insert)
	names := syntax.Names(n.Attlist)
	for _, column := range table.Visible() {
		if n.Attlist == nil && column.Generated == nil {
			names = append(names, column.Name)
		}
	}
	node := &plan.Insert{Input: feed, Values: make([]plan.Expr, len(table.Columns))}
	for _, name := range names {
		ordinal := b.ordinalOf(table, name, nowhere)
		column := table.Columns[ordinal]
		switch {
		case node.Values[ordinal] != nil:
			b.fail(nowhere, sqlerr.DuplicateColumn, `column "%s" specified more than once`, name)
		case column.Generated != nil:
			b.raise(nowhere, sqlerr.New(sqlerr.InvalidColumnReference, `column "%s" is a generated column`, name).
				WithDetail("Generated columns cannot be used in COPY."))
		}
		input := b.newLocal(name, withoutDomains(column.Type))
		feed.Columns, node.Values[ordinal] = append(feed.Columns, input), b.assign(b.checkedFields(input), name, column.Type, "expression")
	}
	b.fillDefaults(table, node.Values)
	if n.WhereClause != nil {
		b.copyFilter(node, table, n.WhereClause)
	}
	node.Target, _ = b.target(table, nil)
	return node
}

// copyFilter applies COPY's WHERE to the rows with their defaults.
func (b *binder) copyFilter(node *plan.Insert, table *catalog.Table, where *ast.Node) {
	var items []plan.Projection
	for ordinal, column := range b.seeTable(table, nil) {
		item := plan.Projection{Column: column, Expr: null(column.Type)}
		if node.Values[ordinal] != nil {
			item.Expr, node.Values[ordinal] = node.Values[ordinal], column
		}
		items = append(items, item)
	}
	inCopy := clause{name: "COPY FROM WHERE conditions", lone: "COPY FROM WHERE condition"}
	node.Input = filtering(projecting(node.Input, items), b.conditionIn(inCopy, "WHERE", where))
}
