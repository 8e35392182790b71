-- WarpSQL only. Who waits, for what, and since when.
CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t VALUES (7, 0); CREATE USER visitor;
--> CREATE TABLE
--> INSERT 0 1
--> CREATE ROLE
CREATE VIEW waits AS
  SELECT application_name AS who, wait_event_type, wait_event, l.relation::regclass, l.mode,
    waitstart BETWEEN query_start AND clock_timestamp() AND xact_start <= query_start AS since,
    ARRAY(SELECT application_name FROM pg_stat_activity WHERE pid = ANY (pg_blocking_pids(a.pid)) ORDER BY 1) AS behind
  FROM pg_stat_activity a JOIN pg_locks l USING (pid) WHERE NOT granted;
--> CREATE VIEW
a: SET application_name = 'a';
--> SET
b: SET application_name = 'b';
--> SET
c: SET application_name = 'c';
--> SET

-- For a row, behind all who hold it.
a: BEGIN; SELECT n FROM t FOR SHARE;
--> BEGIN
--> n:int4
--> 0
b: BEGIN; SELECT n FROM t FOR SHARE;
--> BEGIN
--> n:int4
--> 0
c: DELETE FROM t;
--> waits
SELECT * FROM waits;
--> who:text | wait_event_type:text | wait_event:text | relation:other | mode:text | since:bool | behind:_text
--> c | Lock | tuple | t | ExclusiveLock | t | {a,b}
SELECT locktype, relation, key, cardinality(blocking_pids) FROM warpsql_waits;
--> locktype:text | relation:text | key:text | cardinality:int4
--> tuple | public.t | (7) | 2
SELECT application_name, state, wait_event, xact_start IS NOT NULL AS begun FROM pg_stat_activity WHERE application_name <> '';
--> application_name:text | state:text | wait_event:text | begun:bool
--> a | idle in transaction | ClientRead | t
--> b | idle in transaction | ClientRead | t
--> c | active | tuple | t
a: COMMIT;
--> COMMIT
b: COMMIT;
--> COMMIT
c: resumes;
--> DELETE 1
SELECT count(*), pg_blocking_pids(pg_backend_pid()) FROM pg_locks;
--> count:int8 | pg_blocking_pids:_int4
--> 0 | {}

-- For a table.
a: BEGIN; LOCK t;
--> BEGIN
--> LOCK TABLE
b: INSERT INTO t VALUES (1, 1);
--> waits
SELECT * FROM waits;
--> who:text | wait_event_type:text | wait_event:text | relation:other | mode:text | since:bool | behind:_text
--> b | Lock | relation | t | RowExclusiveLock | t | {a}
a: COMMIT;
--> COMMIT
b: resumes;
--> INSERT 0 1

-- For an advisory lock. These show when held, too.
a: SELECT pg_advisory_lock(-5), pg_advisory_lock(-5), pg_advisory_lock_shared(3, 4);
--> pg_advisory_lock:other | pg_advisory_lock:other | pg_advisory_lock_shared:other
--> "" | "" | ""
b: SELECT pg_advisory_lock(3, 4);
--> waits
SELECT * FROM waits;
--> who:text | wait_event_type:text | wait_event:text | relation:other | mode:text | since:bool | behind:_text
--> b | Lock | advisory | NULL | ExclusiveLock | t | {a}
SELECT application_name, locktype, classid, objid, objsubid, mode, granted FROM pg_locks JOIN pg_stat_activity USING (pid);
--> application_name:text | locktype:text | classid:oid | objid:oid | objsubid:int2 | mode:text | granted:bool
--> a | advisory | 3 | 4 | 2 | ShareLock | t
--> a | advisory | 4294967295 | 4294967291 | 1 | ExclusiveLock | t
--> b | advisory | 3 | 4 | 2 | ExclusiveLock | f
a: SELECT pg_advisory_unlock_all();
--> pg_advisory_unlock_all:other
--> ""
b: resumes;
--> pg_advisory_lock:other
--> ""

-- Only a superuser sees keys, and what other users are doing.
SET ROLE visitor;
--> SET
SELECT count(*) FROM pg_locks;
--> count:int8
--> 1
SELECT * FROM warpsql_waits;
--> ERROR 42501
SELECT state, query FROM pg_stat_activity WHERE application_name = 'a';
--> state:text | query:text
--> NULL | <insufficient privilege>
