package bind

import (
	"fmt"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// numbered writes an item for each number below count, followed by the next number.
func numbered(format string, count int) string {
	items := make([]string, count)
	for i := range items {
		items[i] = fmt.Sprintf(format, i, i+1)
	}
	return strings.Join(items, ", ")
}

// A list is flat to the parser, but each of its items may lead the binder to another.
func TestChainsOfNamesAreBounded(t *testing.T) {
	for name, sql := range map[string]string{
		"WITH":   "WITH RECURSIVE " + numbered("q%d AS (TABLE q%d)", maxCTEs+1) + " SELECT 1",
		"WINDOW": "SELECT 1 WINDOW w0 AS (), " + numbered("w%[2]d AS (w%[1]d)", maxWindows),
	} {
		statement, err := syntax.ParseOne(sql)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if _, err = Statement(t.Context(), Env{}, statement, nil); sqlerr.CodeOf(err) != sqlerr.StatementTooComplex {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
