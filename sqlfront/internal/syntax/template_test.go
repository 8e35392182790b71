package syntax

import (
	"fmt"
	"strings"
	"testing"
)

func TestTemplate(t *testing.T) {
	for _, test := range []struct{ sql, template, literals string }{
		{`SELECT a FROM t WHERE id = 17;`, `SELECT a FROM t WHERE id = $1 ;`, `[{1 17}]`},
		{`UPDATE t SET n = n + -5, m=m-1 WHERE s='it''s'`, `UPDATE t SET n = n + $1 , m=m- $2 WHERE s= $3`, `[{1 -5} {1 1} {0 it's}]`},
		{`INSERT INTO t (a, b) VALUES (1, f(2)), (2.50, '')`, `INSERT INTO t (a, b) VALUES ( $1 , f(2)), ( $2 , $3 )`, `[{1 1} {3 2.50} {0 }]`},
		{`SELECT x IN (-2147483648, 2147483648, 9223372036854775808)`, `SELECT x IN ( $1 , $2 , $3 )`, `[{1 -2147483648} {2 2147483648} {3 9223372036854775808}]`},
		{`SELECT '= 1', "= 2" /* = 3 */, E'\' = 4', t1.c2 = 5 -- = 6`, ``, `[]`},
		{`SELECT x BETWEEN 1 AND 2 LIMIT 3 OFFSET 4`, `SELECT x BETWEEN $1 AND $2 LIMIT 3 OFFSET $3`, `[{1 1} {1 2} {1 4}]`},

		// Positions, modifiers, casts and other spellings stay.
		{`SELECT DISTINCT ON (1, 2) a, b FROM t GROUP BY ALL - - 1, (2) ORDER BY - - 1, -2`, ``, `[]`},
		{`SELECT x IN (SELECT a, 1 FROM t ORDER BY 1, 2), x IN (VALUES (a, b) ORDER BY 1, (2))`, ``, `[]`},
		{`SELECT x = '1'::interval minute, x = date '2020-01-01', y::numeric(5, 2), j ->> 'k', x = 1e3, x = .5, x = B'1'`, ``, `[]`},
		{`SELECT CASE WHEN x THEN -2147483648 END`, ``, `[]`},

		{`SELECT x = $1, y = 2`, ``, `[]`},
		{`SELECT x = 1; SELECT 2`, ``, `[]`},
		{`EXPLAIN SELECT x = 1`, ``, `[]`},
		{`SELECT x = 'open`, ``, `[]`},
		{`SELECT x = 'open''`, ``, `[]`},
	} {
		template, literals := Template(test.sql)
		if template = strings.Join(strings.Fields(template), " "); template != test.template || fmt.Sprint(literals) != test.literals {
			t.Errorf("%s\ngave %s with %v", test.sql, template, literals)
		}
	}
}
