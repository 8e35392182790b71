-- WarpSQL only: what PostgreSQL has and WarpSQL lacks is refused, never ignored.
CREATE TABLE t (a int, j jsonb);
--> CREATE TABLE
CREATE VIEW v AS SELECT a FROM t;
--> CREATE VIEW
CREATE VIEW w AS SELECT a FROM v;
--> CREATE VIEW
CREATE OR REPLACE VIEW v AS SELECT a FROM w;
--> ERROR 42P17
CREATE TABLE u (a int) PARTITION BY RANGE (a);
--> ERROR 0A000
CREATE TABLE u () INHERITS (t);
--> ERROR 0A000
CREATE TABLE u (a int, EXCLUDE (a WITH =));
--> ERROR 0A000
CREATE TABLE u (a int GENERATED ALWAYS AS (1) VIRTUAL);
--> ERROR 0A000
CREATE TABLE u (a text COMPRESSION pglz);
--> ERROR 0A000
CREATE TABLE u (a int CHECK (a > 0) NOT ENFORCED);
--> ERROR 0A000
CREATE TABLE u (a int, CHECK (a > 0) NOT ENFORCED);
--> ERROR 0A000
CREATE INDEX ON t USING gin (j);
--> ERROR 0A000
CREATE EXTENSION IF NOT EXISTS hstore;
--> ERROR 0A000
ALTER VIEW v ALTER a SET DEFAULT 1;
--> ERROR 0A000
CREATE VIEW x AS SELECT a FROM t WITH CHECK OPTION;
--> ERROR 0A000
CREATE VIEW x WITH (security_barrier) AS SELECT a FROM t;
--> ERROR 0A000
CREATE DATABASE d TEMPLATE postgres;
--> ERROR 0A000
CREATE DATABASE d ENCODING 'LATIN1';
--> ERROR 0A000
ALTER TABLE t ENABLE ROW LEVEL SECURITY;
--> ERROR 0A000
ALTER TABLE t REPLICA IDENTITY FULL;
--> ERROR 0A000
ALTER TABLE t ALTER a SET STATISTICS 100;
--> ERROR 0A000
GRANT SELECT (a) ON t TO PUBLIC;
--> ERROR 0A000
GRANT SELECT ON t TO postgres WITH GRANT OPTION;
--> ERROR 0A000
CREATE USER u VALID UNTIL '2030-01-01';
--> ERROR 0A000
CREATE USER u PASSWORD 'md500000000000000000000000000000000';
--> ERROR 0A000
ALTER USER postgres NOSUPERUSER;
--> ERROR 0A000

-- Nested row types cannot grow without bound.
CREATE TYPE r0 AS (a int);
--> CREATE TYPE
CREATE TYPE r1 AS (a r0, b r0, c r0, d r0, e r0, f r0, g r0, h r0, i r0, j r0);
--> CREATE TYPE
CREATE TYPE r2 AS (a r1, b r1, c r1, d r1, e r1, f r1, g r1, h r1, i r1, j r1);
--> CREATE TYPE
CREATE TYPE r3 AS (a r2, b r2, c r2, d r2, e r2, f r2, g r2, h r2, i r2, j r2);
--> CREATE TYPE
CREATE TYPE r4 AS (a r3, b r3, c r3, d r3, e r3, f r3, g r3, h r3, i r3, j r3);
--> CREATE TYPE
CREATE TYPE r5 AS (a r4, b r4, c r4, d r4, e r4, f r4, g r4, h r4, i r4, j r4);
--> ERROR 54000
ALTER TYPE r0 ADD ATTRIBUTE b r2;
--> ERROR 42P16

-- The end of a session must not take a part of a lasting object with it.
CREATE TYPE pg_temp.brief AS ENUM ('x');
--> CREATE TYPE
CREATE TEMP SEQUENCE fleeting;
--> CREATE SEQUENCE
CREATE TABLE lasting (a pg_temp.brief);
--> ERROR 0A000
CREATE DOMAIN lasting AS pg_temp.brief;
--> ERROR 0A000
ALTER TABLE t ALTER a SET DEFAULT nextval('fleeting');
--> ERROR 0A000
CREATE TEMP TABLE scratch (a pg_temp.brief, b int DEFAULT nextval('fleeting'), c r0);
--> CREATE TABLE

-- A cascade cannot change the shape of stored rows either.
CREATE TYPE mood AS ENUM ('x');
--> CREATE TYPE
CREATE TYPE pair AS (m mood, n int);
--> CREATE TYPE
CREATE TABLE pairs (p pair);
--> CREATE TABLE
DROP TYPE mood CASCADE;
--> ERROR 0A000
