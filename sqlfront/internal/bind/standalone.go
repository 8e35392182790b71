package bind

import (
	"context"
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind/query"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// SiteKind is a place where an expression stands outside any query.
type SiteKind uint8

// The kinds of site.
const (
	Default SiteKind = iota
	Check
	Generated
	IndexKey
	IndexPredicate
	// Using is the USING clause of ALTER COLUMN TYPE.
	Using
	// Argument is a parameter's value in EXECUTE.
	Argument
)

var (
	inDefault        = clause{name: "DEFAULT expressions", lone: "DEFAULT expression"}
	inCheck          = clause{name: "check constraints", lone: "check constraint"}
	inGenerated      = clause{name: "column generation expressions", lone: "column generation expression"}
	inIndexKey       = clause{name: "index expressions", lone: "index expression"}
	inIndexPredicate = clause{name: "index predicates", lone: "index predicate"}
	inUsing          = clause{name: "transform expressions", lone: "transform expression"}
	inArgument       = clause{name: "EXECUTE parameters", lone: "EXECUTE parameter"}

	siteClauses = [...]clause{inDefault, inCheck, inGenerated, inIndexKey, inIndexPredicate, inUsing, inArgument}
)

// Site says where a lone expression stands.
type Site struct {
	Kind SiteKind

	// Table, which need not be stored yet, supplies the columns. Or Value is the
	// type of VALUE, in a domain's check.
	Table *catalog.Table
	Value *types.Type

	// Type, if not nil, is the type of the column that the result is assigned to,
	// and Column is its name.
	Type   *types.Type
	Column string
}

// Expr is a bound lone expression.
type Expr struct {
	Expr plan.Expr
	// Inputs parallels the columns of the site's table, or holds VALUE.
	Inputs    []*plan.Column
	Allocator *plan.ColumnAllocator

	// Columns are those of the table that it reads, in order of mention, and Uses
	// the other objects that it names.
	Columns    []catalog.ColumnID
	Uses       []catalog.ID
	Volatility builtin.Volatility

	// Name is what a result column would be called, or empty if nothing suggests a name.
	Name      string
	Spellings query.Spellings
}

// Expression binds the expression that is statement's tree.
func Expression(ctx context.Context, env Env, statement *syntax.Statement, site Site) (*Expr, error) {
	b := newBinder(ctx, env, statement)
	b.definition = true
	return run(func() *Expr { return b.lone(statement.Tree, site) })
}

// Stored binds an expression from its stored text.
func Stored(ctx context.Context, env Env, sql string, site Site) (*Expr, error) {
	tree, err := syntax.ParseExpr(sql)
	if err != nil {
		return nil, err
	}
	return Expression(ctx, env, &syntax.Statement{Tree: tree, Source: sql}, site)
}

func (b *binder) lone(node *ast.Node, site Site) *Expr {
	s := b.enter()
	result := &Expr{Allocator: b.allocator, Spellings: b.spellings}
	switch {
	case site.Table != nil:
		result.Inputs = b.seeTable(site.Table, nil)
	case site.Value != nil:
		s.domainValue = b.newLocal("VALUE", site.Value)
		b.spelled(s.domainValue, query.Keyword("VALUE"))
		result.Inputs = []*plan.Column{s.domainValue}
	}
	result.Expr = b.atSite(node, site)
	result.Volatility = volatility(result.Expr)
	if name, _ := b.columnName(node); name != unnamed {
		result.Name = name
	}
	for _, use := range b.uses {
		if site.Table == nil || use.Object != site.Table.ID {
			result.Uses = append(result.Uses, use.Object)
		}
	}
	if site.Table != nil {
		result.Columns = columnsRead(result.Expr, site.Table, result.Inputs)
	}
	return result
}

func columnsRead(e plan.Expr, table *catalog.Table, inputs []*plan.Column) (ids []catalog.ColumnID) {
	plan.Inspect(e, func(part plan.Expr) bool {
		column, _ := part.(*plan.Column)
		if i := slices.Index(inputs, column); i >= 0 && !slices.Contains(ids, table.Columns[i].ID) {
			ids = append(ids, table.Columns[i].ID)
		}
		return true
	})
	return ids
}

// atSite binds an expression and gives it the type that its site needs.
func (b *binder) atSite(node *ast.Node, site Site) plan.Expr {
	e := b.exprIn(siteClauses[site.Kind], node)
	switch {
	case site.Kind == Check:
		return b.boolean(e, "CHECK")
	case site.Kind == IndexPredicate:
		return b.boolean(e, "WHERE")
	case site.Type == nil:
		return b.typed(e)
	case site.Kind == Default || site.Kind == Generated:
		return b.assign(e, site.Column, site.Type, "default expression")
	}
	if converted := b.coerce(e, site.Type, builtin.Assignment); converted != nil {
		return converted
	}
	if site.Kind == Using && !b.mysql {
		b.raise(nowhere, sqlerr.New(sqlerr.DatatypeMismatch, `result of USING clause for column "%s" cannot be cast automatically to type %s`, site.Column, site.Type).
			WithHint("You might need to add an explicit cast."))
	}
	return b.assign(e, site.Column, site.Type, "expression")
}

// seeTable makes a table's columns the only names of the current level. Their
// values are row, or if that is nil, new columns, which it returns.
func (b *binder) seeTable(table *catalog.Table, row []*plan.Column) []*plan.Column {
	e := b.tableEntry(table, nil)
	if row == nil {
		row = b.tableColumns(e)
	}
	b.scope.visible = fullyVisible(detach(e, row))
	return row
}

func (b *binder) parseExpr(sql string) *ast.Node {
	b.storedLength += len(sql)
	tree, err := syntax.ParseExpr(sql)
	b.check(nowhere, err)
	return tree
}

// stored binds part of a table's definition over a row of it, or gives nil for nil.
func (b *binder) stored(expression *catalog.Expression, row []*plan.Column, site Site) (e plan.Expr) {
	if expression == nil {
		return nil
	}
	b.withinStored(func() {
		b.enter()
		if site.Table != nil {
			b.seeTable(site.Table, row)
		}
		e = b.atSite(b.parseExpr(expression.SQL), site)
	})
	return e
}

// indexExpressions binds the SQL of a table's partial and expression indexes.
func (b *binder) indexExpressions(table *catalog.Table, row []*plan.Column) (bound []plan.IndexExpressions) {
	for _, index := range table.Indexes {
		if index.Predicate == nil && !slices.Contains(index.KeyColumns(), 0) {
			continue
		}
		keys := make([]plan.Expr, len(index.Keys))
		for i, key := range index.Keys {
			keys[i] = b.stored(key.Expression, row, Site{Kind: IndexKey, Table: table})
		}
		predicate := b.stored(index.Predicate, row, Site{Kind: IndexPredicate, Table: table})
		bound = append(bound, plan.IndexExpressions{Index: index, Keys: keys, Predicate: predicate})
	}
	return bound
}
