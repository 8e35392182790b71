-- Roles belong to the whole server, so this script drops those that it makes.
CREATE USER privileges_ann;
--> CREATE ROLE
CREATE USER privileges_bob;
--> CREATE ROLE
CREATE SCHEMA vault;
--> CREATE SCHEMA
CREATE TABLE vault.secrets (id int PRIMARY KEY, body text);
--> CREATE TABLE
CREATE TABLE t (id serial PRIMARY KEY, n int, secret int REFERENCES vault.secrets);
--> CREATE TABLE
CREATE TABLE counted (id int GENERATED ALWAYS AS IDENTITY);
--> CREATE TABLE
CREATE TYPE mood AS ENUM ('sad');
--> CREATE TYPE
INSERT INTO vault.secrets VALUES (1, 'hidden');
--> INSERT 0 1
INSERT INTO t (n) VALUES (1);
--> INSERT 0 1
CREATE VIEW ids AS SELECT id FROM vault.secrets;
--> CREATE VIEW
GRANT SELECT ON vault.secrets, ids TO privileges_ann;
--> GRANT
GRANT INSERT ON t, counted TO privileges_ann;
--> GRANT
GRANT UPDATE, DELETE ON t TO privileges_bob;
--> GRANT
CREATE SCHEMA bobs AUTHORIZATION privileges_bob;
--> CREATE SCHEMA

-- The superuser's runs leave plans in the cache, which must not serve the others.
SELECT n FROM t;
--> n:int4
--> 1
SELECT body FROM vault.secrets;
--> body:text
--> hidden

SET ROLE privileges_ann;
--> SET
SELECT n FROM t;
--> ERROR 42501
SELECT body FROM vault.secrets;
--> ERROR 42501
SELECT * FROM ids;
--> id:int4
--> 1
SELECT (SELECT count(*) FROM t) FROM ids;
--> ERROR 42501
WITH x AS (TABLE t) SELECT * FROM x;
--> ERROR 42501
EXPLAIN SELECT * FROM t;
--> ERROR 42501
COPY t TO STDOUT;
--> ERROR 42501
SELECT * FROM ids FOR UPDATE;
--> ERROR 42501
SELECT rolpassword FROM pg_authid;
--> ERROR 42501
SELECT * FROM t_id_seq;
--> ERROR 42501
SELECT last_value FROM pg_sequences WHERE sequencename = 't_id_seq';
--> last_value:int8
--> NULL
SELECT table_name FROM information_schema.tables WHERE table_schema = 'public';
--> table_name:name
--> counted
--> ids
--> t
INSERT INTO t (n) VALUES (2);
--> ERROR 42501
INSERT INTO t VALUES (5, 2, 1);
--> INSERT 0 1
INSERT INTO t VALUES (6, 2, 9);
--> ERROR 23503 t_secret_fkey
INSERT INTO t VALUES (6, 2) RETURNING n;
--> ERROR 42501
INSERT INTO t VALUES (5, 2) ON CONFLICT (id) DO UPDATE SET n = 3;
--> ERROR 42501
INSERT INTO counted DEFAULT VALUES;
--> INSERT 0 1
UPDATE t SET n = 0;
--> ERROR 42501
DELETE FROM t;
--> ERROR 42501
WITH gone AS (DELETE FROM t) SELECT 1;
--> ERROR 42501
SELECT setval('t_id_seq', 1);
--> ERROR 42501
CREATE TEMP TABLE mine AS SELECT * FROM t;
--> ERROR 42501
CREATE TEMP TABLE mine (LIKE t);
--> ERROR 42501
CREATE TEMP VIEW sneaky AS SELECT * FROM t;
--> CREATE VIEW
SELECT * FROM sneaky;
--> ERROR 42501
DROP VIEW sneaky;
--> DROP VIEW
CREATE TABLE mine ();
--> ERROR 42501
CREATE SCHEMA mine;
--> ERROR 42501
CREATE DATABASE mine;
--> ERROR 42501
CREATE ROLE privileges_mine;
--> ERROR 42501
ALTER ROLE privileges_ann SUPERUSER;
--> ERROR 42501
ALTER ROLE privileges_bob PASSWORD 'taken';
--> ERROR 42501
ALTER ROLE privileges_ann PASSWORD 'mine';
--> ALTER ROLE
GRANT postgres TO privileges_ann;
--> ERROR 42501
TRUNCATE t;
--> ERROR 42501
DROP TABLE t;
--> ERROR 42501
DROP TYPE mood;
--> ERROR 42501
DROP SCHEMA vault CASCADE;
--> ERROR 42501
DROP OWNED BY privileges_bob;
--> ERROR 42501
ALTER TABLE t ADD x int;
--> ERROR 42501
ALTER TABLE t RENAME TO u;
--> ERROR 42501
ALTER TABLE t OWNER TO privileges_ann;
--> ERROR 42501
ALTER SEQUENCE t_id_seq RESTART;
--> ERROR 42501
CREATE INDEX ON t (n);
--> ERROR 42501
COMMENT ON TABLE t IS 'mine';
--> ERROR 42501
CREATE OR REPLACE VIEW ids AS SELECT 1 AS id;
--> ERROR 42501

SET ROLE privileges_bob;
--> SET
UPDATE t SET n = 0;
--> UPDATE 2
UPDATE t SET n = n + 1;
--> ERROR 42501
UPDATE t SET n = 0 WHERE id = 1;
--> ERROR 42501
DELETE FROM t RETURNING *;
--> ERROR 42501
DELETE FROM t WHERE t IS NULL;
--> ERROR 42501
CREATE TABLE bobs.own (id serial PRIMARY KEY);
--> CREATE TABLE
INSERT INTO bobs.own DEFAULT VALUES RETURNING id;
--> id:int4
--> 1
--> INSERT 0 1
ALTER TABLE bobs.own ADD FOREIGN KEY (id) REFERENCES t;
--> ERROR 42501
ALTER TABLE bobs.own SET SCHEMA public;
--> ERROR 42501
ALTER TABLE bobs.own OWNER TO postgres;
--> ERROR 42501
DELETE FROM t;
--> DELETE 2

RESET ROLE;
--> RESET
DROP OWNED BY privileges_ann, privileges_bob;
--> DROP OWNED
DROP USER privileges_ann, privileges_bob;
--> DROP ROLE
