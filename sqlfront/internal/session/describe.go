package session

import (
	"cmp"
	"strings"

	"github.com/sqlc-dev/oliphant"
	"github.com/sqlc-dev/oliphant/ast"
)

const (
	// nameWords is how many keywords it takes to tell what most statements are.
	nameWords = 2

	maxOutlineBytes = 1024
)

func (p *parsed) tokens() []*ast.ScanToken {
	scan, _ := oliphant.Scan(p.Text) // what cannot be scanned has no tokens
	return scan.GetTokens()
}

// name returns the keywords that the statement begins with, such as "CREATE TRIGGER".
func (p *parsed) name() string {
	var words []string
	for _, token := range p.tokens() {
		isKeyword := token.KeywordKind != ast.KeywordKind_NO_KEYWORD
		if !isKeyword && len(words) > 0 || len(words) == nameWords {
			break
		}
		if word := strings.ToUpper(p.Text[token.Start:token.End]); isKeyword && word != "OR" && word != "REPLACE" {
			words = append(words, word)
		}
	}
	return cmp.Or(strings.Join(words, " "), "this statement")
}

// outline returns the statement for others to read: on one line, and without its
// constants and comments, which may be secrets. In another dialect, where this
// scanner could mistake a string for a name, it gives only the first words.
func (p *parsed) outline() string {
	if p.MySQL != nil {
		return p.name()
	}
	var text strings.Builder
	var end int32
	for _, token := range p.tokens() {
		word := p.Text[token.Start:token.End]
		switch token.Token {
		case ast.Token_SQL_COMMENT, ast.Token_C_COMMENT:
			continue
		case ast.Token_SCONST, ast.Token_USCONST, ast.Token_BCONST, ast.Token_XCONST, ast.Token_ICONST, ast.Token_FCONST:
			word = "?"
		}
		if text.Len()+len(word) > maxOutlineBytes {
			return text.String() + "…"
		}
		if token.Start > end && end > 0 {
			text.WriteByte(' ')
		}
		text.WriteString(word)
		end = token.End
	}
	return text.String()
}
