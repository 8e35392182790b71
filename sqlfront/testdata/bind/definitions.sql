-- Definitions print as PostgreSQL prints them, and mean the same when stored.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c numeric(6,2));
--> CREATE TABLE
CREATE TABLE u (id bigint PRIMARY KEY, a int, d text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 1.5), (2, 10, 'y', NULL), (3, NULL, 'x', 3), (4, 20, NULL, 4.25);
--> INSERT 0 4
INSERT INTO u VALUES (1, 10, 'one'), (3, 30, 'three'), (5, NULL, 'five');
--> INSERT 0 3

CREATE VIEW v1 AS SELECT *, 1 AS one, -2 AS two, 'a' AS s, 1.5 AS f, NULL::int AS nothing FROM t WHERE a > 1 AND (b = 'x' OR NOT c IS NULL) ORDER BY a DESC NULLS LAST, id + 1 LIMIT 3 OFFSET 1;
--> CREATE VIEW
SELECT pg_get_viewdef('v1'), pg_get_viewdef('v1', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.id,\n    t.a,\n    t.b,\n    t.c,\n    1 AS one,\n    '-2'::integer AS two,\n    'a'::text AS s,\n    1.5 AS f,\n    NULL::integer AS nothing\n   FROM t\n  WHERE ((t.a > 1) AND (((t.b)::text = 'x'::text) OR (NOT (t.c IS NULL))))\n  ORDER BY t.a DESC NULLS LAST, (t.id + 1)\n OFFSET 1\n LIMIT 3;" | " SELECT t.id,\n    t.a,\n    t.b,\n    t.c,\n    1 AS one,\n    '-2'::integer AS two,\n    'a'::text AS s,\n    1.5 AS f,\n    NULL::integer AS nothing\n   FROM t\n  WHERE t.a > 1 AND (t.b::text = 'x'::text OR NOT t.c IS NULL)\n  ORDER BY t.a DESC NULLS LAST, (t.id + 1)\n OFFSET 1\n LIMIT 3;"
SELECT * FROM v1;
--> id:int4 | a:int4 | b:varchar | c:numeric | one:int4 | two:int4 | s:text | f:numeric | nothing:int4
--> 1 | 10 | x | 1.50 | 1 | -2 | a | 1.5 | NULL
CREATE VIEW v2 AS SELECT (a + 1) * 2 - (id - 1) AS n, -a AS m, (a + 1)::text AS s, b || 'x' AS j, b::varchar(2) AS cut, c + 1 AS sum FROM t;
--> CREATE VIEW
SELECT pg_get_viewdef('v2'), pg_get_viewdef('v2', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT (((t.a + 1) * 2) - (t.id - 1)) AS n,\n    (- t.a) AS m,\n    ((t.a + 1))::text AS s,\n    ((t.b)::text || 'x'::text) AS j,\n    (t.b)::character varying(2) AS cut,\n    (t.c + (1)::numeric) AS sum\n   FROM t;" | " SELECT (t.a + 1) * 2 - (t.id - 1) AS n,\n    - t.a AS m,\n    (t.a + 1)::text AS s,\n    t.b::text || 'x'::text AS j,\n    t.b::character varying(2) AS cut,\n    t.c + 1::numeric AS sum\n   FROM t;"
SELECT * FROM v2;
--> n:int4 | m:int4 | s:text | j:text | cut:varchar | sum:numeric
--> 21 | -10 | 11 | yx | y | NULL
--> 22 | -10 | 11 | xx | x | 2.50
--> 39 | -20 | 21 | NULL | NULL | 5.25
--> NULL | NULL | NULL | xx | x | 4.00
CREATE VIEW v3 AS SELECT id FROM t WHERE b IN ('x', 'y') AND a NOT IN (1, 2) AND id = ANY ('{1,2}') AND b LIKE 'x%' AND c BETWEEN 1 AND 2 AND (a > 1) IS NOT TRUE OR a IS DISTINCT FROM 2;
--> CREATE VIEW
SELECT pg_get_viewdef('v3'), pg_get_viewdef('v3', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.id\n   FROM t\n  WHERE ((((t.b)::text = ANY ((ARRAY['x'::character varying, 'y'::character varying])::text[])) AND (t.a <> ALL (ARRAY[1, 2])) AND (t.id = ANY ('{1,2}'::integer[])) AND ((t.b)::text ~~ 'x%'::text) AND ((t.c >= (1)::numeric) AND (t.c <= (2)::numeric)) AND ((t.a > 1) IS NOT TRUE)) OR (t.a IS DISTINCT FROM 2));" | " SELECT t.id\n   FROM t\n  WHERE (t.b::text = ANY (ARRAY['x'::character varying, 'y'::character varying]::text[])) AND (t.a <> ALL (ARRAY[1, 2])) AND (t.id = ANY ('{1,2}'::integer[])) AND t.b::text ~~ 'x%'::text AND t.c >= 1::numeric AND t.c <= 2::numeric AND (t.a > 1) IS NOT TRUE OR t.a IS DISTINCT FROM 2;"
SELECT * FROM v3;
--> id:int4
--> 1
--> 2
--> 3
--> 4
CREATE VIEW v4 AS SELECT CASE WHEN a > 10 THEN 'big' ELSE b END AS size, CASE a WHEN 10 THEN 1 END AS ten, coalesce(b, 'none') AS b, nullif(a, 10) AS a, greatest(a, 1) AS g, (ARRAY[a, 1])[1:1] AS part FROM t;
--> CREATE VIEW
SELECT pg_get_viewdef('v4'), pg_get_viewdef('v4', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT\n        CASE\n            WHEN (t.a > 10) THEN 'big'::character varying\n            ELSE t.b\n        END AS size,\n        CASE t.a\n            WHEN 10 THEN 1\n            ELSE NULL::integer\n        END AS ten,\n    COALESCE(t.b, 'none'::character varying) AS b,\n    NULLIF(t.a, 10) AS a,\n    GREATEST(t.a, 1) AS g,\n    (ARRAY[t.a, 1])[1:1] AS part\n   FROM t;" | " SELECT\n        CASE\n            WHEN t.a > 10 THEN 'big'::character varying\n            ELSE t.b\n        END AS size,\n        CASE t.a\n            WHEN 10 THEN 1\n            ELSE NULL::integer\n        END AS ten,\n    COALESCE(t.b, 'none'::character varying) AS b,\n    NULLIF(t.a, 10) AS a,\n    GREATEST(t.a, 1) AS g,\n    (ARRAY[t.a, 1])[1:1] AS part\n   FROM t;"
SELECT * FROM v4;
--> size:varchar | ten:int4 | b:varchar | a:int4 | g:int4 | part:_int4
--> big | NULL | none | 20 | 20 | {20}
--> x | 1 | x | NULL | 10 | {10}
--> x | NULL | x | NULL | 1 | {NULL}
--> y | 1 | y | NULL | 10 | {10}
CREATE VIEW v5 AS SELECT t.id, x.d FROM t JOIN u x ON x.a = t.a LEFT JOIN u USING (d) CROSS JOIN (VALUES (1, 'a'), (2, 'b')) v (n, s), generate_series(1, t.id) g;
--> CREATE VIEW
SELECT pg_get_viewdef('v5'), pg_get_viewdef('v5', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.id,\n    x.d\n   FROM (((t\n     JOIN u x ON ((x.a = t.a)))\n     LEFT JOIN u USING (d))\n     CROSS JOIN ( VALUES (1,'a'::text), (2,'b'::text)) v(n, s)),\n    LATERAL generate_series(1, t.id) g(g);" | " SELECT t.id,\n    x.d\n   FROM t\n     JOIN u x ON x.a = t.a\n     LEFT JOIN u USING (d)\n     CROSS JOIN ( VALUES (1,'a'::text), (2,'b'::text)) v(n, s),\n    LATERAL generate_series(1, t.id) g(g);"
SELECT * FROM v5;
--> id:int4 | d:text
--> 1 | one
--> 1 | one
--> 2 | one
--> 2 | one
--> 2 | one
--> 2 | one
CREATE VIEW v6 AS SELECT a, count(*), sum(DISTINCT id) FILTER (WHERE id > 1) AS s, array_agg(b ORDER BY id DESC) AS bs FROM t GROUP BY a, lower(b) HAVING count(*) > 0;
--> CREATE VIEW
SELECT pg_get_viewdef('v6'), pg_get_viewdef('v6', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.a,\n    count(*) AS count,\n    sum(DISTINCT t.id) FILTER (WHERE (t.id > 1)) AS s,\n    array_agg(t.b ORDER BY t.id DESC) AS bs\n   FROM t\n  GROUP BY t.a, (lower((t.b)::text))\n HAVING (count(*) > 0);" | " SELECT t.a,\n    count(*) AS count,\n    sum(DISTINCT t.id) FILTER (WHERE t.id > 1) AS s,\n    array_agg(t.b ORDER BY t.id DESC) AS bs\n   FROM t\n  GROUP BY t.a, (lower(t.b::text))\n HAVING count(*) > 0;"
SELECT * FROM v6;
--> a:int4 | count:int8 | s:int8 | bs:_varchar
--> 10 | 1 | 2 | {y}
--> 10 | 1 | NULL | {x}
--> 20 | 1 | 4 | {NULL}
--> NULL | 1 | 3 | {x}
CREATE VIEW v7 AS SELECT a, grouping(a) AS g FROM t GROUP BY ROLLUP (a, b), GROUPING SETS (id, ());
--> CREATE VIEW
SELECT pg_get_viewdef('v7'), pg_get_viewdef('v7', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.a,\n    GROUPING(t.a) AS g\n   FROM t\n  GROUP BY ROLLUP(t.a, t.b), GROUPING SETS ((t.id), ());" | " SELECT t.a,\n    GROUPING(t.a) AS g\n   FROM t\n  GROUP BY ROLLUP(t.a, t.b), GROUPING SETS ((t.id), ());"
SELECT * FROM v7;
--> a:int4 | g:int4
--> 10 | 0
--> 10 | 0
--> 10 | 0
--> 10 | 0
--> 10 | 0
--> 10 | 0
--> 10 | 0
--> 20 | 0
--> 20 | 0
--> 20 | 0
--> 20 | 0
--> NULL | 0
--> NULL | 0
--> NULL | 0
--> NULL | 0
--> NULL | 1
--> NULL | 1
--> NULL | 1
--> NULL | 1
--> NULL | 1
CREATE VIEW v8 AS SELECT id, rank() OVER w, sum(a) OVER (PARTITION BY b ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM t WINDOW w AS (ORDER BY a);
--> CREATE VIEW
SELECT pg_get_viewdef('v8'), pg_get_viewdef('v8', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.id,\n    rank() OVER w AS rank,\n    sum(t.a) OVER (PARTITION BY t.b ORDER BY t.id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS sum\n   FROM t\n  WINDOW w AS (ORDER BY t.a);" | " SELECT t.id,\n    rank() OVER w AS rank,\n    sum(t.a) OVER (PARTITION BY t.b ORDER BY t.id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS sum\n   FROM t\n  WINDOW w AS (ORDER BY t.a);"
SELECT * FROM v8;
--> id:int4 | rank:int8 | sum:int8
--> 1 | 1 | 10
--> 2 | 1 | 10
--> 3 | 4 | 10
--> 4 | 3 | 20
CREATE VIEW v9 AS SELECT id, (SELECT max(id) FROM t) AS top FROM t WHERE EXISTS (SELECT 1 FROM u WHERE u.id = t.id) AND a IN (SELECT a FROM u) AND id < ALL (SELECT 9);
--> CREATE VIEW
SELECT pg_get_viewdef('v9'), pg_get_viewdef('v9', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT t.id,\n    ( SELECT max(t_1.id) AS max\n           FROM t t_1) AS top\n   FROM t\n  WHERE ((EXISTS ( SELECT 1\n           FROM u\n          WHERE (u.id = t.id))) AND (t.a IN ( SELECT u.a\n           FROM u)) AND (t.id < ALL ( SELECT 9)));" | " SELECT t.id,\n    ( SELECT max(t_1.id) AS max\n           FROM t t_1) AS top\n   FROM t\n  WHERE (EXISTS ( SELECT 1\n           FROM u\n          WHERE u.id = t.id)) AND (t.a IN ( SELECT u.a\n           FROM u)) AND (t.id < ALL ( SELECT 9));"
SELECT * FROM v9;
--> id:int4 | top:int4
--> 1 | 4
CREATE VIEW v10 AS SELECT id FROM t UNION SELECT a FROM u UNION ALL (SELECT 1 INTERSECT SELECT 1) ORDER BY 1;
--> CREATE VIEW
SELECT pg_get_viewdef('v10'), pg_get_viewdef('v10', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> "(\n         SELECT t.id\n           FROM t\n        UNION\n         SELECT u.a AS id\n           FROM u\n) UNION ALL (\n         SELECT 1 AS id\n        INTERSECT\n         SELECT 1 AS id\n)\n  ORDER BY 1;" | "(\n         SELECT t.id\n           FROM t\n        UNION\n         SELECT u.a AS id\n           FROM u\n) UNION ALL (\n         SELECT 1 AS id\n        INTERSECT\n         SELECT 1 AS id\n)\n  ORDER BY 1;"
SELECT * FROM v10;
--> id:int4
--> 1
--> 1
--> 10
--> 2
--> 3
--> 30
--> 4
--> NULL
CREATE VIEW v11 AS WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3), m AS (SELECT 2 AS j) SELECT DISTINCT i, j FROM n, m;
--> CREATE VIEW
SELECT pg_get_viewdef('v11'), pg_get_viewdef('v11', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " WITH RECURSIVE n(i) AS (\n         SELECT 1 AS \"?column?\"\n        UNION ALL\n         SELECT (n_1.i + 1)\n           FROM n n_1\n          WHERE (n_1.i < 3)\n        ), m AS (\n         SELECT 2 AS j\n        )\n SELECT DISTINCT n.i,\n    m.j\n   FROM n,\n    m;" | " WITH RECURSIVE n(i) AS (\n         SELECT 1 AS \"?column?\"\n        UNION ALL\n         SELECT n_1.i + 1\n           FROM n n_1\n          WHERE n_1.i < 3\n        ), m AS (\n         SELECT 2 AS j\n        )\n SELECT DISTINCT n.i,\n    m.j\n   FROM n,\n    m;"
SELECT * FROM v11;
--> i:int4 | j:int4
--> 1 | 2
--> 2 | 2
--> 3 | 2
CREATE VIEW v12 AS SELECT DISTINCT ON (s.a) s.a, t FROM (SELECT a FROM u) s, t WHERE (t.id, t.a) < (2, 1) ORDER BY s.a;
--> CREATE VIEW
SELECT pg_get_viewdef('v12'), pg_get_viewdef('v12', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT DISTINCT ON (s.a) s.a,\n    t.*::t AS t\n   FROM ( SELECT u.a\n           FROM u) s,\n    t\n  WHERE (ROW(t.id, t.a) < ROW(2, 1))\n  ORDER BY s.a;" | " SELECT DISTINCT ON (s.a) s.a,\n    t.*::t AS t\n   FROM ( SELECT u.a\n           FROM u) s,\n    t\n  WHERE (ROW(t.id, t.a) < ROW(2, 1))\n  ORDER BY s.a;"
SELECT * FROM v12;
--> a:int4 | t:other
--> 10 | (1,10,x,1.50)
--> 30 | (1,10,x,1.50)
--> NULL | (1,10,x,1.50)
CREATE VIEW v13 AS SELECT extract(year FROM '2020-01-02'::date) AS y, trim(both 'x' from d) AS tr, substring(d from 2 for 1) AS su, left(d, 1) AS l, d COLLATE "C" AS co, current_date > '2000-01-01' AS late FROM u;
--> CREATE VIEW
SELECT pg_get_viewdef('v13'), pg_get_viewdef('v13', true);
--> pg_get_viewdef:text | pg_get_viewdef:text
--> " SELECT EXTRACT(year FROM '2020-01-02'::date) AS y,\n    TRIM(BOTH 'x'::text FROM u.d) AS tr,\n    SUBSTRING(u.d FROM 2 FOR 1) AS su,\n    \"left\"(u.d, 1) AS l,\n    (u.d COLLATE \"C\") AS co,\n    (CURRENT_DATE > '2000-01-01'::date) AS late\n   FROM u;" | " SELECT EXTRACT(year FROM '2020-01-02'::date) AS y,\n    TRIM(BOTH 'x'::text FROM u.d) AS tr,\n    SUBSTRING(u.d FROM 2 FOR 1) AS su,\n    \"left\"(u.d, 1) AS l,\n    u.d COLLATE \"C\" AS co,\n    CURRENT_DATE > '2000-01-01'::date AS late\n   FROM u;"
SELECT * FROM v13;
--> y:numeric | tr:text | su:text | l:text | co:text | late:bool
--> 2020 | five | i | f | five | t
--> 2020 | one | n | o | one | t
--> 2020 | three | h | t | three | t
ALTER TABLE t RENAME COLUMN a TO renamed;
--> ALTER TABLE
ALTER TABLE u RENAME TO other;
--> ALTER TABLE
SELECT pg_get_viewdef('v9', true);
--> pg_get_viewdef:text
--> " SELECT t.id,\n    ( SELECT max(t_1.id) AS max\n           FROM t t_1) AS top\n   FROM t\n  WHERE (EXISTS ( SELECT 1\n           FROM other\n          WHERE other.id = t.id)) AND (t.renamed IN ( SELECT other.a\n           FROM other)) AND (t.id < ALL ( SELECT 9));"
SELECT * FROM v9;
--> id:int4 | top:int4
--> 1 | 4
CREATE TYPE mood AS ENUM ('sad', 'glad');
--> CREATE TYPE
CREATE TABLE d (id serial, a bigint DEFAULT 0, b varchar(5) DEFAULT 'x', c numeric(5,2) DEFAULT -1, e timestamptz DEFAULT now(), f date DEFAULT current_date, g mood DEFAULT 'sad', h text[] DEFAULT '{}', i char(2) DEFAULT 'a', j float8 DEFAULT 1.5, k timestamp(3) DEFAULT current_timestamp(3), CHECK (a >= 0 AND length(b) < 4), CHECK (b IN ('x', 'y')), CHECK (c > -5), CHECK (a IN (0, 1)));
--> CREATE TABLE
SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE adrelid = 'd'::regclass ORDER BY adnum;
--> pg_get_expr:text
--> nextval('d_id_seq'::regclass)
--> 0
--> 'x'::character varying
--> '-1'::integer
--> now()
--> CURRENT_DATE
--> 'sad'::mood
--> '{}'::text[]
--> 'a'::bpchar
--> 1.5
--> CURRENT_TIMESTAMP(3)
SELECT pg_get_constraintdef(oid), pg_get_constraintdef(oid, true) FROM pg_constraint WHERE conrelid = 'd'::regclass;
--> pg_get_constraintdef:text | pg_get_constraintdef:text
--> CHECK (((a >= 0) AND (length((b)::text) < 4))) | CHECK (a >= 0 AND length(b::text) < 4)
--> CHECK (((b)::text = ANY ((ARRAY['x'::character varying, 'y'::character varying])::text[]))) | CHECK (b::text = ANY (ARRAY['x'::character varying, 'y'::character varying]::text[]))
--> CHECK ((a = ANY (ARRAY[(0)::bigint, (1)::bigint]))) | CHECK (a = ANY (ARRAY[0::bigint, 1::bigint]))
--> CHECK ((c > ('-5'::integer)::numeric)) | CHECK (c > '-5'::integer::numeric)
CREATE INDEX d_expressions ON d (lower(b), (a + 1) DESC, (c::int)) WHERE g <> 'glad';
--> CREATE INDEX
SELECT pg_get_indexdef('d_expressions'::regclass), pg_get_indexdef('d_expressions'::regclass, 0, true);
--> pg_get_indexdef:text | pg_get_indexdef:text
--> CREATE INDEX d_expressions ON public.d USING btree (lower((b)::text), ((a + 1)) DESC, ((c)::integer)) WHERE (g <> 'glad'::mood) | CREATE INDEX d_expressions ON d USING btree (lower(b::text), (a + 1) DESC, (c::integer)) WHERE g <> 'glad'::mood
