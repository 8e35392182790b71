package session

import (
	"io"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/copyformat"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (p *Portal) copyTo(statement *ast.CopyStmt) error {
	s := p.session
	source := &Portal{session: s, parsed: p.parsed, started: true, env: s.functions.Env}
	defer source.closeSource()
	var layout *copyformat.Layout
	p.repeatable = true
	err := s.statement(func() error {
		query, err := p.copiedQuery(statement)
		if err != nil {
			return err
		}
		if err := source.open(&parsed{Statement: query, query: query}, batchRows); err != nil {
			return err
		}
		if source.shape == nil {
			return sqlerr.New(sqlerr.FeatureNotSupported, "COPY query must have a RETURNING clause")
		}
		var names []string
		for _, column := range source.Columns() {
			names = append(names, column.Name)
		}
		layout, err = copyLayout(statement, names)
		return err
	})
	if err != nil {
		return err
	}

	p.repeatable = false
	output, err := s.client.CopyOut(layout.Format == copyformat.Binary, len(source.Columns()))
	if err != nil {
		return err
	}
	if p.count, err = source.writeCopy(layout, output); err != nil {
		return err
	}
	return output.Close()
}

func (p *Portal) copiedQuery(statement *ast.CopyStmt) (*syntax.Statement, error) {
	if statement.Query != nil {
		if !isQuery(statement.Query) {
			return nil, sqlerr.Unsupported("COPY (SELECT INTO)")
		}
		return p.parsed.Inner(statement.Query), nil
	}
	copied, err := p.session.resolveCopied(statement)
	if err != nil {
		return nil, err
	}
	return syntax.ParseOne("SELECT " + copied.list() + " FROM " + copied.name.SQL())
}

// writeCopy sends all the portal's rows, and counts them.
func (p *Portal) writeCopy(layout *copyformat.Layout, output io.Writer) (count int64, err error) {
	writer, err := layout.NewWriter(output)
	if err != nil {
		return 0, err
	}
	fields, memory := make([][]byte, len(p.shape.types)), []byte{}
	for ; ; count++ {
		if p.rows.exhausted() {
			p.discardRead()
			if err := p.fill(batchRows); err != nil {
				return 0, err
			}
			if p.rows.exhausted() {
				return count, writer.Finish()
			}
		}
		memory = memory[:0]
		for i, value := range p.rows.take() {
			start := len(memory)
			switch t := p.shape.types[i]; {
			case value.IsNull():
				fields[i] = nil
				continue
			case layout.Format == copyformat.Binary:
				memory = t.AppendBinary(memory, value)
			default:
				memory = t.AppendText(&p.env, memory, value)
			}
			fields[i] = memory[start:]
		}
		if err := writer.Row(fields); err != nil {
			return 0, err
		}
	}
}
