CREATE TABLE item (id int PRIMARY KEY, name text NOT NULL, price numeric(6,2) CHECK (price > 0), code text UNIQUE);
CREATE INDEX ON item (price DESC);
INSERT INTO item VALUES (1, 'nut', 0.5, 'n'), (2, 'bolt', 1.255, NULL), (3, 'gear', NULL, NULL) RETURNING *;

-- A violation names its constraint, and the statement leaves nothing behind.
INSERT INTO item VALUES (4, 'cog', 1, 'c'), (1, 'again', 1, 'a');
INSERT INTO item VALUES (4, 'cog', 1, 'c'), (5, 'cam', 1, 'c');
INSERT INTO item VALUES (4, NULL, 1, 'c');
INSERT INTO item VALUES (4, 'cog', -1, 'c');
UPDATE item SET code = 'n' WHERE id = 2;
UPDATE item SET price = price - 1;
UPDATE item SET name = NULL WHERE id = 3;
SELECT * FROM item;

-- Index entries follow their row, also to a new primary key.
UPDATE item SET price = 9, code = 'g' WHERE id = 3;
UPDATE item SET id = id + 10 WHERE id < 3 RETURNING id, name;
UPDATE item SET id = 3 WHERE id = 11;
UPDATE item SET id = id, name = upper(name) WHERE code = 'n' RETURNING *;
SELECT id FROM item WHERE code = 'n';
SELECT id, price FROM item WHERE price > 0.5 ORDER BY price DESC;
SELECT id, price FROM item WHERE price <= 1.26 ORDER BY price;
DELETE FROM item WHERE code = 'g' RETURNING name;
INSERT INTO item VALUES (3, 'gear', NULL, 'g');
SELECT id FROM item WHERE price IS NULL;

-- A statement does not see its own writes, and changes a row once at most.
INSERT INTO item SELECT id + 100, name, price FROM item;
UPDATE item SET price = price * 2 WHERE price > 0;
UPDATE item SET price = price + 1 FROM generate_series(1, 3) WHERE id = 11;
WITH gone AS (DELETE FROM item WHERE id > 100 RETURNING id) SELECT count(*), (SELECT count(*) FROM item) FROM gone;
DELETE FROM item USING (VALUES (3), (3)) v (n) WHERE id = n RETURNING id, n;
UPDATE item SET name = code, code = name WHERE id = 11;
SELECT * FROM item;

-- More rows than one batch, in a table without a primary key.
CREATE TABLE reading (n int, parity int GENERATED ALWAYS AS (n % 2) STORED);
CREATE UNIQUE INDEX reading_small ON reading ((n * 2)) WHERE n < 10;
INSERT INTO reading SELECT generate_series(1, 3000);
INSERT INTO reading VALUES (3000);
INSERT INTO reading VALUES (9);
UPDATE reading SET n = n + 5001 WHERE n > 5;
INSERT INTO reading VALUES (9);
SELECT parity, count(*), sum(n) FROM reading GROUP BY parity;
DELETE FROM reading WHERE parity = 0;
