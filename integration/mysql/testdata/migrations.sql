-- A dump creates children before their parents, and keeps an id of zero.
SET @modes = @@sql_mode, sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0
CREATE TABLE books (id INT AUTO_INCREMENT PRIMARY KEY, shelf INT, editor INT, FOREIGN KEY (shelf) REFERENCES shelves (id) ON DELETE CASCADE, FOREIGN KEY (editor) REFERENCES users (ID))
INSERT INTO books VALUES (0, 1, NULL), (1, 2, NULL)
CREATE TABLE shelves (id INT PRIMARY KEY)
CREATE TABLE users (id INT PRIMARY KEY)
INSERT INTO books VALUES (2, 1, 1)
INSERT INTO shelves VALUES (1), (2)
SET sql_mode = @modes, foreign_key_checks = 1
SELECT * FROM books
INSERT INTO books VALUES (7, 9, NULL)
INSERT INTO books VALUES (7, NULL, 9)
DELETE FROM shelves WHERE id = 2
SELECT id FROM books

-- The keys outlast their parent.
SET foreign_key_checks = 0
DELETE FROM shelves
SELECT id FROM books
DROP TABLE shelves
CREATE TABLE shelves (id INT PRIMARY KEY)
TRUNCATE users
BEGIN
SET foreign_key_checks = 1
ROLLBACK
INSERT INTO books VALUES (7, 9, NULL)
INSERT INTO books VALUES (7, NULL, 9)
SELECT constraint_name, referenced_table_name, delete_rule = 'CASCADE' AS cascades FROM information_schema.referential_constraints WHERE constraint_schema = DATABASE()
SET foreign_key_checks = 0
ALTER TABLE books ADD CONSTRAINT never FOREIGN KEY (id) REFERENCES absent (id)
ALTER TABLE books DROP FOREIGN KEY never
CREATE TABLE absent (id INT PRIMARY KEY)
SET foreign_key_checks = 1
INSERT INTO books VALUES (7, NULL, NULL)

-- The changes of one ALTER TABLE happen at once.
CREATE TABLE t (a INT, b INT, KEY i (a), KEY j (b) COMMENT 'why')
ALTER TABLE t ADD INDEX k (c), ADD COLUMN c INT
ALTER TABLE t ADD INDEX i (a, b), DROP INDEX i
ALTER TABLE t DROP COLUMN c, DROP INDEX k
ALTER TABLE t RENAME TO u, ADD d INT, MODIFY IF EXISTS absent INT
CREATE TABLE copy LIKE u
SELECT index_name, column_name, index_comment FROM information_schema.statistics WHERE table_name = 'copy' AND table_schema = DATABASE()
ALTER TABLE copy ADD id INT AUTO_INCREMENT, ADD PRIMARY KEY (id)
ALTER TABLE copy DROP PRIMARY KEY
ALTER TABLE copy DROP PRIMARY KEY, ADD PRIMARY KEY (id, a)
OPTIMIZE TABLE copy

-- A database and a table keep their default collation.
CREATE DATABASE exact COLLATE utf8mb4_bin
CREATE TABLE exact.t (a VARCHAR(5))
ALTER TABLE exact.t ADD b VARCHAR(5), MODIFY a VARCHAR(9)
ALTER TABLE exact.t CHARSET utf8mb4, ADD c VARCHAR(5)
INSERT INTO exact.t VALUES ('a', 'a', 'a')
SELECT a = 'A', b = 'A', c = 'A' FROM exact.t
ALTER DATABASE exact CHARACTER SET utf8mb4
CREATE TABLE exact.u (a VARCHAR(5) UNIQUE)
INSERT INTO exact.u VALUES ('a'), ('A')
DROP DATABASE exact

CREATE TABLE bad (a INT AUTO_INCREMENT)
CREATE TABLE bad (a INT AUTO_INCREMENT PRIMARY KEY, b INT AUTO_INCREMENT UNIQUE)
CREATE TABLE bad (a VARCHAR(5) AUTO_INCREMENT PRIMARY KEY)
CREATE TABLE `` (a INT)
CREATE TABLE bad (a_name_of_sixty_five_letters_is_one_more_than_mysql_itself_allows INT)

SET sql_safe_updates = 0, sql_select_limit = DEFAULT, default_storage_engine = InnoDB
SET sql_safe_updates = 1 --> ERROR 1235
SELECT @@sql_auto_is_null, @@default_storage_engine, @@read_only, @@div_precision_increment
SELECT c.character_set_name, e.engine FROM information_schema.tables t JOIN information_schema.collations c ON t.table_collation = c.collation_name JOIN information_schema.engines e ON e.support = 'DEFAULT' WHERE t.table_name = 'u' AND t.table_schema = DATABASE()
SELECT COUNT(*) FROM information_schema.triggers WHERE trigger_schema = DATABASE()
SHOW TABLE STATUS LIKE 'absen_' --> absent|InnoDB|10|Dynamic|0|NULL|NULL|NULL|NULL|NULL|NULL|NULL|NULL|NULL|utf8mb4_0900_as_ci|NULL||
SHOW COLLATION LIKE '%bin' --> utf8mb4_bin|utf8mb4|46||Yes|1|NO PAD
