package mysql

import (
	"cmp"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"
)

func (t *translator) statement(node tidb.StmtNode) *ast.Node {
	switch n := node.(type) {
	case *tidb.SelectStmt, *tidb.SetOprStmt:
		return wrap(t.query(n))
	case *tidb.InsertStmt:
		return &ast.Node{Node: &ast.Node_InsertStmt{InsertStmt: t.insert(n)}}
	case *tidb.UpdateStmt:
		return &ast.Node{Node: &ast.Node_UpdateStmt{UpdateStmt: t.update(n)}}
	case *tidb.DeleteStmt:
		return &ast.Node{Node: &ast.Node_DeleteStmt{DeleteStmt: t.delete(n)}}
	case *tidb.BeginStmt, *tidb.CommitStmt, *tidb.RollbackStmt, *tidb.SavepointStmt, *tidb.ReleaseSavepointStmt:
		return &ast.Node{Node: &ast.Node_TransactionStmt{TransactionStmt: transaction(n)}}
	case *tidb.SetStmt:
		return evaluating(mapped(n.Variables, t.setVariable))
	case *tidb.UseStmt:
		return evaluating([]*ast.Node{own("use", text(n.DBName))})
	case *tidb.DoStmt:
		return evaluating(t.exprs(n.Exprs))
	case *tidb.ShowStmt:
		return wrap(t.show(n))
	case *tidb.ExplainStmt:
		return t.explain(n)
	case *tidb.AnalyzeTableStmt:
		return analyzing(n.TableNames)
	case *tidb.OptimizeTableStmt:
		return analyzing(n.Tables)
	}
	return t.definition(node)
}

func analyzing(names []*tidb.TableName) *ast.Node {
	tables := mapped(names, func(name *tidb.TableName) *ast.Node {
		return &ast.Node{Node: &ast.Node_VacuumRelation{VacuumRelation: &ast.VacuumRelation{Relation: relation(name)}}}
	})
	return &ast.Node{Node: &ast.Node_VacuumStmt{VacuumStmt: &ast.VacuumStmt{Rels: tables}}}
}

// evaluating makes a statement that evaluates expressions in order, and has no result.
func evaluating(exprs []*ast.Node) *ast.Node {
	return wrap(&ast.SelectStmt{WhereClause: own("discard", exprs...)})
}

func (t *translator) explain(n *tidb.ExplainStmt) *ast.Node {
	if describe, ok := n.Stmt.(*tidb.ShowStmt); ok {
		return wrap(t.show(describe))
	}
	refuseIf(n.Stmt == nil, "EXPLAIN without a statement")
	explain := &ast.ExplainStmt{Query: t.statement(n.Stmt)}
	if n.Analyze {
		explain.Options = append(explain.Options, option("analyze", nil))
	}
	if strings.EqualFold(n.Format, "json") {
		explain.Options = append(explain.Options, option("format", word("json")))
	}
	return &ast.Node{Node: &ast.Node_ExplainStmt{ExplainStmt: explain}}
}

func transaction(node tidb.StmtNode) *ast.TransactionStmt {
	ending := func(kind ast.TransactionStmtKind, completion tidb.CompletionType) *ast.TransactionStmt {
		refuseIf(completion == tidb.CompletionTypeRelease, "RELEASE at the end of a transaction")
		return &ast.TransactionStmt{Kind: kind, Chain: completion == tidb.CompletionTypeChain}
	}
	savepoint := func(kind ast.TransactionStmtKind, name string) *ast.TransactionStmt {
		return &ast.TransactionStmt{Kind: kind, SavepointName: strings.ToLower(name)}
	}
	begin := &ast.TransactionStmt{Kind: ast.TransactionStmtKind_TRANS_STMT_BEGIN}
	switch n := node.(type) {
	case *tidb.CommitStmt:
		return ending(ast.TransactionStmtKind_TRANS_STMT_COMMIT, n.CompletionType)
	case *tidb.RollbackStmt:
		if n.SavepointName != "" {
			return savepoint(ast.TransactionStmtKind_TRANS_STMT_ROLLBACK_TO, n.SavepointName)
		}
		return ending(ast.TransactionStmtKind_TRANS_STMT_ROLLBACK, n.CompletionType)
	case *tidb.SavepointStmt:
		return savepoint(ast.TransactionStmtKind_TRANS_STMT_SAVEPOINT, n.Name)
	case *tidb.ReleaseSavepointStmt:
		return savepoint(ast.TransactionStmtKind_TRANS_STMT_RELEASE, n.Name)
	case *tidb.BeginStmt:
		refuseIf(n.AsOf != nil, "AS OF")
		if n.ReadOnly {
			begin.Options = append(begin.Options, option("transaction_read_only", integer(1)))
		}
	}
	return begin
}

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
		t.inUpsert = true
		s.OnConflictClause = &ast.OnConflictClause{Action: ast.OnConflictAction_ONCONFLICT_UPDATE, TargetList: mapped(n.OnDuplicate, t.assignment)}
	case n.IgnoreErr:
		s.OnConflictClause = &ast.OnConflictClause{Action: ast.OnConflictAction_ONCONFLICT_NOTHING}
	}
	return s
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
