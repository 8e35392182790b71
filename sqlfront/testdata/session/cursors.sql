CREATE TABLE t AS SELECT generate_series(1, 3000) AS n;
--> SELECT 3000
DECLARE c CURSOR FOR SELECT 1;
--> ERROR 25P01

-- A cursor does not see the writes that follow it.
BEGIN;
--> BEGIN
DECLARE c NO SCROLL CURSOR FOR SELECT n FROM t ORDER BY n;
--> DECLARE CURSOR
FETCH 2 FROM c;
--> n:int4
--> 1
--> 2
DELETE FROM t;
--> DELETE 3000
FETCH NEXT FROM c;
--> n:int4
--> 3
MOVE 2990 IN c;
--> MOVE 2990
FETCH RELATIVE 3 FROM c;
--> n:int4
--> 2996
FETCH ALL FROM c;
--> n:int4
--> 2997
--> 2998
--> 2999
--> 3000
FETCH c;
--> n:int4
FETCH BACKWARD 1 FROM c;
--> ERROR 55000
ROLLBACK;
--> ROLLBACK
FETCH c;
--> ERROR 34000

BEGIN;
--> BEGIN
DECLARE s SCROLL CURSOR FOR SELECT n FROM t WHERE n <= 5 ORDER BY n;
--> DECLARE CURSOR
FETCH 0 FROM s;
--> n:int4
FETCH LAST FROM s;
--> n:int4
--> 5
FETCH PRIOR FROM s;
--> n:int4
--> 4
FETCH 0 FROM s;
--> n:int4
--> 4
FETCH ABSOLUTE 2 FROM s;
--> n:int4
--> 2
FETCH BACKWARD ALL FROM s;
--> n:int4
--> 1
FETCH RELATIVE 9 FROM s;
--> n:int4
FETCH -2 FROM s;
--> n:int4
--> 5
--> 4
FETCH ABSOLUTE -4 FROM s;
--> n:int4
--> 2
MOVE ALL IN s;
--> MOVE 3
MOVE BACKWARD 2 IN s;
--> MOVE 2
MOVE ABSOLUTE 0 IN s;
--> MOVE 0
FETCH FIRST FROM s;
--> n:int4
--> 1
DECLARE s CURSOR FOR SELECT 1;
--> ERROR 42P03
ROLLBACK;
--> ROLLBACK

-- Rows are computed only as they are fetched.
BEGIN;
--> BEGIN
DECLARE lazy CURSOR FOR SELECT 6 / (3 - n) AS q FROM generate_series(1, 5) AS n;
--> DECLARE CURSOR
FETCH 2 FROM lazy;
--> q:int4
--> 3
--> 6
SAVEPOINT s;
--> SAVEPOINT
DECLARE inner_one CURSOR FOR SELECT 1;
--> DECLARE CURSOR
FETCH lazy;
--> ERROR 22012
ROLLBACK TO s;
--> ROLLBACK
FETCH lazy;
--> ERROR 55000
ROLLBACK TO s;
--> ROLLBACK
FETCH inner_one;
--> ERROR 34000
ROLLBACK;
--> ROLLBACK

-- WITH HOLD outlasts a commit, and later rollbacks.
BEGIN;
--> BEGIN
DECLARE held CURSOR WITH HOLD FOR SELECT n FROM t ORDER BY n DESC;
--> DECLARE CURSOR
FETCH held;
--> n:int4
--> 3000
COMMIT;
--> COMMIT
DELETE FROM t;
--> DELETE 3000
BEGIN;
--> BEGIN
DECLARE lost CURSOR WITH HOLD FOR SELECT 1;
--> DECLARE CURSOR
FETCH held;
--> n:int4
--> 2999
ROLLBACK;
--> ROLLBACK
FETCH held;
--> n:int4
--> 2998
FETCH lost;
--> ERROR 34000
CLOSE held;
--> CLOSE CURSOR
CLOSE held;
--> ERROR 34000
DECLARE alone CURSOR WITH HOLD FOR VALUES (1), (2);
--> DECLARE CURSOR
FETCH ALL FROM alone;
--> column1:int4
--> 1
--> 2
CLOSE ALL;
--> CLOSE CURSOR ALL
FETCH alone;
--> ERROR 34000

-- A small result can be read again without SCROLL.
INSERT INTO t VALUES (1), (2), (3);
--> INSERT 0 3
BEGIN;
--> BEGIN
DECLARE plain CURSOR FOR SELECT n FROM t ORDER BY n;
--> DECLARE CURSOR
FETCH 2 FROM plain;
--> n:int4
--> 1
--> 2
FETCH PRIOR FROM plain;
--> n:int4
--> 1
FETCH ALL FROM plain;
--> n:int4
--> 2
--> 3
MOVE 0 IN plain;
--> MOVE 0
MOVE ABSOLUTE 0 IN plain;
--> MOVE 0
FETCH plain;
--> n:int4
--> 1
SELECT name, is_holdable FROM pg_cursors;
--> name:text | is_holdable:bool
--> plain | f
DECLARE writing CURSOR FOR WITH gone AS (DELETE FROM t RETURNING n) SELECT * FROM gone;
--> ERROR 0A000
ROLLBACK;
--> ROLLBACK
