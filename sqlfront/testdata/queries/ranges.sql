-- Queries that are answered from a part of a table.
CREATE TABLE t (id int PRIMARY KEY, a int, b numeric, parent int);
--> CREATE TABLE
CREATE INDEX ON t (a DESC);
--> CREATE INDEX
CREATE INDEX ON t (b);
--> CREATE INDEX
INSERT INTO t VALUES (1, 5, NULL, NULL), (2, NULL, 1.5, 1), (3, 7, -2, 1), (4, 6, 0, 9);
--> INSERT 0 4

SELECT id FROM t WHERE id > 1 AND id >= 2 AND id > 2 AND id <= 4 AND id < 9;
--> id:int4
--> 3
--> 4
SELECT id FROM t WHERE a < 7 AND a <= 7 AND a > 4;
--> id:int4
--> 1
--> 4
SELECT id FROM t WHERE id > 1 AND id > NULL::int + 0;
--> id:int4

SELECT min(id), max(id), min(a), max(a), min(b), max(b) FROM t;
--> min:int4 | max:int4 | min:int4 | max:int4 | min:numeric | max:numeric
--> 1 | 4 | 5 | 7 | -2 | 1.5
SELECT min(a), max(b) FROM t WHERE id < 3;
--> min:int4 | max:numeric
--> 5 | 1.5
SELECT min(a), max(a) FROM t WHERE a > 100;
--> min:int4 | max:int4
--> NULL | NULL
SELECT id, (SELECT min(a) + max(a) FROM t i WHERE i.a <= t.a) FROM t;
--> id:int4 | ?column?:int4
--> 1 | 10
--> 2 | NULL
--> 3 | 12
--> 4 | 11

-- An aggregate that computes nothing does not read its input.
SELECT 1 AS one FROM t WHERE 1 / (id - id) = 1 HAVING 1 < 2;
--> one:int4
--> 1

SELECT t.id FROM t LEFT JOIN t p ON p.id = t.parent AND p.a > 5;
--> id:int4
--> 1
--> 2
--> 3
--> 4
SELECT t.id FROM t LEFT JOIN t p ON p.id = t.parent WHERE p.id IS NULL;
--> id:int4
--> 1
--> 4
SELECT t.id, g.id FROM t LEFT JOIN t p ON p.id = t.parent LEFT JOIN t g ON g.id = p.id + 1;
--> id:int4 | id:int4
--> 1 | NULL
--> 2 | 2
--> 3 | 2
--> 4 | NULL
