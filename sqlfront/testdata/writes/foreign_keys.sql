CREATE TABLE author (id int PRIMARY KEY, name text UNIQUE);
--> CREATE TABLE
CREATE TABLE book (id int PRIMARY KEY, author bigint REFERENCES author);
--> CREATE TABLE
INSERT INTO author VALUES (1, 'Austen'), (2, 'Borges'), (3, 'Calvino');
--> INSERT 0 3
INSERT INTO book VALUES (1, 1), (2, NULL);
--> INSERT 0 2
INSERT INTO book VALUES (3, 2), (4, 9);
--> ERROR 23503 book_author_fkey
INSERT INTO book VALUES (3, 9999999999);
--> ERROR 23503 book_author_fkey
UPDATE book SET author = 9 WHERE id = 1;
--> ERROR 23503 book_author_fkey
DELETE FROM author WHERE id = 1;
--> ERROR 23503 book_author_fkey
UPDATE author SET id = 9 WHERE id = 1;
--> ERROR 23503 book_author_fkey
UPDATE author SET id = id, name = 'Jane Austen' WHERE id = 1;
--> UPDATE 1

CREATE TABLE prize (winner varchar REFERENCES author (name) ON UPDATE CASCADE ON DELETE SET NULL);
--> CREATE TABLE
CREATE TABLE quote (author int DEFAULT 1 REFERENCES author ON DELETE SET DEFAULT ON UPDATE RESTRICT);
--> CREATE TABLE
INSERT INTO prize VALUES ('Borges'), ('Calvino');
--> INSERT 0 2
INSERT INTO quote VALUES (2), (3);
--> INSERT 0 2
UPDATE author SET name = 'J. L. Borges' WHERE id = 2;
--> UPDATE 1
UPDATE author SET id = 20 WHERE id = 2;
--> ERROR 23503 quote_author_fkey
DELETE FROM author WHERE id = 3;
--> DELETE 1
SELECT * FROM prize;
--> winner:varchar
--> J. L. Borges
--> NULL
SELECT * FROM quote;
--> author:int4
--> 1
--> 2

-- A row may refer to a later one of the same statement, and a cascade has no depth limit.
CREATE TABLE chain (id int PRIMARY KEY, next int REFERENCES chain ON DELETE CASCADE);
--> CREATE TABLE
CREATE INDEX ON chain (next);
--> CREATE INDEX
INSERT INTO chain SELECT n, nullif(n + 1, 2001) FROM generate_series(1, 2000) n;
--> INSERT 0 2000
DELETE FROM chain WHERE id = 1999;
--> DELETE 1
SELECT * FROM chain;
--> id:int4 | next:int4
--> 2000 | NULL

-- The columns pair up as the constraint lists them.
CREATE TABLE grid (x int, y int, PRIMARY KEY (x, y));
--> CREATE TABLE
CREATE TABLE pin (a int, b int, FOREIGN KEY (a, b) REFERENCES grid (y, x) MATCH FULL ON UPDATE CASCADE);
--> CREATE TABLE
INSERT INTO grid VALUES (1, 2);
--> INSERT 0 1
INSERT INTO pin VALUES (1, 2);
--> ERROR 23503 pin_a_b_fkey
INSERT INTO pin VALUES (2, NULL);
--> ERROR 23503 pin_a_b_fkey
INSERT INTO pin VALUES (2, 1), (NULL, NULL);
--> INSERT 0 2
UPDATE grid SET x = 5;
--> UPDATE 1
SELECT * FROM pin;
--> a:int4 | b:int4
--> 2 | 5
--> NULL | NULL
