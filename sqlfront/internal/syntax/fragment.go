package syntax

import (
	"errors"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// ParseOne parses text that must hold exactly one statement, such as the stored
// query of a view.
func ParseOne(sql string) (*Statement, error) {
	statements, err := Parse(sql)
	if err != nil {
		return nil, err
	}
	if len(statements) != 1 {
		return nil, sqlerr.New(sqlerr.SyntaxError, "expected one statement, found %d", len(statements))
	}
	return statements[0], nil
}

// ParseExpr parses a lone expression, such as a stored default or check.
func ParseExpr(text string) (*ast.Node, error) {
	statement, err := ParseOne("VALUES (" + text + "\n)")
	if err != nil {
		return nil, withoutPosition(err)
	}
	rows := statement.Tree.GetSelectStmt().GetValuesLists()
	if len(rows) != 1 || len(rows[0].GetList().GetItems()) != 1 {
		return nil, sqlerr.New(sqlerr.SyntaxError, "invalid expression %q", text)
	}
	return rows[0].GetList().Items[0], nil
}

// ParseTypeName parses the name of a type, such as "character varying(10)[]".
func ParseTypeName(text string) (*ast.TypeName, error) {
	expr, err := ParseExpr("CAST(NULL AS " + text + "\n)")
	if err != nil {
		return nil, err
	}
	cast := expr.GetTypeCast()
	if !cast.GetArg().GetAConst().GetIsnull() {
		return nil, sqlerr.New(sqlerr.SyntaxError, "invalid type name %q", text)
	}
	return cast.TypeName, nil
}

// withoutPosition drops a position that points into text the client never sent.
func withoutPosition(err error) error {
	if failure, ok := errors.AsType[*sqlerr.Error](err); ok {
		failure.Position = 0
	}
	return err
}

// Names returns the strings of a list such as a qualified name. A star is "*".
func Names(list []*ast.Node) []string {
	names := make([]string, len(list))
	for i, item := range list {
		names[i] = item.GetString_().GetSval()
		if item.GetAStar() != nil {
			names[i] = "*"
		}
	}
	return names
}
