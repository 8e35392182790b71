package limits

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// stackViews makes v0, and each of v1 to vN from the one below it, which stands where the query has a #.
func stackViews(query string, count int) step {
	steps := []step{send("CREATE VIEW v0 AS SELECT 1 AS a")}
	for i := range count {
		steps = append(steps, send(fmt.Sprintf("CREATE VIEW v%d AS %s", i+1, series(query, "", i, i))))
	}
	return inTurn(steps...)
}

// These are refused at a glance.
var slightExcesses = []excess{
	{"parentheses", nil, send("SELECT " + nested("(", "1", ")", 1001)), "54001", "1000 levels"},
	{"CASE", nil, send("SELECT " + nested("CASE WHEN true THEN ", "1", " END", 1001)), "54001", "1000 levels"},
	{"subqueries", nil, send(nested("SELECT (", "SELECT 1", ")", 100_000)), "54001", "1000 levels"},
	{"doubled parentheses", nil, send("SELECT " + nested("((SELECT ", "1", ") + 1)", 100)), "54001", "doubled parentheses"},
	{"chain of operators", nil, sendLarge("SELECT 1", "+1", 1_000_000, ""), "54001", "20000"},
	{"chain of unions", nil, sendLarge("SELECT 1", " UNION SELECT 1", 100_000, ""), "54001", "20000"},
	{"views within views", nil, stackViews("SELECT a FROM v#", 200), "54001", "100"},
	{"views that double", nil, stackViews("SELECT a FROM v# UNION ALL SELECT a FROM v#", 60), "54001", "10000"},
	{"WITH queries", nil, send("WITH " + list("w# AS (SELECT)", 10_001) + " SELECT"), "54001", "10000"},
	{"windows", nil, send("SELECT WINDOW " + list("w# AS ()", 501)), "54001", "500"},
	{"tables in a join", send("CREATE TABLE t (a int)"), send("SELECT 1 FROM " + list("t t#", 300)), "54001", "250 tables"},
	{"grouping sets", nil, send("SELECT 1 FROM (SELECT 1 a) t GROUP BY " + list("CUBE (a, a)", 7)), "54001", "4096"},
	{"columns of a result", nil, send("SELECT " + list("#", 1665)), "54011", "1664"},
	{"arguments", nil, send("SELECT concat(" + list("#", 101) + ")"), "54023", "100 arguments"},
	{"parameters", nil, send("PREPARE p AS SELECT $65536"), "42P02", "$65536"},

	{"columns of a table", nil, send("CREATE TABLE t (" + list("c# int", 1601) + ")"), "54011", "1600"},
	{"columns of an index", nil, send("CREATE TABLE t (" + list("c# int", 33) + ", UNIQUE (" + list("c#", 33) + "))"), "54011", "32"},
	{"key", send("CREATE TABLE t (a text PRIMARY KEY)"), send("INSERT INTO t VALUES (repeat('x', 16385))"), "54000", "16384"},
	{"repeat", nil, send("SELECT repeat('xx', 2147483647)"), "54000", "268435456"},
	{"padding", nil, send("SELECT lpad('', 2147483647, 'x')"), "54000", "268435456"},
	{"replace", nil, send("SELECT replace(repeat('x', 100000), 'x', repeat('y', 100000))"), "54000", "268435456"},
	{"format", nil, send("SELECT format('%2000000000s', 'x')"), "54000", "268435456"},
	{"nesting in JSON", nil, send("SELECT repeat('[', 1000000)::json"), "54001", "1000"},
	{"nesting in jsonb", nil, send(`SELECT repeat('{"a":', 1000000)::jsonb`), "54001", "1000"},
	{"nesting in a JSON path", nil, send("SELECT '" + nested("(", "$", ")", 201) + "'::jsonpath"), "54001", "200"},
	{"dimensions", nil, send("SELECT '" + nested("{", "1", "}", 7) + "'::int[]"), "54000", "(6)"},
	{"elements", nil, send("SELECT array_fill(0, ARRAY[16777217])"), "54000", "16777216"},
	{"size of an array", nil, send("SELECT array_fill(repeat('x', 1000000), ARRAY[100000])::text"), "54000", "bytes"},
	{"numeric", nil, send("SELECT 10::numeric ^ 131072"), "22003", "overflows numeric"},
	{"length of a JSON path", nil, send("SELECT ('$' || repeat('.a', 40000))::jsonpath"), "54000", "65536"},
	{"template", nil, send("SELECT to_char(now(), repeat('Y', 1048577))"), "54000", "1048576"},
	{"length of a regular expression", nil, send("SELECT 'a' ~ repeat('a', 1048577)"), "2201B", "too"},
	{"nesting in a regular expression", nil, send("SELECT 'a' ~ (repeat('(', 1001) || repeat(')', 1001))"), "2201B", "too"},
	{"notification", nil, send("SELECT pg_notify('c', repeat('x', 8000))"), "22023", "payload string too long"},
}

// These take work to reach. Where a count is the limit, only the step past it is timed.
var greatExcesses = []excess{
	{"length of a statement", nil, sendLarge("SELECT '", "x", 64*mebibyte, "'"), "54000", "67108864"},
	{"row", send("CREATE TABLE t (a text)"), send("INSERT INTO t VALUES (repeat('x', 67108864))"), "54000", "67108864"},
	{"row of COPY", send("CREATE TABLE t (a text)"), copyEndlessly("COPY t FROM STDIN", strings.Repeat("x", 1<<16)), "54000", "268435456"},
	{"aggregated text", nil, send("SELECT string_agg(repeat('x', 1000), '') FROM generate_series(1, 1e9::int)"), "54000", "268435456"},
	{"aggregated JSON", nil, send("SELECT json_agg(repeat('x', 1000)) FROM generate_series(1, 1e9::int)"), "54000", "268435456"},
	{"aggregated array", nil, send("SELECT array_agg(g) FROM generate_series(1, 1e9::int) g"), "54000", "16777216"},
	{"split text", nil, send("SELECT string_to_array(repeat('x', 20000000), NULL)"), "54000", "16777216"},
	{"doubling text", nil, send("WITH RECURSIVE r (a) AS (SELECT 'x' UNION ALL SELECT a || a FROM r) SELECT max(length(a)) FROM r"), "54000", "268435456"},
	{"members of a document", nil, send("SELECT ('[' || repeat('0,', 8388608) || '0]')::jsonb IS NULL"), "54000", "8388608"},
	{"matches", nil, send("SELECT count(*) FROM regexp_matches(repeat('x', 5000000), 'x', 'g')"), "54000", "4194304"},
	{"backtracking", nil, send(`SELECT repeat('a', 40) ~ '^(a*)*\1b'`), "54000", "too costly"},

	{"wide row", nil, send("CREATE TABLE t AS SELECT " + list("a c#", 200) + " FROM (SELECT repeat('x', 60000000) a OFFSET 0) t"), "54000", "67108864"},
	{"writes", send("CREATE TABLE t (a text)"), send("INSERT INTO t SELECT repeat('x', 1000000) FROM generate_series(1, 100000)"), "54000", "1073741824"},
	{"result held whole", nil, send("DECLARE c CURSOR WITH HOLD FOR SELECT repeat('x', 1000000) || g FROM generate_series(1, 100000) g"), "53200", "1024 MiB"},
	{"gathered values", nil, send("SELECT array_agg(repeat('x', 1000000) || g) FROM generate_series(1, 100000) g"), "53200", "1024 MiB"},
	{"many large groups", nil, send("SELECT string_agg(repeat('x', 10000), '') FROM generate_series(1, 1e9::int) g GROUP BY g % 100"), "53200", "1024 MiB"},
	{"rows of one step", nil, send("WITH r AS MATERIALIZED (SELECT generate_series(1, 1e9::int)) SELECT count(*) FROM r"), "53200", "33554432"},
	{"savepoints", inTurn(send("BEGIN"), sendEach("SAVEPOINT s", 1_000_000)), send("SAVEPOINT s"), "54000", "1000000"},
	{"prepared statements", sendEach("PREPARE p# AS SELECT 1", 100_000), send("PREPARE p AS SELECT 1"), "54000", "100000"},
	{"cursors", inTurn(send("BEGIN"), sendEach("DECLARE c# CURSOR FOR SELECT 1", 99_990)),
		sendEach("DECLARE d# CURSOR FOR SELECT 1", 11), "54000", "100000"},
	{"advisory locks", send("SELECT pg_advisory_lock(g) FROM generate_series(1, 100000) g"), send("SELECT pg_advisory_lock(0)"), "54000", "100000"},
	{"custom settings", sendEach("SET app.s# = 1", 9_990), sendEach("SET app.t# = 1", 11), "53400", "10000"},
	{"notifications", nil, send("SELECT pg_notify('c', g::text) FROM generate_series(1, 100001) g"), "54000", "100000"},
}

// Each of these keeps within every fixed limit, and would still take more memory than the server has.
var gluttons = []excess{
	{name: "many large values", attempt: send("SELECT " + list("repeat('#', 100000000)", 50))},
	{name: "one large value many times", attempt: send("SELECT " + list("a", 4) + " FROM (SELECT repeat('x', 260000000) a OFFSET 0) t")},
	{name: "row of one large value", attempt: send("SELECT length(ROW(" + list("a", 200) + ")::text) FROM (SELECT repeat('x', 60000000) a OFFSET 0) t")},
	{name: "unbounded work_mem", attempt: send("SET work_mem = '1TB'; SELECT repeat('x', 1000) || g FROM generate_series(1, 1e9::int) g ORDER BY 1")},
	{name: "long list", attempt: sendLarge("SELECT 1 IN (1", ",1", 30_000_000, ")")},
	{name: "many statements", attempt: sendLarge("", "SELECT 1;", 7_000_000, "")},
	{name: "large document", attempt: send("SELECT jsonb_array_length(('[' || repeat('[],', 80000000) || '1]')::jsonb)")},
	{name: "large commit", attempt: send("CREATE TABLE t AS SELECT repeat('x', 1000000) a FROM generate_series(1, 900)")},
	{name: "many small writes", before: send("CREATE TABLE t (a int)"), attempt: copyEndlessly("COPY t FROM STDIN", strings.Repeat("1\n", 1<<15))},
	{name: "many reads", before: send("CREATE TABLE t (a int PRIMARY KEY); INSERT INTO t VALUES (0)"),
		attempt: send("BEGIN; INSERT INTO t SELECT -1; SELECT count((SELECT a FROM t WHERE a = g)) FROM generate_series(1, 1e9::int) g")},
	{name: "large prepared statements", attempt: sendEach("PREPARE p# AS SELECT "+list("1", 1000), 100_000)},
	{name: "large cursors", before: send("BEGIN"), attempt: sendEach("DECLARE c# SCROLL CURSOR FOR SELECT repeat('x', 1000000) || g FROM generate_series(1, 100) g; MOVE ALL c#", 1000)},
	{name: "large settings", attempt: sendEach("SELECT length(set_config('app.s#', repeat('x', 10000000), false))", 10_000)},
}

func TestEachLimitRefusesByName(t *testing.T) {
	server := harness.StartCapped(t, memoryCap)
	for _, e := range slightExcesses {
		t.Run(e.name, func(t *testing.T) { e.refuses(t, server) })
	}
	for _, e := range greatExcesses {
		t.Run(e.name, func(t *testing.T) {
			skipUnlessLong(t)
			e.refuses(t, harness.StartCapped(t, memoryCap))
		})
	}
}

func TestNothingEscapesTheMemoryLimit(t *testing.T) {
	skipUnlessLong(t)
	for _, e := range gluttons {
		e.code, e.words = "53200", "memory limit"
		t.Run(e.name, func(t *testing.T) { e.refuses(t, harness.StartCapped(t, memoryCap)) })
	}
}

// expect asks for one value.
func expect(query, want string) step {
	return func(ctx context.Context, session *pgconn.PgConn) error {
		result := session.ExecParams(ctx, query, nil, nil, nil, nil).Read()
		if result.Err == nil && string(result.Rows[0][0]) != want {
			return fmt.Errorf("%s gives %s, want %s", query, result.Rows[0][0], want)
		}
		return result.Err
	}
}

func TestLargeWorkIsWithinTheLimits(t *testing.T) {
	skipUnlessLong(t)
	for name, work := range map[string]step{
		"a million rows updated and deleted in one transaction": inTurn(
			send("CREATE TABLE t (id int PRIMARY KEY, a int, b text); CREATE INDEX ON t (a)"),
			send("INSERT INTO t SELECT g, g, repeat(md5(g::text), 3) FROM generate_series(1, 1000000) g"),
			send("UPDATE t SET a = a + 1, b = upper(b)"),
			expect("SELECT count(*) FROM t WHERE a = id + 1", "1000000"),
			send("BEGIN; UPDATE t SET a = -a; DELETE FROM t WHERE a < 0; COMMIT"),
			expect("SELECT count(*) FROM t", "0")),
		"a commit of 300 MB": inTurn(
			send("CREATE TABLE t AS SELECT repeat('x', 1000000) a FROM generate_series(1, 300)"),
			expect("SELECT sum(length(a)) FROM t", "300000000")),
		"a statement of 200,000 rows": inTurn(
			send("CREATE TABLE t (a int, b text, c numeric)"),
			sendLarge("INSERT INTO t VALUES (1, 'first', 0)", ", (2, 'one of many', 1.5)", 199_999, ""),
			expect("SELECT count(*) FROM t", "200000")),
		"a value of 250 MB": send("SELECT repeat('x', 250000000)"),
	} {
		t.Run(name, func(t *testing.T) {
			if err := work(t.Context(), connect(t, harness.StartCapped(t, memoryCap).URL("postgres"))); err != nil {
				t.Errorf("%.300v", err)
			}
		})
	}
}
