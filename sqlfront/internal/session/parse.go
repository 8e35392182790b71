package session

import (
	"sync/atomic"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/ddl"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// parsed is a statement with the way to run it. Sessions share it.
type parsed struct {
	*syntax.Statement
	run func(*Portal) error
	// recovers marks the statements that a failed transaction accepts.
	recovers bool

	// query is the statement itself or the one inside it, if that has a plan.
	query *syntax.Statement
	plans atomic.Pointer[[]*compiled]
}

// emptyStatement stands for a text with nothing but comments in it.
var emptyStatement = &parsed{Statement: &syntax.Statement{}, run: func(*Portal) error { return nil }, recovers: true}

func parse(dialect Dialect, sql string) ([]*parsed, error) {
	trees, err := dialect.Parse(sql)
	if err != nil {
		return nil, err
	}
	statements := make([]*parsed, len(trees))
	for i, tree := range trees {
		statements[i] = classify(tree)
	}
	return statements, nil
}

func classify(statement *syntax.Statement) *parsed {
	p := &parsed{Statement: statement, run: runnerOf(statement.Tree)}
	inner := statement.Tree
	switch node := inner.Node.(type) {
	case *ast.Node_TransactionStmt:
		p.recovers = endsFailure(node.TransactionStmt.Kind)
	case *ast.Node_ExplainStmt:
		inner = node.ExplainStmt.Query
	case *ast.Node_DeclareCursorStmt:
		inner = node.DeclareCursorStmt.Query
	case *ast.Node_CreateTableAsStmt:
		inner = node.CreateTableAsStmt.Query
	}
	if isQuery(inner) {
		p.query = statement.Inner(inner)
	}
	return p
}

// queryVerb names a statement that the planner takes, and is empty for any other.
func queryVerb(tree *ast.Node) string {
	switch tree.GetNode().(type) {
	case *ast.Node_SelectStmt:
		return "SELECT"
	case *ast.Node_InsertStmt:
		return "INSERT"
	case *ast.Node_UpdateStmt:
		return "UPDATE"
	case *ast.Node_DeleteStmt:
		return "DELETE"
	case *ast.Node_MergeStmt:
		return "MERGE"
	}
	return ""
}

// isQuery leaves out SELECT INTO, which creates a table.
func isQuery(tree *ast.Node) bool { return queryVerb(tree) != "" && !ddl.Handles(tree) }

func runnerOf(tree *ast.Node) func(*Portal) error {
	if ddl.Handles(tree) {
		return (*Portal).runDDL
	}
	if isQuery(tree) {
		return (*Portal).runQuery
	}
	switch tree.Node.(type) {
	case *ast.Node_TransactionStmt:
		return (*Portal).controlTransaction
	case *ast.Node_ConstraintsSetStmt:
		return (*Portal).setConstraints
	case *ast.Node_VariableSetStmt:
		return (*Portal).set
	case *ast.Node_VariableShowStmt:
		return (*Portal).show
	case *ast.Node_DiscardStmt:
		return (*Portal).discard
	case *ast.Node_PrepareStmt:
		return (*Portal).prepare
	case *ast.Node_ExecuteStmt:
		return (*Portal).execute
	case *ast.Node_DeallocateStmt:
		return (*Portal).deallocate
	case *ast.Node_DeclareCursorStmt:
		return (*Portal).declare
	case *ast.Node_FetchStmt:
		return (*Portal).fetch
	case *ast.Node_ClosePortalStmt:
		return (*Portal).closeCursor
	case *ast.Node_ExplainStmt:
		return (*Portal).explain
	case *ast.Node_ListenStmt, *ast.Node_UnlistenStmt:
		return (*Portal).listen
	case *ast.Node_NotifyStmt:
		return (*Portal).notify
	case *ast.Node_CopyStmt:
		return (*Portal).copy
	case *ast.Node_CheckPointStmt:
		return (*Portal).checkpoint
	}
	return (*Portal).refuse
}

func (p *Portal) refuse() error {
	if p.parsed.Tree.GetDoStmt() != nil {
		return sqlerr.Unsupported("DO, which needs PL/pgSQL,")
	}
	return sqlerr.Unsupported("%s", p.parsed.name())
}

// checkpoint has nothing to do, since every commit is already on disk.
func (p *Portal) checkpoint() error {
	p.verb = "CHECKPOINT"
	return nil
}
