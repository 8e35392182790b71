-- WarpSQL only. Increments of one row neither queue nor abort, and nor do readers of its other columns.

CREATE TABLE shop (id int PRIMARY KEY, tax int, takings smallint, sales int);
--> CREATE TABLE
INSERT INTO shop VALUES (1, 20, 0, 0);
--> INSERT 0 1

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: SELECT tax FROM shop WHERE id = 1;
--> tax:int4
--> 20
alice: UPDATE shop SET takings = takings + 5 WHERE id = 1;
--> UPDATE 1
bob: UPDATE shop SET takings = takings + 7 WHERE id = 1;
--> UPDATE 1
bob: COMMIT;
--> COMMIT
alice: COMMIT;
--> COMMIT

-- To read the sum, a transaction waits for the others that add to it.
alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: UPDATE shop SET takings = takings + 10 WHERE id = 1;
--> UPDATE 1
bob: UPDATE shop SET takings = takings + 20 WHERE id = 1;
--> UPDATE 1
alice: SELECT takings FROM shop WHERE id = 1;
--> waits
bob: COMMIT;
--> COMMIT
alice: resumes;
--> takings:int2
--> 42
alice: COMMIT;
--> COMMIT

-- Two increments that each fit, but not together.
alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: UPDATE shop SET takings = takings + 20000 WHERE id = 1;
--> UPDATE 1
bob: UPDATE shop SET takings = takings + 20000 WHERE id = 1;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> ERROR 22003

SELECT takings FROM shop;
--> takings:int2
--> 20042
