-- WarpSQL only: one column holds records of one shape, where PostgreSQL lets each row have its own.
SELECT x FROM (SELECT ARRAY[1] AS a) x UNION ALL SELECT y FROM (SELECT 'some text'::text AS b) y;
--> ERROR 42846
SELECT x FROM (SELECT 1 AS a, 2 AS b) x UNION ALL SELECT y FROM (SELECT 1 AS a) y;
--> ERROR 42846
SELECT array_agg(x) FROM (SELECT ARRAY[1] AS a) x UNION ALL SELECT array_agg(y) FROM (SELECT 'some text'::text AS b) y;
--> ERROR 42846
WITH RECURSIVE walk (r) AS (SELECT ROW(1) UNION ALL SELECT ROW(1.5) FROM walk) SELECT * FROM walk LIMIT 2;
--> ERROR 42804
