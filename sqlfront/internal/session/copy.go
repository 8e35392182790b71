package session

import (
	"github.com/sqlc-dev/oliphant/ast"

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

func copyLayout(statement *ast.CopyStmt, columns []string) (*copyformat.Layout, error) {
	options := make([]copyformat.Option, len(statement.Options))
	for i, node := range statement.Options {
		element := node.GetDefElem()
		options[i] = copyformat.Option{Name: element.Defname, Value: constantText(element.Arg), All: element.Arg.GetAStar() != nil}
		if list := element.Arg.GetList(); list != nil {
			options[i].Columns = syntax.Names(list.Items)
		}
	}
	return copyformat.NewLayout(options, columns, statement.IsFrom)
}
