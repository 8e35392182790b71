-- WarpSQL only. G2-item: each checks the total and withdraws it from a different account.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SELECT sum(balance) FROM account WHERE id IN (1, 2);
--> sum:int8
--> 300
bob: SELECT sum(balance) FROM account WHERE id IN (1, 2);
--> sum:int8
--> 300
alice: UPDATE account SET balance = -200 WHERE id = 1;
--> UPDATE 1
bob: UPDATE account SET balance = -100 WHERE id = 2;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> ERROR 40001

SELECT * FROM account;
--> id:int4 | balance:int4
--> 1 | -200
--> 2 | 200
