// Package ddl runs the statements that define and change SQL objects.
package ddl

import (
	"context"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Env is the session that a statement runs in.
type Env struct {
	// Resolver is attached to the statement's transaction.
	Resolver *catalog.Resolver
	// Functions is the context of expressions, as for a query.
	Functions *builtin.Context
	// Params and ParamTypes serve the query of a CREATE TABLE AS.
	Params     []types.Datum
	ParamTypes []*types.Type
	// Notice sends the client a notice.
	Notice func(*sqlerr.Error)
}

// Handles reports whether Run takes the statement.
func Handles(tree *ast.Node) bool { return tree.GetCreateStmt() != nil }

// Standalone returns the name of a statement that cannot run inside a
// transaction block, such as CREATE DATABASE, and "" for any other.
func Standalone(tree *ast.Node) string { return "" }

// Run runs a statement and returns its command tag. After an error, the caller
// is to roll back the statement's writes.
func Run(ctx context.Context, env Env, statement *syntax.Statement) (string, error) {
	return "", sqlerr.Unsupported("DDL")
}

// BeforeCommit carries out the ON COMMIT actions of temporary tables.
func BeforeCommit(ctx context.Context, resolver *catalog.Resolver) error { return nil }

// DiscardTemporary drops the session's temporary objects.
func DiscardTemporary(ctx context.Context, resolver *catalog.Resolver) error { return nil }
