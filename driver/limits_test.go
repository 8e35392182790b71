package driver_test

import (
	"fmt"
	"strings"
	"testing"
)

// TestLimits passes the limits in docs/limits.md that are cheap to reach.
func TestLimits(t *testing.T) {
	conn := connection(t, open(t, ":memory:"))
	run(t, conn, "CREATE TABLE t (key text PRIMARY KEY, value text); CREATE VIEW v0 AS SELECT 1 AS n")
	nested := func(open, inner, close string, depth int) string {
		return strings.Repeat(open, depth) + inner + strings.Repeat(close, depth)
	}
	numbered := func(format string, count int) (text string) {
		var all strings.Builder
		for i := range count {
			fmt.Fprintf(&all, format, i, i+1)
		}
		return all.String()
	}
	for _, c := range []struct{ name, sql, code, limit string }{
		{"statement length", strings.Repeat(" ", 64<<20+1), "54000", "67108864"},
		{"nesting", "SELECT " + nested("(", "1", ")", 1001), "54001", "1000"},
		{"chain", "SELECT " + strings.Repeat("NOT ", 20001) + "true", "54001", "20000"},
		{"views", numbered("CREATE VIEW v%[2]d AS SELECT n FROM v%[1]d;", 102), "54001", "100"},
		{"JSON", "SELECT '" + nested("[", "", "]", 1001) + "'::jsonb", "54001", "1000"},
		{"regular expression", "SELECT 'a' ~ '" + nested("(", "a", ")", 5000) + "'", "2201B", "too complex"},
		{"result columns", "SELECT 1" + strings.Repeat(", 1", 1664), "54011", "1664"},
		{"table columns", "CREATE TABLE wide (" + numbered("c%d_%d int, ", 1600) + "last int)", "54011", "1600"},
		{"value", "SELECT repeat('x', 256 * 1024 * 1024 + 1)", "54000", "268435456"},
		{"key", "INSERT INTO t VALUES (repeat('x', 16 * 1024))", "54000", "16384"},
		{"row", "INSERT INTO t VALUES ('', repeat('x', 64 * 1024 * 1024))", "54000", "67108864"},
		{"notifications", "SELECT pg_notify('c', n::text) FROM generate_series(0, 100000) AS n", "54000", "100000"},
	} {
		t.Run(c.name, func(t *testing.T) {
			_, err := conn.ExecContext(t.Context(), c.sql)
			wantCode(t, err, c.code)
			if text := fmt.Sprintf("%v %#v", err, err); !strings.Contains(text, c.limit) {
				t.Errorf("the error does not name the limit: %.300s", text)
			}
			wantValue(t, conn, 0, "SELECT count(*) FROM t")
		})
	}
}
