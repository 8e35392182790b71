-- WarpSQL only: the order and the methods of joins.
CREATE TABLE customer (id int PRIMARY KEY, name text, city text);
--> CREATE TABLE
CREATE TABLE orders (id int PRIMARY KEY, customer int, item int, city text);
--> CREATE TABLE
CREATE TABLE item (id int PRIMARY KEY, price numeric);
--> CREATE TABLE
CREATE INDEX by_customer ON orders (customer);
--> CREATE INDEX

-- The join starts from the known key, wherever the query mentions it.
EXPLAIN SELECT name, price FROM item i, orders o, customer c WHERE o.item = i.id AND o.customer = c.id AND c.id = 5;
--> QUERY PLAN:text
--> Lookup Join
-->   ->  Nested Loop Join
-->         ->  Index Scan using customer_pkey on customer c
-->               Index Cond: (id = 5)
-->               Reads: name
-->         ->  Index Scan using by_customer on orders o
-->               Index Cond: (customer = 5)
-->               Reads: item
-->   ->  Index Scan using item_pkey on item i
-->         Index Cond: (id = o.item)
-->         Reads: price
EXPLAIN SELECT name FROM orders o JOIN customer c ON c.id = o.customer ORDER BY o.id DESC LIMIT 10;
--> QUERY PLAN:text
--> Limit
-->   ->  Lookup Join
-->         ->  Seq Scan Backward on orders o
-->               Reads: customer
-->         ->  Index Scan using customer_pkey on customer c
-->               Index Cond: (id = o.customer)
-->               Reads: name
EXPLAIN SELECT count(*) FROM customer c JOIN orders o ON o.city = c.city;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Hash Join
-->         Hash Cond: (c.city = o.city)
-->         ->  Seq Scan on customer c
-->               Reads: city
-->         ->  Seq Scan on orders o
-->               Reads: city
EXPLAIN SELECT name FROM customer c LEFT JOIN orders o ON o.customer = c.id WHERE o.id = 3;
--> QUERY PLAN:text
--> Nested Loop Join
-->   ->  Index Scan using orders_pkey on orders o
-->         Index Cond: (id = 3)
-->         Reads: customer
-->   ->  Index Scan using customer_pkey on customer c
-->         Index Cond: (id = o.customer)
-->         Reads: name

-- Subqueries become joins, and may drive them.
EXPLAIN SELECT price FROM item WHERE id IN (SELECT item FROM orders WHERE customer = 5);
--> QUERY PLAN:text
--> Lookup Join
-->   ->  Distinct
-->         Key: orders.item
-->         ->  Index Scan using by_customer on orders
-->               Index Cond: (customer = 5)
-->               Reads: item
-->   ->  Index Scan using item_pkey on item
-->         Index Cond: (id = orders.item)
-->         Reads: price
EXPLAIN SELECT name FROM customer c WHERE NOT EXISTS (SELECT FROM orders WHERE customer = c.id);
--> QUERY PLAN:text
--> Nested Loop Anti Join
-->   ->  Seq Scan on customer c
-->         Reads: id, name
-->   ->  Index Scan using by_customer on orders
-->         Index Cond: (customer = c.id)

-- Without an index, a correlated subquery builds one hash table for all its runs.
EXPLAIN SELECT name, (SELECT count(*) FROM orders WHERE city = c.city) FROM customer c;
--> QUERY PLAN:text
--> Seq Scan on customer c
-->   Reads: name, city
-->   SubPlan 1
-->     ->  Aggregate
-->           ->  Hash Join
-->                 Hash Cond: (c.city = orders.city)
-->                 ->  Result
-->                 ->  Seq Scan on orders
-->                       Reads: city

-- Conditions reach the scans through views, groups, unions and CTEs.
CREATE VIEW spending AS SELECT customer, count(*) AS orders FROM orders GROUP BY customer;
--> CREATE VIEW
EXPLAIN SELECT name, orders FROM customer c JOIN spending s ON s.customer = c.id WHERE c.name = 'Ada';
--> QUERY PLAN:text
--> Lookup Join
-->   ->  Aggregate
-->         Group Key: orders.customer
-->         ->  Seq Scan on orders
-->               Reads: customer
-->   ->  Index Scan using customer_pkey on customer c
-->         Index Cond: (id = orders.customer)
-->         Reads: name
-->         Filter: (c.name = 'Ada')
EXPLAIN WITH ids AS (SELECT id FROM customer UNION ALL SELECT id FROM item) SELECT * FROM ids WHERE id = 1;
--> QUERY PLAN:text
--> Union All
-->   ->  Index Scan using customer_pkey on customer
-->         Index Cond: (id = 1)
-->         Reads: id
-->   ->  Index Scan using item_pkey on item
-->         Index Cond: (id = 1)
-->         Reads: id

-- Statistics replace the lookups by a hash join where most rows are wanted.
INSERT INTO item SELECT i, i FROM generate_series(1, 1000) i;
--> INSERT 0 1000
INSERT INTO orders SELECT i, i % 50, i % 1000 FROM generate_series(1, 2000) i;
--> INSERT 0 2000
EXPLAIN SELECT sum(price) FROM orders o JOIN item i ON i.id = o.item;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Lookup Join
-->         ->  Seq Scan on orders o
-->               Reads: item
-->         ->  Index Scan using item_pkey on item i
-->               Index Cond: (id = o.item)
-->               Reads: price
ANALYZE;
--> ANALYZE
EXPLAIN SELECT sum(price) FROM orders o JOIN item i ON i.id = o.item;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Hash Join
-->         Hash Cond: (o.item = i.id)
-->         ->  Seq Scan on orders o
-->               Reads: item
-->         ->  Seq Scan on item i
-->               Reads: id, price
EXPLAIN SELECT sum(price) FROM orders o JOIN item i ON i.id = o.item WHERE o.customer = 3;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Lookup Join
-->         ->  Index Scan using by_customer on orders o
-->               Index Cond: (customer = 3)
-->               Reads: item
-->         ->  Index Scan using item_pkey on item i
-->               Index Cond: (id = o.item)
-->               Reads: price
