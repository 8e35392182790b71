CREATE TABLE item (id int PRIMARY KEY, name text NOT NULL, price numeric(6,2) CHECK (price > 0), code text UNIQUE);
--> CREATE TABLE
CREATE INDEX ON item (price DESC);
--> CREATE INDEX
INSERT INTO item VALUES (1, 'nut', 0.5, 'n'), (2, 'bolt', 1.255, NULL), (3, 'gear', NULL, NULL) RETURNING *;
--> id:int4 | name:text | price:numeric | code:text
--> 1 | nut | 0.50 | n
--> 2 | bolt | 1.26 | NULL
--> 3 | gear | NULL | NULL
--> INSERT 0 3

-- A violation names its constraint, and the statement leaves nothing behind.
INSERT INTO item VALUES (4, 'cog', 1, 'c'), (1, 'again', 1, 'a');
--> ERROR 23505 item_pkey
INSERT INTO item VALUES (4, 'cog', 1, 'c'), (5, 'cam', 1, 'c');
--> ERROR 23505 item_code_key
INSERT INTO item VALUES (4, NULL, 1, 'c');
--> ERROR 23502
INSERT INTO item VALUES (4, 'cog', -1, 'c');
--> ERROR 23514 item_price_check
UPDATE item SET code = 'n' WHERE id = 2;
--> ERROR 23505 item_code_key
UPDATE item SET price = price - 1;
--> ERROR 23514 item_price_check
UPDATE item SET name = NULL WHERE id = 3;
--> ERROR 23502
SELECT * FROM item;
--> id:int4 | name:text | price:numeric | code:text
--> 1 | nut | 0.50 | n
--> 2 | bolt | 1.26 | NULL
--> 3 | gear | NULL | NULL

-- Index entries follow their row, also to a new primary key.
UPDATE item SET price = 9, code = 'g' WHERE id = 3;
--> UPDATE 1
UPDATE item SET id = id + 10 WHERE id < 3 RETURNING id, name;
--> id:int4 | name:text
--> 11 | nut
--> 12 | bolt
--> UPDATE 2
UPDATE item SET id = 3 WHERE id = 11;
--> ERROR 23505 item_pkey
UPDATE item SET id = id, name = upper(name) WHERE code = 'n' RETURNING *;
--> id:int4 | name:text | price:numeric | code:text
--> 11 | NUT | 0.50 | n
--> UPDATE 1
SELECT id FROM item WHERE code = 'n';
--> id:int4
--> 11
SELECT id, price FROM item WHERE price > 0.5 ORDER BY price DESC;
--> id:int4 | price:numeric
--> 3 | 9.00
--> 12 | 1.26
SELECT id, price FROM item WHERE price <= 1.26 ORDER BY price;
--> id:int4 | price:numeric
--> 11 | 0.50
--> 12 | 1.26
DELETE FROM item WHERE code = 'g' RETURNING name;
--> name:text
--> gear
--> DELETE 1
INSERT INTO item VALUES (3, 'gear', NULL, 'g');
--> INSERT 0 1
SELECT id FROM item WHERE price IS NULL;
--> id:int4
--> 3

-- A statement does not see its own writes, and changes a row once at most.
INSERT INTO item SELECT id + 100, name, price FROM item;
--> INSERT 0 3
UPDATE item SET price = price * 2 WHERE price > 0;
--> UPDATE 4
UPDATE item SET price = price + 1 FROM generate_series(1, 3) WHERE id = 11;
--> UPDATE 1
WITH gone AS (DELETE FROM item WHERE id > 100 RETURNING id) SELECT count(*), (SELECT count(*) FROM item) FROM gone;
--> count:int8 | count:int8
--> 3 | 6
DELETE FROM item USING (VALUES (3), (3)) v (n) WHERE id = n RETURNING id, n;
--> id:int4 | n:int4
--> 3 | 3
--> DELETE 1
UPDATE item SET name = code, code = name WHERE id = 11;
--> UPDATE 1
SELECT * FROM item;
--> id:int4 | name:text | price:numeric | code:text
--> 11 | n | 2.00 | NUT
--> 12 | bolt | 2.52 | NULL

-- More rows than one batch, in a table without a primary key.
CREATE TABLE reading (n int, parity int GENERATED ALWAYS AS (n % 2) STORED);
--> CREATE TABLE
CREATE UNIQUE INDEX reading_small ON reading ((n * 2)) WHERE n < 10;
--> CREATE INDEX
INSERT INTO reading SELECT generate_series(1, 3000);
--> INSERT 0 3000
INSERT INTO reading VALUES (3000);
--> INSERT 0 1
INSERT INTO reading VALUES (9);
--> ERROR 23505 reading_small
UPDATE reading SET n = n + 5001 WHERE n > 5;
--> UPDATE 2996
INSERT INTO reading VALUES (9);
--> INSERT 0 1
SELECT parity, count(*), sum(n) FROM reading GROUP BY parity;
--> parity:int4 | count:int8 | sum:int8
--> 0 | 1499 | 9736494
--> 1 | 1503 | 9751011
DELETE FROM reading WHERE parity = 0;
--> DELETE 1499
