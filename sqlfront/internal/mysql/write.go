package mysql

import (
	"cmp"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"
)

func (t *translator) insert(n *tidb.InsertStmt) *ast.InsertStmt {
	refuseIf(len(n.PartitionNames) > 0, "PARTITION")
	s := &ast.InsertStmt{
		Relation: t.from(n.Table.TableRefs).GetRangeVar(),
		Cols:     mapped(n.Columns, func(name *tidb.ColumnName) *ast.Node { return target(name.Name.O, nil) }),
	}
	refuseIf(s.Relation == nil, "writing to information_schema")
	if n.Select != nil {
		s.SelectStmt = wrap(t.query(n.Select))
	} else {
		s.SelectStmt = wrap(&ast.SelectStmt{ValuesLists: mapped(n.Lists, func(values []tidb.ExprNode) *ast.Node { return list(t.exprs(values)...) })})
	}
	switch t.extras.Replace = n.IsReplace; {
	case len(n.OnDuplicate) > 0:
		t.inUpsert, t.proposed = true, proposedColumns(n)
		s.OnConflictClause = &ast.OnConflictClause{Action: ast.OnConflictAction_ONCONFLICT_UPDATE, TargetList: mapped(n.OnDuplicate, t.assignment)}
	case n.IgnoreErr:
		s.OnConflictClause = &ast.OnConflictClause{Action: ast.OnConflictAction_ONCONFLICT_NOTHING}
	}
	return s
}

// qualifiedName is a table's name or alias, and a column's name in lower case.
type qualifiedName struct{ table, column string }

// proposedColumns maps each column that an INSERT's query selects as it is, such as
// s.a, to the column that it fills. ON DUPLICATE KEY UPDATE may name it either way.
func proposedColumns(n *tidb.InsertStmt) map[qualifiedName]string {
	query, ok := n.Select.(*tidb.SelectStmt)
	if !ok || query.Fields == nil {
		return nil
	}
	proposed := map[qualifiedName]string{}
	for i, name := range selectedNames(query) {
		if i < len(n.Columns) && name.table != "" {
			proposed[name] = n.Columns[i].Name.O
		}
	}
	return proposed
}

// selectedNames gives the table and the column of a query's first fields, where it can tell.
func selectedNames(query *tidb.SelectStmt) (names []qualifiedName) {
	var only string
	var derived *tidb.SelectStmt
	if query.From != nil && query.From.TableRefs.Right == nil {
		if source, ok := query.From.TableRefs.Left.(*tidb.TableSource); ok {
			only = source.AsName.O
			derived, _ = source.Source.(*tidb.SelectStmt)
		}
	}
	fields := query.Fields.Fields
	whole := len(fields) == 1 && fields[0].WildCard != nil && derived != nil && derived.Fields != nil
	if whole {
		fields = derived.Fields.Fields
	}
	for _, field := range fields {
		if field.WildCard != nil {
			break
		}
		name := &tidb.ColumnName{}
		if column, ok := field.Expr.(*tidb.ColumnNameExpr); ok {
			name = column.Name
		}
		if whole {
			names = append(names, qualifiedName{only, cmp.Or(field.AsName.L, name.Name.L)})
		} else {
			names = append(names, qualifiedName{cmp.Or(name.Table.O, only), name.Name.L})
		}
	}
	return names
}

func (t *translator) assignment(n *tidb.Assignment) *ast.Node {
	return target(n.Column.Name.O, t.expr(n.Expr))
}

// written sorts out the tables of an UPDATE or DELETE. name is the one that is
// written, if the statement has said which.
func (t *translator) written(tables *tidb.TableRefsClause, name string, order *tidb.OrderByClause, limit *tidb.Limit) (*ast.RangeVar, []*ast.Node) {
	from := t.from(tables.TableRefs)
	if table := from.GetRangeVar(); table != nil && (name == "" || name == cmp.Or(table.Alias.GetAliasname(), table.Relname)) {
		if t.extras.OrderBy = t.orderBy(order); limit != nil {
			t.extras.Limit = t.rowCount(limit.Count)
		}
		return table, nil
	}
	refuseIf(order != nil || limit != nil, "ORDER BY or LIMIT in a statement that writes through a join")
	t.extras.Joined = true
	return &ast.RangeVar{Relname: name}, []*ast.Node{from}
}

func (t *translator) update(n *tidb.UpdateStmt) *ast.UpdateStmt {
	refuseIf(n.IgnoreErr, "UPDATE IGNORE")
	name := ""
	for _, assignment := range n.List {
		qualifier := assignment.Column.Table.O
		refuseIf(name != "" && qualifier != "" && qualifier != name, "updating several tables in one statement")
		name = cmp.Or(name, qualifier)
	}
	s := &ast.UpdateStmt{WithClause: t.with(n.With), TargetList: mapped(n.List, t.assignment), WhereClause: t.expr(n.Where)}
	s.Relation, s.FromClause = t.written(n.TableRefs, name, n.Order, n.Limit)
	return s
}

func (t *translator) delete(n *tidb.DeleteStmt) *ast.DeleteStmt {
	refuseIf(n.IgnoreErr, "DELETE IGNORE")
	name := ""
	if n.Tables != nil {
		refuseIf(len(n.Tables.Tables) > 1, "deleting from several tables in one statement")
		name = n.Tables.Tables[0].Name.O
	}
	s := &ast.DeleteStmt{WithClause: t.with(n.With), WhereClause: t.expr(n.Where)}
	s.Relation, s.UsingClause = t.written(n.TableRefs, name, n.Order, n.Limit)
	return s
}
