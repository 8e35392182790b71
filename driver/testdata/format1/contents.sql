CREATE SCHEMA shop;
CREATE TYPE shop.size AS ENUM ('small', 'large');
CREATE DOMAIN shop.price AS numeric(8, 2) CHECK (VALUE >= 0);
CREATE TABLE shop.items (
    id serial PRIMARY KEY,
    name text NOT NULL UNIQUE,
    size shop.size,
    price shop.price,
    weight float8,
    tags text[],
    details jsonb,
    added timestamptz,
    keeps interval,
    code uuid,
    picture bytea,
    sold boolean DEFAULT false
);
CREATE INDEX items_by_price ON shop.items (price DESC, weight);
CREATE INDEX items_by_name ON shop.items (lower(name)) WHERE NOT sold;
CREATE TABLE shop.orders (item int REFERENCES shop.items ON DELETE CASCADE, day date, amount bigint CHECK (amount > 0));
CREATE VIEW shop.totals AS SELECT item, sum(amount) AS amount FROM shop.orders GROUP BY item;
INSERT INTO shop.items (name, size, price, weight, tags, details, added, keeps, code, picture) VALUES
    ('Kettle', 'large', 19.90, 1.25, '{steel,NULL}', '{"volts": 230, "parts": [1.50, null]}', '2020-02-29 12:00:00.5+00',
     '1 year 2 days 03:00', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '\x00ff'),
    ('Cup', 'small', 3.00, -0.5, '{}', 'null', '1969-12-31 23:59:59+00', '-1 second', NULL, '');
INSERT INTO shop.orders VALUES (1, '2021-01-01', 9000000000), (1, '2021-01-02', 1), (2, '2021-01-02', 6);
ALTER TABLE shop.items ADD COLUMN stock int NOT NULL DEFAULT 7;
UPDATE shop.items SET stock = stock + 1 WHERE id = 2;
