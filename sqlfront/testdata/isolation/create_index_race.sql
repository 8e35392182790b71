-- WarpSQL only. An index misses no row. It waits for the writers under way, and later ones wait for it.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: INSERT INTO account VALUES (3, 300);
--> INSERT 0 1
bob: CREATE UNIQUE INDEX distinct_balance ON account (balance);
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> CREATE INDEX
carol: INSERT INTO account VALUES (4, 300);
--> waits
alice: SELECT balance FROM account WHERE id = 1;
--> balance:int4
--> 100
bob: COMMIT;
--> COMMIT
carol: resumes;
--> ERROR 23505 distinct_balance

SELECT id FROM account WHERE balance = 300;
--> id:int4
--> 3
