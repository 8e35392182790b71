-- WarpSQL only. A read still counts after a rollback to a savepoint, as the client has seen it.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SAVEPOINT look;
--> SAVEPOINT
alice: SELECT balance FROM account WHERE id = 2;
--> balance:int4
--> 200
alice: ROLLBACK TO look;
--> ROLLBACK
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
alice: UPDATE account SET balance = -200 WHERE id = 1;
--> UPDATE 1
bob: UPDATE account SET balance = -100 WHERE id = 2;
--> UPDATE 1
bob: COMMIT;
--> COMMIT
alice: COMMIT;
--> ERROR 40001
