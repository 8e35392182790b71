-- WarpSQL only: which keys and columns each query reads.
CREATE TABLE orders (shop int, id bigint, customer int, state text, email varchar(80), total numeric, PRIMARY KEY (shop, id));
--> CREATE TABLE
CREATE INDEX by_customer ON orders (shop, customer, id DESC);
--> CREATE INDEX
CREATE UNIQUE INDEX by_email ON orders (lower(email));
--> CREATE INDEX
CREATE INDEX unpaid ON orders (total) WHERE state = 'unpaid';
--> CREATE INDEX
CREATE INDEX by_state ON orders (state);
--> CREATE INDEX

EXPLAIN SELECT total FROM orders WHERE id = 7 AND shop = 1;
--> QUERY PLAN:text
--> Index Scan using orders_pkey on orders
-->   Index Cond: (shop = 1) AND (id = 7)
-->   Reads: total
EXPLAIN SELECT total FROM orders WHERE shop = 1 AND id IN (7, 8) AND total > 0;
--> QUERY PLAN:text
--> Index Scan using orders_pkey on orders
-->   Index Cond: (shop = 1) AND (id IN (7, 8))
-->   Reads: total
-->   Filter: (total > 0)
EXPLAIN SELECT count(*) FROM orders WHERE shop = 1 AND id BETWEEN 10 AND 5 * 4;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Index Scan using orders_pkey on orders
-->         Index Cond: (shop = 1) AND (id >= 10) AND (id <= 20)
EXPLAIN SELECT id FROM orders WHERE lower(email) = 'a@example.com';
--> QUERY PLAN:text
--> Index Scan using by_email on orders
-->   Index Cond: (lower((email)::text) = 'a@example.com')
-->   Reads: id
EXPLAIN SELECT id FROM orders WHERE state LIKE 'pa%d';
--> QUERY PLAN:text
--> Index Scan using by_state on orders
-->   Index Cond: (state >= 'pa') AND (state < 'pb')
-->   Reads: id, state
-->   Filter: (state ~~ 'pa%d')
EXPLAIN SELECT total FROM orders WHERE (shop, id) IN ((1, 2), (3, 4));
--> QUERY PLAN:text
--> Union All
-->   ->  Index Scan using orders_pkey on orders
-->         Index Cond: (shop = 1) AND (id = 2)
-->         Reads: shop, id, total
-->   ->  Index Scan using orders_pkey on orders
-->         Index Cond: (shop = 3) AND (id = 4)
-->         Reads: shop, id, total
-->         Filter: (((orders.shop = 1) AND (orders.id = 2)) IS DISTINCT FROM true)
EXPLAIN SELECT id FROM orders WHERE lower(email) = 'a@example.com' OR state = 'lost';
--> QUERY PLAN:text
--> Union All
-->   ->  Index Scan using by_email on orders
-->         Index Cond: (lower((email)::text) = 'a@example.com')
-->         Reads: id, email
-->   ->  Index Scan using by_state on orders
-->         Index Cond: (state = 'lost')
-->         Reads: id, email
-->         Filter: ((lower(orders.email::text) = 'a@example.com') IS DISTINCT FROM true)
EXPLAIN SELECT id FROM orders WHERE 1 = 0;
--> QUERY PLAN:text
--> Seq Scan on orders
-->   Reads: id
-->   One-Time Filter: false

-- A partial index serves only a query that implies its predicate.
EXPLAIN SELECT id FROM orders WHERE state = 'unpaid' AND total = 5;
--> QUERY PLAN:text
--> Index Scan using unpaid on orders
-->   Index Cond: (total = 5)
-->   Reads: id
EXPLAIN SELECT id FROM orders WHERE total = 5;
--> QUERY PLAN:text
--> Seq Scan on orders
-->   Reads: id, total
-->   Filter: (total = 5)

-- Order comes from an index, in either direction.
EXPLAIN SELECT id FROM orders WHERE shop = 1 ORDER BY id DESC LIMIT 1;
--> QUERY PLAN:text
--> Limit
-->   ->  Index Scan Backward using orders_pkey on orders
-->         Index Cond: (shop = 1)
-->         Reads: id
EXPLAIN SELECT id FROM orders WHERE shop = 1 AND customer = 2 ORDER BY id LIMIT 1;
--> QUERY PLAN:text
--> Limit
-->   ->  Index Scan Backward using by_customer on orders
-->         Index Cond: (shop = 1) AND (customer = 2)
-->         Reads: id
EXPLAIN SELECT id FROM orders WHERE (shop, id) > (1, 5) ORDER BY shop, id LIMIT 10;
--> QUERY PLAN:text
--> Limit
-->   ->  Index Scan using orders_pkey on orders
-->         Index Cond: (ROW(shop, id) >= ROW(1, 5))
-->         Reads: shop, id
-->         Filter: (ROW(shop, id) > ROW(1, 5))
EXPLAIN SELECT id FROM orders WHERE shop = 1 ORDER BY total LIMIT 1;
--> QUERY PLAN:text
--> Limit
-->   ->  Sort
-->         Sort Key: total
-->         ->  Index Scan using orders_pkey on orders
-->               Index Cond: (shop = 1)
-->               Reads: id, total
EXPLAIN SELECT max(id) FROM orders WHERE shop = 1;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Limit
-->         ->  Index Scan Backward using orders_pkey on orders
-->               Index Cond: (shop = 1)
-->               Reads: id

-- A limit stops the scan.
INSERT INTO orders (shop, id, customer) SELECT 1, i, i % 10 FROM generate_series(1, 500) i;
--> INSERT 0 500
EXPLAIN (ANALYZE, TIMING OFF) SELECT id FROM orders WHERE shop = 1 ORDER BY id DESC LIMIT 3;
--> QUERY PLAN:text
--> Limit (actual rows=3 loops=1)
-->   ->  Index Scan Backward using orders_pkey on orders (actual rows=3 loops=1)
-->         Index Cond: (shop = 1)
-->         Reads: id
--> Keys Read: 3
--> Keys Written: 0
--> Chain: [1]
EXPLAIN (ANALYZE, TIMING OFF) SELECT min(id) FROM orders WHERE shop = 1 AND customer = 4;
--> QUERY PLAN:text
--> Aggregate (actual rows=1 loops=1)
-->   ->  Limit (actual rows=1 loops=1)
-->         ->  Index Scan Backward using by_customer on orders (actual rows=1 loops=1)
-->               Index Cond: (shop = 1) AND (customer = 4)
-->               Reads: id
--> Keys Read: 2
--> Keys Written: 0
--> Chain: [1]

-- A rare value among few is still found by the index.
INSERT INTO orders (shop, id, state) SELECT 2, i, CASE WHEN i = 1 THEN 'lost' ELSE 'paid' END FROM generate_series(1, 1000) i;
--> INSERT 0 1000
ANALYZE orders;
--> ANALYZE
EXPLAIN SELECT id FROM orders WHERE state = 'lost';
--> QUERY PLAN:text
--> Index Scan using by_state on orders
-->   Index Cond: (state = 'lost')
-->   Reads: id
EXPLAIN SELECT id FROM orders WHERE shop = 1 ORDER BY customer, total LIMIT 5 OFFSET 5;
--> QUERY PLAN:text
--> Limit
-->   ->  Sort
-->         Sort Key: customer, total
-->         ->  Limit
-->               ->  Index Scan using by_customer on orders
-->                     Index Cond: (shop = 1)
-->                     Reads: id, customer, total
