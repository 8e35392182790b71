package syntax

import (
	"strings"

	"github.com/sqlc-dev/oliphant"
	"github.com/sqlc-dev/oliphant/ast"
)

// QuoteIdentifier writes a name so that it parses back as the same name, with
// quotes only where they are needed.
func QuoteIdentifier(name string) string {
	if isPlain(name) && !isKeyword(name) {
		return name
	}
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

// QuoteLiteral writes text as a string constant.
func QuoteLiteral(text string) string {
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

func isPlain(name string) bool {
	for i, c := range []byte(name) {
		if isDigit := '0' <= c && c <= '9'; (c < 'a' || c > 'z') && c != '_' && (!isDigit || i == 0) {
			return false
		}
	}
	return name != ""
}

// isKeyword asks the scanner, so that the answer always agrees with the grammar.
func isKeyword(word string) bool {
	if word == "json" { // a common column name, which PostgreSQL 15 leaves bare and the grammar takes as one
		return false
	}
	scan, err := oliphant.Scan(word)
	if err != nil || len(scan.Tokens) != 1 {
		return true
	}
	kind := scan.Tokens[0].KeywordKind
	return kind != ast.KeywordKind_NO_KEYWORD && kind != ast.KeywordKind_UNRESERVED_KEYWORD
}
