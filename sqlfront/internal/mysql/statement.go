package mysql

import (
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
