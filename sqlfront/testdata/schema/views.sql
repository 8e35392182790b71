CREATE TABLE t (a int, b text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 'x'), (2, 'y');
--> INSERT 0 2
CREATE VIEW v (first) AS SELECT * FROM t WHERE a > 1;
--> CREATE VIEW
ALTER TABLE t ADD c int;
--> ALTER TABLE
SELECT * FROM v;
--> first:int4 | b:text
--> 2 | y
CREATE VIEW v AS SELECT 1;
--> ERROR 42P07
CREATE OR REPLACE VIEW t AS SELECT 1;
--> ERROR 42809
CREATE OR REPLACE VIEW v AS SELECT a AS first FROM t;
--> ERROR 42P16
CREATE OR REPLACE VIEW v AS SELECT a, b FROM t;
--> ERROR 42P16
CREATE OR REPLACE VIEW v AS SELECT b AS first, b FROM t;
--> ERROR 42P16
CREATE VIEW w AS SELECT count(*) FROM v;
--> CREATE VIEW
SELECT * FROM w;
--> count:int8
--> 1
CREATE OR REPLACE VIEW v AS SELECT a AS first, b, c FROM t;
--> CREATE VIEW
SELECT * FROM w;
--> count:int8
--> 2
CREATE VIEW bad (a, b) AS SELECT 1;
--> ERROR 42601
CREATE VIEW bad AS SELECT 1 AS a, 2 AS a;
--> ERROR 42701
CREATE VIEW bad AS SELECT nothing FROM t;
--> ERROR 42703
CREATE INDEX ON v (b);
--> ERROR 42809
ALTER TABLE v ADD d int;
--> ERROR 42809
CREATE RECURSIVE VIEW numbers (n) AS SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 3;
--> CREATE VIEW
SELECT * FROM numbers;
--> n:int4
--> 1
--> 2
--> 3

-- A view keeps its meaning under another search path.
CREATE SCHEMA other CREATE TABLE t (a int, b text, c int);
--> CREATE SCHEMA
SET search_path = other;
--> SET
SELECT * FROM public.v;
--> first:int4 | b:text | c:int4
--> 1 | x | NULL
--> 2 | y | NULL
SELECT definition FROM pg_views WHERE viewname = 'v';
--> definition:text
--> " SELECT t.a AS first,\n    t.b,\n    t.c\n   FROM public.t;"
