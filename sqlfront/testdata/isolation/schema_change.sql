-- WarpSQL only: readers neither wait for DDL nor make it wait.
CREATE TABLE t (id serial, a int);
--> CREATE TABLE
alice: INSERT INTO t (a) VALUES (1) RETURNING id;
--> id:int4
--> 1
--> INSERT 0 1
bob: INSERT INTO t (a) VALUES (2) RETURNING id;
--> id:int4
--> 2
--> INSERT 0 1
bob: SELECT * FROM t;
--> id:int4 | a:int4
--> 1 | 1
--> 2 | 2

-- DDL waits for a writer, and the writer can go on meanwhile.
bob: BEGIN;
--> BEGIN
bob: UPDATE t SET a = 3 WHERE id = 1;
--> UPDATE 1
alice: ALTER TABLE t ADD PRIMARY KEY (id), ADD b int DEFAULT 7;
--> waits
bob: INSERT INTO t VALUES (10, 10);
--> INSERT 0 1
bob: COMMIT;
--> COMMIT
alice: resumes;
--> ALTER TABLE
bob: SELECT * FROM t;
--> id:int4 | a:int4 | b:int4
--> 1 | 3 | 7
--> 10 | 10 | 7
--> 2 | 2 | 7
bob: INSERT INTO t VALUES (10, 10);
--> ERROR 23505 t_pkey

-- A writer waits for DDL, and then obeys it. A reader sees neither.
carol: BEGIN READ ONLY;
--> BEGIN
carol: SELECT count(*) FROM t;
--> count:int8
--> 3
alice: BEGIN;
--> BEGIN
alice: TRUNCATE t;
--> TRUNCATE TABLE
alice: ALTER TABLE t ADD CHECK (a > 0), DROP b;
--> ALTER TABLE
bob: INSERT INTO t VALUES (20, -1);
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> ERROR 23514 t_a_check
carol: SELECT * FROM t;
--> id:int4 | a:int4 | b:int4
--> 1 | 3 | 7
--> 10 | 10 | 7
--> 2 | 2 | 7
carol: COMMIT;
--> COMMIT
carol: SELECT * FROM t;
--> id:int4 | a:int4

-- Two who create one table take turns.
alice: BEGIN;
--> BEGIN
alice: CREATE TABLE IF NOT EXISTS u (a int);
--> CREATE TABLE
bob: CREATE TABLE IF NOT EXISTS u (b int);
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> CREATE TABLE
bob: SELECT * FROM u;
--> a:int4

-- DDL on different tables does not conflict.
alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: CREATE TABLE x (id serial PRIMARY KEY); CREATE INDEX ON t (a);
--> CREATE TABLE
--> CREATE INDEX
bob: CREATE TABLE y (id serial PRIMARY KEY); ALTER TABLE u ADD c text;
--> CREATE TABLE
--> ALTER TABLE
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> COMMIT

-- A transaction that read a table before it changed cannot write on that basis.
bob: BEGIN;
--> BEGIN
bob: SELECT * FROM u;
--> a:int4 | c:text
alice: DROP TABLE u;
--> DROP TABLE
bob: INSERT INTO y VALUES (1); COMMIT;
--> INSERT 0 1
--> ERROR 40001
bob: ROLLBACK;
--> ROLLBACK
bob: SELECT * FROM y;
--> id:int4
