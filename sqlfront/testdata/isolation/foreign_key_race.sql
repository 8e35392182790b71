-- WarpSQL only. A child cannot arrive while its parent leaves, whichever commits first.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2
CREATE TABLE card (id int PRIMARY KEY, account int REFERENCES account);
--> CREATE TABLE

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: INSERT INTO card VALUES (1, 1);
--> INSERT 0 1
bob: DELETE FROM account WHERE id = 1;
--> DELETE 1
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> ERROR 40001

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: INSERT INTO card VALUES (2, 2);
--> INSERT 0 1
bob: DELETE FROM account WHERE id = 2;
--> DELETE 1
bob: COMMIT;
--> COMMIT
alice: COMMIT;
--> ERROR 40001

-- A child depends on its parent's existence alone.
alice: BEGIN;
--> BEGIN
alice: INSERT INTO card VALUES (3, 1);
--> INSERT 0 1
bob: UPDATE account SET balance = 0 WHERE id = 1;
--> UPDATE 1
alice: COMMIT;
--> COMMIT
