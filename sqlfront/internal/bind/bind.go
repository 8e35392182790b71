// Package bind turns a statement's parse tree into a logical plan: it resolves
// names, infers the types of literals and parameters, chooses overloads, makes
// every conversion explicit and enforces the rules of grouping, as PostgreSQL
// does. A statement from MySQL's dialect takes the same path, and the files
// named mysql*.go hold the few rules that differ.
//
// Binding reads the catalog through a resolver, which records what the plan
// depends on. A plan holds nothing else of its session, so sessions share it.
package bind

import (
	"context"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Env is what binding needs of a session.
type Env struct {
	Resolver *catalog.Resolver
	// Values reads literals. It needs Names for those of regclass and its kin.
	Values *types.Env
	// Allocator, if not nil, makes the columns, so that what is bound can join a
	// plan that the caller builds.
	Allocator *plan.ColumnAllocator
}

// Result is a bound statement.
type Result struct {
	Plan    *plan.Statement
	Params  []*types.Type
	Columns []Column

	// The rest is set for a view: what it names, and its query for printing.
	Uses      []catalog.Use
	Query     *query.Query
	Spellings query.Spellings
}

// Column describes a column of a statement's result.
type Column struct {
	Name string
	Type *types.Type

	// Table and Number name the relation's column that it shows, or are 0.
	Table  catalog.ID
	Number int16
}

// Statement binds a query, INSERT, UPDATE or DELETE. params holds the types that
// the client gave; those that are nil, unknown or missing are inferred.
func Statement(ctx context.Context, env Env, statement *syntax.Statement, params []*types.Type) (*Result, error) {
	b := newBinder(ctx, env, statement)
	b.runs, b.takesParams, b.params = true, true, slices.Clone(params)
	for i, t := range params {
		if t != nil && t.Is(types.Unknown) {
			b.params[i] = nil
		}
	}
	return run(func() *Result { return b.result(b.anyStatement(statement.Tree)) })
}

// View binds the query of a view that is being defined.
func View(ctx context.Context, env Env, statement *syntax.Statement) (*Result, error) {
	b := newBinder(ctx, env, statement)
	b.definition, b.definesView = true, true
	return run(func() *Result {
		r := b.settled(b.query(statement.Tree.GetSelectStmt(), nil))
		result := b.result(r)
		result.Uses, result.Query, result.Spellings = b.uses, r.query, b.spellings
		return result
	})
}

// StoredView binds the query of an existing view.
func StoredView(ctx context.Context, env Env, view *catalog.Table) (*Result, error) {
	statement, err := syntax.ParseOne(view.View.SQL)
	if err != nil {
		return nil, err
	}
	result, err := View(ctx, env, statement)
	if err != nil {
		return nil, err
	}
	for i := range min(len(view.Columns), len(result.Columns)) {
		result.Columns[i].Name, result.Query.Targets[i].Name = view.Columns[i].Name, view.Columns[i].Name
	}
	return result, nil
}

// TypeName resolves the name of a type, with its modifiers.
func TypeName(ctx context.Context, env Env, name *ast.TypeName) (*types.Type, error) {
	b := newBinder(ctx, env, &syntax.Statement{})
	return run(func() *types.Type { return b.typeName(name) })
}

// Target binds a table's own SQL, for a write that the caller plans. The caller
// gives env an Allocator.
func Target(ctx context.Context, env Env, table *catalog.Table) (*plan.Target, error) {
	b := newBinder(ctx, env, &syntax.Statement{})
	return run(func() *plan.Target {
		target, _ := b.target(table, nil)
		return &target
	})
}

// Copy binds COPY FROM as an insert of the rows of the returned feed, which has
// a column for each one named, or else for each that is not generated.
func Copy(ctx context.Context, env Env, statement *syntax.Statement) (*plan.Statement, *plan.Feed, error) {
	b, feed := newBinder(ctx, env, statement), &plan.Feed{}
	b.runs = true
	bound, err := run(func() *plan.Statement {
		return &plan.Statement{Root: b.copyFrom(statement.Tree.GetCopyStmt(), feed), Columns: b.allocator}
	})
	return bound, feed, err
}

func (b *binder) anyStatement(tree *ast.Node) *rows {
	switch n := tree.GetNode().(type) {
	case *ast.Node_SelectStmt:
		return b.settled(b.query(n.SelectStmt, nil))
	case *ast.Node_InsertStmt:
		return b.level(n.InsertStmt.WithClause, func() *rows { return b.insert(n.InsertStmt) })
	case *ast.Node_UpdateStmt:
		return b.level(n.UpdateStmt.WithClause, func() *rows { return b.update(n.UpdateStmt) })
	case *ast.Node_DeleteStmt:
		return b.level(n.DeleteStmt.WithClause, func() *rows { return b.delete(n.DeleteStmt) })
	}
	b.refuse(nowhere, "%s", featureName(tree))
	return nil
}

func (b *binder) result(r *rows) *Result {
	if b.mysql {
		b.mysqlOutput(r)
	}
	root, output := b.project(r)
	result := &Result{
		Plan:   &plan.Statement{Root: root, Output: output, Columns: b.allocator},
		Params: b.finishParameters(),
	}
	for i, target := range r.query.Targets {
		info := b.infoOf(target.Expr)
		result.Columns = append(result.Columns, Column{Name: target.Name, Type: output[i].Type, Table: info.table, Number: info.number})
	}
	return result
}
