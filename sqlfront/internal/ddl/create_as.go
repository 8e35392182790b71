package ddl

import (
	"fmt"

	"github.com/sqlc-dev/oliphant/ast"
	"google.golang.org/protobuf/proto"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// addOutputColumns gives a relation the columns of a query. One that shows
// another relation's column keeps its declared collation.
func (r *runner) addOutputColumns(table *catalog.Table, columns []bind.Column) error {
	return each(columns, func(output bind.Column) error {
		c := &catalog.Column{Name: output.Name, Type: output.Type}
		if output.Table != 0 && c.Type.IsCollatable() {
			source, err := r.catalog.TableByID(r.ctx, output.Table)
			if err != nil {
				return err
			}
			for _, original := range source.Columns {
				if original.Number == output.Number {
					c.Collation = original.Collation
				}
			}
		}
		return appendColumn(table, c)
	})
}

func (r *runner) createTableAs(s *ast.CreateTableAsStmt) error {
	if s.Query.GetSelectStmt() == nil {
		return sqlerr.Unsupported("CREATE TABLE AS EXECUTE")
	}
	// The query is bound first, as the new table may hide one that it reads.
	query, err := bind.Statement(r.ctx, r.binding(), r.statement.Inner(s.Query), r.env.ParamTypes)
	if err != nil {
		return err
	}
	if plan.Writes(query.Plan.Root) {
		return sqlerr.Unsupported("a data-modifying WITH in CREATE TABLE AS")
	}
	e, err := r.newTable(s.Into)
	if err != nil {
		return r.skipping(s.IfNotExists, err)
	}
	if err := e.shapeAfter(query, s.Into.ColNames); err != nil {
		return err
	}
	if err := e.save(); err != nil || s.Into.SkipData {
		return err
	}
	count, err := e.fillFrom(query.Plan)
	r.tag = fmt.Sprintf("SELECT %d", count)
	return err
}

// shapeAfter gives a new table the columns of a query, the first of them under aliases.
func (e *editor) shapeAfter(query *bind.Result, aliases []*ast.Node) error {
	if len(aliases) > len(query.Columns) {
		return sqlerr.New(sqlerr.SyntaxError, "too many column names were specified")
	}
	for i, alias := range syntax.Names(aliases) {
		query.Columns[i].Name = alias
	}
	if err := e.addOutputColumns(e.table, query.Columns); err != nil {
		return err
	}
	e.keyByRowID(e.table.ID)
	return nil
}

func (e *editor) fillFrom(query *plan.Statement) (int64, error) {
	values := make([]plan.Expr, len(e.table.Columns))
	for i, output := range query.Output {
		values[i] = output
	}
	return e.fill(query.Root, values, query.Columns)
}

// intoClause returns a SELECT's INTO, which the grammar leaves on the leftmost
// branch of a set operation.
func intoClause(s *ast.SelectStmt) *ast.IntoClause { return leftmost(s).IntoClause }

func leftmost(s *ast.SelectStmt) *ast.SelectStmt {
	for s.Larg != nil {
		s = s.Larg
	}
	return s
}

func (r *runner) selectInto(s *ast.SelectStmt) error {
	query := proto.CloneOf(s)
	leftmost(query).IntoClause = nil
	return r.createTableAs(&ast.CreateTableAsStmt{
		Query:   &ast.Node{Node: &ast.Node_SelectStmt{SelectStmt: query}},
		Into:    intoClause(s),
		Objtype: ast.ObjectType_OBJECT_TABLE,
	})
}
