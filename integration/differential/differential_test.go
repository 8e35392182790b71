package differential

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var (
	firstSeed = flag.Uint64("first", 1, "the first seed")
	seedCount = flag.Uint64("seeds", 20, "how many seeds to run")
)

const (
	statementsPerSeed = 200
	maxFailures       = 3

	// minAnswered is the share of statements that PostgreSQL must accept, lest the comparison be empty.
	minAnswered = 0.9
)

// pair is a session on each server, in a database of its own.
type pair struct{ subject, oracle *pgconn.PgConn }

func connect(t *testing.T, server *harness.Server) *pgconn.PgConn {
	t.Helper()
	connection, err := pgconn.Connect(t.Context(), server.NewDatabase(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { connection.Close(context.Background()) })
	return connection
}

func newPair(t *testing.T) pair {
	p := pair{oracle: connect(t, harness.StartPostgreSQL(t)), subject: connect(t, harness.StartWarpSQL(t))}
	if _, err := p.oracle.Exec(t.Context(), "SET jit = off").ReadAll(); err != nil {
		t.Fatal(err)
	}
	return p
}

// must runs SQL on both servers.
func (p pair) must(t *testing.T, sql string) {
	t.Helper()
	for _, connection := range []*pgconn.PgConn{p.oracle, p.subject} {
		if _, err := connection.Exec(t.Context(), sql).ReadAll(); err != nil {
			t.Fatalf("%s\n%v", sql, err)
		}
	}
}

// answer returns the column types and the tag, then the rows; or the error's code.
func answer(t *testing.T, connection *pgconn.PgConn, s statement) (lines []string, err error) {
	if s.simple {
		results := connection.Exec(t.Context(), s.sql)
		for results.NextResult() {
			lines, _ = read(results.ResultReader(), s.ordered) // Close returns the same error.
		}
		err = results.Close()
	} else {
		lines, err = read(connection.ExecParams(t.Context(), s.sql, nil, nil, nil, nil), s.ordered)
	}
	if failure, ok := errors.AsType[*pgconn.PgError](err); ok {
		return []string{failure.Code}, err
	} else if err != nil {
		t.Fatalf("%s\n%v", s.sql, err)
	}
	return lines, nil
}

func read(result *pgconn.ResultReader, ordered bool) ([]string, error) {
	var header []uint32
	for _, field := range result.FieldDescriptions() {
		header = append(header, field.DataTypeOID)
	}
	var rows []string
	for result.NextRow() {
		values := make([]string, len(header))
		for i, value := range result.Values() {
			if values[i] = string(value); value == nil {
				values[i] = "NULL"
			}
		}
		rows = append(rows, strings.Join(values, "|"))
	}
	tag, err := result.Close()
	if !ordered {
		slices.Sort(rows)
	}
	return append([]string{fmt.Sprint(header, " ", tag)}, rows...), err
}

// compare reports whether PostgreSQL accepted the statement, and whether WarpSQL agreed with it.
func (p pair) compare(t *testing.T, s statement) (answered, agreed bool) {
	t.Helper()
	if strings.Contains(s.sql, " RETURNING ") {
		p.must(t, "BEGIN")
		defer p.must(t, "ROLLBACK")
	}
	want, oracleErr := answer(t, p.oracle, s)
	got, err := answer(t, p.subject, s)
	// PostgreSQL cannot run a full join whose condition folds to something other than an equality.
	if slices.Equal(got, want) || oracleErr != nil && want[0] == "0A000" {
		return oracleErr == nil, true
	}
	first := 0
	for first < min(len(got), len(want)) && got[first] == want[first] {
		first++
	}
	excerpt := func(lines []string) []string { return lines[first:min(len(lines), first+8)] }
	t.Errorf("%s\nfrom line %d:\ngot:  %q (%v)\nwant: %q (%v)", s.sql, first, excerpt(got), err, excerpt(want), oracleErr)
	return oracleErr == nil, false
}

func TestRandomStatements(t *testing.T) {
	p, total, answered := newPair(t), 0, 0
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
			schema := g.schema()
			p.must(t, "DROP TABLE IF EXISTS t0, t1, t2, t3;"+strings.Join(schema, ";"))
			for i, failures := 0, 0; i < statementsPerSeed && failures < maxFailures; i++ {
				s := g.statement()
				s.simple = i%2 == 0
				accepted, agreed := p.compare(t, s)
				if total++; accepted {
					answered++
				}
				if !agreed {
					failures++
				}
			}
			if t.Failed() && *seedCount == 1 {
				t.Log(strings.Join(schema, ";\n"))
			}
		})
	}
	t.Logf("PostgreSQL accepted %d of %d statements", answered, total)
	if float64(answered) < minAnswered*float64(total) {
		t.Error("the generator writes too many invalid statements")
	}
}

// TestSpilling runs each operator that holds rows with far more of them than its budget.
func TestSpilling(t *testing.T) {
	p := newPair(t)
	p.must(t, `CREATE TABLE big AS
		SELECT i, i % 3000 AS g, md5(i::text) AS s, i / 7.0 AS n, ARRAY[i, NULL] AS list, i * interval '1 hour' AS span,
			jsonb_build_object('i', i) AS document, i / 2::float8 AS x, nullif(i % 5, 0) > 2 AS f
		FROM generate_series(1, 8000) i`)
	if _, err := p.subject.Exec(t.Context(), "SET work_mem = '64kB'").ReadAll(); err != nil {
		t.Fatal(err)
	}
	for _, sql := range []string{
		`SELECT *, (i, s) FROM big ORDER BY g DESC, s`,
		`SELECT r FROM (SELECT (i, list, f) AS r, s FROM big OFFSET 0) q ORDER BY s`,
		`SELECT i FROM big ORDER BY g, i LIMIT 4000 OFFSET 10`,
		`SELECT g, count(*), sum(n), string_agg(s, '' ORDER BY i) FROM big GROUP BY g ORDER BY g`,
		`SELECT g, f, count(*) FROM big GROUP BY ROLLUP (g, f) ORDER BY 1, 2, 3`,
		`SELECT count(DISTINCT s), count(DISTINCT g) FROM big`,
		`SELECT DISTINCT ON (g) g, s FROM big ORDER BY g, s`,
		`SELECT a.i, b.document FROM big a JOIN big b ON a.g = b.i AND b.f ORDER BY 1`,
		`SELECT a.i, b.i FROM big a FULL JOIN big b ON a.i = b.g + 7000 ORDER BY 1, 2`,
		`SELECT i, (SELECT max(s) FROM big b WHERE b.g = a.i) FROM big a WHERE i % 100 = 0 ORDER BY 1`,
		`SELECT i FROM big WHERE i NOT IN (SELECT g FROM big) ORDER BY 1`,
		`SELECT g FROM big EXCEPT ALL SELECT i FROM big ORDER BY 1`,
		`SELECT s FROM big INTERSECT SELECT md5(g::text) FROM big ORDER BY 1`,
		`SELECT i, lag(s, 50) OVER w, sum(n) OVER (w ROWS 3 PRECEDING) FROM big WINDOW w AS (PARTITION BY f ORDER BY i) ORDER BY 1`,
		`WITH c AS (SELECT i, s FROM big) SELECT a.s, b.s FROM c a JOIN c b ON a.i = b.i + 1 ORDER BY 1`,
		`WITH RECURSIVE r(i, s) AS (SELECT i, s FROM big UNION SELECT i / 2, s FROM r WHERE i > 3000) SELECT * FROM r ORDER BY 1, 2`,
	} {
		if answered, _ := p.compare(t, statement{sql: sql, ordered: true}); !answered {
			t.Errorf("PostgreSQL refused %s", sql)
		}
	}
}
