-- A table is filled and then changed in the transaction that creates it.
BEGIN;
--> BEGIN
CREATE TABLE a (id serial, n int);
--> CREATE TABLE
INSERT INTO a (n) SELECT generate_series(1, 20);
--> INSERT 0 20
CREATE INDEX ON a (n);
--> CREATE INDEX
ALTER TABLE a ADD PRIMARY KEY (id);
--> ALTER TABLE
SAVEPOINT s;
--> SAVEPOINT
TRUNCATE a;
--> TRUNCATE TABLE
ALTER TABLE a RENAME TO b;
--> ALTER TABLE
CREATE TABLE a (other text);
--> CREATE TABLE
SELECT * FROM a;
--> other:text
ROLLBACK TO s;
--> ROLLBACK
SELECT id FROM a WHERE n = 20;
--> id:int4
--> 20
ALTER TABLE a ALTER n TYPE text;
--> ALTER TABLE
COMMIT;
--> COMMIT
SELECT id FROM a WHERE n = '20';
--> id:int4
--> 20

-- A constant is evaluated once, and serves indexes and increments.
ALTER TABLE a ADD hits int DEFAULT 5, ADD at timestamptz DEFAULT now(), ADD tags text[] DEFAULT '{x}', ADD doc jsonb DEFAULT '{"a": 1}', ADD pad char(3) DEFAULT 'p';
--> ALTER TABLE
CREATE INDEX ON a (hits);
--> CREATE INDEX
UPDATE a SET tags = tags || 'y'::text, doc = doc || '{"b": 2}' WHERE id = 1 RETURNING tags, doc;
--> tags:_text | doc:jsonb
--> {x,y} | {"a": 1, "b": 2}
--> UPDATE 1
ALTER TABLE a ALTER hits TYPE bigint, ALTER pad TYPE text;
--> ALTER TABLE
SELECT count(*), count(DISTINCT at), min(pad || '|') FROM a WHERE hits = 5;
--> count:int8 | count:int8 | min:text
--> 20 | 1 | p|

-- Defaults keep their meaning when printed and read again.
CREATE TABLE d (a int DEFAULT -1, b text DEFAULT E'it''s \\ "x"', c numeric DEFAULT 1e3, e bool DEFAULT 1 < 2, f timestamp DEFAULT '2020-01-02 03:04', g bytea DEFAULT '\x00ff',
  h interval DEFAULT '-1 day +2 hours', i text DEFAULT NULL::text, j bigint DEFAULT -9223372036854775808, k float8 DEFAULT 'NaN', l text DEFAULT current_user, m int[] DEFAULT ARRAY[1, 2], n regclass DEFAULT 'a');
--> CREATE TABLE
INSERT INTO d DEFAULT VALUES RETURNING *;
--> a:int4 | b:text | c:numeric | e:bool | f:timestamp | g:bytea | h:interval | i:text | j:int8 | k:float8 | l:text | m:_int4 | n:other
--> -1 | it's \ "x" | 1000 | t | 2020-01-02 03:04:00 | \x00ff | -1 days +02:00:00 | NULL | -9223372036854775808 | NaN | postgres | {1,2} | a
--> INSERT 0 1
SELECT column_name, column_default FROM information_schema.columns WHERE table_name = 'd';
--> column_name:name | column_default:varchar
--> a | '-1'::integer
--> b | 'it''s \ "x"'::text
--> c | '1000'::numeric
--> e | (1 < 2)
--> f | '2020-01-02 03:04:00'::timestamp without time zone
--> g | '\x00ff'::bytea
--> h | '-1 days +02:00:00'::interval
--> i | NULL
--> j | '-9223372036854775808'::bigint
--> k | 'NaN'::double precision
--> l | CURRENT_USER
--> m | ARRAY[1, 2]
--> n | 'a'::regclass
SET TIME ZONE 'Asia/Tokyo'; SET intervalstyle = sql_standard;
--> SET
--> SET
CREATE TABLE z (a timestamptz DEFAULT '2020-01-01 09:00', b interval DEFAULT '-1 day -2 hours');
--> CREATE TABLE
RESET ALL;
--> RESET
INSERT INTO z DEFAULT VALUES RETURNING *;
--> a:timestamptz | b:interval
--> 2020-01-01 00:00:00+00 | -1 days -02:00:00
--> INSERT 0 1

-- Names that only differ late, or that are taken.
CREATE TABLE c_pkey ();
--> CREATE TABLE
CREATE TABLE c_id_seq ();
--> CREATE TABLE
CREATE TABLE c (id serial PRIMARY KEY, x int CHECK (x > 0));
--> CREATE TABLE
ALTER TABLE c RENAME TO old_c;
--> ALTER TABLE
CREATE TABLE c (id serial PRIMARY KEY, x int CHECK (x > 0));
--> CREATE TABLE
SELECT conname FROM pg_constraint WHERE conrelid IN ('c'::regclass, 'old_c'::regclass);
--> conname:name
--> c_pkey1
--> c_pkey2
--> c_x_check
--> c_x_check1
SELECT pg_get_serial_sequence('c', 'id');
--> pg_get_serial_sequence:text
--> public.c_id_seq2
CREATE TABLE "ééééééééééééééééééééééééééééééé" ("ü" serial PRIMARY KEY);
--> CREATE TABLE
SELECT relname FROM pg_class WHERE relname LIKE 'é%';
--> relname:name
--> éééééééééééééééééééééééééééé_ü_seq
--> ééééééééééééééééééééééééééééé_pkey
--> ééééééééééééééééééééééééééééééé
CREATE TABLE pg_class (a int);
--> CREATE TABLE
CREATE TYPE text AS ENUM ('x');
--> CREATE TYPE
CREATE TABLE shadowed (a text, b public.text);
--> CREATE TABLE
SELECT format_type(atttypid, NULL) FROM pg_attribute WHERE attrelid = 'shadowed'::regclass AND attnum > 0;
--> format_type:text
--> public.text
--> text
SELECT count(*) FROM public.pg_class;
--> count:int8
--> 0

-- Everything about a column goes with it.
CREATE TABLE self (id int PRIMARY KEY, parent int REFERENCES self, code text UNIQUE, other text REFERENCES self (code));
--> CREATE TABLE
INSERT INTO self VALUES (1, 1, 'a', 'a');
--> INSERT 0 1
ALTER TABLE self ALTER id TYPE bigint USING id + 0, ALTER parent TYPE bigint;
--> ALTER TABLE
ALTER TABLE self DROP code;
--> ERROR 2BP01
ALTER TABLE self DROP other, DROP code;
--> ALTER TABLE
ALTER TABLE self DROP id CASCADE, DROP parent;
--> ALTER TABLE
SELECT count(*) FROM self;
--> count:int8
--> 1
ALTER TABLE self ADD id serial PRIMARY KEY, ADD up int DEFAULT 1 REFERENCES self;
--> ALTER TABLE
SELECT * FROM self;
--> id:int4 | up:int4
--> 1 | 1
ALTER TABLE self ALTER id TYPE bigint USING id * 2, ALTER up TYPE bigint USING up * 2;
--> ALTER TABLE
SELECT * FROM self;
--> id:int8 | up:int8
--> 2 | 2
CREATE TABLE swap (a int, b int);
--> CREATE TABLE
INSERT INTO swap VALUES (1, 2);
--> INSERT 0 1
ALTER TABLE swap ALTER a TYPE text USING b::text, ALTER b TYPE text USING (a + 0)::text;
--> ALTER TABLE
SELECT * FROM swap;
--> a:text | b:text
--> 2 | 1
ALTER TABLE swap ADD c int, ALTER c SET DEFAULT 4;
--> ALTER TABLE
CREATE TABLE g (a int, b numeric GENERATED ALWAYS AS (a / 2.0) STORED);
--> CREATE TABLE
INSERT INTO g VALUES (3);
--> INSERT 0 1
ALTER TABLE g ALTER b TYPE int;
--> ALTER TABLE
ALTER TABLE g ALTER b DROP EXPRESSION;
--> ALTER TABLE
UPDATE g SET a = 10 RETURNING *;
--> a:int4 | b:int4
--> 10 | 2
--> UPDATE 1

-- A wider integer changes the values of some expressions.
CREATE TABLE widened (a int, b int CONSTRAINT short CHECK (length(to_hex(b)) <= 8));
--> CREATE TABLE
INSERT INTO widened VALUES (-1, -1);
--> INSERT 0 1
CREATE INDEX ON widened (to_hex(a));
--> CREATE INDEX
ALTER TABLE widened ALTER a TYPE bigint;
--> ALTER TABLE
SELECT a FROM widened WHERE to_hex(a) = 'ffffffffffffffff';
--> a:int8
--> -1
ALTER TABLE widened ALTER b TYPE bigint;
--> ERROR 23514 short
CREATE INDEX ON widened ((elsewhere.a));
--> ERROR 42P01

CREATE SCHEMA ordered CREATE INDEX ON base (a array_ops) CREATE VIEW above AS SELECT * FROM base CREATE TABLE base (a int[]);
--> CREATE SCHEMA
REINDEX SCHEMA ordered;
--> REINDEX
CREATE UNIQUE INDEX plain ON widened ((a::bigint));
--> CREATE INDEX
SELECT pg_get_indexdef('plain'::regclass);
--> pg_get_indexdef:text
--> CREATE UNIQUE INDEX plain ON public.widened USING btree (a)
