-- Subqueries, set operations, WITH and set-returning functions.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c numeric(6,2));
--> CREATE TABLE
CREATE TABLE u (id bigint PRIMARY KEY, a int, d text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 1.5), (2, 10, 'y', NULL), (3, NULL, 'x', 3), (4, 20, NULL, 4.25);
--> INSERT 0 4
INSERT INTO u VALUES (1, 10, 'one'), (3, 30, 'three'), (5, NULL, 'five');
--> INSERT 0 3

SELECT id, a IN (SELECT a FROM u), a NOT IN (SELECT a FROM u), a > ALL (SELECT a FROM u WHERE id = 1), (id, a) IN (SELECT id, a FROM u) FROM t;
--> id:int4 | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> 1 | t | f | f | t
--> 2 | t | f | f | f
--> 3 | NULL | NULL | NULL | NULL
--> 4 | NULL | NULL | t | f
SELECT (1, 10) = (SELECT id, a FROM u WHERE id = 1), (1, 10) < (SELECT id, a FROM u WHERE false), ARRAY(SELECT id FROM u ORDER BY id DESC);
--> ?column?:bool | ?column?:bool | array:_int8
--> t | NULL | {5,3,1}
SELECT (SELECT 1) IN (SELECT id FROM u), 'one' IN (SELECT d FROM u);
--> ?column?:bool | ?column?:bool
--> t | t
SELECT (SELECT id, a FROM u);
--> ERROR 42601
SELECT (SELECT id FROM u);
--> ERROR 21000
SELECT 1 IN (SELECT id, a FROM u);
--> ERROR 42601
SELECT id FROM t UNION SELECT id FROM u ORDER BY id DESC LIMIT 3;
--> id:int8
--> 5
--> 4
--> 3
SELECT a FROM t INTERSECT SELECT a FROM u;
--> a:int4
--> 10
--> NULL
SELECT a FROM t EXCEPT ALL SELECT a FROM u;
--> a:int4
--> 10
--> 20
SELECT NULL UNION SELECT 1 UNION ALL SELECT '2';
--> ?column?:int4
--> 1
--> 2
--> NULL
SELECT 'a' UNION SELECT 'b';
--> ?column?:text
--> a
--> b
SELECT 1 UNION SELECT 1, 2;
--> ERROR 42601
SELECT 1 UNION SELECT 'a'::text;
--> ERROR 42804
SELECT id FROM t UNION SELECT 1 ORDER BY id + 1;
--> ERROR 0A000
(SELECT id FROM t ORDER BY id DESC LIMIT 1) UNION ALL (SELECT 0.5);
--> id:numeric
--> 4
--> 0.5
VALUES (1, 'a'), (2.5, NULL) ORDER BY column1 DESC;
--> column1:numeric | column2:text
--> 2.5 | NULL
--> 1 | a
VALUES (1), (1, 2);
--> ERROR 42601
VALUES (DEFAULT);
--> ERROR 42601
TABLE u;
--> id:int8 | a:int4 | d:text
--> 1 | 10 | one
--> 3 | 30 | three
--> 5 | NULL | five
WITH x (n) AS (SELECT id FROM u), y AS MATERIALIZED (SELECT n + 1 AS m FROM x) SELECT n, m, (SELECT count(*) FROM x) FROM x JOIN y ON m = n + 1;
--> n:int8 | m:int8 | count:int8
--> 1 | 2 | 3
--> 3 | 4 | 3
--> 5 | 6 | 3
WITH t AS (SELECT id FROM t WHERE id = 1) SELECT * FROM t;
--> id:int4
--> 1
WITH x AS (SELECT 1), x AS (SELECT 2) SELECT 1;
--> ERROR 42712
WITH x (a, b) AS (SELECT 1) SELECT 1;
--> ERROR 42P10
WITH x AS (SELECT * FROM y), y AS (SELECT 1) SELECT * FROM x;
--> ERROR 42P01
WITH RECURSIVE x AS (SELECT * FROM y), y AS (SELECT 1 AS one UNION SELECT 2) SELECT * FROM x;
--> one:int4
--> 1
--> 2
SELECT id, (WITH x AS (SELECT t.id * 2 AS twice) SELECT p.twice + q.twice FROM x p, x q) FROM t;
--> id:int4 | ?column?:int4
--> 1 | 4
--> 2 | 8
--> 3 | 12
--> 4 | 16
WITH RECURSIVE n (i, s) AS (SELECT 1, 'a' UNION ALL SELECT i + 1, s || 'a' FROM n WHERE i < 4) SELECT * FROM n;
--> i:int4 | s:text
--> 1 | a
--> 2 | aa
--> 3 | aaa
--> 4 | aaaa
WITH RECURSIVE n (i) AS (VALUES (0) UNION SELECT (i + 1) % 3 FROM n) SELECT * FROM n;
--> i:int4
--> 0
--> 1
--> 2
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT * FROM n LIMIT 2;
--> i:int4
--> 1
--> 2
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 0.5 FROM n) SELECT * FROM n;
--> ERROR 42804
WITH RECURSIVE n (i) AS (SELECT i FROM n) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE n (i) AS (SELECT i FROM n UNION SELECT 1) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT p.i FROM n p, n q) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT (SELECT i FROM n)) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT max(i) FROM n) SELECT * FROM n;
--> ERROR 42P19
WITH RECURSIVE x AS (SELECT * FROM y), y AS (SELECT * FROM x) SELECT 1;
--> ERROR 0A000
SELECT generate_series(1, 3), generate_series(1, 2) * 10;
--> generate_series:int4 | ?column?:int4
--> 1 | 10
--> 2 | 20
--> 3 | NULL
SELECT generate_series(1, generate_series(1, 2)) ORDER BY 1 DESC LIMIT 2;
--> generate_series:int4
--> 2
--> 1
SELECT unnest(ARRAY[a, id]) AS k, count(*) FROM t GROUP BY k;
--> k:int4 | count:int8
--> 1 | 1
--> 10 | 2
--> 2 | 1
--> 20 | 1
--> 3 | 1
--> 4 | 1
--> NULL | 1
SELECT generate_series(1, count(*)) FROM u;
--> generate_series:int8
--> 1
--> 2
--> 3
SELECT 1 WHERE generate_series(1, 2) = 1;
--> ERROR 0A000
SELECT CASE WHEN true THEN generate_series(1, 2) END;
--> ERROR 0A000
SELECT * FROM generate_series(1, 2);
--> generate_series:int4
--> 1
--> 2
SELECT g, g.g FROM generate_series(1, 2) g;
--> g:int4 | g:int4
--> 1 | 1
--> 2 | 2
SELECT * FROM unnest(ARRAY['a', 'b'], ARRAY[1]) WITH ORDINALITY;
--> unnest:text | unnest:int4 | ordinality:int8
--> a | 1 | 1
--> b | NULL | 2
SELECT * FROM ROWS FROM (generate_series(1, 2), lower('A')) AS r (n, l);
--> n:int4 | l:text
--> 1 | a
--> 2 | NULL
SELECT t.id, n FROM t, generate_series(3, t.id) AS n;
--> id:int4 | n:int4
--> 3 | 3
--> 4 | 3
--> 4 | 4
SELECT * FROM upper('a') AS s, current_database() AS d WHERE d IS NULL;
--> s:text | d:name
SELECT * FROM jsonb_each_text('{"a": 1}');
--> key:text | value:text
--> a | 1
SELECT e, e.value FROM jsonb_array_elements('[1]') e;
--> e:jsonb | value:jsonb
--> 1 | 1
SELECT (jsonb_each('{"a": 1, "b": 2}')).*;
--> key:text | value:jsonb
--> a | 1
--> b | 2
SELECT * FROM jsonb_to_recordset('[{"a": 1, "b": "x"}]') AS r (a int, b text);
--> a:int4 | b:text
--> 1 | x
SELECT * FROM jsonb_to_record('{"a": 1}') AS r (a int);
--> a:int4
--> 1
SELECT * FROM jsonb_to_record('{"a": 1}');
--> ERROR 42601
SELECT * FROM unnest(ARRAY(SELECT u FROM u WHERE id = 1));
--> id:int8 | a:int4 | d:text
--> 1 | 10 | one
