package bind

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// fromItem is a bound part of FROM.
type fromItem struct {
	written query.FromItem
	visible []visibleEntry

	// build makes its operators. It is called after the rest of the query is
	// bound, which may ask for whole rows.
	build func() plan.Node
}

// from binds a FROM list, after the table being written if there is one, and
// makes its names visible.
func (b *binder) from(target *fromItem, list []*ast.Node) (build func() plan.Node) {
	s := b.scope
	var items []fromItem
	if target != nil {
		items, s.visible = append(items, *target), forbid(target.visible)
	}
	for _, node := range list {
		item := b.fromItem(node)
		b.checkNames(s.visible, item.visible)
		items, s.visible = append(items, item), append(s.visible, item.visible...)
		s.query.From = append(s.query.From, item.written)
	}
	if target != nil {
		copy(s.visible, target.visible)
	}
	return func() plan.Node {
		if items == nil {
			return plan.SingleRow()
		}
		node := items[0].build()
		for _, item := range items[1:] {
			node = &plan.Join{Left: node, Right: item.build()}
		}
		return node
	}
}

// checkNames refuses two relations of one name, unless they are different tables.
func (b *binder) checkNames(earlier, later []visibleEntry) {
	for _, y := range later {
		for _, x := range earlier {
			differentTables := x.Table != nil && y.Table != nil && !x.Aliased && !y.Aliased && x.Table.ID != y.Table.ID
			if x.byName && y.byName && x.Name == y.Name && !differentTables {
				b.fail(nowhere, sqlerr.DuplicateAlias, `table name "%s" specified more than once`, x.Name)
			}
		}
	}
}

func (b *binder) fromItem(node *ast.Node) fromItem {
	switch n := node.Node.(type) {
	case *ast.Node_RangeVar:
		if cte := b.findCTE(n.RangeVar); cte != nil {
			return b.cteItem(cte, n.RangeVar)
		}
		table := b.table(n.RangeVar)
		b.require(table, catalog.Select)
		return b.relationItem(table, n.RangeVar.Alias)
	case *ast.Node_RangeSubselect:
		return b.subqueryItem(n.RangeSubselect)
	case *ast.Node_RangeFunction:
		return b.functionItem(n.RangeFunction)
	case *ast.Node_JoinExpr:
		return b.join(n.JoinExpr)
	}
	b.refuse(location(node), "%s", featureName(node))
	return fromItem{}
}

// newEntry begins an entry, and applies its alias. Its values are yet to be made.
func (b *binder) newEntry(relation *query.Relation, alias *ast.Alias) *entry {
	if alias != nil {
		relation.Name, relation.Aliased, relation.Renamed = alias.Aliasname, true, len(alias.Colnames)
		if relation.Renamed > len(relation.Columns) {
			b.fail(nowhere, sqlerr.InvalidColumnReference, `table "%s" has %d columns available but %d columns specified`,
				relation.Name, len(relation.Columns), relation.Renamed)
		}
		copy(relation.Columns, syntax.Names(alias.Colnames))
	}
	return &entry{Relation: relation, scope: b.scope}
}

// addColumn makes the entry's next column. like describes the column that it shows.
func (b *binder) addColumn(e *entry, t *types.Type, like columnInfo) *plan.Column {
	position := len(e.values)
	column := b.newColumn(e.Name, e.Columns[position], t, columnInfo{role: inputColumn, scope: e.scope, entry: e, table: like.table, number: like.number})
	e.values = append(e.values, b.spelled(column, query.ColumnOf{Relation: e.Relation, Position: position}))
	return column
}

// item completes an entry whose rows node produces.
func (b *binder) item(e *entry, node func() plan.Node) fromItem {
	b.scope.entries = append(b.scope.entries, e)
	return fromItem{
		written: e.Relation,
		visible: fullyVisible(e),
		build:   func() plan.Node { return projecting(node(), e.extras) },
	}
}

func built(node plan.Node) func() plan.Node { return func() plan.Node { return node } }

// derivedItem completes an entry that shows the values of a query.
func (b *binder) derivedItem(e *entry, r *rows) fromItem {
	items := make([]plan.Projection, len(e.Columns))
	for i := range items {
		like := b.infoOf(r.query.Targets[i].Expr)
		if e.Table != nil {
			like = columnInfo{table: e.Table.ID, number: e.Table.Columns[i].Number}
		}
		items[i] = plan.Projection{Column: b.addColumn(e, r.values[i].ResultType(), like), Expr: r.values[i]}
	}
	return b.item(e, built(projecting(r.node, items)))
}

func (b *binder) tableEntry(table *catalog.Table, alias *ast.Alias) *entry {
	relation := &query.Relation{Name: table.Name, Table: table, Columns: make([]string, len(table.Visible()))}
	for i, column := range table.Visible() {
		relation.Columns[i] = column.Name
	}
	return b.newEntry(relation, alias)
}

// tableColumns makes a column for each of the table's, the hidden one included.
func (b *binder) tableColumns(e *entry) []*plan.Column {
	columns := make([]*plan.Column, len(e.Table.Columns))
	for i, column := range e.Table.Columns {
		if column.Hidden {
			columns[i] = b.newColumn(e.Name, column.Name, column.Type, columnInfo{})
		} else {
			columns[i] = b.addColumn(e, column.Type, columnInfo{table: e.Table.ID, number: column.Number})
		}
	}
	return columns
}

// detach makes a table's entry show a row that no scan of its own produces.
func detach(e *entry, row []*plan.Column) *entry {
	e.detached, e.values = true, asExprs(row[:len(e.Columns)])
	return e
}

func (b *binder) relationItem(table *catalog.Table, alias *ast.Alias) fromItem {
	e := b.tableEntry(table, alias)
	switch {
	case table.Kind == catalog.KindView:
		lock := b.scope.lockOn(e.Name)
		if lock != nil {
			b.require(table, catalog.Update)
		}
		return b.derivedItem(e, b.viewRows(table, lock))
	case table.IsMaterialized() && table.View.Unpopulated && !b.definesView:
		b.raise(nowhere, sqlerr.New(sqlerr.ObjectNotInPrerequisiteState, `materialized view "%s" has not been populated`, table.Name).
			WithHint("Use the REFRESH MATERIALIZED VIEW command."))
	case table.Kind == catalog.KindTable:
		e.scan = &plan.Scan{Table: table, Alias: e.Name, Columns: b.tableColumns(e)}
		e.scan.Indexes = b.indexExpressions(table, e.scan.Columns)
		return b.item(e, built(e.scan))
	case table.Source == nil:
		b.refuse(nowhere, "reading %s %s as a table", table.Kind, table.Name)
	}
	return b.item(e, built(&plan.VirtualScan{Table: table.Source, Alias: e.Name, Columns: b.tableColumns(e)}))
}

func (b *binder) viewRows(view *catalog.Table, lock *lockRequest) (r *rows) {
	if slices.ContainsFunc(b.views, func(other *catalog.Table) bool { return other.ID == view.ID }) {
		b.fail(nowhere, sqlerr.InvalidObjectDefinition, `infinite recursion detected in rules for relation "%s"`, view.Name)
	}
	b.views = append(b.views, view)
	b.withinStored(func() {
		b.storedLength += len(view.View.SQL)
		statement, err := syntax.ParseOne(view.View.SQL)
		b.check(nowhere, err)
		r = b.settled(b.query(statement.Tree.GetSelectStmt(), lock))
	})
	b.views = b.views[:len(b.views)-1]
	return r
}

func (b *binder) subqueryItem(n *ast.RangeSubselect) fromItem {
	selectStmt := n.Subquery.GetSelectStmt()
	if n.Alias == nil {
		kind, example := "subquery", "SELECT"
		if selectStmt.ValuesLists != nil {
			kind, example = "VALUES", "VALUES"
		}
		b.raise(nowhere, sqlerr.New(sqlerr.SyntaxError, "%s in FROM must have an alias", kind).
			WithHint("For example, FROM (%s ...) [AS] foo.", example))
	}
	visible := b.scope.visible
	if !n.Lateral {
		visible = nil
	}
	var r *rows
	b.seeing(visible, func() { r = b.settled(b.query(selectStmt, b.scope.lockOn(n.Alias.Aliasname))) })
	relation := &query.Relation{Subquery: r.query, Lateral: n.Lateral, Columns: targetNames(r.query)}
	return b.derivedItem(b.newEntry(relation, n.Alias), r)
}

func targetNames(q *query.Query) []string {
	names := make([]string, len(q.Targets))
	for i, target := range q.Targets {
		names[i] = target.Name
	}
	return names
}
