-- WarpSQL only. G-single: a reader sees all of a transfer or none of it.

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
bob: UPDATE account SET balance = 50 WHERE id = 1;
--> UPDATE 1
bob: UPDATE account SET balance = 250 WHERE id = 2;
--> UPDATE 1
bob: COMMIT;
--> COMMIT
alice: SELECT balance FROM account WHERE id = 2;
--> balance:int4
--> 200

-- Nor may it write on the strength of the two states.
alice: DELETE FROM account WHERE balance = 200;
--> ERROR 40001
alice: ROLLBACK;
--> ROLLBACK
