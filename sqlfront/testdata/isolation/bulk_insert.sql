-- WarpSQL only. Past its first rows, a large insert reserves nothing, and validation keeps its keys unique.

CREATE TABLE item (id int PRIMARY KEY, code int UNIQUE);
--> CREATE TABLE
INSERT INTO item VALUES (2500, 2500);
--> INSERT 0 1

-- A duplicate of a stored row, of an earlier batch, and within a batch.
INSERT INTO item SELECT n, -n FROM generate_series(1, 3000) n;
--> ERROR 23505 item_pkey
INSERT INTO item SELECT n, n % 1500 FROM generate_series(1, 2000) n;
--> ERROR 23505 item_code_key
INSERT INTO item SELECT n, least(n, 1999) FROM generate_series(1, 2000) n;
--> ERROR 23505 item_code_key

alice: BEGIN;
--> BEGIN
alice: INSERT INTO item SELECT n, n FROM generate_series(1, 2000) n;
--> INSERT 0 2000
bob: INSERT INTO item VALUES (9000, 1900);
--> INSERT 0 1
alice: COMMIT;
--> ERROR 40001

-- A snapshot from before a load does not see it.
bob: BEGIN READ ONLY;
--> BEGIN
bob: SELECT count(*) FROM item;
--> count:int8
--> 2
alice: INSERT INTO item SELECT n, -n FROM generate_series(1, 2000) n;
--> INSERT 0 2000
alice: DELETE FROM item WHERE id BETWEEN 1000 AND 2500;
--> DELETE 1002
bob: SELECT id FROM item WHERE id IN (7, 2500);
--> id:int4
--> 2500
bob: SELECT count(*) FROM item;
--> count:int8
--> 2
bob: COMMIT;
--> COMMIT
bob: SELECT count(*) FROM item;
--> count:int8
--> 1000
