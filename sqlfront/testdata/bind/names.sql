-- Names, scopes and joins.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c numeric(6,2));
--> CREATE TABLE
CREATE TABLE u (id bigint PRIMARY KEY, a int, d text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 1.5), (2, 10, 'y', NULL), (3, NULL, 'x', 3), (4, 20, NULL, 4.25);
--> INSERT 0 4
INSERT INTO u VALUES (1, 10, 'one'), (3, 30, 'three'), (5, NULL, 'five');
--> INSERT 0 3

SELECT id FROM t, u;
--> ERROR 42702
SELECT nope FROM t;
--> ERROR 42703
SELECT t.nope FROM t;
--> ERROR 42703
SELECT v.id FROM t;
--> ERROR 42P01
SELECT t.id FROM t AS x;
--> ERROR 42P01
SELECT public.t.id, t.a FROM public.t WHERE id = 1;
--> id:int4 | a:int4
--> 1 | 10
SELECT other.public.t.id FROM t;
--> ERROR 0A000
SELECT * FROM t, t;
--> ERROR 42712
SELECT *;
--> ERROR 42601
SELECT FROM t WHERE id = 1;
--> SELECT 1
SELECT * FROM t AS x (p, q) WHERE p = 1;
--> p:int4 | q:int4 | b:varchar | c:numeric
--> 1 | 10 | x | 1.50
SELECT * FROM u AS x (p, q, r, s);
--> ERROR 42P10
SELECT * FROM (SELECT 1);
--> ERROR 42601
SELECT x FROM (SELECT 1 AS x, 2 AS x) s;
--> ERROR 42702
SELECT * FROM (SELECT 1 AS x, 2 AS x) s;
--> x:int4 | x:int4
--> 1 | 2
SELECT 1, a + 1, a::text, 1::int8, lower(b), CASE WHEN true THEN 1 END, CASE WHEN false THEN 1 ELSE a END, coalesce(a, 0), nullif(a, 1), greatest(a, 1), ARRAY[a], (ARRAY[a])[1], ROW(a), (SELECT d FROM u WHERE id = 1), EXISTS (SELECT), true, b COLLATE "C" FROM t WHERE id = 1;
--> ?column?:int4 | ?column?:int4 | a:text | int8:int8 | lower:text | case:int4 | a:int4 | coalesce:int4 | nullif:int4 | greatest:int4 | array:_int4 | array:int4 | row:record | d:text | exists:bool | ?column?:bool | b:varchar
--> 1 | 11 | 10 | 1 | x | 1 | 10 | 10 | 10 | 10 | {10} | 10 | (10) | one | t | t | x
SELECT * FROM t JOIN u USING (id);
--> id:int8 | a:int4 | b:varchar | c:numeric | a:int4 | d:text
--> 1 | 10 | x | 1.50 | 10 | one
--> 3 | NULL | x | 3.00 | 30 | three
SELECT * FROM t LEFT JOIN u USING (id);
--> id:int8 | a:int4 | b:varchar | c:numeric | a:int4 | d:text
--> 1 | 10 | x | 1.50 | 10 | one
--> 2 | 10 | y | NULL | NULL | NULL
--> 3 | NULL | x | 3.00 | 30 | three
--> 4 | 20 | NULL | 4.25 | NULL | NULL
SELECT * FROM t RIGHT JOIN u USING (id, a);
--> id:int8 | a:int4 | b:varchar | c:numeric | d:text
--> 1 | 10 | x | 1.50 | one
--> 3 | 30 | NULL | NULL | three
--> 5 | NULL | NULL | NULL | five
SELECT id, t.id, u.id FROM t FULL JOIN u USING (id);
--> id:int8 | id:int4 | id:int8
--> 1 | 1 | 1
--> 2 | 2 | NULL
--> 3 | 3 | 3
--> 4 | 4 | NULL
--> 5 | NULL | 5
SELECT * FROM t NATURAL JOIN u;
--> id:int8 | a:int4 | b:varchar | c:numeric | d:text
--> 1 | 10 | x | 1.50 | one
SELECT * FROM t JOIN u USING (id) JOIN t AS w USING (id);
--> id:int8 | a:int4 | b:varchar | c:numeric | a:int4 | d:text | a:int4 | b:varchar | c:numeric
--> 1 | 10 | x | 1.50 | 10 | one | 10 | x | 1.50
--> 3 | NULL | x | 3.00 | 30 | three | NULL | x | 3.00
SELECT * FROM t JOIN u USING (b);
--> ERROR 42703
SELECT * FROM t JOIN u USING (id, id);
--> ERROR 42701
SELECT j.id, t.b FROM t JOIN u USING (id) AS j;
--> id:int8 | b:varchar
--> 1 | x
--> 3 | x
SELECT j.* FROM (t JOIN u USING (id, a)) AS j (k);
--> k:int8 | a:int4 | b:varchar | c:numeric | d:text
--> 1 | 10 | x | 1.50 | one
SELECT t.id FROM (t JOIN u USING (id)) AS j;
--> ERROR 42P01
SELECT * FROM t, u JOIN u AS w ON t.id = w.id;
--> ERROR 42P01
SELECT t.id, s.* FROM t, LATERAL (SELECT d FROM u WHERE u.id > t.id ORDER BY id LIMIT 1) s;
--> id:int4 | d:text
--> 1 | three
--> 2 | three
--> 3 | five
--> 4 | five
SELECT t.id, s.* FROM t LEFT JOIN LATERAL (SELECT 1 AS one WHERE t.a > 10) s ON true;
--> id:int4 | one:int4
--> 1 | NULL
--> 2 | NULL
--> 3 | NULL
--> 4 | 1
SELECT * FROM t, (SELECT t.id) s;
--> ERROR 42P01
SELECT * FROM t RIGHT JOIN LATERAL (SELECT t.id) s ON true;
--> ERROR 42P10
SELECT t, u FROM t LEFT JOIN u ON t.id = u.id;
--> t:other | u:other
--> (1,10,x,1.50) | (1,10,one)
--> (2,10,y,) | NULL
--> (3,,x,3.00) | (3,30,three)
--> (4,20,,4.25) | NULL
SELECT (t).b, (t.*).a, count(u.*) OVER () FROM t LEFT JOIN u ON t.id = u.id;
--> b:varchar | a:int4 | count:int8
--> NULL | 20 | 2
--> x | 10 | 2
--> x | NULL | 2
--> y | 10 | 2
SELECT (s.r).* FROM (SELECT u AS r FROM u) s;
--> id:int8 | a:int4 | d:text
--> 1 | 10 | one
--> 3 | 30 | three
--> 5 | NULL | five
SELECT s FROM (SELECT 1, 'a') s;
--> s:record
--> (1,a)
SELECT ROW(u.*, 1) FROM u;
--> row:record
--> (1,10,one,1)
--> (3,30,three,1)
--> (5,,five,1)
SELECT (ROW(1, 'a'::text)).f2, (ROW(7, 8, 'z')::u).d;
--> f2:text | d:text
--> a | z
SELECT (t).nope FROM t;
--> ERROR 42703
SELECT tableoid::regclass FROM t WHERE id = 1;
--> tableoid:other
--> t
SELECT id AS a FROM t ORDER BY a DESC;
--> a:int4
--> 4
--> 3
--> 2
--> 1
SELECT id AS a FROM t ORDER BY a + 0 DESC, 1;
--> a:int4
--> 3
--> 4
--> 1
--> 2
SELECT id AS x, a AS x FROM t ORDER BY x;
--> ERROR 42702
SELECT id FROM t ORDER BY 2;
--> ERROR 42P10
SELECT id FROM t ORDER BY 'a';
--> ERROR 42601
SELECT id FROM t ORDER BY a USING >, id LIMIT 2 OFFSET 1;
--> id:int4
--> 4
--> 1
SELECT a FROM t ORDER BY a NULLS FIRST FETCH FIRST 2 ROWS WITH TIES;
--> a:int4
--> NULL
--> 10
--> 10
SELECT id FROM t LIMIT id;
--> ERROR 42P10
SELECT id FROM t ORDER BY id LIMIT '1';
--> id:int4
--> 1
SELECT DISTINCT a FROM t ORDER BY id;
--> ERROR 42P10
SELECT DISTINCT a + 1, 'k' FROM t ORDER BY a + 1;
--> ?column?:int4 | ?column?:text
--> 11 | k
--> 21 | k
--> NULL | k
SELECT DISTINCT ON (a) id FROM t ORDER BY a, id DESC;
--> id:int4
--> 2
--> 4
--> 3
SELECT DISTINCT ON (a) id FROM t ORDER BY id;
--> ERROR 42P10
SELECT DISTINCT '{}'::json;
--> ERROR 42883
SELECT id FROM t WHERE id = 1 FOR UPDATE OF t;
--> id:int4
--> 1
SELECT id FROM t FOR UPDATE OF u;
--> ERROR 42P01
SELECT count(*) FROM t FOR UPDATE;
--> ERROR 0A000
SELECT * FROM t LEFT JOIN u USING (id) FOR UPDATE;
--> ERROR 0A000
SELECT * FROM (SELECT id FROM t WHERE id < 3) s FOR SHARE SKIP LOCKED;
--> id:int4
--> 1
--> 2
