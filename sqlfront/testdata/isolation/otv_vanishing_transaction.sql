-- WarpSQL only. OTV: a reader that has seen one of a transaction's writes goes on seeing the others.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
carol: BEGIN;
--> BEGIN
alice: UPDATE account SET balance = 111 WHERE id = 1;
--> UPDATE 1
alice: UPDATE account SET balance = 211 WHERE id = 2;
--> UPDATE 1
bob: UPDATE account SET balance = 122 WHERE id = 1;
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> UPDATE 1
carol: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 111
bob: UPDATE account SET balance = 222 WHERE id = 2;
--> UPDATE 1
bob: COMMIT;
--> COMMIT
carol: SELECT balance FROM account WHERE id = 2;
--> balance:int4
--> 211
carol: COMMIT;
--> COMMIT
