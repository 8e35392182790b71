package session

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/copyformat"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// copy runs COPY, in either direction, as the query that it stands for.
func (p *Portal) copy() error {
	statement := p.parsed.Tree.GetCopyStmt()
	if statement.Filename != "" {
		return sqlerr.Unsupported("COPY with a file or a program on the server").
			WithHint(`Use STDIN or STDOUT, as psql's \copy does.`)
	}
	p.verb, p.counting = "COPY", countAffected
	if statement.IsFrom {
		return p.copyFrom(statement)
	}
	return p.copyTo(statement)
}

// copiedTable is the table that a COPY names, with the columns that it covers.
type copiedTable struct {
	name    catalog.Name
	columns []*catalog.Column
}

func (s *Session) resolveCopied(statement *ast.CopyStmt) (copied copiedTable, err error) {
	copied.name = catalog.Name{Namespace: statement.Relation.Schemaname, Object: statement.Relation.Relname}
	t, err := s.resolver.Table(s.ctx(), copied.name)
	if err != nil {
		return copied, err
	}
	if t.Kind != catalog.KindTable && (statement.IsFrom || t.Kind != catalog.KindVirtual) {
		return copied, sqlerr.New(sqlerr.WrongObjectType, "cannot copy %s %q", t.Kind, t.Name)
	}
	if len(statement.Attlist) == 0 {
		copied.columns = slices.DeleteFunc(slices.Clone(t.Visible()), func(c *catalog.Column) bool { return c.Generated != nil })
	}
	for _, name := range syntax.Names(statement.Attlist) {
		column := t.Column(name)
		switch {
		case column == nil:
			return copied, sqlerr.New(sqlerr.UndefinedColumn, "column %q of relation %q does not exist", name, t.Name)
		case column.Generated != nil:
			return copied, sqlerr.New(sqlerr.InvalidColumnReference, "column %q is a generated column", name)
		case slices.Contains(copied.columns, column):
			return copied, sqlerr.New(sqlerr.DuplicateColumn, "column %q specified more than once", name)
		}
		copied.columns = append(copied.columns, column)
	}
	return copied, nil
}

// list spells the columns, separated by commas.
func (c copiedTable) list() string {
	names := make([]string, len(c.columns))
	for i, column := range c.columns {
		names[i] = syntax.QuoteIdentifier(column.Name)
	}
	return strings.Join(names, ", ")
}

func copyLayout(statement *ast.CopyStmt, columns []string) (*copyformat.Layout, error) {
	options := make([]copyformat.Option, len(statement.Options))
	for i, node := range statement.Options {
		element, option := node.GetDefElem(), &options[i]
		option.Name = element.Defname
		switch value := element.Arg.GetNode().(type) {
		case *ast.Node_String_:
			option.Value = value.String_.Sval
		case *ast.Node_Boolean:
			option.Value = strconv.FormatBool(value.Boolean.Boolval)
		case *ast.Node_Integer:
			option.Value = strconv.Itoa(int(value.Integer.Ival))
		case *ast.Node_List:
			option.Columns = syntax.Names(value.List.Items)
		case *ast.Node_AStar:
			option.All = true
		}
	}
	return copyformat.NewLayout(options, columns, statement.IsFrom)
}
