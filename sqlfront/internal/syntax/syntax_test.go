package syntax_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func TestParseKeepsTheTextOfEachStatement(t *testing.T) {
	statements, err := syntax.Parse("SELECT ';' ;; SELECT 2 ")
	if err != nil || len(statements) != 2 || statements[0].Text != "SELECT ';'" || statements[1].Text != "SELECT 2" {
		t.Fatalf("got %v, %v", statements, err)
	}
}

func TestSyntaxErrorCountsCharacters(t *testing.T) {
	_, err := syntax.Parse("SELECT 'é' FROM FROM")
	if failure, ok := errors.AsType[*sqlerr.Error](err); !ok || failure.Code != sqlerr.SyntaxError || failure.Position != 17 {
		t.Fatalf("got %v", err)
	}
}

func TestBounds(t *testing.T) {
	const many = 30000
	repeat := strings.Repeat
	parens := repeat("(", many)
	for name, test := range map[string]struct {
		sql  string
		want sqlerr.Code
	}{
		"parentheses":       {"SELECT " + parens, sqlerr.StatementTooComplex},
		"negations":         {"SELECT " + repeat("NOT ", many) + "true", sqlerr.StatementTooComplex},
		"sums":              {"SELECT 1" + repeat("+1", many), sqlerr.StatementTooComplex},
		"cases":             {"SELECT " + repeat("CASE WHEN t.end OR ", many), sqlerr.StatementTooComplex},
		"betweens":          {"SELECT " + repeat("1 BETWEEN 1 AND NOT ", many), sqlerr.StatementTooComplex},
		"unions":            {repeat("SELECT 1, 2 UNION ", many), sqlerr.StatementTooComplex},
		"joins":             {"SELECT FROM " + repeat("a JOIN b JOIN c ON x OR y JOIN ", many), sqlerr.StatementTooComplex},
		"tables":            {"SELECT FROM a" + repeat(", a", many), sqlerr.StatementTooComplex},
		"long VALUES":       {"SELECT FROM (VALUES (1)" + repeat(", (1)", many) + ") v WHERE 1 IN (1" + repeat(", 1", many) + ")", ""},
		"after a string":    {"SELECT E'a'\n'\\'' || " + parens, sqlerr.StatementTooComplex},
		"invalid UTF-8":     {"SELECT '\xff'", sqlerr.CharacterNotInRepertoire},
		"deepest accepted":  {"SELECT " + repeat("(", syntax.MaxNesting) + "1" + repeat(")", syntax.MaxNesting), ""},
		"nested subqueries": {"SELECT " + repeat("((SELECT ", 200) + "1" + repeat(") + 1)", 200), sqlerr.StatementTooComplex},
		"nested substrings": {"SELECT " + repeat("substring(", 40) + "a" + repeat(" from 1)", 40), sqlerr.StatementTooComplex},
		"plain subqueries":  {"SELECT " + repeat("(SELECT ", 200) + "1" + repeat(")", 200), ""},
		"long list":         {"SELECT 1 IN (1" + repeat(",(1)", many) + ")", ""},
		"long disjunction":  {"SELECT true" + repeat(" OR a = 1 AND b = 2", many), ""},
		"quoted":            {"SELECT '" + parens + "', $x$" + parens + "$x$ /* /* */" + parens + "*/ --" + parens, ""},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := syntax.Parse(test.sql); sqlerr.CodeOf(err) != test.want {
				t.Fatalf("got %.200v, want %q", err, test.want)
			}
		})
	}
}

func TestFragmentsHoldOneThing(t *testing.T) {
	if _, err := syntax.ParseExpr("a + 1 -- why"); err != nil {
		t.Error(err)
	}
	for _, text := range []string{"1, 2", "1), (2", "1); VALUES (2", ""} {
		if _, err := syntax.ParseExpr(text); err == nil {
			t.Errorf("ParseExpr(%q) succeeded", text)
		}
	}
	if _, err := syntax.ParseTypeName("int) + (1"); err == nil {
		t.Error("ParseTypeName took an expression")
	}
}

func TestQuoteIdentifier(t *testing.T) {
	for name, want := range map[string]string{
		"name": "name", "a_1": "a_1", "order": `"order"`, "time": `"time"`, "Up": `"Up"`, "1a": `"1a"`, `a"b`: `"a""b"`,
	} {
		if got := syntax.QuoteIdentifier(name); got != want {
			t.Errorf("QuoteIdentifier(%q) = %s, want %s", name, got, want)
		}
	}
}
