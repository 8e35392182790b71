package session

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/copyformat"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/optimize"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (p *Portal) copyFrom(statement *ast.CopyStmt) error {
	s := p.session
	if err := s.checkWritable("COPY FROM"); err != nil {
		return err
	}
	p.repeatable = true
	return s.statement(func() error {
		if !p.repeatable {
			return sqlerr.New(sqlerr.SerializationFailure, "could not serialize COPY, whose data cannot be read again").
				WithHint(retryHint)
		}
		in := &copyInput{env: &s.functions.Env}
		var program *exec.Program
		_, err := s.resolver.Bind(func() (err error) {
			program, err = s.compileCopy(statement, in)
			return err
		})
		if err != nil {
			return err
		}
		// A stale descriptor has to come to light while the statement can still run again.
		if err := s.txn.store.VerifyVersions(s.ctx()); err != nil {
			return err
		}

		p.repeatable = false
		data, err := s.client.CopyIn(in.layout.Format == copyformat.Binary, len(in.columns))
		if err != nil {
			return err
		}
		in.reader = in.layout.NewReader(data)
		rows, err := program.Run(s.environment(nil))
		if err != nil {
			return err
		}
		defer rows.Close()
		p.count = write.Count(rows)
		return s.txn.checks.FinishStatement(s.ctx(), hooks{s})
	})
}

// compileCopy plans an INSERT of one row of parameters, which brings in the
// table's defaults and constraints, and feeds it from in instead.
func (s *Session) compileCopy(statement *ast.CopyStmt, in *copyInput) (_ *exec.Program, err error) {
	if in.copiedTable, err = s.resolveCopied(statement); err != nil {
		return nil, err
	}
	names, fieldTypes := make([]string, len(in.columns)), make([]*types.Type, len(in.columns))
	for i, column := range in.columns {
		names[i], fieldTypes[i] = column.Name, column.Type.Underlying()
	}
	if in.layout, err = copyLayout(statement, names); err != nil {
		return nil, err
	}
	insert, err := syntax.ParseOne(in.insertSQL())
	if err != nil {
		return nil, err
	}
	insert.Tree.GetInsertStmt().SelectStmt.GetSelectStmt().WhereClause = statement.WhereClause
	bound, err := bind.Statement(s.ctx(), s.bindEnv(), insert, fieldTypes)
	if err != nil {
		return nil, err
	}

	feed := &plan.Feed{Read: in.read}
	for i, name := range names {
		feed.Columns = append(feed.Columns, bound.Plan.Columns.New("", name, fieldTypes[i]))
	}
	plan.RewriteTree(bound.Plan.Root, func(e plan.Expr) plan.Expr {
		if parameter, ok := e.(*plan.Param); ok {
			return feed.Columns[parameter.Index]
		}
		return e
	})
	leaf := &bound.Plan.Root
	for len((*leaf).Inputs()) > 0 {
		leaf = (*leaf).Inputs()[0]
	}
	*leaf = feed
	if err := optimize.Statement(bound.Plan); err != nil {
		return nil, err
	}
	return exec.Compile(bound.Plan, write.Compile)
}

func (c copiedTable) insertSQL() string {
	parameters, targets := make([]string, len(c.columns)), ""
	for i := range parameters {
		parameters[i], targets = fmt.Sprintf("$%d", i+1), "("+c.list()+")"
	}
	return fmt.Sprintf("INSERT INTO %s %s OVERRIDING SYSTEM VALUE SELECT * FROM (SELECT %s) AS %s %[2]s",
		c.name.SQL(), targets, strings.Join(parameters, ", "), syntax.QuoteIdentifier(c.name.Object))
}

// copyInput turns a client's data into rows.
type copyInput struct {
	copiedTable
	env    *types.Env
	layout *copyformat.Layout
	reader *copyformat.Reader
}

func (in *copyInput) read(row []types.Datum) (bool, error) {
	fields, err := in.reader.Next()
	if errors.Is(err, io.EOF) {
		return false, nil
	} else if err != nil {
		return false, in.located(err, "")
	}
	for i, field := range fields {
		switch t := in.columns[i].Type.Underlying(); {
		case field == nil:
			row[i] = types.Null
		case in.layout.Format == copyformat.Binary:
			row[i], err = t.ParseBinary(field)
		default:
			row[i], err = t.Parse(in.env, string(field))
		}
		if err != nil {
			return false, in.located(err, ", column "+in.columns[i].Name)
		}
	}
	return true, nil
}

func (in *copyInput) located(err error, column string) error {
	failure, ok := errors.AsType[*sqlerr.Error](err)
	if !ok {
		return err
	}
	located := *failure
	located.Where = fmt.Sprintf("COPY %s, line %d%s", in.name.Object, in.reader.Line(), column)
	return &located
}
