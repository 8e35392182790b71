package session

import (
	"io"
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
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
	name := nameOf(statement.Relation)
	table, err := p.session.resolver.Table(p.session.ctx(), name)
	if err != nil {
		return nil, err
	}
	if table.Kind != catalog.KindTable && table.Kind != catalog.KindVirtual {
		return nil, sqlerr.New(sqlerr.WrongObjectType, "cannot copy from %s %q", table.Kind, table.Name).
			WithHint("Try the COPY (SELECT ...) TO variant.")
	}
	columns, err := copiedColumns(table, syntax.Names(statement.Attlist))
	if err != nil {
		return nil, err
	}
	return syntax.ParseOne("SELECT " + strings.Join(columns, ", ") + " FROM " + name.SQL())
}

// copiedColumns quotes the columns that are named, or else all that are not generated.
func copiedColumns(table *catalog.Table, names []string) (quoted []string, err error) {
	for _, column := range table.Visible() {
		if len(names) == 0 && column.Generated == nil {
			quoted = append(quoted, syntax.QuoteIdentifier(column.Name))
		}
	}
	for i, name := range names {
		switch column := table.Column(name); {
		case column == nil:
			return nil, sqlerr.New(sqlerr.UndefinedColumn, "column %q of relation %q does not exist", name, table.Name)
		case column.Generated != nil:
			return nil, sqlerr.New(sqlerr.InvalidColumnReference, "column %q is a generated column", name)
		case slices.Contains(names[:i], name):
			return nil, sqlerr.New(sqlerr.DuplicateColumn, "column %q specified more than once", name)
		}
		quoted = append(quoted, syntax.QuoteIdentifier(name))
	}
	return quoted, nil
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
