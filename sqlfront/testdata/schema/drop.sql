CREATE TYPE mood AS ENUM ('sad', 'glad');
--> CREATE TYPE
CREATE SEQUENCE s;
--> CREATE SEQUENCE
CREATE TABLE a (id int PRIMARY KEY, n int DEFAULT nextval('s'), m mood, unused int, t text CHECK (t::mood IS NOT NULL));
--> CREATE TABLE
CREATE TABLE b (id serial PRIMARY KEY, a_id int REFERENCES a, twice int GENERATED ALWAYS AS (a_id * 2) STORED);
--> CREATE TABLE
ALTER TABLE a ADD FOREIGN KEY (n) REFERENCES b;
--> ALTER TABLE
CREATE VIEW v AS SELECT id, n FROM a;
--> CREATE VIEW
CREATE VIEW w AS SELECT id FROM v;
--> CREATE VIEW
DROP TABLE a;
--> ERROR 2BP01
DROP TABLE a, b;
--> ERROR 2BP01
DROP VIEW v;
--> ERROR 2BP01
DROP SEQUENCE s;
--> ERROR 2BP01
DROP SEQUENCE b_id_seq;
--> ERROR 2BP01
DROP TYPE mood;
--> ERROR 2BP01
DROP TYPE a;
--> ERROR 2BP01
ALTER TABLE a DROP n;
--> ERROR 2BP01
ALTER TABLE a ALTER n TYPE bigint;
--> ERROR 0A000
ALTER TABLE b DROP a_id;
--> ERROR 2BP01
ALTER TABLE a DROP unused;
--> ALTER TABLE
DROP VIEW a;
--> ERROR 42809
DROP TABLE v;
--> ERROR 42809
DROP INDEX a;
--> ERROR 42809
DROP TABLE nothing;
--> ERROR 42P01
DROP INDEX nothing;
--> ERROR 42704
DROP TYPE nothing;
--> ERROR 42704
DROP SCHEMA nothing;
--> ERROR 3F000
DROP TABLE nothing.a;
--> ERROR 3F000
DROP TABLE IF EXISTS nothing, nothing.a;
--> DROP TABLE
DROP TABLE pg_class;
--> ERROR 42501

BEGIN;
--> BEGIN
DROP TABLE a, b CASCADE;
--> DROP TABLE
SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace;
--> relname:name
--> s
ROLLBACK;
--> ROLLBACK

DROP SEQUENCE s CASCADE;
--> DROP SEQUENCE
DROP TYPE mood CASCADE;
--> DROP TYPE
SELECT column_name, column_default FROM information_schema.columns WHERE table_name = 'a';
--> column_name:name | column_default:varchar
--> id | NULL
--> n | NULL
--> t | NULL
SELECT conname FROM pg_constraint WHERE conrelid = 'a'::regclass;
--> conname:name
--> a_n_fkey
--> a_pkey
ALTER TABLE b DROP a_id CASCADE;
--> ALTER TABLE
SELECT * FROM b;
--> id:int4
ALTER TABLE a DROP n CASCADE;
--> ALTER TABLE
SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace;
--> relname:name
--> a
--> a_pkey
--> b
--> b_id_seq
--> b_pkey
DROP TABLE b;
--> DROP TABLE
DROP TABLE a;
--> DROP TABLE
SELECT count(*) FROM pg_class WHERE relnamespace = 'public'::regnamespace;
--> count:int8
--> 0

-- A namespace takes its contents with it, and what uses them elsewhere.
CREATE SCHEMA inner_one CREATE TABLE t (id serial PRIMARY KEY) CREATE VIEW v AS SELECT * FROM t;
--> CREATE SCHEMA
CREATE TYPE inner_one.e AS ENUM ('x');
--> CREATE TYPE
CREATE DOMAIN d AS inner_one.e;
--> CREATE DOMAIN
CREATE TABLE outside (id int REFERENCES inner_one.t, x d, y inner_one.e[], z int DEFAULT nextval('inner_one.t_id_seq'));
--> CREATE TABLE
INSERT INTO inner_one.t DEFAULT VALUES;
--> INSERT 0 1
INSERT INTO outside VALUES (1, 'x', '{x}');
--> INSERT 0 1
DROP SCHEMA inner_one;
--> ERROR 2BP01
DROP SCHEMA inner_one CASCADE;
--> DROP SCHEMA
INSERT INTO outside VALUES (5);
--> INSERT 0 1
SELECT * FROM outside;
--> id:int4 | z:int4
--> 1 | 2
--> 5 | NULL
DROP SCHEMA public CASCADE;
--> DROP SCHEMA
CREATE TABLE t ();
--> ERROR 3F000
CREATE SCHEMA public;
--> CREATE SCHEMA
CREATE TABLE outside (a int);
--> CREATE TABLE
SELECT * FROM outside;
--> a:int4
