// Package ddl runs the statements that define and change SQL objects.
//
// A statement works in steps. Each takes a copy of a descriptor, which reserves
// the object, changes it, and puts it back, so that the next step and the binder
// see the change. Nothing is undone here: a statement that fails is rolled back
// by its transaction, like any other.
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

// command is a statement's tag and the code that runs it.
type command struct {
	tag string
	run func(*runner) error
}

func commandFor[T any](tag string, run func(*runner, T) error, statement T) command {
	return command{tag, func(r *runner) error { return run(r, statement) }}
}

// commandOf returns the zero command for a statement that is not DDL.
func commandOf(tree *ast.Node) command {
	switch n := tree.GetNode().(type) {
	case *ast.Node_CreatedbStmt:
		return commandFor("CREATE DATABASE", (*runner).createDatabase, n.CreatedbStmt)
	case *ast.Node_DropdbStmt:
		return commandFor("DROP DATABASE", (*runner).dropDatabase, n.DropdbStmt)
	case *ast.Node_CreateSchemaStmt:
		return commandFor("CREATE SCHEMA", (*runner).createNamespace, n.CreateSchemaStmt)
	case *ast.Node_CreateStmt:
		return commandFor("CREATE TABLE", (*runner).createTable, n.CreateStmt)
	case *ast.Node_CreateTableAsStmt:
		if n.CreateTableAsStmt.Objtype == ast.ObjectType_OBJECT_MATVIEW {
			return commandFor("CREATE MATERIALIZED VIEW", (*runner).createMaterialized, n.CreateTableAsStmt)
		}
		return commandFor("CREATE TABLE AS", (*runner).createTableAs, n.CreateTableAsStmt)
	case *ast.Node_RefreshMatViewStmt:
		return commandFor("REFRESH MATERIALIZED VIEW", (*runner).refresh, n.RefreshMatViewStmt)
	case *ast.Node_CreateExtensionStmt:
		return commandFor("CREATE EXTENSION", (*runner).createExtension, n.CreateExtensionStmt)
	case *ast.Node_SelectStmt:
		if intoClause(n.SelectStmt) != nil {
			return commandFor("SELECT INTO", (*runner).selectInto, n.SelectStmt)
		}
	case *ast.Node_IndexStmt:
		return commandFor("CREATE INDEX", (*runner).createIndex, n.IndexStmt)
	case *ast.Node_ViewStmt:
		return commandFor("CREATE VIEW", (*runner).createView, n.ViewStmt)
	case *ast.Node_CreateSeqStmt:
		return commandFor("CREATE SEQUENCE", (*runner).createSequence, n.CreateSeqStmt)
	case *ast.Node_CreateEnumStmt:
		return commandFor("CREATE TYPE", (*runner).createEnum, n.CreateEnumStmt)
	case *ast.Node_CompositeTypeStmt:
		return commandFor("CREATE TYPE", (*runner).createComposite, n.CompositeTypeStmt)
	case *ast.Node_CreateDomainStmt:
		return commandFor("CREATE DOMAIN", (*runner).createDomain, n.CreateDomainStmt)
	case *ast.Node_AlterTableStmt:
		return commandFor("ALTER "+objectWord(n.AlterTableStmt.Objtype), (*runner).alterRelation, n.AlterTableStmt)
	case *ast.Node_AlterSeqStmt:
		return commandFor("ALTER SEQUENCE", (*runner).alterSequence, n.AlterSeqStmt)
	case *ast.Node_AlterEnumStmt:
		return commandFor("ALTER TYPE", (*runner).alterEnum, n.AlterEnumStmt)
	case *ast.Node_AlterDomainStmt:
		return commandFor("ALTER DOMAIN", (*runner).alterDomain, n.AlterDomainStmt)
	case *ast.Node_RenameStmt:
		return commandFor("ALTER "+objectWord(renamedKind(n.RenameStmt)), (*runner).rename, n.RenameStmt)
	case *ast.Node_AlterObjectSchemaStmt:
		return commandFor("ALTER "+objectWord(n.AlterObjectSchemaStmt.ObjectType), (*runner).move, n.AlterObjectSchemaStmt)
	case *ast.Node_AlterOwnerStmt:
		return commandFor("ALTER "+objectWord(n.AlterOwnerStmt.ObjectType), (*runner).alterOwner, n.AlterOwnerStmt)
	case *ast.Node_DropStmt:
		return commandFor("DROP "+objectWord(n.DropStmt.RemoveType), (*runner).drop, n.DropStmt)
	case *ast.Node_CreateRoleStmt:
		return commandFor("CREATE ROLE", (*runner).createRole, n.CreateRoleStmt)
	case *ast.Node_AlterRoleStmt:
		return commandFor("ALTER ROLE", (*runner).alterRole, n.AlterRoleStmt)
	case *ast.Node_DropRoleStmt:
		return commandFor("DROP ROLE", (*runner).dropRoles, n.DropRoleStmt)
	case *ast.Node_GrantStmt:
		return commandFor(grantWord(n.GrantStmt.IsGrant), (*runner).grant, n.GrantStmt)
	case *ast.Node_GrantRoleStmt:
		return commandFor(grantWord(n.GrantRoleStmt.IsGrant)+" ROLE", (*runner).grantRole, n.GrantRoleStmt)
	case *ast.Node_ReassignOwnedStmt:
		return commandFor("REASSIGN OWNED", (*runner).reassignOwned, n.ReassignOwnedStmt)
	case *ast.Node_DropOwnedStmt:
		return commandFor("DROP OWNED", (*runner).dropOwned, n.DropOwnedStmt)
	case *ast.Node_CommentStmt:
		return commandFor("COMMENT", (*runner).comment, n.CommentStmt)
	case *ast.Node_TruncateStmt:
		return commandFor("TRUNCATE TABLE", (*runner).truncate, n.TruncateStmt)
	case *ast.Node_ReindexStmt:
		return commandFor("REINDEX", (*runner).reindex, n.ReindexStmt)
	case *ast.Node_LockStmt:
		return commandFor("LOCK TABLE", (*runner).lock, n.LockStmt)
	case *ast.Node_VacuumStmt:
		if n.VacuumStmt.IsVacuumcmd {
			return commandFor("VACUUM", (*runner).vacuum, n.VacuumStmt)
		}
		return commandFor("ANALYZE", (*runner).vacuum, n.VacuumStmt)
	}
	return command{}
}

// Handles reports whether Run takes the statement.
func Handles(tree *ast.Node) bool { return commandOf(tree).run != nil }

// Tag returns the name of a statement that Run takes, such as "CREATE TABLE".
func Tag(tree *ast.Node) string { return commandOf(tree).tag }

// Writes reports whether a read-only transaction must refuse the statement.
func Writes(tree *ast.Node) bool {
	lock := tree.GetLockStmt()
	return lock == nil || lock.Mode >= shareLock
}

// Standalone returns the name of a statement that cannot run inside a
// transaction block, such as CREATE DATABASE, and "" for any other.
func Standalone(tree *ast.Node) string {
	switch {
	case tree.GetCreatedbStmt() != nil, tree.GetDropdbStmt() != nil, tree.GetVacuumStmt().GetIsVacuumcmd():
		return Tag(tree)
	case tree.GetIndexStmt().GetConcurrent(), tree.GetDropStmt().GetConcurrent():
		return Tag(tree) + " CONCURRENTLY"
	}
	return ""
}

// Run runs a statement and returns its command tag. After an error, the caller
// is to roll back the statement's writes.
func Run(ctx context.Context, env Env, statement *syntax.Statement) (string, error) {
	command := commandOf(statement.Tree)
	if mysql := statement.MySQL; mysql != nil && mysql.Define != nil {
		return command.tag, mysql.Define(ctx, env.Functions.Session, func(tree *ast.Node) error {
			_, err := Run(ctx, env, &syntax.Statement{Tree: tree, MySQL: &syntax.MySQL{}})
			return err
		})
	}
	r := newRunner(ctx, env)
	r.statement, r.tag = statement, command.tag
	if err := command.run(r); err != nil {
		return "", err
	}
	return r.tag, nil
}

// BeforeCommit carries out the ON COMMIT actions of temporary tables.
func BeforeCommit(ctx context.Context, resolver *catalog.Resolver) error {
	tables, err := resolver.OnCommitTables(ctx)
	for _, table := range tables {
		if err != nil {
			break
		}
		r := newRunner(ctx, Env{Resolver: resolver})
		if table.OnCommit == catalog.DropTable {
			err = r.newDropper().dropObject(table.ID)
		} else {
			err = r.emptyIfUsed(table)
		}
	}
	return err
}

// DiscardTemporary drops the session's temporary objects.
func DiscardTemporary(ctx context.Context, resolver *catalog.Resolver) error {
	namespace, err := resolver.Direct().LookupNamespace(ctx, "pg_temp")
	if namespace == nil {
		return err
	}
	return resolver.DeleteAll(ctx, namespace)
}
