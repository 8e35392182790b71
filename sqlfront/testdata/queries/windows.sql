CREATE TABLE score (id int PRIMARY KEY, team text, points int, day date);
--> CREATE TABLE
INSERT INTO score VALUES (1, 'a', 10, '2024-01-01'), (2, 'a', 20, '2024-01-02'), (3, 'a', 20, '2024-01-05'), (4, 'a', 35, '2024-01-06'),
    (5, 'b', NULL, '2024-01-01'), (6, 'b', 5, NULL);
--> INSERT 0 6

SELECT id, row_number() OVER (ORDER BY id DESC), rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w
    FROM score WINDOW w AS (PARTITION BY team ORDER BY points) ORDER BY id;
--> id:int4 | row_number:int8 | rank:int8 | dense_rank:int8 | percent_rank:float8 | cume_dist:float8
--> 1 | 6 | 1 | 1 | 0 | 0.25
--> 2 | 5 | 2 | 2 | 0.3333333333333333 | 0.75
--> 3 | 4 | 2 | 2 | 0.3333333333333333 | 0.75
--> 4 | 3 | 4 | 3 | 1 | 1
--> 5 | 2 | 2 | 2 | 1 | 1
--> 6 | 1 | 1 | 1 | 0 | 0.5
SELECT id, lag(points) OVER w, lead(points, 2, -1) OVER w, ntile(4) OVER w FROM score WINDOW w AS (ORDER BY id) ORDER BY id;
--> id:int4 | lag:int4 | lead:int4 | ntile:int4
--> 1 | NULL | 20 | 1
--> 2 | 10 | 35 | 1
--> 3 | 20 | NULL | 2
--> 4 | 20 | 5 | 2
--> 5 | 35 | -1 | 3
--> 6 | NULL | -1 | 4
SELECT id, sum(points) OVER (), sum(points) OVER (ORDER BY points), count(*) FILTER (WHERE points > 10) OVER (PARTITION BY team)
    FROM score ORDER BY id;
--> id:int4 | sum:int8 | sum:int8 | count:int8
--> 1 | 90 | 15 | 3
--> 2 | 90 | 55 | 3
--> 3 | 90 | 55 | 3
--> 4 | 90 | 90 | 3
--> 5 | 90 | 90 | 0
--> 6 | 90 | 5 | 0
SELECT id, array_agg(id) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 2 FOLLOWING EXCLUDE CURRENT ROW),
    array_agg(id) OVER (ORDER BY id ROWS BETWEEN 3 PRECEDING AND 2 PRECEDING) FROM score ORDER BY id;
--> id:int4 | array_agg:_int4 | array_agg:_int4
--> 1 | {2,3} | NULL
--> 2 | {1,3,4} | NULL
--> 3 | {2,4,5} | {1}
--> 4 | {3,5,6} | {1,2}
--> 5 | {4,6} | {2,3}
--> 6 | {5} | {3,4}
SELECT id, count(*) OVER (ORDER BY points DESC RANGE BETWEEN 10 PRECEDING AND 5 FOLLOWING),
    sum(id) OVER (ORDER BY day RANGE interval '3 days' PRECEDING),
    sum(id) OVER (ORDER BY points GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE TIES) FROM score ORDER BY id;
--> id:int4 | count:int8 | sum:int8 | sum:int8
--> 1 | 4 | 6 | 7
--> 2 | 2 | 8 | 3
--> 3 | 2 | 5 | 4
--> 4 | 1 | 7 | 9
--> 5 | 1 | 6 | 9
--> 6 | 2 | 6 | 6
SELECT id, first_value(id) OVER w, last_value(id) OVER w, nth_value(id, 2) OVER w
    FROM score WINDOW w AS (ORDER BY id ROWS BETWEEN CURRENT ROW AND 2 FOLLOWING EXCLUDE CURRENT ROW) ORDER BY id;
--> id:int4 | first_value:int4 | last_value:int4 | nth_value:int4
--> 1 | 2 | 3 | 3
--> 2 | 3 | 4 | 4
--> 3 | 4 | 5 | 5
--> 4 | 5 | 6 | 6
--> 5 | 6 | 6 | NULL
--> 6 | NULL | NULL | NULL
SELECT team, sum(sum(points)) OVER (ORDER BY team) FROM score GROUP BY team;
--> team:text | sum:numeric
--> a | 85
--> b | 90

-- A filter outside must not change what the window sees.
SELECT * FROM (SELECT id, team, row_number() OVER (PARTITION BY team ORDER BY id) AS n FROM score) s WHERE team = 'a' AND id > 2;
--> id:int4 | team:text | n:int8
--> 3 | a | 3
--> 4 | a | 4

SELECT sum(id) OVER (ORDER BY id ROWS -1 PRECEDING) FROM score;
--> ERROR 22013
SELECT sum(id) OVER (ORDER BY id ROWS NULL PRECEDING) FROM score;
--> ERROR 22004
SELECT sum(id) OVER (ORDER BY id RANGE -1 PRECEDING) FROM score;
--> ERROR 22013

-- Rows leave a moving frame.
SELECT i, count(x) OVER w, sum(x) OVER w, avg(x) OVER w, sum(n) OVER w, sum(i) FILTER (WHERE i <> 3) OVER w, max(x) OVER w
FROM (VALUES (1, 5, 1.25), (2, NULL, 2), (3, NULL, 3), (4, 7, 'NaN'), (5, 1, 4), (6, 2, 5), (7, NULL, NULL), (8, NULL, NULL)) v(i, x, n)
WINDOW w AS (ORDER BY i ROWS 1 PRECEDING) ORDER BY i;
--> i:int4 | count:int8 | sum:int8 | avg:numeric | sum:numeric | sum:int8 | max:int4
--> 1 | 1 | 5 | 5.0000000000000000 | 1.25 | 1 | 5
--> 2 | 1 | 5 | 5.0000000000000000 | 3.25 | 3 | 5
--> 3 | 0 | NULL | NULL | 5 | 2 | NULL
--> 4 | 1 | 7 | 7.0000000000000000 | NaN | 4 | 7
--> 5 | 2 | 8 | 4.0000000000000000 | NaN | 9 | 7
--> 6 | 2 | 3 | 1.5000000000000000 | 9 | 11 | 2
--> 7 | 1 | 2 | 2.0000000000000000 | 5 | 13 | 2
--> 8 | 0 | NULL | NULL | NULL | 15 | NULL
SELECT i, count(*) OVER (ORDER BY i RANGE BETWEEN 1 FOLLOWING AND 2 FOLLOWING), sum(i) OVER (ORDER BY i ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING)
FROM unnest(ARRAY[1, 2, 3, 3, 7, 8, 20]) i ORDER BY 1, 3;
--> i:int4 | count:int8 | sum:int8
--> 1 | 3 | 43
--> 2 | 2 | 41
--> 3 | 0 | 35
--> 3 | 0 | 38
--> 7 | 1 | 28
--> 8 | 0 | 20
--> 20 | 0 | NULL
