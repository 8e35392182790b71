CREATE SCHEMA one;
--> CREATE SCHEMA
CREATE SCHEMA one;
--> ERROR 42P06
CREATE SCHEMA IF NOT EXISTS one;
--> CREATE SCHEMA
CREATE SCHEMA pg_mine;
--> ERROR 42939
CREATE TABLE t AS SELECT 'public' AS place;
--> SELECT 1
SET search_path = one, missing, public;
--> SET
SELECT place FROM t;
--> place:text
--> public

-- A new table hides one that is later on the path, from cached plans too.
CREATE TABLE t AS SELECT 'one' AS place;
--> SELECT 1
SELECT place FROM t;
--> place:text
--> one
SELECT 't'::regclass, 'public.t'::regclass, pg_table_is_visible('public.t'::regclass), current_schemas(false);
--> regclass:other | regclass:other | pg_table_is_visible:bool | current_schemas:_name
--> t | public.t | f | {one,public}
CREATE TEMP TABLE t AS SELECT 'temporary ' || place AS place FROM t;
--> SELECT 1
SELECT place FROM t;
--> place:text
--> temporary one
DROP TABLE t;
--> DROP TABLE
SELECT place FROM t;
--> place:text
--> one
RESET search_path;
--> RESET
SELECT place FROM t;
--> place:text
--> public
CREATE SCHEMA postgres CREATE TABLE t (place text);
--> CREATE SCHEMA
SELECT place FROM t;
--> place:text
DROP SCHEMA postgres CASCADE;
--> DROP SCHEMA

-- Temporary objects belong to one session.
alice: CREATE TEMP TABLE scratch (id serial PRIMARY KEY);
--> CREATE TABLE
bob: SELECT * FROM scratch;
--> ERROR 42P01
bob: CREATE TEMP TABLE scratch (note text);
--> CREATE TABLE
alice: INSERT INTO pg_temp.scratch DEFAULT VALUES RETURNING *;
--> id:int4
--> 1
--> INSERT 0 1
alice: SELECT table_type FROM information_schema.tables WHERE table_name = 'scratch';
--> table_type:varchar
--> LOCAL TEMPORARY
alice: CREATE VIEW over_scratch AS SELECT * FROM scratch;
--> CREATE VIEW
alice: SELECT relpersistence FROM pg_class WHERE relname = 'over_scratch';
--> relpersistence:char
--> t
alice: CREATE TABLE lasting (id int REFERENCES scratch);
--> ERROR 42P16
alice: CREATE TEMP TABLE public.misplaced ();
--> ERROR 42P16
alice: DISCARD TEMP;
--> DISCARD TEMP
alice: SELECT * FROM scratch;
--> ERROR 42P01
bob: SELECT * FROM scratch;
--> note:text

BEGIN;
--> BEGIN
CREATE TEMP TABLE gone (a int) ON COMMIT DROP;
--> CREATE TABLE
CREATE TEMP TABLE emptied (a int) ON COMMIT DELETE ROWS;
--> CREATE TABLE
INSERT INTO gone VALUES (1); INSERT INTO emptied VALUES (1);
--> INSERT 0 1
--> INSERT 0 1
SELECT * FROM gone, emptied;
--> a:int4 | a:int4
--> 1 | 1
COMMIT;
--> COMMIT
SELECT * FROM gone;
--> ERROR 42P01
INSERT INTO emptied VALUES (2);
--> INSERT 0 1
SELECT * FROM emptied;
--> a:int4
BEGIN;
--> BEGIN
CREATE TEMP TABLE undone (a int);
--> CREATE TABLE
ROLLBACK;
--> ROLLBACK
SELECT * FROM undone;
--> ERROR 42P01
