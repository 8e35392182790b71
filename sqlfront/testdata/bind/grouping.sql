-- Aggregates, grouping sets and windows.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c numeric(6,2));
--> CREATE TABLE
CREATE TABLE u (id bigint PRIMARY KEY, a int, d text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 1.5), (2, 10, 'y', NULL), (3, NULL, 'x', 3), (4, 20, NULL, 4.25);
--> INSERT 0 4
INSERT INTO u VALUES (1, 10, 'one'), (3, 30, 'three'), (5, NULL, 'five');
--> INSERT 0 3

SELECT a, count(*), sum(c), string_agg(b, ',' ORDER BY id DESC), count(DISTINCT b), count(*) FILTER (WHERE id > 1) FROM t GROUP BY a ORDER BY a;
--> a:int4 | count:int8 | sum:numeric | string_agg:text | count:int8 | count:int8
--> 10 | 2 | 1.50 | y,x | 2 | 1
--> 20 | 1 | 4.25 | NULL | 0 | 1
--> NULL | 1 | 3.00 | x | 1 | 1
SELECT id, count(*) FROM t;
--> ERROR 42803
SELECT a, b FROM t GROUP BY a;
--> ERROR 42803
SELECT t.*, t, count(u.id) FROM t LEFT JOIN u USING (a) GROUP BY t.id;
--> id:int4 | a:int4 | b:varchar | c:numeric | t:other | count:int8
--> 1 | 10 | x | 1.50 | (1,10,x,1.50) | 1
--> 2 | 10 | y | NULL | (2,10,y,) | 1
--> 3 | NULL | x | 3.00 | (3,,x,3.00) | 0
--> 4 | 20 | NULL | 4.25 | (4,20,,4.25) | 0
SELECT a + 1, (a + 1) * 2 FROM t GROUP BY a + 1;
--> ?column?:int4 | ?column?:int4
--> 11 | 22
--> 21 | 42
--> NULL | NULL
SELECT a FROM t GROUP BY a + 1;
--> ERROR 42803
SELECT a / 20 AS k, count(*) FROM t GROUP BY k ORDER BY count(*), 1;
--> k:int4 | count:int8
--> 1 | 1
--> NULL | 1
--> 0 | 2
SELECT id % 2 AS a, count(*) FROM t GROUP BY a;
--> ERROR 42803
SELECT CASE a WHEN 10 THEN 1 ELSE 0 END FROM t GROUP BY CASE a WHEN 10 THEN 1 ELSE 0 END;
--> case:int4
--> 0
--> 1
SELECT 'k', count(*) FROM t GROUP BY 1;
--> ?column?:text | count:int8
--> k | 4
SELECT count(*) FROM t GROUP BY 1;
--> ERROR 42803
SELECT a, (SELECT count(*) FROM u WHERE u.a = t.a) FROM t GROUP BY a;
--> a:int4 | count:int8
--> 10 | 1
--> 20 | 0
--> NULL | 0
SELECT (SELECT count(*) FROM u WHERE u.id = t.id) FROM t GROUP BY a;
--> ERROR 42803
SELECT (SELECT max(t.id) + min(u.id) FROM u) FROM t;
--> ?column?:int8
--> 5
SELECT (SELECT d FROM u WHERE u.a = t.a), count(*) FROM t GROUP BY 1;
--> d:text | count:int8
--> NULL | 2
--> one | 2
SELECT 1 FROM t HAVING count(*) > 1;
--> ?column?:int4
--> 1
SELECT 1 FROM t HAVING false;
--> ?column?:int4
SELECT id FROM t WHERE count(*) > 1;
--> ERROR 42803
SELECT max(count(*)) FROM t;
--> ERROR 42803
SELECT count() FROM t;
--> ERROR 42809
SELECT lower(DISTINCT b) FROM t;
--> ERROR 42809
SELECT array_agg(DISTINCT a ORDER BY id) FROM t;
--> ERROR 42P10
SELECT string_agg(DISTINCT b, ',' ORDER BY b DESC) FROM t;
--> string_agg:text
--> y,x
SELECT percentile_cont(0.5) WITHIN GROUP (ORDER BY id), mode() WITHIN GROUP (ORDER BY a) FROM t;
--> percentile_cont:float8 | mode:int4
--> 2.5 | 10
SELECT a, b, grouping(a, b), count(*) FROM t GROUP BY ROLLUP (a, b);
--> a:int4 | b:varchar | grouping:int4 | count:int8
--> 10 | NULL | 1 | 2
--> 10 | x | 0 | 1
--> 10 | y | 0 | 1
--> 20 | NULL | 0 | 1
--> 20 | NULL | 1 | 1
--> NULL | NULL | 1 | 1
--> NULL | NULL | 3 | 4
--> NULL | x | 0 | 1
SELECT a, b, count(*) FROM t GROUP BY CUBE (a, b) HAVING grouping(a) = 1;
--> a:int4 | b:varchar | count:int8
--> NULL | NULL | 1
--> NULL | NULL | 4
--> NULL | x | 2
--> NULL | y | 1
SELECT a, b, count(*) FROM t GROUP BY GROUPING SETS ((a, b), (), a), b;
--> a:int4 | b:varchar | count:int8
--> 10 | x | 1
--> 10 | x | 1
--> 10 | y | 1
--> 10 | y | 1
--> 20 | NULL | 1
--> 20 | NULL | 1
--> NULL | NULL | 1
--> NULL | x | 1
--> NULL | x | 1
--> NULL | x | 2
--> NULL | y | 1
SELECT a, count(*) FROM t GROUP BY DISTINCT ROLLUP (a), ROLLUP (a);
--> a:int4 | count:int8
--> 10 | 2
--> 20 | 1
--> NULL | 1
--> NULL | 4
SELECT count(*) FROM t WHERE false GROUP BY ();
--> count:int8
--> 0
SELECT grouping(b) FROM t GROUP BY a;
--> ERROR 42803
SELECT id, row_number() OVER w, sum(id) OVER (w ROWS 1 PRECEDING), lag(id, 1, 0) OVER w FROM t WINDOW w AS (PARTITION BY a ORDER BY id);
--> id:int4 | row_number:int8 | sum:int8 | lag:int4
--> 1 | 1 | 1 | 0
--> 2 | 2 | 3 | 1
--> 4 | 1 | 4 | 0
--> 3 | 1 | 3 | 0
SELECT a, sum(count(*)) OVER (ORDER BY a), rank() OVER (ORDER BY count(*) DESC) FROM t GROUP BY a;
--> a:int4 | sum:numeric | rank:int8
--> 10 | 2 | 1
--> 20 | 3 | 2
--> NULL | 4 | 2
SELECT id, sum(id) OVER (ORDER BY a DESC RANGE BETWEEN 10 PRECEDING AND CURRENT ROW EXCLUDE TIES), count(*) OVER (ORDER BY a GROUPS 1 PRECEDING) FROM t;
--> id:int4 | sum:int8 | count:int8
--> 1 | 5 | 2
--> 2 | 6 | 2
--> 4 | 4 | 3
--> 3 | 3 | 2
SELECT sum(id) OVER (ORDER BY a RANGE -1 PRECEDING) FROM t;
--> ERROR 22013
SELECT sum(id) OVER (ORDER BY b RANGE 1 PRECEDING) FROM t;
--> ERROR 0A000
SELECT sum(id) OVER (ROWS id PRECEDING) FROM t;
--> ERROR 42P10
SELECT id FROM t ORDER BY row_number() OVER (ORDER BY id DESC) LIMIT 1;
--> id:int4
--> 4
SELECT rank() FROM t;
--> ERROR 42809
SELECT rank() OVER nope FROM t;
--> ERROR 42704
SELECT id FROM t WHERE rank() OVER () = 1;
--> ERROR 42P20
SELECT sum(rank() OVER ()) FROM t;
--> ERROR 42803
SELECT rank() OVER (w ORDER BY id) FROM t WINDOW w AS (ORDER BY a);
--> ERROR 42P20
