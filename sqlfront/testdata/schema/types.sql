CREATE TYPE size AS ENUM ('small', 'large');
--> CREATE TYPE
CREATE TYPE size AS ENUM ();
--> ERROR 42710
CREATE TABLE size ();
--> ERROR 42710
CREATE DOMAIN shirt AS size NOT NULL DEFAULT 'small';
--> CREATE DOMAIN
CREATE TABLE t (s size PRIMARY KEY, all_sizes size[], d shirt);
--> CREATE TABLE
INSERT INTO t VALUES ('large', '{small,large}'), ('small', NULL);
--> INSERT 0 2
ALTER TYPE size ADD VALUE 'medium' AFTER 'small';
--> ALTER TYPE
ALTER TYPE size ADD VALUE 'tiny' BEFORE 'small';
--> ALTER TYPE
ALTER TYPE size ADD VALUE 'tiny';
--> ERROR 42710
ALTER TYPE size ADD VALUE IF NOT EXISTS 'tiny';
--> ALTER TYPE
ALTER TYPE size ADD VALUE 'huge' AFTER 'nothing';
--> ERROR 22023
INSERT INTO t VALUES ('medium', '{tiny}', 'medium'), ('tiny', NULL, 'tiny');
--> INSERT 0 2
SELECT * FROM t ORDER BY s;
--> s:other | all_sizes:other | d:other
--> tiny | NULL | tiny
--> small | NULL | small
--> medium | {tiny} | medium
--> large | {small,large} | small
SELECT enumlabel, enumsortorder FROM pg_enum WHERE enumtypid = 'size'::regtype;
--> enumlabel:name | enumsortorder:float4
--> large | 2
--> medium | 1.5
--> small | 1
--> tiny | 0
ALTER TABLE t ADD e size DEFAULT 'medium', ADD f shirt;
--> ALTER TABLE
ALTER TYPE size RENAME VALUE 'medium' TO 'middling';
--> ALTER TYPE
SELECT s, e, f FROM t ORDER BY s;
--> s:other | e:other | f:other
--> tiny | middling | small
--> small | middling | small
--> middling | middling | small
--> large | middling | small
SELECT typname, typtype, typcategory, typnotnull, typdefault, format_type(typbasetype, typtypmod), typinput FROM pg_type WHERE typname IN ('size', '_size', 'shirt', '_shirt', 't', '_t');
--> typname:name | typtype:char | typcategory:char | typnotnull:bool | typdefault:text | format_type:text | typinput:other
--> _shirt | b | A | f | NULL | - | array_in
--> _size | b | A | f | NULL | - | array_in
--> _t | b | A | f | NULL | - | array_in
--> shirt | d | E | t | 'small'::size | size | domain_in
--> size | e | E | f | NULL | - | enum_in
--> t | c | C | f | NULL | - | record_in

CREATE DOMAIN code AS varchar(3) CHECK (VALUE <> '') CHECK (VALUE = upper(VALUE));
--> CREATE DOMAIN
CREATE DOMAIN required AS int NOT NULL;
--> CREATE DOMAIN
CREATE TABLE u (c code);
--> CREATE TABLE
INSERT INTO u VALUES ('abc');
--> ERROR 23514 code_check1
INSERT INTO u VALUES ('ABCD');
--> ERROR 22001
INSERT INTO u VALUES ('AB'), (NULL);
--> INSERT 0 2
ALTER TABLE u ADD r required;
--> ERROR 23502
ALTER DOMAIN code SET NOT NULL;
--> ERROR 23502
ALTER DOMAIN code ADD CHECK (length(VALUE) = 3);
--> ERROR 23514
ALTER DOMAIN code ADD CONSTRAINT full_length CHECK (length(VALUE) = 3) NOT VALID;
--> ALTER DOMAIN
INSERT INTO u VALUES ('CD');
--> ERROR 23514 full_length
ALTER DOMAIN code VALIDATE CONSTRAINT full_length;
--> ERROR 23514
ALTER DOMAIN code DROP CONSTRAINT full_length;
--> ALTER DOMAIN
ALTER DOMAIN code RENAME CONSTRAINT code_check TO filled;
--> ALTER DOMAIN
ALTER DOMAIN code SET DEFAULT 'ZZ';
--> ALTER DOMAIN
INSERT INTO u DEFAULT VALUES RETURNING *;
--> c:varchar
--> ZZ
--> INSERT 0 1
SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint WHERE contypid = 'code'::regtype;
--> conname:name | pg_get_constraintdef:text
--> code_check1 | CHECK (((VALUE)::text = upper((VALUE)::text)))
--> filled | CHECK (((VALUE)::text <> ''::text))
SELECT data_type, character_maximum_length, domain_name, udt_name FROM information_schema.columns WHERE table_name = 'u';
--> data_type:varchar | character_maximum_length:int4 | domain_name:name | udt_name:name
--> character varying | 3 | code | varchar
ALTER TABLE u ALTER c TYPE text;
--> ALTER TABLE
ALTER TABLE u ALTER c TYPE code;
--> ALTER TABLE
DROP DOMAIN size;
--> ERROR 42809

CREATE TYPE pair AS (x int, y text);
--> CREATE TYPE
CREATE TABLE v (p pair, ps pair[], whole u);
--> CREATE TABLE
INSERT INTO v VALUES ((1, 'a'), ARRAY[(2, 'b')::pair], ROW('AB'));
--> INSERT 0 1
ALTER TYPE pair RENAME ATTRIBUTE y TO z;
--> ALTER TYPE
SELECT p, (p).z, ps, (whole).c FROM v;
--> p:other | z:text | ps:other | c:varchar
--> (1,a) | a | {"(2,b)"} | AB
SELECT * FROM pair;
--> ERROR 42809
DROP TABLE u;
--> ERROR 2BP01
DROP TYPE pair;
--> ERROR 2BP01
DROP TYPE pair CASCADE;
--> DROP TYPE
SELECT * FROM v;
--> whole:other
--> (AB)
