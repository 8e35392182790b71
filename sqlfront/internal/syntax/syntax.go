// Package syntax turns SQL text into parse trees, within stated bounds.
//
// The tree is PostgreSQL's raw parse tree, as oliphant builds it, and it is the
// binder's one input: another [Dialect] translates its own grammar into it.
// Trees are shared between sessions, so nobody may modify one.
package syntax

import (
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/sqlc-dev/oliphant/ast"
	"github.com/sqlc-dev/oliphant/parser"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Statement is one parsed statement.
type Statement struct {
	Tree *ast.Node

	// Text is the statement as written, without the semicolon that ends it.
	Text string

	// Source is the whole input that held the statement. The locations in Tree
	// are byte offsets into it, or negative where there is none.
	Source string

	// MySQL is set on statements translated from MySQL's dialect.
	MySQL *MySQL
}

// Position converts a location in the tree to the position of an error.
func (s *Statement) Position(location int32) int {
	if location < 0 || int(location) > len(s.Source) {
		return 0
	}
	return utf8.RuneCountInString(s.Source[:location]) + 1
}

// Inner returns a statement that is part of s, such as the query of an EXPLAIN.
func (s *Statement) Inner(tree *ast.Node) *Statement {
	inner := *s
	inner.Tree = tree
	return &inner
}

// Parse parses any number of statements in PostgreSQL's dialect.
func Parse(sql string) ([]*Statement, error) {
	if err := postgreSQLLexis.Check(sql); err != nil {
		return nil, err
	}
	result, err := parser.ParseToTree(sql)
	if err != nil {
		return nil, parseError(err)
	}
	statements := make([]*Statement, len(result.Stmts))
	for i, raw := range result.Stmts {
		text := sql[raw.StmtLocation:]
		if raw.StmtLen > 0 {
			text = text[:raw.StmtLen]
		}
		statements[i] = &Statement{Tree: raw.Stmt, Text: strings.TrimSpace(text), Source: sql}
	}
	return statements, nil
}

// grammarCodes lists the parser's complaints that are not plain syntax errors.
var grammarCodes = []struct {
	fragment string
	code     sqlerr.Code
}{
	{"invalid byte sequence", sqlerr.CharacterNotInRepertoire},
	{"not implemented", sqlerr.FeatureNotSupported},
	{"not yet implemented", sqlerr.FeatureNotSupported},
	{"no longer supported", sqlerr.FeatureNotSupported},
	{"constraints cannot be marked", sqlerr.FeatureNotSupported},
	{"precision for type float", sqlerr.InvalidParameterValue},
	{"frame start", sqlerr.WindowingError},
	{"frame end", sqlerr.WindowingError},
}

func parseError(err error) error {
	cause, ok := errors.AsType[*parser.Error](err)
	if !ok {
		return sqlerr.New(sqlerr.SyntaxError, "%v", err)
	}
	failure := &sqlerr.Error{Code: sqlerr.SyntaxError, Message: cause.Message, Position: cause.Cursorpos}
	complaint, _, _ := strings.Cut(cause.Message, " at or near ")
	for _, known := range grammarCodes {
		if strings.Contains(complaint, known.fragment) {
			failure.Code = known.code
		}
	}
	return failure
}
