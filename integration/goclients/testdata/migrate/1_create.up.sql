BEGIN;
CREATE SCHEMA shop;
CREATE TABLE shop.items (id serial PRIMARY KEY, price int NOT NULL);
INSERT INTO shop.items (price) VALUES (250), (1000);
COMMIT;
