CREATE TABLE parent (id INT NOT NULL, code VARCHAR(8) NOT NULL DEFAULT 'x' COMMENT 'a code', price DECIMAL(6,2) DEFAULT 1, flag TINYINT(1) DEFAULT TRUE, PRIMARY KEY (id), UNIQUE KEY by_code (code), KEY by_price (price DESC, flag)) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='parents'
CREATE TABLE child (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, parent_id INT, body TEXT, at DATETIME(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3), KEY by_code (body(5)), CONSTRAINT fk FOREIGN KEY (parent_id) REFERENCES parent (id) ON DELETE CASCADE, CONSTRAINT positive CHECK (parent_id > 0))
CREATE TABLE parent (id INT)
CREATE TABLE IF NOT EXISTS parent (id INT, KEY (id))
CREATE TABLE twice (a INT, A INT)
SHOW TABLES --> child; parent
SHOW FULL TABLES LIKE 'p%' --> parent|BASE TABLE
DESCRIBE parent --> id|int|NO|PRI|NULL|; code|varchar(8)|NO|UNI|x|; price|decimal(6,2)|YES|MUL|1.00|; flag|tinyint(1)|YES||1|
SHOW COLUMNS FROM child WHERE Field = 'at' --> at|datetime(3)|NO||CURRENT_TIMESTAMP(3)|DEFAULT_GENERATED on update CURRENT_TIMESTAMP(3)
SHOW COLUMNS FROM nope
SHOW INDEX FROM child WHERE Key_name = 'fk' --> child|1|fk|1|parent_id|A|NULL|NULL|NULL|YES|BTREE|||YES|NULL
SHOW CREATE TABLE child --> child|CREATE TABLE `child` (\n  `id` int unsigned NOT NULL AUTO_INCREMENT,\n  `parent_id` int DEFAULT NULL,\n  `body` text,\n  `at` datetime(3) NOT NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3),\n  PRIMARY KEY (`id`),\n  KEY `by_code` (`body`),\n  KEY `fk` (`parent_id`),\n  CONSTRAINT `fk` FOREIGN KEY (`parent_id`) REFERENCES `parent` (`id`) ON DELETE CASCADE,\n  CONSTRAINT `positive` CHECK ((`parent_id` > 0))\n) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_0900_as_ci
SHOW VARIABLES LIKE 'autocommit' --> autocommit|1
SELECT table_name, table_type, table_comment FROM information_schema.tables WHERE table_schema = DATABASE()
SELECT table_name, column_name, ordinal_position, is_nullable, data_type, character_maximum_length, numeric_precision, numeric_scale, datetime_precision, column_key, column_comment FROM information_schema.columns WHERE table_schema = DATABASE()
SELECT table_name, index_name, non_unique, seq_in_index, column_name FROM INFORMATION_SCHEMA.STATISTICS WHERE TABLE_SCHEMA = DATABASE()
SELECT constraint_name, table_name, constraint_type FROM information_schema.table_constraints WHERE constraint_schema = DATABASE()
SELECT k.constraint_name, k.column_name, k.referenced_table_name, k.referenced_column_name, r.delete_rule FROM information_schema.key_column_usage k JOIN information_schema.referential_constraints r USING (constraint_schema, constraint_name) WHERE table_schema = DATABASE()
INSERT INTO parent (id, code) VALUES (1, '11'), (2, 'b')
INSERT INTO child (parent_id, body) VALUES (1, 'a'), (2, 'b')
ALTER TABLE parent ADD COLUMN n INT NOT NULL FIRST, ADD s VARCHAR(3) NOT NULL AFTER id, ADD INDEX (n, s), ALTER price SET DEFAULT 2.5, ALGORITHM=COPY
SELECT * FROM parent
INSERT INTO parent (id) VALUES (3)
ALTER TABLE parent ADD N INT
ALTER TABLE parent ADD INDEX by_code (n)
ALTER TABLE parent MODIFY code INT --> ERROR 1366
ALTER TABLE parent MODIFY CODE VARCHAR(20) NULL AFTER flag, CHANGE n total TINYINT UNSIGNED DEFAULT 4, RENAME COLUMN s TO short
ALTER TABLE parent MODIFY total VARCHAR(5), MODIFY flag BIGINT NOT NULL
INSERT INTO parent (id, short, flag, total) VALUES (3, '', 1000, 'text')
SELECT * FROM parent
ALTER TABLE parent MODIFY total INT NOT NULL --> ERROR 1366
ALTER TABLE parent MODIFY code VARCHAR(20) NOT NULL --> ERROR 1138
ALTER TABLE parent DROP COLUMN total, RENAME INDEX by_price TO price_index
ALTER TABLE parent DROP COLUMN nope
DROP INDEX by_code ON child
DROP INDEX by_code ON child
CREATE UNIQUE INDEX prefix ON child (body(2))
INSERT INTO child (id, body) VALUES (8, 'xyz'), (9, 'XYa')
SELECT table_name, index_name, column_name FROM information_schema.statistics WHERE table_schema = DATABASE() AND index_name <> 'prefix'
ALTER TABLE child MODIFY id BIGINT UNSIGNED AUTO_INCREMENT
INSERT INTO child (id, body) VALUES (20, 'c'), (NULL, 'd')
DELETE FROM parent WHERE id = 1
SELECT id, parent_id FROM child
DROP TABLE parent --> ERROR 3730
ALTER TABLE child DROP FOREIGN KEY fk, DROP CONSTRAINT positive
RENAME TABLE parent TO old, child TO parent
ALTER TABLE old DROP PRIMARY KEY, ADD PRIMARY KEY (ID, flag), RENAME TO older
CREATE TABLE copy AS SELECT id, code, id > 2 AS late FROM older
CREATE TABLE alike LIKE parent
INSERT INTO alike (body) VALUES ('a')
SELECT * FROM copy WHERE code = 'B' OR late
CREATE TEMPORARY TABLE scratch (a INT, KEY (a))
INSERT INTO scratch VALUES (1)
DROP TEMPORARY TABLE scratch
DROP TABLE IF EXISTS nope, copy
DROP TABLE nope
CREATE TABLE keyless (a INT)
INSERT INTO keyless VALUES (5), (6)
ALTER TABLE keyless ADD id INT AUTO_INCREMENT PRIMARY KEY FIRST
INSERT INTO keyless (a) VALUES (7)
SELECT * FROM keyless
CREATE TABLE f (a TEXT, FULLTEXT (a)) --> ERROR 1235
CREATE DATABASE elsewhere
CREATE DATABASE elsewhere
CREATE TABLE elsewhere.t (a INT)
INSERT INTO elsewhere.t VALUES (1)
USE nope
USE elsewhere
SELECT DATABASE(), elsewhere.t.a FROM t
SHOW DATABASES LIKE 'else%' --> elsewhere
DROP DATABASE elsewhere
CREATE TABLE homeless (a INT)
LOCK TABLES t WRITE --> ERROR 1235
