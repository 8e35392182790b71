package sqlfront_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// querier runs SQL in a session of an engine in memory.
type querier struct {
	*testing.T
	engine  *sqlfront.Engine
	session *sqlfront.Session
}

func newQuerier(t *testing.T) querier {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { db.Close() })
	engine, err := sqlfront.NewEngine(t.Context(), db, sqlfront.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { engine.Close() })
	return querier{T: t, engine: engine}.another()
}

func (q querier) another() querier {
	var err error
	if q.session, err = q.engine.Connect(q.Context(), sqlfront.SessionOptions{}); err != nil {
		q.Fatal(err)
	}
	q.Cleanup(func() { q.session.Close() })
	return q
}

// value returns the first column of the last row of some statements, or the error's code.
func (q querier) value(sql string) (value string) {
	script, err := q.session.Query(sql)
	for err == nil {
		var rows *sqlfront.Rows
		if rows, err = script.Next(q.Context()); rows == nil {
			break
		}
		for rows.Next() {
			value = string(rows.AppendText(nil, 0))
		}
	}
	if err != nil {
		return string(sqlerr.CodeOf(err))
	}
	return value
}

func (q querier) expect(sql, want string) {
	q.Helper()
	if got := q.value(sql); got != want {
		q.Errorf("%.200s\ngave %s, not %s", sql, got, want)
	}
}

func TestRowsStreamWithoutAllocation(t *testing.T) {
	if testing.Short() {
		t.Skip("the short run is the race detector's, which makes the compiler allocate more")
	}
	const rows = 20_000
	q := newQuerier(t)
	q.expect(fmt.Sprintf(`CREATE TABLE t (id int PRIMARY KEY, g int, n numeric, s text);
		INSERT INTO t SELECT i, i %% 10, i * 0.5, 'row ' || i FROM generate_series(1, %d) i`, rows), "")
	for sql, want := range map[string]string{
		`SELECT sum(n) FROM t WHERE g < 5 AND s <> ''`:                    "49995000.0",
		`SELECT max(s) FROM t GROUP BY g ORDER BY 1 LIMIT 1`:              "row 9990",
		`SELECT s FROM t ORDER BY s DESC OFFSET 19999`:                    "row 1",
		`SELECT count(*) FROM t a JOIN t b ON a.s = b.s`:                  "20000",
		`SELECT count(*) FROM t WHERE s NOT IN (SELECT s FROM t)`:         "0",
		`SELECT max(r) FROM (SELECT rank() OVER (ORDER BY n) r FROM t) w`: "20000",
	} {
		if allocations := testing.AllocsPerRun(1, func() { q.expect(sql, want) }); allocations > rows/10 {
			t.Errorf("%s\nmade %.0f allocations", sql, allocations)
		}
	}
}

func TestLiteralsShareAPlan(t *testing.T) {
	q := newQuerier(t)
	q.expect(`CREATE TABLE t (id int PRIMARY KEY, s text); INSERT INTO t SELECT i, i FROM generate_series(1, 100) i`, "")
	allocations := func(format string) float64 {
		id := 0
		return testing.AllocsPerRun(50, func() {
			id++
			q.expect(fmt.Sprintf(format, id), fmt.Sprint(id))
		})
	}
	shared, apart := allocations(`SELECT s FROM t WHERE id = %d`), allocations(`SELECT s AS s%d FROM t WHERE id = %[1]d`)
	if 3*shared > apart {
		t.Errorf("%.0f allocations with a new literal, against %.0f with a new plan", shared, apart)
	}
}

func TestSessionsShareAPlanButNotItsState(t *testing.T) {
	first := newQuerier(t)
	var group sync.WaitGroup
	for client := range 4 {
		q := first.another()
		group.Go(func() {
			for round := range 50 {
				n := 1 + client*50 + round
				q.expect(fmt.Sprintf(`WITH c AS (SELECT i FROM generate_series(1, 0 + %d) i)
					SELECT count(*) + (SELECT max(i) FROM c) FROM c a JOIN c b USING (i)`, n), fmt.Sprint(2*n))
			}
		})
	}
	group.Wait()
}

func repeated(count int, format, separator string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", fmt.Sprint(i+1), "@", fmt.Sprint(i)).Replace(format)
	}
	return strings.Join(parts, separator)
}

// Each of these would take minutes or more if some pass were exponential or cubic.
func TestLargeStatementsArePlanned(t *testing.T) {
	q := newQuerier(t)
	q.expect(`CREATE TABLE t (id int PRIMARY KEY, v int); INSERT INTO t VALUES (1, 1), (2, 2)`, "")
	nested := func(depth int, before, after string) string {
		return strings.Repeat(before, depth) + "SELECT id, v FROM t" + strings.Repeat(after, depth)
	}
	for _, test := range []struct{ sql, want string }{
		{`SELECT count(*) FROM t t0 ` + repeated(100, "JOIN t t# ON t#.id = t@.v", " "), "2"},
		{`SELECT count(*) FROM t t0 ` + repeated(100, "LEFT JOIN t t# ON t#.v = t0.v", " "), "2"},
		{`SELECT count(*) FROM t t0, ` + repeated(40, "t t#", ", ") + ` WHERE ` + repeated(40, "t#.v = t@.v", " AND "), "2"},
		{`SELECT count(*) FROM t t0 ` + repeated(300, "JOIN t t# USING (id)", " "), string(sqlerr.StatementTooComplex)},
		{`SELECT count(*) FROM t WHERE ` + repeated(300, "EXISTS (SELECT FROM t i WHERE i.id = t.v)", " AND "), "2"},
		{`SELECT count(*) FROM (` + repeated(3000, "SELECT #", " UNION ") + `) u`, "3000"},
		{`SELECT count(*) FROM t WHERE ` + repeated(3000, "(id = # AND v = #)", " OR "), "2"},
		{`SELECT count(*) FROM t WHERE id IN (` + repeated(20_000, "#", ", ") + `)`, "2"},
		{`SELECT ` + repeated(4000, "v", "+") + ` FROM t WHERE id = 1`, "4000"},
		{`SELECT count(*) FROM (` + nested(60, "SELECT id, v + v - v AS v FROM (", ") s") + `) s WHERE v = 1`, "1"},
		{`SELECT count(*) FROM (` + nested(40, "SELECT DISTINCT t.id, s.v FROM t, (", ") s WHERE s.id = t.v ORDER BY 1") + `) s`, "2"},
		{`SELECT count(*) FROM (` + nested(40, "SELECT id, v FROM t WHERE (id, v) IN (", ")") + `) s`, "2"},
	} {
		q.expect(test.sql, test.want)
	}
}
