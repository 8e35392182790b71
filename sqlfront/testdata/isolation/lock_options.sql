-- WarpSQL only. FOR SHARE, NOWAIT, SKIP LOCKED and lock_timeout.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SELECT id FROM account WHERE id = 1 FOR SHARE;
--> id:int4
--> 1
bob: SELECT id FROM account WHERE id = 1 FOR SHARE;
--> id:int4
--> 1
carol: SELECT id FROM account FOR UPDATE NOWAIT;
--> ERROR 55P03
carol: SET lock_timeout = '10ms';
--> SET
carol: UPDATE account SET balance = balance + 1 WHERE id = 1;
--> ERROR 55P03
carol: RESET lock_timeout; SET statement_timeout = '1s';
--> RESET
--> SET
carol: DELETE FROM account WHERE id = 1;
--> ERROR 57014
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> COMMIT

-- Bob passes over Alice's row, and so does not depend on it.
alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SELECT id FROM account WHERE balance > 0 ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED;
--> id:int4
--> 1
bob: SELECT id FROM account WHERE balance > 0 ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED;
--> id:int4
--> 2
alice: UPDATE account SET balance = 0 WHERE id = 1;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: UPDATE account SET balance = 0 WHERE id = 2;
--> UPDATE 1
bob: COMMIT;
--> COMMIT
