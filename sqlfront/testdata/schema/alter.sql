CREATE TABLE t (a int, b text);
--> CREATE TABLE
INSERT INTO t VALUES (2, '20'), (1, '10'), (3, NULL);
--> INSERT 0 3
CREATE INDEX t_b ON t (b);
--> CREATE INDEX

-- Adding columns.
ALTER TABLE t ADD c int NOT NULL DEFAULT 7, ADD d text, ADD e numeric(5, 2) DEFAULT 1.5 CHECK (e > c - 7);
--> ALTER TABLE
ALTER TABLE t ALTER c SET DEFAULT 8;
--> ALTER TABLE
INSERT INTO t (a) VALUES (4);
--> INSERT 0 1
UPDATE t SET c = c + 1 WHERE a = 1;
--> UPDATE 1
SELECT * FROM t;
--> a:int4 | b:text | c:int4 | d:text | e:numeric
--> 1 | 10 | 8 | NULL | 1.50
--> 2 | 20 | 7 | NULL | 1.50
--> 3 | NULL | 7 | NULL | 1.50
--> 4 | NULL | 8 | NULL | 1.50
ALTER TABLE t ADD f int NOT NULL;
--> ERROR 23502
ALTER TABLE t ADD f int DEFAULT 1 UNIQUE;
--> ERROR 23505 t_f_key
ALTER TABLE t ADD f int DEFAULT 0 CHECK (f > 0);
--> ERROR 23514 t_f_check
ALTER TABLE t ADD c int;
--> ERROR 42701
ALTER TABLE t ADD IF NOT EXISTS c int;
--> ALTER TABLE
ALTER TABLE t ADD f serial, ADD g int GENERATED ALWAYS AS (a * 10) STORED, ADD h uuid DEFAULT gen_random_uuid() UNIQUE;
--> ALTER TABLE
SELECT count(DISTINCT f), max(f), sum(g), count(DISTINCT h), sum(c) FROM t;
--> count:int8 | max:int4 | sum:int8 | count:int8 | sum:int8
--> 4 | 4 | 100 | 4 | 30
ALTER TABLE t DROP f, DROP g, DROP h, DROP IF EXISTS i, DROP d;
--> ALTER TABLE
SELECT attname, attnum, attisdropped FROM pg_attribute WHERE attrelid = 't'::regclass AND attnum > 0;
--> attname:name | attnum:int2 | attisdropped:bool
--> ........pg.dropped.4........ | 4 | t
--> ........pg.dropped.6........ | 6 | t
--> ........pg.dropped.7........ | 7 | t
--> ........pg.dropped.8........ | 8 | t
--> a | 1 | f
--> b | 2 | f
--> c | 3 | f
--> e | 5 | f
SELECT to_regclass('t_f_seq'), to_regclass('t_h_key');
--> to_regclass:other | to_regclass:other
--> NULL | NULL
ALTER TABLE t ADD d int;
--> ALTER TABLE
SELECT * FROM t;
--> a:int4 | b:text | c:int4 | e:numeric | d:int4
--> 1 | 10 | 8 | 1.50 | NULL
--> 2 | 20 | 7 | 1.50 | NULL
--> 3 | NULL | 7 | 1.50 | NULL
--> 4 | NULL | 8 | 1.50 | NULL
BEGIN;
--> BEGIN
ALTER TABLE t ADD z int DEFAULT 3;
--> ALTER TABLE
UPDATE t SET z = z + a RETURNING z;
--> z:int4
--> 4
--> 5
--> 6
--> 7
--> UPDATE 4
SAVEPOINT s;
--> SAVEPOINT
ALTER TABLE t DROP z;
--> ALTER TABLE
SELECT z FROM t;
--> ERROR 42703
ROLLBACK TO s;
--> ROLLBACK
SELECT sum(z) FROM t;
--> sum:int8
--> 22
ROLLBACK;
--> ROLLBACK
SELECT z FROM t;
--> ERROR 42703

-- Keys added and dropped later.
ALTER TABLE t ADD PRIMARY KEY (b);
--> ERROR 23502
ALTER TABLE t ADD PRIMARY KEY (e);
--> ERROR 23505 t_pkey
ALTER TABLE t ADD PRIMARY KEY (a);
--> ALTER TABLE
ALTER TABLE t ADD PRIMARY KEY (a);
--> ERROR 42P16
INSERT INTO t (a) VALUES (1);
--> ERROR 23505 t_pkey
SELECT a FROM t WHERE b = '20';
--> a:int4
--> 2
ALTER TABLE t ALTER a DROP NOT NULL;
--> ERROR 42P16
CREATE TABLE child (a bigint);
--> CREATE TABLE
INSERT INTO child VALUES (1), (9), (NULL);
--> INSERT 0 3
ALTER TABLE child ADD FOREIGN KEY (a) REFERENCES t;
--> ERROR 23503 child_a_fkey
ALTER TABLE child ADD FOREIGN KEY (a) REFERENCES t NOT VALID;
--> ALTER TABLE
ALTER TABLE child VALIDATE CONSTRAINT child_a_fkey;
--> ERROR 23503 child_a_fkey
DELETE FROM child WHERE a = 9;
--> DELETE 1
ALTER TABLE child VALIDATE CONSTRAINT child_a_fkey, ALTER CONSTRAINT child_a_fkey DEFERRABLE INITIALLY DEFERRED;
--> ALTER TABLE
SELECT pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid = 'child'::regclass;
--> pg_get_constraintdef:text
--> FOREIGN KEY (a) REFERENCES t(a) DEFERRABLE INITIALLY DEFERRED
ALTER TABLE t DROP CONSTRAINT t_pkey;
--> ERROR 2BP01
DROP INDEX t_pkey;
--> ERROR 2BP01
ALTER TABLE t DROP CONSTRAINT t_pkey CASCADE;
--> ALTER TABLE
INSERT INTO t (a) VALUES (1);
--> INSERT 0 1
INSERT INTO child VALUES (9);
--> INSERT 0 1
SELECT a FROM t WHERE b = '20';
--> a:int4
--> 2
DELETE FROM t WHERE a = 1 AND b IS NULL;
--> DELETE 1
CREATE UNIQUE INDEX t_a ON t (a);
--> CREATE INDEX
ALTER TABLE t ADD CONSTRAINT t_key PRIMARY KEY USING INDEX t_a;
--> ALTER TABLE
ALTER TABLE t DROP CONSTRAINT t_key, ADD CONSTRAINT t_key PRIMARY KEY (a, c);
--> ALTER TABLE
SELECT indexdef FROM pg_indexes WHERE tablename = 't';
--> indexdef:text
--> CREATE INDEX t_b ON public.t USING btree (b)
--> CREATE UNIQUE INDEX t_key ON public.t USING btree (a, c)
ALTER TABLE t DROP c;
--> ALTER TABLE
SELECT * FROM t;
--> a:int4 | b:text | e:numeric | d:int4
--> 1 | 10 | 1.50 | NULL
--> 2 | 20 | 1.50 | NULL
--> 3 | NULL | 1.50 | NULL
--> 4 | NULL | 1.50 | NULL
SELECT conname FROM pg_constraint WHERE conrelid = 't'::regclass;
--> conname:name
ALTER TABLE t ADD PRIMARY KEY (a) DEFERRABLE;
--> ALTER TABLE
UPDATE t SET a = a + 1;
--> UPDATE 4
UPDATE t SET a = 1;
--> ERROR 23505 t_pkey
ALTER TABLE t DROP CONSTRAINT nothing;
--> ERROR 42704
ALTER TABLE t DROP CONSTRAINT IF EXISTS nothing;
--> ALTER TABLE

-- Checks and NOT NULL.
ALTER TABLE t ALTER b SET NOT NULL;
--> ERROR 23502
ALTER TABLE t ADD CHECK (a > 2);
--> ERROR 23514 t_a_check
ALTER TABLE t ADD CHECK (a > 2) NOT VALID;
--> ALTER TABLE
INSERT INTO t (a) VALUES (0);
--> ERROR 23514 t_a_check
ALTER TABLE t VALIDATE CONSTRAINT t_a_check;
--> ERROR 23514 t_a_check

-- Types.
ALTER TABLE t ALTER b TYPE int;
--> ERROR 42804
ALTER TABLE t ALTER b SET DEFAULT 'x';
--> ALTER TABLE
ALTER TABLE t ALTER b TYPE int USING b::int;
--> ERROR 42804
ALTER TABLE t ALTER b DROP DEFAULT, ALTER b TYPE int USING b::int + a, ALTER b SET DEFAULT 0;
--> ALTER TABLE
SELECT a FROM t WHERE b = 23;
--> a:int4
--> 3
ALTER TABLE t ALTER b TYPE varchar(1);
--> ERROR 22001
ALTER TABLE t ALTER b TYPE varchar(2), ALTER e TYPE numeric(4, 0), ALTER a TYPE bigint;
--> ALTER TABLE
ALTER TABLE t ALTER b TYPE varchar(1) USING b::varchar(1);
--> ALTER TABLE
SELECT * FROM t;
--> a:int8 | b:varchar | e:numeric | d:int4
--> 2 | 1 | 2 | NULL
--> 3 | 2 | 2 | NULL
--> 4 | NULL | 2 | NULL
--> 5 | NULL | 2 | NULL
SELECT column_name, data_type, column_default FROM information_schema.columns WHERE table_name = 't';
--> column_name:name | data_type:varchar | column_default:varchar
--> a | bigint | NULL
--> b | character varying | 0
--> d | integer | NULL
--> e | numeric | 1.5
ALTER TABLE t ALTER b DROP DEFAULT, ALTER b TYPE json USING b::json;
--> ERROR 42704
ALTER TABLE t ALTER a TYPE int USING 1;
--> ERROR 23505 t_pkey
CREATE TABLE p (id int PRIMARY KEY);
--> CREATE TABLE
CREATE TABLE c (id int REFERENCES p);
--> CREATE TABLE
INSERT INTO p VALUES (1); INSERT INTO c VALUES (1);
--> INSERT 0 1
--> INSERT 0 1
ALTER TABLE p ALTER id TYPE text;
--> ERROR 42804
ALTER TABLE p ALTER id TYPE int USING id + 1;
--> ERROR 23503 c_id_fkey
ALTER TABLE p ALTER id TYPE numeric;
--> ALTER TABLE
INSERT INTO c VALUES (1);
--> INSERT 0 1
INSERT INTO c VALUES (2);
--> ERROR 23503 c_id_fkey
DELETE FROM p;
--> ERROR 23503 c_id_fkey

-- Identity.
CREATE TABLE i (id int, n int);
--> CREATE TABLE
ALTER TABLE i ALTER id ADD GENERATED ALWAYS AS IDENTITY;
--> ERROR 55000
ALTER TABLE i ALTER id SET NOT NULL, ALTER id ADD GENERATED ALWAYS AS IDENTITY (SEQUENCE NAME public.ids START 5);
--> ALTER TABLE
ALTER TABLE i ALTER id SET DEFAULT 1;
--> ERROR 42601
ALTER TABLE i ALTER id SET GENERATED BY DEFAULT SET INCREMENT BY 2 RESTART WITH 100;
--> ALTER TABLE
INSERT INTO i (n) VALUES (1), (2) RETURNING id;
--> id:int4
--> 100
--> 102
--> INSERT 0 2
ALTER TABLE i ALTER id TYPE bigint;
--> ALTER TABLE
SELECT data_type, max_value FROM pg_sequences WHERE sequencename = 'ids';
--> data_type:other | max_value:int8
--> bigint | 9223372036854775807
DROP SEQUENCE ids;
--> ERROR 2BP01
ALTER TABLE i ALTER id DROP IDENTITY;
--> ALTER TABLE
ALTER TABLE i ALTER id DROP IDENTITY;
--> ERROR 55000
ALTER TABLE i ALTER id DROP IDENTITY IF EXISTS;
--> ALTER TABLE
SELECT to_regclass('ids');
--> to_regclass:other
--> NULL

-- The wrong object, or none.
ALTER TABLE nothing ADD a int;
--> ERROR 42P01
ALTER TABLE IF EXISTS nothing ADD a int;
--> ALTER TABLE
ALTER TABLE t ALTER nothing SET NOT NULL;
--> ERROR 42703
ALTER VIEW t RENAME TO u;
--> ERROR 42809
ALTER TABLE t OWNER TO nobody;
--> ERROR 42704
ALTER TABLE t OWNER TO postgres, SET (fillfactor = 50), SET UNLOGGED;
--> ALTER TABLE
REINDEX TABLE t;
--> REINDEX
SELECT a FROM t WHERE b = '2';
--> a:int8
--> 3
