-- Corners where two mechanisms meet.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c char(3), e bigint[], j jsonb, at timestamptz);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 'p', '{1}', '{"k": 1}', '2020-01-01'), (2, NULL, 'y', 'q', '{}', '[]', NULL);
--> INSERT 0 2
CREATE DOMAIN code AS varchar(3) DEFAULT 'abc' CHECK (VALUE <> '');
--> CREATE DOMAIN
CREATE TYPE mood AS ENUM ('sad', 'glad');
--> CREATE TYPE
SELECT c = 'p', c = b, c IN ('p', 'z'), b = ANY (ARRAY['x']), c LIKE 'p%', c || b, id = ANY (e), a = ANY (ARRAY[10, 2.5]), a = ANY (ARRAY[1::int8, 10]) FROM t;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:text | ?column?:bool | ?column?:bool | ?column?:bool
--> f | f | f | f | f | qy | f | NULL | NULL
--> t | f | t | t | t | px | t | t | t
SELECT b = ANY ('{x}'), c = ANY ('{p}'), 'sad'::mood = ANY ('{sad}'), 'sad'::mood IN ('sad', 'glad'), 'x'::code IN ('x', 'y'), 'x'::code = ANY ('{x}'), 'x' = ANY ('{x}') FROM t;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> f | f | t | t | t | t | t
--> t | t | t | t | t | t | t
SELECT ARRAY[1] IN ('{1}', '{2}'), j IN ('[]', '1'), at IN ('2020-01-01', now()), 't'::regclass IN ('t'::regclass, 1), 'a'::name IN ('a', b) FROM t;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | f | t | t | t
--> t | t | NULL | t | t
SELECT at IS DISTINCT FROM '2020-01-01'::date, nullif(at, '2020-01-01'::date), (at, id) > ('2019-01-01'::date, 0), greatest(at, '2021-01-01'::date) FROM t;
--> ?column?:bool | nullif:timestamptz | ?column?:bool | greatest:timestamptz
--> f | NULL | t | 2021-01-01 00:00:00+00
--> t | NULL | NULL | 2021-01-01 00:00:00+00
SELECT t IS NULL, t IS NOT NULL, t IS DISTINCT FROM NULL, t = t, ROW(1, 2) IN (SELECT 1, 2), ROW(id) = ROW(1) FROM t;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> f | f | t | t | t | f
--> f | t | t | t | t | t
SELECT count(t), count(DISTINCT (a, b)), json_agg(s), array_agg((id, 'k')), max('k'), count(NULL) FROM t, (SELECT 1 AS one) s;
--> count:int8 | count:int8 | json_agg:json | array_agg:_record | max:text | count:int8
--> 2 | 2 | "[{\"one\":1}, \n {\"one\":1}]" | {"(1,k)","(2,k)"} | k | 0
SELECT sum(NULL);
--> ERROR 42725
SELECT row_to_json(s), to_jsonb(ROW(1, 'a')), json_build_object('k', NULL, 'l', 'v'), format('%s %L', 1, 'a'), pg_typeof('a') FROM (SELECT 1 AS x, NULL AS y) s;
--> row_to_json:json | to_jsonb:jsonb | json_build_object:json | format:text | pg_typeof:other
--> {"x":1,"y":null} | {"f1": 1, "f2": "a"} | {"k" : null, "l" : "v"} | 1 'a' | unknown
SELECT 'k' AS k, count(*) FROM t GROUP BY ROLLUP (1);
--> k:text | count:int8
--> NULL | 2
--> k | 2
SELECT a, (SELECT t.a + 1 GROUP BY 1) FROM t GROUP BY a;
--> a:int4 | ?column?:int4
--> 10 | 11
--> NULL | NULL
SELECT (SELECT a) FROM t GROUP BY (SELECT a);
--> a:int4
--> 10
--> NULL
SELECT (SELECT a) FROM t GROUP BY (SELECT a WHERE true);
--> ERROR 42803
SELECT DISTINCT (SELECT a) FROM t ORDER BY (SELECT a);
--> a:int4
--> 10
--> NULL
SELECT id FROM t FULL JOIN (VALUES (3)) v (id) USING (id) GROUP BY id;
--> id:int4
--> 1
--> 2
--> 3
SELECT id, sum(a) OVER (ORDER BY at RANGE '1 day' PRECEDING) FROM t;
--> id:int4 | sum:int8
--> 1 | 10
--> 2 | NULL
SELECT sum(a) FILTER (WHERE EXISTS (SELECT 1 WHERE t.id = 1)), string_agg(b, ',' ORDER BY 1) FROM t;
--> sum:int8 | string_agg:text
--> 10 | x,y
SELECT * FROM t AS p JOIN t AS q ON p.id = q.id AND EXISTS (SELECT WHERE p.a = q.a) WHERE false;
--> id:int4 | a:int4 | b:varchar | c:bpchar | e:_int8 | j:jsonb | at:timestamptz | id:int4 | a:int4 | b:varchar | c:bpchar | e:_int8 | j:jsonb | at:timestamptz
SELECT x FROM (SELECT NULL AS x LIMIT 1) s UNION SELECT 'a';
--> x:text
--> NULL
--> a
(SELECT NULL LIMIT 1) UNION ALL (WITH w AS (SELECT 1) SELECT 1 FROM w);
--> ?column?:int4
--> 1
--> NULL
SELECT 1 UNION (SELECT 2 ORDER BY 1) ORDER BY 1 LIMIT (SELECT 1);
--> ?column?:int4
--> 1
SELECT (SELECT id FROM t ORDER BY id LIMIT 1 OFFSET o.id - 1) FROM t AS o;
--> id:int4
--> 1
--> 2
SELECT b::code, 'abcd'::code, b::varchar, c::text, e::int[], '1'::"char", 1::bit(2), '1 day 1.5 s'::interval day to second(0), 1.5::int2 FROM t;
--> b:varchar | code:varchar | b:varchar | c:text | e:_int4 | char:char | bit:bit | interval:interval | int2:int2
--> x | abc | x | p | {1} | 1 | 01 | 1 day 00:00:02 | 2
--> y | abc | y | q | {} | 1 | 01 | 1 day 00:00:02 | 2
SELECT id FROM t WHERE a = ALL ('{}') AND NOT id = ANY (SELECT unnest(e));
--> id:int4
--> 2
SELECT e[1], e[1:1], j['k'], (j -> 'k')::int, j ->> 0, j ? 'k', j #>> '{k}', j @> '{}', e @> '{1}', e && ARRAY[1::int8], array_append(e, 1), array_position(e, 1) FROM t;
--> e:int8 | e:_int8 | j:jsonb | int4:int4 | ?column?:text | ?column?:bool | ?column?:text | ?column?:bool | ?column?:bool | ?column?:bool | array_append:_int8 | array_position:int4
--> 1 | {1} | 1 | 1 | NULL | t | 1 | t | t | t | {1,1} | 1
--> NULL | {} | NULL | NULL | NULL | f | NULL | f | f | f | {1} | NULL
SELECT '1' * 2.5, '2020-01-02'::date - '2020-01-01', now() - '1 day'::interval < now(), '1 day'::interval * '2', - '1', |/ 4, 5 % '2', 'a' < 'b', NULL = NULL, NULL || NULL;
--> ERROR 42725
SELECT date_trunc('day', at), at AT TIME ZONE 'Asia/Tokyo', extract(year FROM at), overlay(b PLACING 'z' FROM 1), position('x' IN b), b SIMILAR TO 'x|z', b ILIKE 'X' ESCAPE '!', trim(c) FROM t;
--> date_trunc:timestamptz | timezone:timestamp | extract:numeric | overlay:text | position:int4 | ?column?:bool | ?column?:bool | btrim:text
--> 2020-01-01 00:00:00+00 | 2020-01-01 09:00:00 | 2020 | z | 1 | t | t | p
--> NULL | NULL | NULL | z | 0 | f | f | q
SELECT n, v FROM t, LATERAL unnest(e) WITH ORDINALITY AS u (v, n) LEFT JOIN LATERAL (SELECT v) w (z) ON true;
--> n:int8 | v:int8
--> 1 | 1
SELECT f.* FROM coalesce(NULL, 1) AS f;
--> f:int4
--> 1
SELECT * FROM (SELECT t FROM t) s, LATERAL (SELECT (s.t).id) x WHERE x.id = 2;
--> t:other | id:int4
--> (2,,y,"q  ",{},[],) | 2
SELECT;
--> SELECT 1
SELECT count(*) FROM (SELECT FROM t UNION SELECT FROM t) s;
--> count:int8
--> 1
VALUES (1), (2) ORDER BY 1 DESC LIMIT 1;
--> column1:int4
--> 2
CREATE TABLE d (id int PRIMARY KEY, c code, cs code[], m mood DEFAULT 'sad');
--> CREATE TABLE
INSERT INTO d (id) VALUES (1), (2) RETURNING *;
--> id:int4 | c:varchar | cs:other | m:other
--> 1 | abc | NULL | sad
--> 2 | abc | NULL | sad
--> INSERT 0 2
INSERT INTO d VALUES (3, 'abcd');
--> ERROR 22001
INSERT INTO d VALUES (3, DEFAULT, ARRAY['a'], 'glad'), (4, 'b', '{b}', DEFAULT) RETURNING *;
--> id:int4 | c:varchar | cs:other | m:other
--> 3 | abc | {a} | glad
--> 4 | b | {b} | sad
--> INSERT 0 2
INSERT INTO d (id, cs) VALUES (5, '{""}');
--> ERROR 23514 code_check
INSERT INTO d (id, m) SELECT 6, 'glad' UNION SELECT 7, 'sad';
--> ERROR 42804
INSERT INTO d (id, m) SELECT 6, 'glad' ORDER BY 1 LIMIT 1 RETURNING m;
--> m:other
--> glad
--> INSERT 0 1
UPDATE d SET cs[1] = '' WHERE id = 3;
--> ERROR 23514 code_check
UPDATE t SET j['k']['l'] = '2', e = e || 5 WHERE id = 2 AND false;
--> UPDATE 0
INSERT INTO d AS x (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET c = (SELECT b FROM t WHERE id = excluded.id) WHERE x.* IS DISTINCT FROM excluded.* OR true RETURNING c;
--> c:varchar
--> x
--> INSERT 0 1
PREPARE p1 AS SELECT CASE WHEN $1 THEN $2 ELSE a END, coalesce($3, b), $4::int + $5, a BETWEEN $6 AND $7, $8 IN (a, id), lower($9), at > $10::timestamptz - $11::interval FROM t ORDER BY id;
--> PREPARE
EXECUTE p1(true, 1, NULL, 1, 2, 1, 20, 1, 'A', '2020-01-01', '1 day');
--> a:int4 | coalesce:varchar | ?column?:int4 | ?column?:bool | ?column?:bool | lower:text | ?column?:bool
--> 1 | x | 3 | t | t | a | t
--> 1 | y | 3 | NULL | NULL | a | NULL
PREPARE p2 AS SELECT $1::int IS NULL OR a = $1, (id, b) > ($2, $3) FROM t GROUP BY id;
--> PREPARE
EXECUTE p2(10, 1, 'x');
--> ?column?:bool | ?column?:bool
--> NULL | t
--> t | f
PREPARE p3 AS UPDATE d SET c = $1, m = $2 WHERE id IN ($3, $4) RETURNING $5;
--> PREPARE
EXECUTE p3('z', 'glad', 1, 99, 'r');
--> ?column?:text
--> r
--> UPDATE 1
PREPARE p4 AS SELECT a + $1 FROM t GROUP BY a + $1;
--> PREPARE
EXECUTE p4(1);
--> ?column?:int4
--> 11
--> NULL
CREATE VIEW v AS SELECT id, (SELECT max(a) FROM t) BETWEEN 1 AND id AS inside, - (-1) AS n, (-1) ^ 2 AS sq, (id, a) = (SELECT 1, 10) AS r, id = ANY ((SELECT e FROM t WHERE id = 1)::int8[]) AS q, 'x'::code AS c, ARRAY(SELECT 1) AS l, NULL AS z, 1e10 AS big, 'a\b''' AS s, interval '1' day AS i, c IN ('p', 'z') AS ci, j['k'] AS k FROM t;
--> CREATE VIEW
SELECT * FROM v;
--> id:int4 | inside:bool | n:int4 | sq:float8 | r:bool | q:bool | c:varchar | l:_int4 | z:text | big:numeric | s:text | i:interval | ci:bool | k:jsonb
--> 1 | f | 1 | 1 | t | t | x | {1} | NULL | 10000000000 | a\b' | 1 day | t | 1
--> 2 | f | 1 | 1 | f | f | x | {1} | NULL | 10000000000 | a\b' | 1 day | f | NULL
CREATE VIEW w AS SELECT id, count(*) AS "Count", percentile_disc(0.5) WITHIN GROUP (ORDER BY a), unnest(ARRAY[1]) AS u FROM t FULL JOIN (SELECT 1 AS id) s USING (id), jsonb_to_record('{}') AS r (x int) GROUP BY 1 ORDER BY 2, 1 FETCH FIRST 1 ROW WITH TIES;
--> CREATE VIEW
SELECT * FROM w;
--> id:int4 | Count:int8 | percentile_disc:int4 | u:int4
--> 1 | 1 | 10 | 1
CREATE VIEW x AS SELECT j.id, to_json(j) IS NULL AS n FROM (t JOIN d USING (id)) AS j UNION VALUES (9, NULL::bool);
--> CREATE VIEW
SELECT * FROM x;
--> id:int4 | n:bool
--> 1 | f
--> 2 | f
--> 9 | NULL
ALTER TABLE t DROP COLUMN a;
--> ERROR 2BP01
