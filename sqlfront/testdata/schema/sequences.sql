CREATE SEQUENCE s;
--> CREATE SEQUENCE
SELECT currval('s');
--> ERROR 55000
SELECT * FROM s;
--> last_value:int8 | log_cnt:int8 | is_called:bool
--> 1 | 0 | f
SELECT nextval('s'), nextval('s'), currval('s'), lastval();
--> nextval:int8 | nextval:int8 | currval:int8 | lastval:int8
--> 1 | 2 | 2 | 2
BEGIN;
--> BEGIN
SELECT nextval('s');
--> nextval:int8
--> 3
ROLLBACK;
--> ROLLBACK
SELECT min(n), max(n), count(DISTINCT n) FROM (SELECT nextval('s') AS n FROM generate_series(1, 1000)) x;
--> min:int8 | max:int8 | count:int8
--> 4 | 1003 | 1000
SELECT last_value, is_called FROM s;
--> last_value:int8 | is_called:bool
--> 1003 | t
ALTER SEQUENCE s INCREMENT 10;
--> ALTER SEQUENCE
SELECT nextval('s');
--> nextval:int8
--> 1013
SELECT setval('s', 50), nextval('s');
--> setval:int8 | nextval:int8
--> 50 | 60
SELECT setval('s', 50, false), nextval('s');
--> setval:int8 | nextval:int8
--> 50 | 50
SELECT setval('s', 0);
--> ERROR 22003
BEGIN;
--> BEGIN
ALTER SEQUENCE s RESTART WITH 7;
--> ALTER SEQUENCE
SELECT nextval('s');
--> nextval:int8
--> 7
ROLLBACK;
--> ROLLBACK
SELECT nextval('s');
--> nextval:int8
--> 60
ALTER SEQUENCE s MAXVALUE 10;
--> ERROR 22023
ALTER SEQUENCE s RESTART;
--> ALTER SEQUENCE
SELECT nextval('s');
--> nextval:int8
--> 1

CREATE SEQUENCE down INCREMENT -2 MINVALUE -4;
--> CREATE SEQUENCE
SELECT nextval('down'), nextval('down');
--> nextval:int8 | nextval:int8
--> -1 | -3
SELECT nextval('down');
--> ERROR 2200H
CREATE SEQUENCE wheel AS smallint MINVALUE 1 MAXVALUE 3 START 2 CYCLE;
--> CREATE SEQUENCE
SELECT string_agg(nextval('wheel')::text, '') FROM generate_series(1, 40);
--> string_agg:text
--> 2312312312312312312312312312312312312312
CREATE SEQUENCE edge START 9223372036854775806;
--> CREATE SEQUENCE
SELECT nextval('edge'), nextval('edge');
--> nextval:int8 | nextval:int8
--> 9223372036854775806 | 9223372036854775807
SELECT nextval('edge');
--> ERROR 2200H
CREATE SEQUENCE wide MINVALUE -9223372036854775808 INCREMENT 9223372036854775807;
--> CREATE SEQUENCE
SELECT nextval('wide'), nextval('wide'), nextval('wide');
--> nextval:int8 | nextval:int8 | nextval:int8
--> -9223372036854775808 | -1 | 9223372036854775806
SELECT nextval('wide');
--> ERROR 2200H
ALTER SEQUENCE s AS integer;
--> ALTER SEQUENCE
SELECT * FROM pg_sequences;
--> schemaname:name | sequencename:name | sequenceowner:name | data_type:other | start_value:int8 | min_value:int8 | max_value:int8 | increment_by:int8 | cycle:bool | cache_size:int8 | last_value:int8
--> public | down | postgres | bigint | -1 | -4 | -1 | -2 | f | 1 | -3
--> public | edge | postgres | bigint | 9223372036854775806 | 1 | 9223372036854775807 | 1 | f | 1 | 9223372036854775807
--> public | s | postgres | integer | 1 | 1 | 2147483647 | 10 | f | 1 | 1
--> public | wheel | postgres | smallint | 2 | 1 | 3 | 1 | t | 1 | 2
--> public | wide | postgres | bigint | -9223372036854775808 | -9223372036854775808 | 9223372036854775807 | 9223372036854775807 | f | 1 | 9223372036854775806
SELECT sequence_name, data_type, numeric_precision, maximum_value, cycle_option FROM information_schema.sequences;
--> sequence_name:name | data_type:varchar | numeric_precision:int4 | maximum_value:varchar | cycle_option:varchar
--> down | bigint | 64 | -1 | NO
--> edge | bigint | 64 | 9223372036854775807 | NO
--> s | integer | 32 | 2147483647 | NO
--> wheel | smallint | 16 | 3 | YES
--> wide | bigint | 64 | 9223372036854775807 | NO

CREATE SEQUENCE bad INCREMENT 0;
--> ERROR 22023
CREATE SEQUENCE bad MINVALUE 5 MAXVALUE 5;
--> ERROR 22023
CREATE SEQUENCE bad START 0;
--> ERROR 22023
CREATE SEQUENCE bad AS text;
--> ERROR 22023
CREATE SEQUENCE bad AS smallint MAXVALUE 100000;
--> ERROR 22023
CREATE SEQUENCE bad CACHE 0;
--> ERROR 22023
CREATE SEQUENCE bad START 1 START 2;
--> ERROR 42601
CREATE SEQUENCE bad START 99999999999999999999;
--> ERROR 22003

CREATE TABLE t (id int);
--> CREATE TABLE
SELECT nextval('t');
--> ERROR 42809
ALTER SEQUENCE s OWNED BY t.id;
--> ALTER SEQUENCE
CREATE SEQUENCE second OWNED BY t.id;
--> CREATE SEQUENCE
ALTER SEQUENCE second OWNED BY NONE;
--> ALTER SEQUENCE
ALTER SEQUENCE second OWNED BY t.nothing;
--> ERROR 42703
SELECT pg_get_serial_sequence('t', 'id');
--> pg_get_serial_sequence:text
--> public.s
DROP TABLE t;
--> DROP TABLE
SELECT to_regclass('s'), to_regclass('second');
--> to_regclass:other | to_regclass:other
--> NULL | second
