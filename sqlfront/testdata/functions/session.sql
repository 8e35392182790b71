-- Functions that read or change the session.
SELECT current_user = session_user, current_schema(), current_schemas(true), version() LIKE 'PostgreSQL 15%', pg_backend_pid() > 0, pg_sleep(0.001), pg_typeof(1.5), pg_typeof(ARRAY['a'::varchar]), pg_typeof(NULL);
--> ?column?:bool | current_schema:name | current_schemas:_name | ?column?:bool | ?column?:bool | pg_sleep:other | pg_typeof:other | pg_typeof:other | pg_typeof:other
--> t | public | {pg_catalog,public} | t | t | "" | numeric | character varying[] | unknown
SELECT set_config('app.tenant', '7', false), current_setting('app.tenant'), current_setting('app.missing', true);
--> set_config:text | current_setting:text | current_setting:text
--> 7 | 7 | NULL
SELECT current_setting('app.missing');
--> ERROR 42704
CREATE SEQUENCE tickets;
--> CREATE SEQUENCE
SELECT lastval();
--> ERROR 55000
SELECT currval('tickets');
--> ERROR 55000
SELECT nextval('tickets'), currval('tickets'), lastval(), setval('tickets', 10), nextval('tickets'), setval('tickets', 20, false), nextval('tickets'::text);
--> nextval:int8 | currval:int8 | lastval:int8 | setval:int8 | nextval:int8 | setval:int8 | nextval:int8
--> 1 | 1 | 1 | 10 | 11 | 20 | 20
SELECT pg_advisory_lock(1), pg_try_advisory_lock(0, 1), pg_advisory_unlock(1), pg_advisory_unlock(1), pg_try_advisory_xact_lock_shared(2), pg_advisory_unlock_all();
--> pg_advisory_lock:other | pg_try_advisory_lock:bool | pg_advisory_unlock:bool | pg_advisory_unlock:bool | pg_try_advisory_xact_lock_shared:bool | pg_advisory_unlock_all:other
--> "" | t | t | f | t | ""
SELECT pg_notify('', 'x');
--> ERROR 22023
