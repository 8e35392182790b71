-- WarpSQL only. P4: of two that read a value and write it back, the second fails.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
alice: UPDATE account SET balance = 110 WHERE id = 1;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: UPDATE account SET balance = 120 WHERE id = 1;
--> ERROR 40001
bob: ROLLBACK;
--> ROLLBACK

-- With FOR UPDATE the second queues, and reads what the first wrote.
alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SELECT balance FROM account WHERE id = 1 FOR UPDATE;
--> balance:int4
--> 110
bob: SELECT balance FROM account WHERE id = 1 FOR UPDATE;
--> waits
alice: UPDATE account SET balance = 120 WHERE id = 1;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: resumes;
--> balance:int4
--> 120
bob: UPDATE account SET balance = 140 WHERE id = 1;
--> UPDATE 1
bob: COMMIT;
--> COMMIT

SELECT * FROM account;
--> id:int4 | balance:int4
--> 1 | 140
--> 2 | 200
