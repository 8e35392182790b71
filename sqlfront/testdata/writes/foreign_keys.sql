CREATE TABLE author (id int PRIMARY KEY, name text UNIQUE);
CREATE TABLE book (id int PRIMARY KEY, author bigint REFERENCES author);
INSERT INTO author VALUES (1, 'Austen'), (2, 'Borges'), (3, 'Calvino');
INSERT INTO book VALUES (1, 1), (2, NULL);
INSERT INTO book VALUES (3, 2), (4, 9);
INSERT INTO book VALUES (3, 9999999999);
UPDATE book SET author = 9 WHERE id = 1;
DELETE FROM author WHERE id = 1;
UPDATE author SET id = 9 WHERE id = 1;
UPDATE author SET id = id, name = 'Jane Austen' WHERE id = 1;

CREATE TABLE prize (winner varchar REFERENCES author (name) ON UPDATE CASCADE ON DELETE SET NULL);
CREATE TABLE quote (author int DEFAULT 1 REFERENCES author ON DELETE SET DEFAULT ON UPDATE RESTRICT);
INSERT INTO prize VALUES ('Borges'), ('Calvino');
INSERT INTO quote VALUES (2), (3);
UPDATE author SET name = 'J. L. Borges' WHERE id = 2;
UPDATE author SET id = 20 WHERE id = 2;
DELETE FROM author WHERE id = 3;
SELECT * FROM prize;
SELECT * FROM quote;

-- A row may refer to a later one of the same statement, and a cascade has no depth limit.
CREATE TABLE chain (id int PRIMARY KEY, next int REFERENCES chain ON DELETE CASCADE);
CREATE INDEX ON chain (next);
INSERT INTO chain SELECT n, nullif(n + 1, 2001) FROM generate_series(1, 2000) n;
DELETE FROM chain WHERE id = 1999;
SELECT * FROM chain;

-- The columns pair up as the constraint lists them.
CREATE TABLE grid (x int, y int, PRIMARY KEY (x, y));
CREATE TABLE pin (a int, b int, FOREIGN KEY (a, b) REFERENCES grid (y, x) MATCH FULL ON UPDATE CASCADE);
INSERT INTO grid VALUES (1, 2);
INSERT INTO pin VALUES (1, 2);
INSERT INTO pin VALUES (2, NULL);
INSERT INTO pin VALUES (2, 1), (NULL, NULL);
UPDATE grid SET x = 5;
SELECT * FROM pin;
