-- A schema with one of everything, and some awkward data.
CREATE SCHEMA "Back Office";
COMMENT ON SCHEMA "Back Office" IS 'not for customers';
CREATE TYPE status AS ENUM ('new', 'paid');
ALTER TYPE status ADD VALUE 'held' BEFORE 'paid';
COMMENT ON TYPE status IS 'where an order stands';
CREATE DOMAIN price AS numeric(10, 2) NOT NULL DEFAULT 0 CHECK (VALUE >= 0);
CREATE TYPE address AS (street text, zip varchar(10));
CREATE SEQUENCE invoice_numbers AS integer START 1000 INCREMENT 10 CYCLE;

CREATE TABLE customers (
    id serial PRIMARY KEY,
    dropped int,
    email varchar(100) COLLATE "C" NOT NULL UNIQUE,
    referrer int REFERENCES customers ON DELETE SET NULL,
    home address,
    tags text[] DEFAULT '{}',
    profile jsonb,
    photo bytea,
    joined timestamptz(3) DEFAULT now() NOT NULL,
    CONSTRAINT plausible CHECK (email LIKE '%@%' AND length(email) BETWEEN 3 AND 100)
) WITH (fillfactor = 80);
ALTER TABLE customers DROP dropped;
COMMENT ON TABLE customers IS 'people who buy';
COMMENT ON COLUMN customers.email IS 'it''s unique';
COMMENT ON CONSTRAINT plausible ON customers IS 'a rough test';
CREATE UNIQUE INDEX ON customers (lower(email)) WHERE referrer IS NULL;
CREATE INDEX recent ON customers (joined DESC NULLS LAST, (profile ->> 'tier')) INCLUDE (id);
CREATE INDEX by_prefix ON customers (email varchar_pattern_ops);
COMMENT ON INDEX recent IS 'for the front page';

CREATE TABLE orders (
    id bigint GENERATED ALWAYS AS IDENTITY (START 100) PRIMARY KEY,
    customer int NOT NULL REFERENCES customers ON UPDATE CASCADE DEFERRABLE INITIALLY DEFERRED,
    status status NOT NULL DEFAULT 'new' CHECK (status IN ('new', 'held', 'paid')),
    invoice int DEFAULT nextval('invoice_numbers'),
    token uuid,
    due date,
    grace interval
);
CREATE TABLE lines (
    "order" bigint REFERENCES orders ON DELETE CASCADE,
    position smallint,
    each price,
    quantity int NOT NULL DEFAULT 1,
    total numeric GENERATED ALWAYS AS (each * quantity) STORED,
    PRIMARY KEY ("order", position),
    UNIQUE ("order", each) DEFERRABLE
);
CREATE UNLOGGED TABLE "Back Office"."Audit Log" (at timestamp, "Who" inet, weight float8, note text, done bool);

CREATE VIEW totals AS
SELECT c.email, o.status, count(*) AS lines, sum(l.total) AS total
FROM customers c JOIN orders o ON o.customer = c.id LEFT JOIN lines l ON l."order" = o.id
WHERE o.status <> 'new' GROUP BY c.email, o.status HAVING sum(l.total) > 0 ORDER BY 1;
CREATE VIEW "Back Office".big_spenders (who) AS SELECT status::text FROM totals WHERE total > 100 UNION SELECT 'nobody';
COMMENT ON VIEW totals IS 'by customer';

INSERT INTO customers (email, referrer, home, tags, profile, photo, joined) VALUES
    ('ann@example.com', NULL, ('1 "High" St, Flat 2', 'AB1'), '{a,"b c",NULL}', '{"tier": "gold", "n": [1, 2.50]}', '\x00ff5c', '2024-02-29 12:00:00.123+01'),
    ('bjørn@example.com', 1, NULL, DEFAULT, NULL, '', 'infinity');
INSERT INTO orders (customer, status, token, due, grace) VALUES
    (1, 'paid', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '2024-03-01', '1 mon 2 days 03:04:05'), (2, 'held', NULL, NULL, NULL);
INSERT INTO lines VALUES (100, 1, 99.5, 2), (100, 2, 0.1, 1), (101, 1, 5, 3);
INSERT INTO "Back Office"."Audit Log" VALUES ('1999-12-31 23:59:59', '10.0.0.0/8', 1e-300, E'tab\there\nnewline \\. "quoted", \\N', true), (NULL, NULL, 'NaN', '', NULL);
CREATE MATERIALIZED VIEW daily AS SELECT due, count(*) AS orders FROM orders GROUP BY due ORDER BY due;
CREATE UNIQUE INDEX ON daily (due);
CREATE MATERIALIZED VIEW busy AS SELECT due FROM daily WHERE orders > 0;
CREATE MATERIALIZED VIEW idle AS SELECT due FROM daily WITH NO DATA;
ALTER TABLE lines ADD CONSTRAINT single CHECK (quantity = 1) NOT VALID;
ALTER TABLE orders ADD channel text DEFAULT 'web';

CREATE ROLE clerks;
CREATE USER clerk CREATEDB IN ROLE clerks;
GRANT USAGE ON SCHEMA "Back Office" TO clerks;
GRANT SELECT, INSERT ON orders TO clerks;
GRANT SELECT ON totals TO PUBLIC;
GRANT USAGE ON SEQUENCE invoice_numbers TO clerks;
ALTER TABLE "Back Office"."Audit Log" OWNER TO clerk;
