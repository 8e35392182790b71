-- WarpSQL only. G0: two writers cannot each overwrite the other. The second queues, and neither aborts.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: UPDATE account SET balance = 111 WHERE id = 1;
--> UPDATE 1
bob: UPDATE account SET balance = 122 WHERE id = 1;
--> waits
alice: UPDATE account SET balance = 211 WHERE id = 2;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: resumes;
--> UPDATE 1
bob: UPDATE account SET balance = 222 WHERE id = 2;
--> UPDATE 1
bob: COMMIT;
--> COMMIT

SELECT * FROM account;
--> id:int4 | balance:int4
--> 1 | 122
--> 2 | 222
