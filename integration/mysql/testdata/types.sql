CREATE TABLE n (a TINYINT, b TINYINT UNSIGNED, c SMALLINT UNSIGNED, d MEDIUMINT, e INT UNSIGNED, f BIGINT UNSIGNED, g BOOL, h DECIMAL(5,2), i FLOAT, j DOUBLE, k YEAR)
INSERT INTO n VALUES (-128, 255, 65535, 8388607, 4294967295, 18446744073709551615, TRUE, 1.005, 0.1, 1e20, 2020), ('1', 1.5, ' 2', 3e0, 4, 5, 0, '12', '1.5', 1/4, '1999')
SELECT a, b, c, d, e, f, g, h, CONCAT(i), CONCAT(j), k FROM n
SELECT a FROM n WHERE g AND g = TRUE AND g IS TRUE AND f > 9223372036854775807
INSERT INTO n (a) VALUES (128)
INSERT INTO n (b) VALUES (-1)
INSERT INTO n (e) VALUES (4294967296)
INSERT INTO n (f) VALUES (-1)
INSERT INTO n (h) VALUES (1000)
UPDATE n SET b = b + 1
CREATE TABLE s (a CHAR(3), b VARCHAR(3) COLLATE utf8mb4_bin, c TINYTEXT, d LONGTEXT, e BINARY(3), f VARBINARY(3), g BLOB, h ENUM('small', 'Large', 'it''s'), j JSON)
INSERT INTO s VALUES ('a', 'a', 12, 1.50, 'a', x'00ff', 'text', 'LARGE', '{"k": [1, "v"]}'), ('A', 'A', NULL, DATE '2020-01-02', NULL, NULL, NULL, 1, '2')
SELECT a, b, c, d, HEX(e), HEX(f), g, h, j FROM s
SELECT SUM(a = 'a'), SUM(b = 'a'), SUM(b LIKE 'a'), SUM(LOWER(b) = 'A'), SUM(a = b), SUM(g = 'TEXT'), SUM(g = 'text'), COUNT(DISTINCT a), COUNT(DISTINCT b) FROM s
SELECT h FROM s ORDER BY h
SELECT j->'$.k[1]', j->>'$.k[1]', j->'$.k[0]' + 1 FROM s WHERE j->'$.k[1]' = 'v' AND j->'$.k[0]' = 1 --> "v"|v|2
INSERT INTO s (a) VALUES ('long')
INSERT INTO s (c) VALUES (REPEAT('x', 256))
INSERT INTO s (f) VALUES ('long')
INSERT INTO s (h) VALUES ('huge')
INSERT INTO s (j) VALUES ('{') --> ERROR 3140
CREATE TABLE d (a DATE, b DATETIME, c DATETIME(3), e TIMESTAMP(6) NULL, f TIME)
INSERT INTO d VALUES ('2020-1-2', '2020-01-02T03:04:05', '2020-01-02 03:04:05.1', '2020-01-02 03:04:05.000001', '3:04:05'), (20200103, '2020-01-03', DATE '2020-01-03', 20200103040506, '10:00')
SELECT *, CONCAT(c), CONCAT(e), a + 0, a = b, e > b, DATE(e), HOUR(e), e + INTERVAL 1 DAY > b FROM d
SELECT a FROM d WHERE e = '2020-01-03 04:05:06' AND f > '9:00' AND b LIKE '2020-01%'
INSERT INTO d (a) VALUES ('2020-02-30')
INSERT INTO d (b) VALUES ('0000-00-00')
SET time_zone = '-03:00'
SELECT b, e FROM d
CREATE TABLE refused (a SET('x')) --> ERROR 1235

-- As a number, an ENUM is the place of its label.
CREATE TABLE stages (stage ENUM('new', 'paid'))
INSERT INTO stages VALUES ('new'), ('paid'), (NULL)
SELECT stage FROM stages WHERE stage = 2 OR stage + 0 < 1
SELECT stage + 1, stage IN (1, 3) FROM stages
