CREATE TABLE t (id int PRIMARY KEY, name text);
--> CREATE TABLE
PREPARE add (int) AS INSERT INTO t VALUES ($1, $2);
--> PREPARE
PREPARE add AS SELECT 1;
--> ERROR 42P05
EXECUTE add (1, 'one');
--> INSERT 0 1
EXECUTE add (1 + 0.6, upper('two'));
--> INSERT 0 1
EXECUTE add (3);
--> ERROR 42601
EXECUTE add (true, 'three');
--> ERROR 42804
PREPARE find AS SELECT * FROM t WHERE id = ANY ($1);
--> PREPARE
EXECUTE find ('{1,2}');
--> id:int4 | name:text
--> 1 | one
--> 2 | TWO
PREPARE missing AS SELECT * FROM nowhere;
--> ERROR 42P01

-- A plan follows the schema, as long as its result keeps its form.
PREPARE names AS SELECT name FROM t;
--> PREPARE
ALTER TABLE t ADD COLUMN extra int;
--> ALTER TABLE
EXECUTE find ('{1}');
--> ERROR 0A000
EXECUTE names;
--> name:text
--> TWO
--> one
DROP TABLE t;
--> DROP TABLE
EXECUTE names;
--> ERROR 42P01
CREATE TABLE t AS SELECT 'new' AS name;
--> SELECT 1
EXECUTE names;
--> name:text
--> new

-- PREPARE outlasts a rollback.
BEGIN;
--> BEGIN
PREPARE kept AS SELECT 'kept';
--> PREPARE
ROLLBACK;
--> ROLLBACK
EXECUTE kept;
--> ?column?:text
--> kept
DEALLOCATE kept;
--> DEALLOCATE
DEALLOCATE kept;
--> ERROR 26000
DEALLOCATE ALL;
--> DEALLOCATE ALL
EXECUTE names;
--> ERROR 26000
