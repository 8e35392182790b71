-- Stored SQL follows every rename.
CREATE TYPE mood AS ENUM ('sad', 'glad');
--> CREATE TYPE
CREATE DOMAIN feeling AS mood CHECK (VALUE <> 'sad');
--> CREATE DOMAIN
CREATE TABLE t (id serial PRIMARY KEY, a int CHECK (a > 0), m mood DEFAULT 'sad', f feeling, g int GENERATED ALWAYS AS (a + 1) STORED);
--> CREATE TABLE
CREATE INDEX t_partial ON t ((a * 2)) WHERE m = 'sad';
--> CREATE INDEX
CREATE VIEW v AS SELECT id, a FROM t WHERE m = 'sad';
--> CREATE VIEW
CREATE VIEW w AS SELECT * FROM v JOIN t USING (id, a);
--> CREATE VIEW
INSERT INTO t (a) VALUES (1);
--> INSERT 0 1
ALTER TABLE t RENAME a TO b;
--> ALTER TABLE
ALTER TABLE t RENAME TO u;
--> ALTER TABLE
ALTER SEQUENCE t_id_seq RENAME TO ids;
--> ALTER SEQUENCE
ALTER TYPE mood RENAME VALUE 'sad' TO 'blue';
--> ALTER TYPE
ALTER TYPE mood RENAME TO temper;
--> ALTER TYPE
ALTER VIEW v RENAME COLUMN id TO key;
--> ALTER VIEW
INSERT INTO u (b) VALUES (2) RETURNING *;
--> id:int4 | b:int4 | m:other | f:other | g:int4
--> 2 | 2 | blue | NULL | 3
--> INSERT 0 1
INSERT INTO u (b) VALUES (0);
--> ERROR 23514 t_a_check
INSERT INTO u (f) VALUES ('blue');
--> ERROR 23514 feeling_check
SELECT * FROM v;
--> key:int4 | a:int4
--> 1 | 1
--> 2 | 2
SELECT * FROM w;
--> id:int4 | a:int4 | m:other | f:other | g:int4
--> 1 | 1 | blue | NULL | 2
--> 2 | 2 | blue | NULL | 3
SELECT pg_get_viewdef('v');
--> pg_get_viewdef:text
--> " SELECT u.id AS key,\n    u.b AS a\n   FROM u\n  WHERE (u.m = 'blue'::temper);"
SELECT pg_get_indexdef('t_partial'::regclass);
--> pg_get_indexdef:text
--> CREATE INDEX t_partial ON public.u USING btree (((b * 2))) WHERE (m = 'blue'::temper)
SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef;
--> pg_get_expr:text
--> 'blue'::temper
--> (b + 1)
--> nextval('ids'::regclass)
CREATE SCHEMA s;
--> CREATE SCHEMA
ALTER TABLE u SET SCHEMA s;
--> ALTER TABLE
ALTER TYPE temper SET SCHEMA s;
--> ALTER TYPE
ALTER SCHEMA s RENAME TO "S";
--> ALTER SCHEMA
INSERT INTO "S".u (b) VALUES (3) RETURNING *;
--> id:int4 | b:int4 | m:other | f:other | g:int4
--> 5 | 3 | blue | NULL | 4
--> INSERT 0 1
SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef;
--> pg_get_expr:text
--> 'blue'::"S".temper
--> (b + 1)
--> nextval('"S".ids'::regclass)
SELECT pg_get_viewdef('v');
--> pg_get_viewdef:text
--> " SELECT u.id AS key,\n    u.b AS a\n   FROM \"S\".u\n  WHERE (u.m = 'blue'::\"S\".temper);"
SELECT count(*) FROM w;
--> count:int8
--> 3
SELECT * FROM u;
--> ERROR 42P01
SELECT * FROM s.u;
--> ERROR 42P01

ALTER TABLE "S".u RENAME CONSTRAINT t_pkey TO u_key;
--> ALTER TABLE
ALTER TABLE "S".u RENAME CONSTRAINT t_a_check TO positive;
--> ALTER TABLE
ALTER INDEX "S".t_partial RENAME TO partial;
--> ALTER INDEX
SELECT relname FROM pg_class WHERE relnamespace = '"S"'::regnamespace;
--> relname:name
--> ids
--> partial
--> u
--> u_key
ALTER INDEX "S".partial RENAME TO u;
--> ERROR 42P07
ALTER TABLE "S".u RENAME CONSTRAINT positive TO u_key;
--> ERROR 42710
ALTER TABLE "S".u RENAME b TO id;
--> ERROR 42701
ALTER TABLE "S".u RENAME nothing TO other;
--> ERROR 42703
ALTER TABLE v RENAME TO w;
--> ERROR 42P07
ALTER TABLE v RENAME TO feeling;
--> ERROR 42710
ALTER SEQUENCE "S".ids SET SCHEMA public;
--> ERROR 0A000

-- Two tables swap names in one transaction.
CREATE TABLE x AS SELECT 'x' AS was;
--> SELECT 1
CREATE TABLE y AS SELECT 'y' AS was;
--> SELECT 1
SELECT * FROM x;
--> was:text
--> x
ALTER TABLE x RENAME TO z; ALTER TABLE y RENAME TO x; ALTER TABLE z RENAME TO y;
--> ALTER TABLE
--> ALTER TABLE
--> ALTER TABLE
SELECT * FROM x;
--> was:text
--> y
