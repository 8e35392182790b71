CREATE TABLE t (a int, b int, c text, PRIMARY KEY (a, b));
--> CREATE TABLE
CREATE INDEX ON t (c DESC);
--> CREATE INDEX
INSERT INTO t VALUES (1, 1, 'x'), (1, 2, NULL), (2, 1, 'y'), (2, 2, 'xa'), (3, 1, 'x');
--> INSERT 0 5

SELECT * FROM t ORDER BY a DESC, b DESC LIMIT 3;
--> a:int4 | b:int4 | c:text
--> 3 | 1 | x
--> 2 | 2 | xa
--> 2 | 1 | y
SELECT * FROM t ORDER BY a DESC, b LIMIT 2 OFFSET 2;
--> a:int4 | b:int4 | c:text
--> 2 | 2 | xa
--> 1 | 1 | x
SELECT * FROM t WHERE a IN (3, 1, 3, NULL) ORDER BY a DESC, b DESC;
--> a:int4 | b:int4 | c:text
--> 3 | 1 | x
--> 1 | 2 | NULL
--> 1 | 1 | x
SELECT * FROM t WHERE (a, b) > (1, 2) ORDER BY a, b LIMIT 2;
--> a:int4 | b:int4 | c:text
--> 2 | 1 | y
--> 2 | 2 | xa
SELECT c FROM t ORDER BY c;
--> c:text
--> x
--> x
--> xa
--> y
--> NULL
SELECT c FROM t ORDER BY c DESC NULLS LAST;
--> c:text
--> y
--> xa
--> x
--> x
--> NULL
SELECT c FROM t WHERE c < 'y' ORDER BY c DESC;
--> c:text
--> xa
--> x
--> x
SELECT c FROM t WHERE c LIKE 'x%' ORDER BY c;
--> c:text
--> x
--> x
--> xa
SELECT a, b FROM t WHERE c IS NULL OR c = 'x' OR a = 1;
--> a:int4 | b:int4
--> 1 | 1
--> 1 | 2
--> 3 | 1
SELECT a FROM t WHERE a > 2147483648 OR a < NULL;
--> a:int4
SELECT a FROM t ORDER BY a FETCH FIRST 3 ROWS WITH TIES;
--> a:int4
--> 1
--> 1
--> 2
--> 2
SELECT a FROM t ORDER BY a LIMIT NULL OFFSET 4;
--> a:int4
--> 3
SELECT a FROM t ORDER BY a LIMIT 9223372036854775807 OFFSET 4;
--> a:int4
--> 3
SELECT a FROM t LIMIT 0;
--> a:int4
SELECT a FROM t LIMIT -1;
--> ERROR 2201W
SELECT a FROM t OFFSET -1;
--> ERROR 2201X

-- A volatile output is computed after the sort, and only for the rows returned.
CREATE SEQUENCE counter;
--> CREATE SEQUENCE
SELECT a, b, nextval('counter') FROM t ORDER BY b DESC, a DESC LIMIT 2;
--> a:int4 | b:int4 | nextval:int8
--> 2 | 2 | 1
--> 1 | 2 | 2
SELECT nextval('counter');
--> nextval:int8
--> 3
