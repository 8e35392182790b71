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
		in := &copyInput{table: statement.Relation.Relname, env: &s.functions.Env}
		var program *exec.Program
		_, err := s.resolver.Bind(func() (err error) {
			program, err = s.compileCopy(p.parsed.Statement, in)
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
		return p.load(program, in)
	})
}

// compileCopy plans the INSERT that a COPY stands for, fed from in.
func (s *Session) compileCopy(statement *syntax.Statement, in *copyInput) (*exec.Program, error) {
	insert, feed, err := bind.Copy(s.ctx(), s.bindEnv(), statement)
	if err != nil {
		return nil, err
	}
	feed.Read, in.columns = in.read, feed.Columns
	names := make([]string, len(in.columns))
	for i, column := range in.columns {
		names[i] = column.Name
	}
	if in.layout, err = copyLayout(statement.Tree.GetCopyStmt(), names); err != nil {
		return nil, err
	}
	if err := optimize.Statement(insert); err != nil {
		return nil, err
	}
	return exec.Compile(insert, write.Compile)
}

// load runs the INSERT on the client's data.
func (p *Portal) load(program *exec.Program, in *copyInput) error {
	s := p.session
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
	// After the mark that ends the rows, the client may still call the copy off.
	if _, err := io.Copy(io.Discard, data); err != nil {
		return err
	}
	return s.txn.checks.FinishStatement(s.ctx(), hooks{s})
}

// copyInput turns a client's data into rows.
type copyInput struct {
	table   string
	columns []*plan.Column
	env     *types.Env
	layout  *copyformat.Layout
	reader  *copyformat.Reader
	texts   strings.Builder // the block that keep is filling
}

func (in *copyInput) read(row []types.Datum) (bool, error) {
	fields, err := in.reader.Next()
	if errors.Is(err, io.EOF) {
		return false, nil
	} else if err != nil {
		return false, in.located(err, "")
	}
	for i, field := range fields {
		switch t := in.columns[i].Type; {
		case field == nil:
			row[i] = types.Null
		case in.layout.Format == copyformat.Binary:
			row[i], err = t.ParseBinary(field)
		default:
			row[i], err = t.Parse(in.env, in.keep(field))
		}
		if err != nil {
			return false, in.located(err, ", column "+in.columns[i].Name)
		}
	}
	return true, nil
}

// keep copies a field, which its value may point into, to a block that many share.
func (in *copyInput) keep(field []byte) string {
	const blockBytes = 32 << 10
	if in.texts.Cap()-in.texts.Len() < len(field) {
		in.texts.Reset()
		in.texts.Grow(max(len(field), blockBytes))
	}
	start := in.texts.Len()
	in.texts.Write(field)
	return in.texts.String()[start:]
}

func (in *copyInput) located(err error, column string) error {
	failure, ok := errors.AsType[*sqlerr.Error](err)
	if !ok {
		return err
	}
	located := *failure
	located.Where = fmt.Sprintf("COPY %s, line %d%s", in.table, in.reader.Line(), column)
	return &located
}
