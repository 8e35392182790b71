SET application_name = 'billing';
--> SET
SHOW application_name;
--> application_name:text
--> billing
SET TIME ZONE 'Asia/Tokyo';
--> SET
SHOW timezone;
--> TimeZone:text
--> Asia/Tokyo
SELECT '2020-01-01 00:00+00'::timestamptz, '2020-01-01'::timestamptz;
--> timestamptz:timestamptz | timestamptz:timestamptz
--> 2020-01-01 09:00:00+09 | 2020-01-01 00:00:00+09
SET TIME ZONE -3;
--> SET
SELECT '2020-01-01 00:00+00'::timestamptz, '2020-01-01'::timestamptz;
--> timestamptz:timestamptz | timestamptz:timestamptz
--> 2019-12-31 21:00:00-03 | 2020-01-01 00:00:00-03
SET TIME ZONE INTERVAL '+05:30' HOUR TO MINUTE;
--> SET
SELECT '2020-01-01 00:00+00'::timestamptz, '2020-01-01'::timestamptz;
--> timestamptz:timestamptz | timestamptz:timestamptz
--> 2020-01-01 05:30:00+05:30 | 2020-01-01 00:00:00+05:30
SET TIME ZONE DEFAULT;
--> SET
SET LOCAL timezone = 'Europe/Paris'; SELECT '2020-01-01 00:00+00'::timestamptz;
--> SET
--> timestamptz:timestamptz
--> 2020-01-01 01:00:00+01
SHOW TIME ZONE;
--> TimeZone:text
--> UTC
SET timezone = 'Mars/Olympus';
--> ERROR 22023

SET statement_timeout = 90000;
--> SET
SHOW statement_timeout;
--> statement_timeout:text
--> 90s
SET statement_timeout = '120s';
--> SET
SHOW statement_timeout;
--> statement_timeout:text
--> 2min
SET lock_timeout = '1.5 s';
--> SET
SHOW lock_timeout;
--> lock_timeout:text
--> 1500ms
SET lock_timeout = -1;
--> ERROR 22023
SET lock_timeout = 'soon';
--> ERROR 22023
SET intervalstyle = iso_8601;
--> SET
SET bytea_output = 'escape';
--> SET
SELECT interval '1 day 2 hours', '\x41ff'::bytea;
--> interval:interval | bytea:bytea
--> P1DT2H | A\377
RESET ALL;
--> RESET
SELECT interval '1 day 2 hours', current_setting('lock_timeout');
--> interval:interval | current_setting:text
--> 1 day 02:00:00 | 0

SET nonsense = 1;
--> ERROR 42704
SHOW nonsense;
--> ERROR 42704
SET server_version = '9';
--> ERROR 55P02
SET application_name = a, b;
--> ERROR 22023
SET row_security = maybe;
--> ERROR 22023
SET ROLE nobody;
--> ERROR 22023
SET ROLE postgres;
--> SET
RESET ROLE;
--> RESET
SET SESSION AUTHORIZATION DEFAULT;
--> SET
SET NAMES 'UTF8';
--> SET
SHOW client_encoding;
--> client_encoding:text
--> UTF8

-- The search path chooses among tables, and so among plans of one text.
CREATE SCHEMA "Other";
--> CREATE SCHEMA
CREATE TABLE t AS SELECT 'public' AS home;
--> SELECT 1
CREATE TABLE "Other".t AS SELECT 'other' AS home;
--> SELECT 1
SELECT home FROM t;
--> home:text
--> public
SET search_path = "Other", public;
--> SET
SHOW search_path;
--> search_path:text
--> "Other", public
SELECT home FROM t;
--> home:text
--> other
SELECT set_config('search_path', '', false);
--> set_config:text
--> ""
SELECT home FROM t;
--> ERROR 42P01
SELECT set_config('search_path', 'a,,b', false);
--> ERROR 22023
RESET search_path;
--> RESET
SELECT home FROM t;
--> home:text
--> public

-- SET belongs to its transaction.
SELECT current_setting('app.tenant', true);
--> current_setting:text
--> NULL
BEGIN;
--> BEGIN
SET app.tenant = 'kept';
--> SET
SAVEPOINT s;
--> SAVEPOINT
SET app.tenant = 'undone';
--> SET
ROLLBACK TO s;
--> ROLLBACK
SET LOCAL app.tenant = 'local';
--> SET
SELECT set_config('app.request', '7', true);
--> set_config:text
--> 7
SHOW app.tenant;
--> app.tenant:text
--> local
COMMIT;
--> COMMIT
SELECT current_setting('app.tenant'), current_setting('app.request');
--> current_setting:text | current_setting:text
--> kept | ""
BEGIN;
--> BEGIN
SET app.tenant = 'rolled back';
--> SET
ROLLBACK;
--> ROLLBACK
SET app.tenant = 'failed'; SELECT 1/0;
--> SET
--> ERROR 22012
SHOW app.tenant;
--> app.tenant:text
--> kept

PREPARE p AS SELECT 1;
--> PREPARE
CREATE TEMPORARY TABLE scratch (n int);
--> CREATE TABLE
BEGIN; DISCARD ALL;
--> BEGIN
--> ERROR 25001
ROLLBACK;
--> ROLLBACK
DISCARD ALL;
--> DISCARD ALL
SHOW app.tenant;
--> app.tenant:text
--> ""
EXECUTE p;
--> ERROR 26000
SELECT * FROM scratch;
--> ERROR 42P01

SET work_mem = '1.5MB';
--> SET
SET lock_timeout = '2min';
--> SET
SELECT name, setting, unit, current_setting(name) FROM pg_settings WHERE name IN ('work_mem', 'lock_timeout', 'bytea_output');
--> name:text | setting:text | unit:text | current_setting:text
--> bytea_output | hex | NULL | hex
--> lock_timeout | 120000 | ms | 2min
--> work_mem | 1536 | kB | 1536kB
SET work_mem = '1kB';
--> ERROR 22023
SELECT name, vartype, context FROM pg_settings WHERE name IN ('work_mem', 'jit', 'seq_page_cost', 'TimeZone', 'block_size');
--> name:text | vartype:text | context:text
--> TimeZone | string | user
--> block_size | integer | internal
--> jit | bool | user
--> seq_page_cost | real | user
--> work_mem | integer | user
