-- WarpSQL only. PMP: a predicate matches the same rows for as long as a transaction lasts.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
alice: SELECT count(*) FROM account WHERE balance > 150;
--> count:int8
--> 1
bob: INSERT INTO account VALUES (3, 300);
--> INSERT 0 1
alice: SELECT count(*) FROM account WHERE balance > 250;
--> count:int8
--> 0
alice: COMMIT;
--> COMMIT

-- A write that had to wait evaluates its predicate again, for all rows.
alice: BEGIN;
--> BEGIN
alice: UPDATE account SET balance = balance + 100;
--> UPDATE 3
bob: DELETE FROM account WHERE balance = 200 RETURNING id;
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> id:int4
--> 1
--> DELETE 1
