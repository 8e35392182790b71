CREATE TABLE l (x int);
--> CREATE TABLE
CREATE TABLE r (x bigint);
--> CREATE TABLE
INSERT INTO l VALUES (1), (1), (1), (2), (NULL), (NULL), (4);
--> INSERT 0 7
INSERT INTO r VALUES (1), (1), (3), (NULL);
--> INSERT 0 4

SELECT x FROM l UNION SELECT x FROM r;
--> x:int8
--> 1
--> 2
--> 3
--> 4
--> NULL
SELECT count(*) FROM (SELECT x FROM l UNION ALL SELECT x FROM r) u;
--> count:int8
--> 11
SELECT x FROM l INTERSECT SELECT x FROM r;
--> x:int8
--> 1
--> NULL
SELECT x FROM l INTERSECT ALL SELECT x FROM r;
--> x:int8
--> 1
--> 1
--> NULL
SELECT x FROM l EXCEPT SELECT x FROM r;
--> x:int8
--> 2
--> 4
SELECT x FROM l EXCEPT ALL SELECT x FROM r;
--> x:int8
--> 1
--> 2
--> 4
--> NULL
SELECT * FROM (SELECT x, 'l' AS side FROM l UNION SELECT x, 'r' FROM r) u WHERE side = 'r' AND x > 1;
--> x:int8 | side:text
--> 3 | r
(SELECT x FROM l ORDER BY x DESC NULLS LAST LIMIT 1) UNION ALL (SELECT x FROM r ORDER BY x LIMIT 1) ORDER BY 1;
--> x:int8
--> 1
--> 4
SELECT FROM l UNION SELECT FROM r;
--> SELECT 1

-- Set-returning functions run side by side.
SELECT generate_series(1, 3), generate_series(10, 11);
--> generate_series:int4 | generate_series:int4
--> 1 | 10
--> 2 | 11
--> 3 | NULL
SELECT * FROM ROWS FROM (generate_series(1, 2), unnest(ARRAY['a', 'b', 'c'])) WITH ORDINALITY;
--> generate_series:int4 | unnest:text | ordinality:int8
--> 1 | a | 1
--> 2 | b | 2
--> NULL | c | 3
SELECT x, n FROM r, generate_series(2, x) n;
--> x:int8 | n:int8
--> 3 | 2
--> 3 | 3
SELECT x, n FROM r LEFT JOIN generate_series(2, x) n ON true;
--> x:int8 | n:int8
--> 1 | NULL
--> 1 | NULL
--> 3 | 2
--> 3 | 3
--> NULL | NULL
