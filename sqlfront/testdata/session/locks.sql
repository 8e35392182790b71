CREATE TABLE t (id int PRIMARY KEY, n int);
--> CREATE TABLE
INSERT INTO t VALUES (1, 0);
--> INSERT 0 1

-- Waits end with their timeouts.
a: BEGIN;
--> BEGIN
a: SELECT n FROM t FOR UPDATE;
--> n:int4
--> 0
b: SET lock_timeout = 20;
--> SET
b: DELETE FROM t;
--> ERROR 55P03
b: SET lock_timeout = 0;
--> SET
b: SET LOCAL statement_timeout = 50; DELETE FROM t;
--> SET
--> ERROR 57014
b: SET LOCAL statement_timeout = 50; SELECT pg_sleep(60);
--> SET
--> ERROR 57014

-- A transaction that fails lets go at once, before its ROLLBACK.
b: UPDATE t SET n = 1 RETURNING n;
--> waits
a: SELECT 1/0;
--> ERROR 22012
b: resumes;
--> n:int4
--> 1
--> UPDATE 1
a: ROLLBACK;
--> ROLLBACK

a: BEGIN;
--> BEGIN
a: LOCK TABLE t IN EXCLUSIVE MODE;
--> LOCK TABLE
b: SELECT n FROM t;
--> n:int4
--> 1
b: BEGIN; LOCK t IN EXCLUSIVE MODE NOWAIT;
--> BEGIN
--> ERROR 55P03
b: ROLLBACK;
--> ROLLBACK
b: INSERT INTO t VALUES (2, 0);
--> waits
a: COMMIT;
--> COMMIT
b: resumes;
--> INSERT 0 1

-- A session's advisory lock counts its takings, and outlasts a rollback.
a: BEGIN;
--> BEGIN
a: SELECT pg_advisory_lock(1), pg_advisory_lock(1);
--> pg_advisory_lock:other | pg_advisory_lock:other
--> "" | ""
a: ROLLBACK;
--> ROLLBACK
b: SELECT pg_try_advisory_lock(1), pg_try_advisory_lock(0, 1), pg_advisory_unlock(1);
--> pg_try_advisory_lock:bool | pg_try_advisory_lock:bool | pg_advisory_unlock:bool
--> f | t | f
b: SELECT pg_advisory_lock(1);
--> waits
a: SELECT pg_advisory_unlock(1);
--> pg_advisory_unlock:bool
--> t
c: SELECT pg_try_advisory_lock_shared(1);
--> pg_try_advisory_lock_shared:bool
--> f
a: SELECT pg_advisory_unlock(1);
--> pg_advisory_unlock:bool
--> t
b: resumes;
--> pg_advisory_lock:other
--> ""
b: SELECT pg_advisory_unlock_all();
--> pg_advisory_unlock_all:other
--> ""

a: SELECT pg_advisory_lock_shared(2);
--> pg_advisory_lock_shared:other
--> ""
b: SELECT pg_try_advisory_lock_shared(2);
--> pg_try_advisory_lock_shared:bool
--> t
c: SELECT pg_try_advisory_lock(2);
--> pg_try_advisory_lock:bool
--> f
a: SELECT pg_advisory_unlock_shared(2);
--> pg_advisory_unlock_shared:bool
--> t
b: DISCARD ALL;
--> DISCARD ALL
c: SELECT pg_advisory_lock(2);
--> pg_advisory_lock:other
--> ""

-- A transaction's lock ends with it, or with its savepoint. Whoever waited for
-- it then sees what it guarded.
a: BEGIN;
--> BEGIN
a: SELECT pg_advisory_xact_lock(3);
--> pg_advisory_xact_lock:other
--> ""
a: SAVEPOINT s;
--> SAVEPOINT
a: SELECT pg_advisory_xact_lock(4);
--> pg_advisory_xact_lock:other
--> ""
a: ROLLBACK TO s;
--> ROLLBACK
b: SELECT pg_advisory_xact_lock(4);
--> pg_advisory_xact_lock:other
--> ""
b: BEGIN;
--> BEGIN
b: SELECT pg_advisory_xact_lock(3);
--> waits
a: UPDATE t SET n = 5;
--> UPDATE 2
a: COMMIT;
--> COMMIT
b: resumes;
--> pg_advisory_xact_lock:other
--> ""
b: SELECT sum(n) FROM t;
--> sum:int8
--> 10
b: COMMIT;
--> COMMIT
