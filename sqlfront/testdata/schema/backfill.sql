-- A new index gets its entries in key order, whatever the order of the rows.
CREATE TABLE page (id int PRIMARY KEY, url text, rank int);
--> CREATE TABLE
INSERT INTO page SELECT n, 'https://example.org/pages/' || n * 37 % 100, nullif(n * 37 % 99, 5) FROM generate_series(0, 99) n;
--> INSERT 0 100
CREATE UNIQUE INDEX ON page (url);
--> CREATE INDEX
SELECT id FROM page WHERE url = 'https://example.org/pages/74';
--> id:int4
--> 2

-- The duplicates are the first row and the last.
CREATE UNIQUE INDEX by_rank ON page (rank);
--> ERROR 23505 by_rank
ALTER TABLE page ADD CONSTRAINT one_rank UNIQUE (rank) DEFERRABLE;
--> ERROR 23505 one_rank
UPDATE page SET rank = NULL WHERE id = 99;
--> UPDATE 1
ALTER TABLE page ADD CONSTRAINT one_rank UNIQUE (rank) DEFERRABLE;
--> ALTER TABLE
CREATE UNIQUE INDEX by_rank ON page (rank) NULLS NOT DISTINCT;
--> ERROR 23505 by_rank
