-- Faults that users have met in similar products. Those that need the extended
-- protocol are in package pgwire's tests.
SELECT 7/2;
--> ?column?:int4
--> 3
SELECT 9223372036854775807 + 1;
--> ERROR 22003
SELECT 1 WHERE 1 IN (NULL);
--> ?column?:int4
SELECT 1 WHERE 1 NOT IN (NULL);
--> ?column?:int4

CREATE TABLE t (id serial PRIMARY KEY, n int);
--> CREATE TABLE
INSERT INTO t (n) VALUES (10), (20) RETURNING id;
--> id:int4
--> 1
--> 2
--> INSERT 0 2
SELECT id FROM t WHERE id IN (NULL);
--> id:int4

BEGIN;
--> BEGIN
ALTER TABLE t ADD COLUMN note text DEFAULT 'old';
--> ALTER TABLE
INSERT INTO t (n, note) VALUES (30, 'new');
--> INSERT 0 1
SELECT * FROM t;
--> id:int4 | n:int4 | note:text
--> 1 | 10 | old
--> 2 | 20 | old
--> 3 | 30 | new
COMMIT;
--> COMMIT

-- One message is one transaction.
INSERT INTO t (n) VALUES (40); SELECT 1/0;
--> INSERT 0 1
--> ERROR 22012
SELECT count(*) FROM t;
--> count:int8
--> 3

-- A connection goes on normally after its COMMIT has failed.
CREATE TABLE child (parent int REFERENCES t DEFERRABLE INITIALLY DEFERRED);
--> CREATE TABLE
BEGIN;
--> BEGIN
INSERT INTO child VALUES (99);
--> INSERT 0 1
COMMIT;
--> ERROR 23503 child_parent_fkey
BEGIN;
--> BEGIN
INSERT INTO child VALUES (1);
--> INSERT 0 1
COMMIT;
--> COMMIT
INSERT INTO child VALUES (98);
--> ERROR 23503 child_parent_fkey
SELECT * FROM child;
--> parent:int4
--> 1
