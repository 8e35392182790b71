-- The binding of INSERT, UPDATE and DELETE.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c numeric(6,2));
--> CREATE TABLE
CREATE TABLE u (id bigint PRIMARY KEY, a int, d text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 1.5), (2, 10, 'y', NULL), (3, NULL, 'x', 3), (4, 20, NULL, 4.25);
--> INSERT 0 4
INSERT INTO u VALUES (1, 10, 'one'), (3, 30, 'three'), (5, NULL, 'five');
--> INSERT 0 3

CREATE TABLE w (id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY, n int DEFAULT 7, twice int GENERATED ALWAYS AS (n * 2) STORED, list int[], name text);
--> CREATE TABLE
CREATE UNIQUE INDEX ON w (lower(name)) WHERE n IN (1, 7);
--> CREATE INDEX
INSERT INTO w DEFAULT VALUES RETURNING *;
--> id:int4 | n:int4 | twice:int4 | list:_int4 | name:text
--> 1 | 7 | 14 | NULL | NULL
--> INSERT 0 1
INSERT INTO w (n, name) VALUES (DEFAULT, 'A'), (2.6, 5) RETURNING w.*, w;
--> id:int4 | n:int4 | twice:int4 | list:_int4 | name:text | w:other
--> 2 | 7 | 14 | NULL | A | (2,7,14,,A)
--> 3 | 3 | 6 | NULL | 5 | (3,3,6,,5)
--> INSERT 0 2
INSERT INTO w VALUES (DEFAULT, 1, DEFAULT) RETURNING id;
--> id:int4
--> 4
--> INSERT 0 1
INSERT INTO w (id) VALUES (9);
--> ERROR 428C9
INSERT INTO w (id) OVERRIDING SYSTEM VALUE VALUES (90) RETURNING id;
--> id:int4
--> 90
--> INSERT 0 1
INSERT INTO w (id) OVERRIDING USER VALUE VALUES (91) RETURNING id;
--> id:int4
--> 5
--> INSERT 0 1
INSERT INTO w (twice) VALUES (1);
--> ERROR 428C9
INSERT INTO w (list[2], list[3]) VALUES (1, 2) RETURNING list;
--> list:_int4
--> [2:3]={1,2}
--> INSERT 0 1
INSERT INTO w (n, n) VALUES (1, 2);
--> ERROR 42701
INSERT INTO w (nope) VALUES (1);
--> ERROR 42703
INSERT INTO w (n) VALUES (1, 2);
--> ERROR 42601
INSERT INTO w (n, name) VALUES (1);
--> ERROR 42601
INSERT INTO w (n) VALUES ('x'::text);
--> ERROR 42804
INSERT INTO w (n) VALUES (n);
--> ERROR 42703
INSERT INTO w (n) SELECT '3' RETURNING n;
--> n:int4
--> 3
--> INSERT 0 1
INSERT INTO w (n) VALUES (generate_series(4, 5)) RETURNING n;
--> n:int4
--> 4
--> 5
--> INSERT 0 2
INSERT INTO t (id, b) VALUES (9, 'much too long');
--> ERROR 22001
INSERT INTO w (name) VALUES ('a') ON CONFLICT (lower(name)) DO NOTHING;
--> ERROR 42P10
INSERT INTO w AS x (name) VALUES ('a') ON CONFLICT (lower(name)) WHERE n IN (1, 7) DO UPDATE SET name = x.name || excluded.name RETURNING id, name;
--> id:int4 | name:text
--> 2 | Aa
--> INSERT 0 1
INSERT INTO t VALUES (1, 5) ON CONFLICT ON CONSTRAINT t_pkey DO UPDATE SET (a, b) = (excluded.a, DEFAULT) WHERE t.a = 10 RETURNING *;
--> id:int4 | a:int4 | b:varchar | c:numeric
--> 1 | 5 | NULL | 1.50
--> INSERT 0 1
INSERT INTO t VALUES (1, 5) ON CONFLICT (id) DO UPDATE SET a = a + 1;
--> ERROR 42702
INSERT INTO t VALUES (1, 5) ON CONFLICT (a) DO NOTHING;
--> ERROR 42P10
INSERT INTO t VALUES (1, 5) ON CONFLICT DO UPDATE SET a = 1;
--> ERROR 42601
INSERT INTO t VALUES (1, 5) ON CONFLICT (id) DO UPDATE SET a = 1 RETURNING excluded.a;
--> ERROR 42P01
UPDATE w SET n = DEFAULT, twice = DEFAULT, list[1] = 4, list[2:3] = '{5,6}' WHERE id = 3 RETURNING *;
--> id:int4 | n:int4 | twice:int4 | list:_int4 | name:text
--> 3 | 7 | 14 | {4,5,6} | 5
--> UPDATE 1
UPDATE w SET id = 1;
--> ERROR 428C9
UPDATE w SET n = 1, n = 2;
--> ERROR 42601
UPDATE w SET n = count(*);
--> ERROR 42803
UPDATE t SET (a, b) = (SELECT a + 1, d FROM u WHERE u.id = t.id) WHERE id IN (2, 3) RETURNING *;
--> id:int4 | a:int4 | b:varchar | c:numeric
--> 2 | NULL | NULL | NULL
--> 3 | 31 | three | 3.00
--> UPDATE 2
UPDATE t SET (a, b) = (1, 'a', 2);
--> ERROR 42601
UPDATE t AS x SET a = u.id FROM u WHERE u.id = x.id RETURNING *, u;
--> id:int4 | a:int4 | b:varchar | c:numeric | id:int8 | a:int4 | d:text | u:other
--> 1 | 1 | NULL | 1.50 | 1 | 10 | one | (1,10,one)
--> 3 | 3 | three | 3.00 | 3 | 30 | three | (3,30,three)
--> UPDATE 2
UPDATE t SET a = 1 FROM t;
--> ERROR 42712
UPDATE t SET a = 1 FROM LATERAL (SELECT t.id) s;
--> ERROR 42P10
DELETE FROM t USING u WHERE t.id = u.id AND d = 'one' RETURNING t.id, d, (SELECT count(*) FROM u WHERE id > t.id);
--> id:int4 | d:text | count:int8
--> 1 | one | 2
--> DELETE 1
WITH gone AS (DELETE FROM t WHERE id = 2 RETURNING id, a), kept AS (INSERT INTO u SELECT id, a, 'moved' FROM gone) SELECT * FROM gone;
--> id:int4 | a:int4
--> 2 | NULL
SELECT * FROM u;
--> id:int8 | a:int4 | d:text
--> 1 | 10 | one
--> 2 | NULL | moved
--> 3 | 30 | three
--> 5 | NULL | five
WITH gone AS (DELETE FROM t) SELECT * FROM gone;
--> ERROR 0A000
SELECT * FROM (WITH gone AS (DELETE FROM t RETURNING 1) SELECT * FROM gone) s;
--> ERROR 0A000
WITH n AS (SELECT 4 AS id) UPDATE t SET a = (SELECT id FROM n) WHERE id IN (SELECT id FROM n) RETURNING a, (SELECT id FROM n);
--> a:int4 | id:int4
--> 4 | 4
--> UPDATE 1
