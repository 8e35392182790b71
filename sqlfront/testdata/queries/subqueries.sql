CREATE TABLE t (id int PRIMARY KEY, g int, v int);
--> CREATE TABLE
CREATE TABLE empty (v int);
--> CREATE TABLE
INSERT INTO t VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 40), (5, NULL, 10);
--> INSERT 0 5

SELECT id, (SELECT max(v) FROM t i WHERE i.g = t.g), (SELECT v FROM t i WHERE i.id = t.id + 1) FROM t;
--> id:int4 | max:int4 | v:int4
--> 1 | 20 | 20
--> 2 | 20 | NULL
--> 3 | 40 | 40
--> 4 | 40 | 10
--> 5 | NULL | NULL
SELECT (SELECT v FROM t);
--> ERROR 21000
SELECT id FROM t WHERE v > (SELECT avg(v) FROM t);
--> id:int4
--> 4
SELECT id FROM t WHERE EXISTS (SELECT FROM t i WHERE i.v = t.v AND i.id <> t.id);
--> id:int4
--> 1
--> 5
SELECT id FROM t WHERE NOT EXISTS (SELECT FROM t i WHERE i.g = t.id);
--> id:int4
--> 3
--> 4
--> 5
SELECT id FROM t WHERE id IN (SELECT g FROM t);
--> id:int4
--> 1
--> 2
SELECT id, ARRAY(SELECT v FROM t i WHERE i.g = t.g ORDER BY id DESC) FROM t;
--> id:int4 | array:_int4
--> 1 | {20,10}
--> 2 | {20,10}
--> 3 | {40,NULL}
--> 4 | {40,NULL}
--> 5 | {}
SELECT ARRAY(SELECT ARRAY[id, g] FROM t WHERE id < 3 ORDER BY id);
--> array:_int4
--> {{1,1},{2,1}}

-- NULLs make IN unknown, except against no rows.
SELECT id FROM t WHERE id NOT IN (SELECT g FROM t);
--> id:int4
SELECT id, g IN (SELECT id FROM t WHERE id > 1), id IN (SELECT g FROM t), g NOT IN (SELECT v FROM empty) FROM t;
--> id:int4 | ?column?:bool | ?column?:bool | ?column?:bool
--> 1 | f | t | t
--> 2 | f | t | t
--> 3 | t | NULL | t
--> 4 | t | NULL | t
--> 5 | NULL | NULL | t
SELECT id, (g, v) IN (SELECT g, v FROM t WHERE id IN (1, 3)) FROM t;
--> id:int4 | ?column?:bool
--> 1 | t
--> 2 | f
--> 3 | NULL
--> 4 | NULL
--> 5 | NULL
SELECT id, v >= ALL (SELECT v FROM t WHERE g = 1), v < ANY (SELECT v FROM t), v > ALL (SELECT v FROM empty) FROM t;
--> id:int4 | ?column?:bool | ?column?:bool | ?column?:bool
--> 1 | f | t | t
--> 2 | t | t | t
--> 3 | NULL | NULL | t
--> 4 | t | NULL | t
--> 5 | f | t | t
SELECT id FROM t WHERE id IN (NULL);
--> id:int4
SELECT id, v IN (1, 2, 3, 4, 5, 6, 7, 10, NULL), v = ANY ('{1,2,3,4,5,6,7,8,20}') FROM t;
--> id:int4 | ?column?:bool | ?column?:bool
--> 1 | t | f
--> 2 | NULL | t
--> 3 | NULL | NULL
--> 4 | NULL | f
--> 5 | t | f

-- A subquery two levels down follows the outermost row.
SELECT id, (SELECT count(*) FROM t m WHERE m.id IN (SELECT i.id FROM t i WHERE i.v < t.v)) FROM t;
--> id:int4 | count:int8
--> 1 | 0
--> 2 | 2
--> 3 | 0
--> 4 | 3
--> 5 | 0

-- An uncorrelated subquery runs once; a correlated one with a volatile function runs for each row.
CREATE SEQUENCE counter;
--> CREATE SEQUENCE
SELECT DISTINCT (SELECT nextval('counter')) FROM t;
--> nextval:int8
--> 1
SELECT count(DISTINCT (SELECT nextval('counter') WHERE t.g IS NOT NULL)) FROM t;
--> count:int8
--> 4

-- What is never reached cannot fail.
SELECT id, CASE WHEN g = 2 THEN (SELECT v FROM t i WHERE i.id = t.id) WHEN id = 0 THEN (SELECT v FROM t) END FROM t;
--> id:int4 | case:int4
--> 1 | NULL
--> 2 | NULL
--> 3 | NULL
--> 4 | 40
--> 5 | NULL

-- A subquery's value selects the rows of a system table.
COMMENT ON COLUMN t.v IS 'a value';
--> COMMENT
SELECT attname, description FROM pg_attribute LEFT JOIN pg_description
    ON objsubid = attnum AND objoid = (SELECT oid FROM pg_class WHERE oid = attrelid) WHERE attrelid = 't'::regclass AND attnum > 0;
--> attname:name | description:text
--> g | NULL
--> id | NULL
--> v | a value

-- Mentioning the outer row has a volatile function called for each, even if the mention is not used.
SELECT count(DISTINCT r) FROM generate_series(1, 5) i, LATERAL (SELECT random() AS r, i) s;
--> count:int8
--> 5
