-- WarpSQL only. G1a: nobody sees a write that is rolled back.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
alice: UPDATE account SET balance = 0 WHERE id = 1;
--> UPDATE 1
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
alice: ROLLBACK;
--> ROLLBACK
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
