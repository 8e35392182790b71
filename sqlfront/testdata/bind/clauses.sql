CREATE TABLE shifts (id int PRIMARY KEY, starts time, name text);
--> CREATE TABLE
INSERT INTO shifts VALUES (1, '00:10', 'a'), (2, '00:50', 'b'), (3, '23:50', 'c');
--> INSERT 0 3

-- Each parameter of a row takes its type from its column.
PREPARE reschedule AS UPDATE shifts SET (starts, name) = ($1, $2) WHERE id = $3 RETURNING *;
--> PREPARE
EXECUTE reschedule ('00:40', 'd', 2);
--> id:int4 | starts:time | name:text
--> 2 | 00:40:00 | d
--> UPDATE 1

-- A frame over times does not wrap around midnight.
SELECT id, count(*) OVER (ORDER BY starts RANGE BETWEEN '1 hour' PRECEDING AND '1 hour' FOLLOWING) FROM shifts ORDER BY id;
--> id:int4 | count:int8
--> 1 | 2
--> 2 | 2
--> 3 | 1

WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL (SELECT 2 EXCEPT SELECT n FROM r)) SELECT * FROM r;
--> ERROR 42P19
WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL (SELECT n FROM r INTERSECT ALL SELECT 2)) SELECT * FROM r;
--> ERROR 42P19
WITH RECURSIVE r (n) AS (SELECT 1 UNION ALL (SELECT n + 1 FROM r EXCEPT SELECT 3)) SELECT * FROM r;
--> n:int4
--> 1
--> 2
SELECT * FROM unnest(DISTINCT ARRAY[1], ARRAY[2]);
--> ERROR 42883
