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
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bounds on what one statement may expand to.
const (
	maxParameters   = 65535
	maxTargets      = 1664
	maxArguments    = 100
	maxStoredDepth  = 100 // views within views, and domains within their checks
	maxExpansions   = 10000
	maxRebinding    = 1 << 16
	maxGroupingSets = 4096
	maxCTEs         = 10000
	maxWindows      = 500 // named in one query
)

// nowhere is the location of what has none.
const nowhere int32 = -1

// binder is the state of binding one statement. Its methods report failure by
// panicking with a failure, which run turns back into an error.
type binder struct {
	// definesView means that the plan is not to be run.
	definesView bool

	ctx context.Context
	env Env

	source
	scope *scope

	allocator *plan.ColumnAllocator
	columns   []columnInfo // by column id
	spellings query.Spellings
	origins   []origin

	// subqueryNames holds the column name of each scalar subquery, and sublinks
	// the syntax of every kind.
	subqueryNames map[*ast.SubLink]string
	sublinks      map[plan.Expr]*ast.SubLink

	// params has nil for a type that is not known yet. takesParams is false
	// where there can be none, as in a view.
	params      []*types.Type
	paramRefs   []*plan.Param
	takesParams bool

	// runs is set for a statement that is to run, and so needs privileges.
	runs bool

	domains      map[uint32]plan.DomainCheck
	defaults     map[*catalog.Column]plan.Expr
	uses         []catalog.Use
	views        []*catalog.Table // those being expanded
	assignedRow  []plan.Expr      // the right side of the SET (a, b) = (…) being bound
	expansions   int
	ctes         int
	work         int // expressions bound
	storedLength int // bytes of stored text read
}

// source describes the text being bound, which is the client's or a stored one.
type source struct {
	statement *syntax.Statement
	mysql     bool

	// definition is set for text that is or will be stored. Its literals get
	// their values once, whatever session uses them later.
	definition bool

	// storedDepth counts the stored texts that led here.
	storedDepth int
}

// origin remembers which syntax an expression came from, for error positions.
type origin struct {
	expr plan.Expr
	node *ast.Node
	// grouped is set where the expression is evaluated after grouping.
	grouped bool
}

type failure struct{ err error }

func newBinder(ctx context.Context, env Env, statement *syntax.Statement) *binder {
	if env.Allocator == nil {
		env.Allocator = &plan.ColumnAllocator{}
	}
	return &binder{
		ctx:       ctx,
		env:       env,
		source:    source{statement: statement, mysql: statement.MySQL != nil},
		allocator: env.Allocator,
		columns:   make([]columnInfo, env.Allocator.Count()),
		spellings: query.Spellings{},
	}
}

// run calls bind and returns its failure, if any, as an error.
func run[T any](bind func() T) (result T, err error) {
	defer func() {
		switch recovered := recover().(type) {
		case nil:
		case failure:
			err = recovered.err
		default:
			panic(recovered)
		}
	}()
	return bind(), nil
}

// raise fails with err at a location of the client's text.
func (b *binder) raise(at int32, err *sqlerr.Error) {
	if b.storedDepth == 0 && b.statement.Source != "" && err.Position == 0 {
		err.Position = b.statement.Position(at)
	}
	panic(failure{err})
}

func (b *binder) fail(at int32, code sqlerr.Code, format string, args ...any) {
	b.raise(at, sqlerr.New(code, format, args...))
}

func (b *binder) refuse(at int32, format string, args ...any) {
	b.raise(at, sqlerr.Unsupported(format, args...))
}

// check fails if err is not nil. Errors from below SQL pass through unchanged.
func (b *binder) check(at int32, err error) {
	if err == nil {
		return
	}
	if cause, ok := err.(*sqlerr.Error); ok { //nolint:errorlint // A wrapped error must keep its wrapping.
		located := *cause
		b.raise(at, &located)
	}
	panic(failure{err})
}

// locate returns where the text of a bound expression begins.
func (b *binder) locate(e plan.Expr) int32 {
	for _, origin := range slices.Backward(b.origins) {
		if origin.expr == e {
			return location(origin.node)
		}
	}
	if cast, ok := e.(*plan.Cast); ok {
		return b.locate(cast.Arg)
	}
	return nowhere
}

// withinStored runs bind on stored text, which sees none of the statement's names.
func (b *binder) withinStored(bind func()) {
	if b.expansions++; b.storedDepth >= maxStoredDepth || b.expansions > maxExpansions {
		b.fail(nowhere, sqlerr.StatementTooComplex,
			"statement expands views and stored expressions past the limit of %d levels or %d in all", maxStoredDepth, maxExpansions)
	}
	outerSource, outerScope := b.source, b.scope
	b.source = source{statement: b.statement, definition: true, storedDepth: b.storedDepth + 1}
	b.scope = nil
	bind()
	b.source, b.scope = outerSource, outerScope
}

// use records that the text itself, not a view below it, names an object or its columns.
func (b *binder) use(object catalog.ID, columns ...catalog.ColumnID) {
	if !b.definition || b.storedDepth > 0 || object < catalog.FirstUserID {
		return
	}
	i := slices.IndexFunc(b.uses, func(use catalog.Use) bool { return use.Object == object })
	if i < 0 {
		i, b.uses = len(b.uses), append(b.uses, catalog.Use{Object: object})
	}
	for _, column := range columns {
		if !slices.Contains(b.uses[i].Columns, column) {
			b.uses[i].Columns = append(b.uses[i].Columns, column)
		}
	}
}

// role says what produces a column.
type role uint8

const (
	localColumn     role = iota // part of an expression or of the plan's plumbing
	inputColumn                 // a relation in FROM
	aggregateColumn             // an aggregate, or GROUPING
	windowColumn
	setColumn
)

// columnInfo is what the binder knows of a column beyond its type.
type columnInfo struct {
	column *plan.Column
	role   role
	scope  *scope
	entry  *entry // of an inputColumn

	// table and number name the stored column whose values it holds, if any.
	table  catalog.ID
	number int16
}

func (b *binder) newColumn(relation, name string, t *types.Type, info columnInfo) *plan.Column {
	info.column = b.allocator.New(relation, name, t)
	b.columns = append(b.columns, info)
	return info.column
}

func (b *binder) newLocal(name string, t *types.Type) *plan.Column {
	return b.newColumn("", name, t, columnInfo{})
}

// infoOf describes e if it is a column, and is otherwise empty.
func (b *binder) infoOf(e plan.Expr) columnInfo {
	if column, ok := e.(*plan.Column); ok {
		return b.columns[column.ID]
	}
	return columnInfo{}
}

// spelled records how e was written, and returns it.
func (b *binder) spelled(e plan.Expr, spelling query.Spelling) plan.Expr {
	if b.definition {
		b.spellings[e] = spelling
	}
	return e
}
