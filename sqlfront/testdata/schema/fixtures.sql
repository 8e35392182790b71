-- How tools load rows in any order: with foreign keys switched off.
CREATE TABLE parents (id int PRIMARY KEY);
--> CREATE TABLE
CREATE TABLE children (id int PRIMARY KEY, parent int REFERENCES parents ON DELETE CASCADE);
--> CREATE TABLE
BEGIN; ALTER TABLE parents DISABLE TRIGGER ALL; ALTER TABLE children DISABLE TRIGGER ALL; COMMIT;
--> BEGIN
--> ALTER TABLE
--> ALTER TABLE
--> COMMIT
INSERT INTO children VALUES (1, 1), (2, 2);
--> INSERT 0 2
INSERT INTO children VALUES (1, 1);
--> ERROR 23505 children_pkey
INSERT INTO parents VALUES (1), (2), (3);
--> INSERT 0 3
DELETE FROM parents WHERE id = 2;
--> DELETE 1
SELECT * FROM children;
--> id:int4 | parent:int4
--> 1 | 1
--> 2 | 2

-- Each side is switched by itself.
ALTER TABLE parents ENABLE TRIGGER ALL;
--> ALTER TABLE
UPDATE children SET parent = 9 WHERE id = 2;
--> UPDATE 1
UPDATE parents SET id = 5 WHERE id = 1;
--> ERROR 23503 children_parent_fkey
DELETE FROM parents WHERE id = 1;
--> DELETE 1
SELECT * FROM children;
--> id:int4 | parent:int4
--> 2 | 9
ALTER TABLE children ENABLE TRIGGER ALL;
--> ALTER TABLE
INSERT INTO children VALUES (3, 8);
--> ERROR 23503 children_parent_fkey

SET session_replication_role = replica;
--> SET
INSERT INTO children VALUES (3, 8), (4, 3);
--> INSERT 0 2
DELETE FROM parents;
--> DELETE 1
SELECT * FROM children;
--> id:int4 | parent:int4
--> 2 | 9
--> 3 | 8
--> 4 | 3
RESET session_replication_role;
--> RESET
INSERT INTO children VALUES (5, 8);
--> ERROR 23503 children_parent_fkey
BEGIN; SET LOCAL session_replication_role = replica; INSERT INTO children VALUES (5, 8); COMMIT;
--> BEGIN
--> SET
--> INSERT 0 1
--> COMMIT
INSERT INTO children VALUES (6, 8);
--> ERROR 23503 children_parent_fkey

-- What migrations say of things that are not there.
CREATE EXTENSION IF NOT EXISTS plpgsql;
--> CREATE EXTENSION
DROP FUNCTION IF EXISTS touch(), public.lower(text);
--> DROP FUNCTION
DROP FUNCTION touch();
--> ERROR 42883
DROP PROCEDURE IF EXISTS tidy;
--> DROP PROCEDURE
DROP COLLATION IF EXISTS folded;
--> DROP COLLATION
DROP STATISTICS IF EXISTS pairs;
--> DROP STATISTICS
GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA public TO PUBLIC;
--> GRANT
ALTER TABLE children REPLICA IDENTITY DEFAULT, SET ACCESS METHOD heap;
--> ALTER TABLE
