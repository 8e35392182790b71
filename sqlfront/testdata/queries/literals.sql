-- Statements that differ only in literals share a plan, which must not show.
CREATE TABLE t (id bigint PRIMARY KEY, code char(3), span interval minute, day date);
--> CREATE TABLE
INSERT INTO t VALUES (1, 'a', NULL, '2024-01-01');
--> INSERT 0 1
INSERT INTO t VALUES (2, 'b''', NULL, '2024-02-01');
--> INSERT 0 1
INSERT INTO t VALUES (5000000000, 'c', NULL, '2024-03-01');
--> INSERT 0 1
INSERT INTO t VALUES (3, 'long', NULL, '2024-03-01');
--> ERROR 22001
INSERT INTO t VALUES (3, 'd', NULL, 'never');
--> ERROR 22007
INSERT INTO t VALUES (4, 'e', '7', NULL);
--> INSERT 0 1
SELECT * FROM t;
--> id:int8 | code:bpchar | span:interval | day:date
--> 1 | "a  " | NULL | 2024-01-01
--> 2 | "b' " | NULL | 2024-02-01
--> 4 | "e  " | 00:07:00 | NULL
--> 5000000000 | "c  " | NULL | 2024-03-01

SELECT 1 + 1, 7 / 2, 0 + -2147483648;
--> ?column?:int4 | ?column?:int4 | ?column?:int4
--> 2 | 3 | -2147483648
SELECT 1 + 3000000000, 7 / 2.0, 0 + -2147483649;
--> ?column?:int8 | ?column?:numeric | ?column?:int8
--> 3000000001 | 3.5000000000000000 | -2147483649
SELECT 1 + 2147483647, 7 / 2, 0 + -1;
--> ERROR 22003
SELECT code FROM t WHERE id = 2;
--> code:bpchar
--> "b' "
SELECT code FROM t WHERE id = 2.0;
--> code:bpchar
--> "b' "
SELECT code FROM t WHERE id = '1';
--> code:bpchar
--> "a  "
SELECT code FROM t WHERE id = 'x';
--> ERROR 22P02
SELECT code FROM t WHERE code = 1;
--> ERROR 42883
SELECT id + 1, count(*) FROM t GROUP BY id + 1 ORDER BY 2, 1 DESC;
--> ?column?:int8 | count:int8
--> 5000000001 | 1
--> 5 | 1
--> 3 | 1
--> 2 | 1
SELECT id + 2, count(*) FROM t GROUP BY id + 1 ORDER BY 2, 1 DESC;
--> ERROR 42803
SELECT DISTINCT id * 2 FROM t ORDER BY id * 2;
--> ?column?:int8
--> 2
--> 4
--> 8
--> 10000000000
SELECT id FROM t WHERE id IN (SELECT 1 UNION SELECT 2 ORDER BY 1 DESC LIMIT 1);
--> id:int8
--> 2

-- A literal is read for the column's type of the moment.
ALTER TABLE t ALTER day TYPE text;
--> ALTER TABLE
INSERT INTO t VALUES (3, 'd', NULL, 'never');
--> INSERT 0 1
