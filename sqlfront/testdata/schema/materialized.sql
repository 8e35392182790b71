CREATE TABLE sales (id int PRIMARY KEY, shop text, amount int);
--> CREATE TABLE
INSERT INTO sales VALUES (1, 'a', 10), (2, 'a', 5), (3, 'b', 1);
--> INSERT 0 3
CREATE MATERIALIZED VIEW totals (name) AS SELECT shop, sum(amount) AS total FROM sales GROUP BY shop;
--> SELECT 2
CREATE MATERIALIZED VIEW IF NOT EXISTS totals AS SELECT 1;
--> CREATE MATERIALIZED VIEW
CREATE UNIQUE INDEX ON totals (name);
--> CREATE INDEX
CREATE INDEX ON totals ((total + 1));
--> CREATE INDEX
INSERT INTO sales VALUES (4, 'c', 7);
--> INSERT 0 1
SELECT * FROM totals;
--> name:text | total:int8
--> a | 15
--> b | 1
REFRESH MATERIALIZED VIEW CONCURRENTLY totals;
--> REFRESH MATERIALIZED VIEW
SELECT * FROM totals WHERE name = 'c';
--> name:text | total:int8
--> c | 7
BEGIN; DELETE FROM sales; REFRESH MATERIALIZED VIEW totals; SELECT count(*) FROM totals; ROLLBACK;
--> BEGIN
--> DELETE 4
--> REFRESH MATERIALIZED VIEW
--> count:int8
--> 0
--> ROLLBACK
SELECT count(*) FROM totals;
--> count:int8
--> 3

-- Only REFRESH writes it.
INSERT INTO totals VALUES ('x', 1);
--> ERROR 42809
UPDATE totals SET total = 0;
--> ERROR 42809
DELETE FROM totals;
--> ERROR 42809
TRUNCATE totals;
--> ERROR 42809
ALTER TABLE totals ADD c int;
--> ERROR 42809
ALTER TABLE totals ADD PRIMARY KEY (name);
--> ERROR 42809
CREATE TABLE child (name text REFERENCES totals (name));
--> ERROR 42809
DROP TABLE totals;
--> ERROR 42809
DROP VIEW totals;
--> ERROR 42809
DROP MATERIALIZED VIEW sales;
--> ERROR 42809
DROP MATERIALIZED VIEW absent;
--> ERROR 42P01

-- A refresh that fails keeps the old rows.
CREATE UNIQUE INDEX one_each ON totals (total);
--> CREATE INDEX
INSERT INTO sales VALUES (5, 'd', 7);
--> INSERT 0 1
REFRESH MATERIALIZED VIEW totals;
--> ERROR 23505 one_each
SELECT count(*) FROM totals;
--> count:int8
--> 3
DROP INDEX one_each;
--> DROP INDEX

-- Without data, it can be built upon but not read.
REFRESH MATERIALIZED VIEW totals WITH NO DATA;
--> REFRESH MATERIALIZED VIEW
CREATE VIEW big AS SELECT name FROM totals WHERE total > 6;
--> CREATE VIEW
CREATE VIEW bigger AS SELECT * FROM big;
--> CREATE VIEW
CREATE MATERIALIZED VIEW later AS SELECT * FROM bigger WITH NO DATA;
--> CREATE MATERIALIZED VIEW
SELECT * FROM totals;
--> ERROR 55000
SELECT * FROM bigger;
--> ERROR 55000
REFRESH MATERIALIZED VIEW later;
--> ERROR 55000
SELECT matviewname, hasindexes, ispopulated FROM pg_matviews;
--> matviewname:name | hasindexes:bool | ispopulated:bool
--> later | f | f
--> totals | t | f

-- It follows renames, and holds on to what it reads.
ALTER TABLE sales RENAME amount TO price;
--> ALTER TABLE
ALTER TABLE sales RENAME TO orders;
--> ALTER TABLE
ALTER MATERIALIZED VIEW totals RENAME total TO takings;
--> ALTER MATERIALIZED VIEW
ALTER MATERIALIZED VIEW totals RENAME TO sums;
--> ALTER MATERIALIZED VIEW
COMMENT ON MATERIALIZED VIEW sums IS 'by shop';
--> COMMENT
REFRESH MATERIALIZED VIEW sums;
--> REFRESH MATERIALIZED VIEW
REFRESH MATERIALIZED VIEW later;
--> REFRESH MATERIALIZED VIEW
SELECT * FROM later;
--> name:text
--> a
--> c
--> d
SELECT pg_get_viewdef('sums'), obj_description('sums'::regclass, 'pg_class');
--> pg_get_viewdef:text | obj_description:text
--> " SELECT orders.shop AS name,\n    sum(orders.price) AS takings\n   FROM orders\n  GROUP BY orders.shop;" | by shop
SELECT indexdef FROM pg_indexes WHERE tablename = 'sums';
--> indexdef:text
--> CREATE INDEX totals_expr_idx ON public.sums USING btree (((takings + 1)))
--> CREATE UNIQUE INDEX totals_name_idx ON public.sums USING btree (name)
SELECT relname, relkind FROM pg_class WHERE relname IN ('sums', 'later');
--> relname:name | relkind:char
--> later | m
--> sums | m
SELECT table_name FROM information_schema.tables WHERE table_schema = 'public';
--> table_name:name
--> big
--> bigger
--> orders
ALTER TABLE orders DROP price;
--> ERROR 2BP01
ALTER TABLE orders ALTER price TYPE bigint;
--> ERROR 0A000
DROP TABLE orders;
--> ERROR 2BP01
DROP TABLE orders CASCADE;
--> DROP TABLE
SELECT count(*) FROM pg_matviews;
--> count:int8
--> 0
CREATE TEMP TABLE scratch (a int);
--> CREATE TABLE
CREATE MATERIALIZED VIEW m AS SELECT * FROM scratch;
--> ERROR 0A000
