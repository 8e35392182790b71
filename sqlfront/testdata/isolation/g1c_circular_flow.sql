-- WarpSQL only. G1c: two transactions cannot each see the other's write. Here each misses it, so only one commits.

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
bob: UPDATE account SET balance = 222 WHERE id = 2;
--> UPDATE 1
alice: SELECT balance FROM account WHERE id = 2;
--> balance:int4
--> 200
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> ERROR 40001

SELECT * FROM account;
--> id:int4 | balance:int4
--> 1 | 111
--> 2 | 200
