-- WarpSQL only. G1b: nobody sees a value that its writer later replaces.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: UPDATE account SET balance = 0 WHERE id = 1;
--> UPDATE 1
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
alice: UPDATE account SET balance = 150 WHERE id = 1;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
bob: COMMIT;
--> COMMIT
bob: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 150
