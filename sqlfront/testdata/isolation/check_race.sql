-- WarpSQL only. Two updates of different columns cannot together break a CHECK over both.

CREATE TABLE stock (id int PRIMARY KEY, held int, promised int, CONSTRAINT covered CHECK (promised <= held));
--> CREATE TABLE
INSERT INTO stock VALUES (1, 10, 0);
--> INSERT 0 1

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: UPDATE stock SET held = held - 6 WHERE id = 1;
--> UPDATE 1
bob: UPDATE stock SET promised = promised + 6 WHERE id = 1;
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> ERROR 23514 covered
bob: ROLLBACK;
--> ROLLBACK
