-- Generated names.
CREATE TABLE orders (id serial PRIMARY KEY, code text UNIQUE, a int CHECK (a > 0), b int, CHECK (a < b), CHECK (a <> 5), UNIQUE (a, b), UNIQUE (id));
--> CREATE TABLE
CREATE TABLE lines (order_id int REFERENCES orders, n int, a int, b int, PRIMARY KEY (order_id, n), FOREIGN KEY (a, b) REFERENCES orders (a, b));
--> CREATE TABLE
CREATE INDEX ON lines (a);
--> CREATE INDEX
CREATE INDEX ON lines (a);
--> CREATE INDEX
CREATE INDEX ON lines ((a + b), (a - b), abs(a)) INCLUDE (n);
--> CREATE INDEX
SELECT conname, contype, conkey, confkey, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace;
--> conname:name | contype:char | conkey:_int2 | confkey:_int2 | pg_get_constraintdef:text
--> lines_a_b_fkey | f | {3,4} | {3,4} | FOREIGN KEY (a, b) REFERENCES orders(a, b)
--> lines_order_id_fkey | f | {1} | {1} | FOREIGN KEY (order_id) REFERENCES orders(id)
--> lines_pkey | p | {1,2} | NULL | PRIMARY KEY (order_id, n)
--> orders_a_b_key | u | {3,4} | NULL | UNIQUE (a, b)
--> orders_a_check | c | {3} | NULL | CHECK ((a > 0))
--> orders_a_check1 | c | {3} | NULL | CHECK ((a <> 5))
--> orders_check | c | {3,4} | NULL | CHECK ((a < b))
--> orders_code_key | u | {2} | NULL | UNIQUE (code)
--> orders_pkey | p | {1} | NULL | PRIMARY KEY (id)
SELECT relname, relkind FROM pg_class WHERE relnamespace = 'public'::regnamespace;
--> relname:name | relkind:char
--> lines | r
--> lines_a_idx | i
--> lines_a_idx1 | i
--> lines_expr_expr1_abs_n_idx | i
--> lines_pkey | i
--> orders | r
--> orders_a_b_key | i
--> orders_code_key | i
--> orders_id_seq | S
--> orders_pkey | i
CREATE TABLE a_table_whose_name_is_very_long_indeed_and_goes_on (a_column_whose_name_is_very_long_too serial UNIQUE);
--> CREATE TABLE
SELECT relname FROM pg_class WHERE relname LIKE 'a_table%';
--> relname:name
--> a_table_whose_name_is_very_lo_a_column_whose_name_is_very_l_key
--> a_table_whose_name_is_very_lo_a_column_whose_name_is_very_l_seq
--> a_table_whose_name_is_very_long_indeed_and_goes_on
INSERT INTO orders (code, a, b) VALUES ('x', 1, 2), ('y', 2, 3) RETURNING id;
--> id:int4
--> 1
--> 2
--> INSERT 0 2
INSERT INTO orders (code, a, b) VALUES ('z', 5, 6);
--> ERROR 23514 orders_a_check1

-- Bad definitions.
CREATE TABLE orders (a int);
--> ERROR 42P07
CREATE TABLE IF NOT EXISTS orders (a int);
--> CREATE TABLE
CREATE TABLE orders_pkey (a int);
--> ERROR 42P07
CREATE TABLE t (a int, a int);
--> ERROR 42701
CREATE TABLE t (a nothing);
--> ERROR 42704
CREATE TABLE t (a int PRIMARY KEY, b int PRIMARY KEY);
--> ERROR 42P16
CREATE TABLE t (a int, PRIMARY KEY (b));
--> ERROR 42703
CREATE TABLE t (a int, UNIQUE (a, a));
--> ERROR 42701
CREATE TABLE t (a int NULL NOT NULL);
--> ERROR 42601
CREATE TABLE t (a int DEFAULT 1 DEFAULT 2);
--> ERROR 42601
CREATE TABLE t (a serial DEFAULT 1);
--> ERROR 42601
CREATE TABLE t (a int DEFAULT 'x');
--> ERROR 22P02
CREATE TABLE t (a int DEFAULT true);
--> ERROR 42804
CREATE TABLE t (a int, b int DEFAULT a);
--> ERROR 0A000
CREATE TABLE t (a int DEFAULT (SELECT 1));
--> ERROR 0A000
CREATE TABLE t (a int CHECK (a));
--> ERROR 42804
CREATE TABLE t (a int CHECK (sum(a) > 0));
--> ERROR 42803
CREATE TABLE t (a int CONSTRAINT c CHECK (a > 0), CONSTRAINT c UNIQUE (a));
--> ERROR 42710
CREATE TABLE t (a int CONSTRAINT t PRIMARY KEY);
--> ERROR 42P07
CREATE TABLE t (a int CONSTRAINT k UNIQUE, b int CONSTRAINT k UNIQUE);
--> ERROR 42P07
CREATE TABLE t (a json PRIMARY KEY);
--> ERROR 42704
CREATE TABLE t (a record);
--> ERROR 42P16
CREATE TABLE t (xmin int);
--> ERROR 42701
CREATE TABLE t (a int COLLATE "C");
--> ERROR 42804
CREATE TABLE t (a text REFERENCES orders);
--> ERROR 42804
CREATE TABLE t (a int REFERENCES orders (a));
--> ERROR 42830
CREATE TABLE t (a int REFERENCES lines);
--> ERROR 42830
CREATE TABLE t (a int REFERENCES nowhere);
--> ERROR 42P01
CREATE TABLE t (a int REFERENCES orders_id_seq);
--> ERROR 42809
CREATE TABLE t (a int CHECK (a > 0) DEFERRABLE);
--> ERROR 42601
CREATE TABLE t (a int) WITH (nonsense = 1);
--> ERROR 22023
CREATE TABLE t (a int) ON COMMIT DROP;
--> ERROR 42P16
CREATE TABLE nowhere.t (a int);
--> ERROR 3F000
CREATE TABLE pg_catalog.t (a int);
--> ERROR 42501
CREATE TABLE elsewhere.public.t (a int);
--> ERROR 0A000
SELECT to_regclass('t'), to_regclass('t_a_seq');
--> to_regclass:other | to_regclass:other
--> NULL | NULL

-- Odd but valid ones.
CREATE TABLE nothing ();
--> CREATE TABLE
INSERT INTO nothing DEFAULT VALUES;
--> INSERT 0 1
SELECT count(*) FROM nothing;
--> count:int8
--> 1
CREATE TABLE "Odd ""name""" ("select" serial PRIMARY KEY, "a b" int CHECK ("a b" > 0), rowid int, parent int REFERENCES "Odd ""name""");
--> CREATE TABLE
INSERT INTO "Odd ""name""" ("a b", rowid, parent) VALUES (1, 2, 1) RETURNING *;
--> select:int4 | a b:int4 | rowid:int4 | parent:int4
--> 1 | 1 | 2 | 1
--> INSERT 0 1
SELECT pg_get_serial_sequence('"Odd ""name"""', 'select');
--> pg_get_serial_sequence:text
--> public."Odd ""name""_select_seq"
CREATE TABLE keyless (rowid int, x int) WITH (fillfactor = 70);
--> CREATE TABLE
INSERT INTO keyless VALUES (1, 1), (1, 1);
--> INSERT 0 2
SELECT * FROM keyless;
--> rowid:int4 | x:int4
--> 1 | 1
--> 1 | 1
SELECT reloptions FROM pg_class WHERE relname = 'keyless';
--> reloptions:_text
--> {fillfactor=70}

-- Generated and identity columns.
CREATE TABLE g (id int GENERATED ALWAYS AS IDENTITY (START 10 INCREMENT 5), double int GENERATED ALWAYS AS (n * 2) STORED, n int);
--> CREATE TABLE
INSERT INTO g (n) VALUES (1), (2) RETURNING *;
--> id:int4 | double:int4 | n:int4
--> 10 | 2 | 1
--> 15 | 4 | 2
--> INSERT 0 2
INSERT INTO g (id) VALUES (1);
--> ERROR 428C9
CREATE TABLE t (a text GENERATED ALWAYS AS IDENTITY);
--> ERROR 22023
CREATE TABLE t (a float GENERATED ALWAYS AS (random()) STORED);
--> ERROR 42P17
CREATE TABLE t (a int, b int GENERATED ALWAYS AS (c) STORED, c int GENERATED ALWAYS AS (a) STORED);
--> ERROR 42P17

-- LIKE and AS.
CREATE TABLE copy1 (LIKE orders INCLUDING ALL, extra int);
--> CREATE TABLE
CREATE TABLE copy2 (first int, LIKE g INCLUDING IDENTITY INCLUDING GENERATED);
--> CREATE TABLE
INSERT INTO copy2 (n) VALUES (4) RETURNING *;
--> first:int4 | id:int4 | double:int4 | n:int4
--> NULL | 10 | 8 | 4
--> INSERT 0 1
SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 'copy1'::regclass;
--> conname:name | pg_get_constraintdef:text
--> copy1_a_b_key | UNIQUE (a, b)
--> copy1_code_key | UNIQUE (code)
--> copy1_pkey | PRIMARY KEY (id)
--> orders_a_check | CHECK ((a > 0))
--> orders_a_check1 | CHECK ((a <> 5))
--> orders_check | CHECK ((a < b))
CREATE TABLE made (x, y) AS SELECT id, code::varchar(5), 'literal' AS z, NULL AS n FROM orders;
--> SELECT 2
SELECT attname, format_type(atttypid, atttypmod), attnotnull FROM pg_attribute WHERE attrelid = 'made'::regclass AND attnum > 0;
--> attname:name | format_type:text | attnotnull:bool
--> n | text | f
--> x | integer | f
--> y | character varying(5) | f
--> z | text | f
SELECT * FROM made;
--> x:int4 | y:varchar | z:text | n:text
--> 1 | x | literal | NULL
--> 2 | y | literal | NULL
CREATE TABLE unfilled AS SELECT * FROM orders WITH NO DATA;
--> CREATE TABLE AS
CREATE TABLE IF NOT EXISTS made AS SELECT 1;
--> CREATE TABLE AS
CREATE TABLE t AS SELECT 1 AS a, 2 AS a;
--> ERROR 42701
CREATE TABLE t AS SELECT 1 / (id - 2) AS a FROM orders;
--> ERROR 22012
SELECT id INTO chosen FROM orders UNION SELECT 7;
--> SELECT 3
SELECT * FROM chosen;
--> id:int4
--> 1
--> 2
--> 7
CREATE TABLE twice AS WITH o AS MATERIALIZED (SELECT id FROM orders) SELECT o.id AS a, p.id AS b, o.id AS c FROM o, o p ORDER BY 1, 2;
--> SELECT 4
SELECT * FROM twice;
--> a:int4 | b:int4 | c:int4
--> 1 | 1 | 1
--> 1 | 2 | 1
--> 2 | 1 | 2
--> 2 | 2 | 2

-- TRUNCATE.
INSERT INTO lines VALUES (1, 1, 1, 2);
--> INSERT 0 1
TRUNCATE orders;
--> ERROR 0A000
BEGIN;
--> BEGIN
TRUNCATE orders RESTART IDENTITY CASCADE;
--> TRUNCATE TABLE
INSERT INTO orders (code) VALUES ('x') RETURNING id;
--> id:int4
--> 1
--> INSERT 0 1
SELECT count(*) FROM lines;
--> count:int8
--> 0
ROLLBACK;
--> ROLLBACK
SELECT id FROM orders WHERE code = 'y';
--> id:int4
--> 2
INSERT INTO orders (code) VALUES ('w') RETURNING id;
--> id:int4
--> 4
--> INSERT 0 1
TRUNCATE lines, orders, orders;
--> TRUNCATE TABLE
SELECT count(*) FROM orders WHERE code = 'y';
--> count:int8
--> 0
TRUNCATE orders_id_seq;
--> ERROR 42809

-- Estimates.
INSERT INTO keyless SELECT i, i % 3 FROM generate_series(1, 98) i;
--> INSERT 0 98
SELECT reltuples FROM pg_class WHERE relname = 'keyless';
--> reltuples:float4
--> -1
ANALYZE keyless;
--> ANALYZE
SELECT reltuples FROM pg_class WHERE relname = 'keyless';
--> reltuples:float4
--> 100
VACUUM (ANALYZE) keyless (x);
--> VACUUM
ANALYZE keyless (nothing);
--> ERROR 42703
BEGIN;
--> BEGIN
VACUUM;
--> ERROR 25001
ROLLBACK;
--> ROLLBACK
