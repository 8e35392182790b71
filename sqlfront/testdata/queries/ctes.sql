CREATE TABLE edge (source int, target int, PRIMARY KEY (source, target));
--> CREATE TABLE
INSERT INTO edge VALUES (1, 2), (2, 3), (3, 1), (3, 4), (7, 8);
--> INSERT 0 5

WITH out AS (SELECT source, count(*) AS n FROM edge GROUP BY source)
    SELECT a.source, b.source FROM out a JOIN out b ON a.n > b.n;
--> source:int4 | source:int4
--> 3 | 1
--> 3 | 2
--> 3 | 7
WITH RECURSIVE reach(node) AS (SELECT 1 UNION SELECT target FROM edge JOIN reach ON source = node) SELECT * FROM reach;
--> node:int4
--> 1
--> 2
--> 3
--> 4
WITH RECURSIVE walk(node, path) AS (
    SELECT 2, ARRAY[2] UNION ALL SELECT target, path || target FROM walk JOIN edge ON source = node WHERE target <> ALL (path))
    SELECT * FROM walk;
--> node:int4 | path:_int4
--> 1 | {2,3,1}
--> 2 | {2}
--> 3 | {2,3}
--> 4 | {2,3,4}

-- An endless recursion stops at the limit.
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n LIMIT 3;
--> i:int4
--> 1
--> 2
--> 3

-- A CTE inside a correlated subquery starts afresh for each outer row.
SELECT source, (WITH RECURSIVE reach(node) AS (SELECT e.target UNION SELECT target FROM edge JOIN reach ON source = node)
    SELECT count(*) + (SELECT max(node) FROM reach) FROM reach) FROM edge e;
--> source:int4 | ?column?:int8
--> 1 | 8
--> 2 | 8
--> 3 | 5
--> 3 | 8
--> 7 | 9

-- A volatile CTE is computed once.
CREATE SEQUENCE counter;
--> CREATE SEQUENCE
WITH one AS (SELECT nextval('counter') AS n) SELECT DISTINCT n FROM edge, one;
--> n:int8
--> 1

-- A writing CTE runs even if nothing reads it, and the statement does not see its effects.
WITH added AS (INSERT INTO edge VALUES (9, 9)) SELECT count(*) FROM edge;
--> count:int8
--> 5
WITH removed AS (DELETE FROM edge WHERE source > 3 RETURNING *) SELECT count(*) FROM (SELECT FROM removed LIMIT 1) first;
--> count:int8
--> 1
WITH moved AS (DELETE FROM edge WHERE source = 3 RETURNING *) INSERT INTO edge SELECT target + 10, source FROM moved;
--> INSERT 0 2
SELECT * FROM edge;
--> source:int4 | target:int4
--> 1 | 2
--> 11 | 3
--> 14 | 3
--> 2 | 3
