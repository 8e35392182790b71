package differential

import (
	"strings"
	"testing"
)

// testSpilling runs each operator that holds rows with far more of them than its budget.
func (p pair) testSpilling(t *testing.T) {
	p.must(t, `CREATE TABLE big AS
		SELECT i, i % 3000 AS g, md5(i::text) AS s, i / 7.0 AS n, ARRAY[i, NULL] AS list, i * interval '1 hour' AS span,
			jsonb_build_object('i', i) AS document, i / 2::float8 AS x, nullif(i % 5, 0) > 2 AS f
		FROM generate_series(1, 8000) i;
		CREATE INDEX ON big (span)`)
	run(t, p.subject, "SET work_mem = '64kB'")
	defer run(t, p.subject, "RESET work_mem")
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
		`SELECT a.s, b.s, b.list FROM big a LEFT JOIN big b ON nullif(a.g, 5) = b.g AND a.i < b.i ORDER BY 1, 2`,
		`SELECT a.s, b.s FROM big a FULL JOIN big b ON (a.f, a.g) = (b.f, b.i) ORDER BY 1, 2`,
		`SELECT count(*), max(b.s) FROM big a JOIN big b ON a.i = b.i / 7000 AND a.s < b.s`,
		`SELECT a.span, b.s FROM big a LEFT JOIN big b ON a.g = b.i ORDER BY a.span LIMIT 5000`,
		`SELECT i FROM big a WHERE EXISTS (SELECT FROM big b WHERE b.g = a.i AND b.s > a.s) ORDER BY 1`,
		`SELECT i FROM big a WHERE NOT EXISTS (SELECT FROM big b WHERE b.g = a.i AND b.s > a.s) ORDER BY 1`,
		`SELECT k, (SELECT max(a.s || b.s) FROM big a LEFT JOIN big b ON a.g = b.i WHERE a.i > k * 2000) FROM generate_series(0, 3) k`,
		`SELECT k, (SELECT max(a.s || b.s) FROM big a LEFT JOIN big b ON a.g = b.i AND b.i > k * 900) FROM generate_series(0, 3) k`,
		`SELECT i, (SELECT max(s) FROM big b WHERE b.g = a.i) FROM big a WHERE i % 100 = 0 ORDER BY 1`,
		`SELECT i FROM big WHERE md5(g::text) NOT IN (SELECT s FROM big) ORDER BY 1`,
		`SELECT md5(g::text) FROM big EXCEPT ALL SELECT s FROM big ORDER BY 1`,
		`SELECT s FROM big INTERSECT SELECT md5(g::text) FROM big ORDER BY 1`,
		`SELECT i, lag(s, 50) OVER w, sum(n) OVER (w ROWS 3 PRECEDING) FROM big WINDOW w AS (PARTITION BY f ORDER BY i) ORDER BY 1`,
		`WITH c AS (SELECT i, s FROM big) SELECT a.s, b.s FROM c a JOIN c b ON a.i = b.i + 1 ORDER BY 1`,
		`WITH RECURSIVE r(i, s) AS (SELECT i, s FROM big UNION SELECT i / 2, s FROM r WHERE i > 3000) SELECT * FROM r ORDER BY 1, 2`,
	} {
		if accepted, difference := p.compare(t, statement{sql: sql, ordered: true}); !accepted || difference != "" {
			t.Errorf("%s\naccepted by PostgreSQL: %t\n%s", sql, accepted, difference)
		}
		plan, _ := answer(t, p.subject, statement{sql: "EXPLAIN ANALYZE " + sql})
		if !strings.Contains(strings.Join(plan, "\n"), "Temporary Bytes") {
			t.Errorf("%s\nspilled nothing", sql)
		}
	}
}
