package ddl

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/optimize"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) execution() exec.Env {
	txn := r.catalog.Txn()
	return exec.Env{Txn: txn, View: txn.View(), Functions: r.env.Functions, Params: r.env.Params}
}

func (r *runner) start(statement *plan.Statement) (*exec.Rows, error) {
	if err := optimize.Statement(statement); err != nil {
		return nil, err
	}
	program, err := exec.Compile(statement, write.Compile)
	if err != nil {
		return nil, err
	}
	return program.Run(r.execution())
}

func (r *runner) hasRows(table *catalog.Table) (bool, error) {
	if table.Kind != catalog.KindTable {
		return false, nil
	}
	cursor := r.catalog.Txn().Scan(kv.SchemaID(table.Primary().Storage), kv.Span{}, acyclic.ScanOptions{Fields: kv.Existence, Batch: 1})
	return cursor.Next(r.ctx), cursor.Err()
}

// row is a row of a query that a statement runs for itself.
type row struct {
	values  []types.Datum
	columns []bind.Column
}

func (r *row) text(c *builtin.Context) string {
	shown := make([]string, len(r.values))
	for i, value := range r.values {
		shown[i] = r.columns[i].Type.Format(&c.Env, value)
	}
	return strings.Join(shown, ", ")
}

// firstRow returns the first row of a query, or nil.
func (r *runner) firstRow(query string) (*row, error) {
	statement, err := syntax.ParseOne(query)
	if err != nil {
		return nil, err
	}
	var bound *bind.Result
	err = r.catalog.Unchecked(func() (err error) {
		bound, err = bind.Statement(r.ctx, r.binding(), statement, nil)
		return err
	})
	if err != nil {
		return nil, err
	}
	rows, err := r.start(bound.Plan)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	if found, err := rows.Next(); !found {
		return nil, err
	}
	return &row{slices.Clone(rows.Values()), bound.Columns}, nil
}

// selectFirst returns the first row of a query over the table as it now is.
func (e *editor) selectFirst(list, condition string) (*row, error) {
	if err := e.save(); err != nil {
		return nil, err
	}
	name, err := e.qualified(e.table.ID)
	if err != nil {
		return nil, err
	}
	return e.firstRow(fmt.Sprintf("SELECT %s FROM %s WHERE %s", list, name, condition))
}

func (e *editor) anyRowWhere(condition string) (bool, error) {
	if e.fresh {
		return false, nil
	}
	found, err := e.selectFirst("1", condition)
	return found != nil, err
}

// evaluate computes a column's value, unless it may differ from row to row.
func (e *editor) evaluate(value *ast.Node, c *catalog.Column) (_ types.Datum, isConstant bool, _ error) {
	bound, err := bind.Expression(e.ctx, e.binding(), &syntax.Statement{Tree: value}, defaultSite(c.Name, c.Type))
	if err != nil || bound.Volatility == builtin.Volatile {
		return types.Null, false, err
	}
	compiled, err := exec.CompileExpression(optimize.Expression(bound.Expr), nil)
	if err != nil {
		return types.Null, false, err
	}
	constant, err := compiled.Eval(e.execution(), nil)
	return constant, true, err
}

// target binds the table's own SQL, for a plan whose columns come from allocator.
func (e *editor) target(allocator *plan.ColumnAllocator) (*plan.Target, error) {
	env := e.binding()
	env.Allocator = allocator
	return bind.Target(e.ctx, env, e.table)
}

func (e *editor) backfill(index *catalog.Index) error {
	target, err := e.target(&plan.ColumnAllocator{})
	if err != nil {
		return err
	}
	return write.Backfill(e.execution(), target, index)
}

// fill inserts rows into storage that nobody else can see yet, and counts them.
// values parallels the table's columns.
func (e *editor) fill(input plan.Node, values []plan.Expr, allocator *plan.ColumnAllocator) (int64, error) {
	target, err := e.target(allocator)
	if err != nil {
		return 0, err
	}
	target.Checks = slices.DeleteFunc(target.Checks, func(named plan.NamedCheck) bool {
		c, _ := catalog.FindConstraint(e.table, named.Name)
		return c.Check.NotValid
	})
	rows, err := e.start(&plan.Statement{Root: &plan.Insert{Target: *target, Input: input, Values: values, Rewriting: true}, Columns: allocator})
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	for {
		if more, err := rows.Next(); !more {
			return write.Count(rows), err
		}
	}
}

// copyRows fills the table from its former self. See rewrite.
func (e *editor) copyRows(old *catalog.Table, expressions map[catalog.ColumnID]*ast.Node) error {
	env := e.binding()
	env.Allocator = &plan.ColumnAllocator{}
	scan := &plan.Scan{Table: old}
	for _, c := range old.Columns {
		scan.Columns = append(scan.Columns, env.Allocator.New(old.Name, c.Name, c.Type))
	}
	values := make([]plan.Expr, len(e.table.Columns))
	for i, c := range e.table.Visible() {
		switch node := expressions[c.ID]; {
		case c.Generated != nil:
		case node == nil:
			values[i] = scan.Columns[old.Ordinal(c.ID)]
		default:
			bound, err := bind.Expression(e.ctx, env, e.statement.Inner(node), bind.Site{Kind: bind.Using, Table: old, Type: c.Type, Column: c.Name})
			if err != nil {
				return err
			}
			values[i] = substitute(bound.Expr, bound.Inputs, scan.Columns)
		}
	}
	// An insert would put off the check of a deferrable index; a backfill does not.
	immediate := *e.table
	immediate.Indexes = slices.DeleteFunc(slices.Clone(immediate.Indexes), func(x *catalog.Index) bool { return x.Deferrable })
	if _, err := (&editor{runner: e.runner, table: &immediate}).fill(scan, values, env.Allocator); err != nil {
		return e.aboutExistingRows(err)
	}
	return each(e.table.Indexes, func(index *catalog.Index) error {
		if !index.Deferrable {
			return nil
		}
		return e.backfill(index)
	})
}

func substitute(e plan.Expr, from, to []*plan.Column) plan.Expr {
	return plan.Rewrite(e, func(part plan.Expr) plan.Expr {
		if c, ok := part.(*plan.Column); ok && slices.Contains(from, c) {
			return to[slices.Index(from, c)]
		}
		return part
	})
}

// aboutExistingRows rewords a violation that an insert has found, as the client
// inserted nothing.
func (e *editor) aboutExistingRows(err error) error {
	failure, ok := asFailure(err)
	switch {
	case !ok || failure.Table == "":
	case failure.Code == sqlerr.NotNullViolation:
		return e.containsNulls(failure.Column)
	case failure.Code == sqlerr.CheckViolation:
		return e.violatedCheck(failure.Constraint)
	case failure.Code == sqlerr.UniqueViolation:
		failure.Message = fmt.Sprintf(`could not create unique index "%s"`, failure.Constraint)
		failure.Detail = strings.TrimSuffix(failure.Detail, "already exists.") + "is duplicated."
	}
	return err
}
