CREATE TABLE t (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY, email VARCHAR(20) NOT NULL UNIQUE, n INT NOT NULL DEFAULT 0, m INT)
INSERT INTO t (email) VALUES ('a')
INSERT INTO t (email) VALUES ('b'), ('c'), ('d')
SELECT LAST_INSERT_ID(), ROW_COUNT()
INSERT INTO t VALUES (10, 'e', 1, NULL)
SELECT LAST_INSERT_ID()
INSERT INTO t VALUES (NULL, 'f', DEFAULT, '7'), (0, 'g', 1.6, TRUE)
INSERT t SET email = 'h', N = 3
INSERT INTO t (email) VALUES ('A')
INSERT INTO t (id, email) VALUES (1, 'z')
INSERT INTO t (n) VALUES (1)
INSERT INTO t (email) VALUES (NULL)
INSERT INTO t VALUES (50, 'short')
INSERT INTO t (email, n) VALUES ('y', 'x')
INSERT INTO t (email) VALUES ('this is much too long for it')
INSERT IGNORE INTO t (id, email) VALUES (1, 'z'), (20, 'A')
INSERT IGNORE INTO t (id, email) VALUES (1, 'z'), (21, 'i')
INSERT INTO t (id, email) VALUES (30, 'a') ON DUPLICATE KEY UPDATE n = n + 1, m = VALUES(id)
INSERT INTO t (id, email) VALUES (1, 'q') ON DUPLICATE KEY UPDATE id = id
INSERT INTO t (id, email) VALUES (31, 'j'), (31, 'k'), (31, 'l') ON DUPLICATE KEY UPDATE n = n + 1
INSERT INTO t (id, email) VALUES (32, 'b') ON DUPLICATE KEY UPDATE id = LAST_INSERT_ID(id)
REPLACE INTO t (id, email) VALUES (2, 'C')
REPLACE INTO t (id, email) VALUES (40, 'm')
UPDATE t SET n = 0 WHERE id < 10
UPDATE t SET n = n + 5, m = n WHERE id = 2
UPDATE t SET n = 9 ORDER BY id DESC LIMIT 2
UPDATE t SET email = 'A' WHERE id = 1
UPDATE t SET n = NULL
DELETE FROM t WHERE id > 10 ORDER BY email LIMIT 2
SELECT * FROM t
CREATE TABLE c (id INT PRIMARY KEY, t_id BIGINT UNSIGNED, v INT CHECK (v > 0), FOREIGN KEY (t_id) REFERENCES t (id))
INSERT INTO c VALUES (1, 1, 100), (2, 2, 200), (3, NULL, 300)
INSERT INTO c VALUES (4, 999, 1)
INSERT INTO c VALUES (4, 1, 0) --> ERROR 3819
DELETE FROM t WHERE id = 1
UPDATE t JOIN c ON c.t_id = t.id SET t.n = c.v WHERE c.id = 1
UPDATE t AS x, c SET v = x.n + 1 WHERE c.t_id = x.id
UPDATE c LEFT JOIN t ON c.t_id = t.id SET t.m = -1
DELETE c FROM c LEFT JOIN t ON c.t_id = t.id WHERE t.id IS NULL
DELETE FROM x USING c AS x JOIN t ON x.t_id = t.id WHERE t.id = 2
INSERT INTO c SELECT id + 100, id, 1 FROM t WHERE id < 3
SELECT * FROM c
SELECT * FROM t
-- A failed statement leaves its transaction open, and undoes only itself.
BEGIN
INSERT INTO c VALUES (7, 1, 1)
INSERT INTO c VALUES (8, 1, 1), (7, 1, 1)
SAVEPOINT Point
DELETE FROM c
ROLLBACK TO SAVEPOINT point
ROLLBACK TO nope
COMMIT
SELECT id FROM c
START TRANSACTION READ ONLY
DELETE FROM c
ROLLBACK
TRUNCATE t
SET FOREIGN_KEY_CHECKS = 0
TRUNCATE TABLE t
SET FOREIGN_KEY_CHECKS = 1
INSERT INTO t (email) VALUES ('first')
INSERT INTO c VALUES (9, 2, 1)
INSERT INTO t (id, email) VALUES (1, 'x') AS new ON DUPLICATE KEY UPDATE email = new.email --> 2 affected, id 1
CREATE TABLE empty_rows (id INT AUTO_INCREMENT, PRIMARY KEY (ID)) AUTO_INCREMENT = 100
INSERT INTO empty_rows () VALUES (), ()
ALTER TABLE empty_rows AUTO_INCREMENT = 1
INSERT INTO empty_rows VALUES ()
CREATE TABLE stamped (id INT PRIMARY KEY, v INT, at DATETIME(3) NOT NULL DEFAULT '2000-01-01' ON UPDATE CURRENT_TIMESTAMP(3), twice INT AS (v * 2))
INSERT INTO stamped (id, v) VALUES (1, 1), (2, 2)
UPDATE stamped SET v = 2
SELECT id, YEAR(at) > 2000, twice FROM stamped

-- An upsert may name the columns of its query.
CREATE TABLE tallies (k INT PRIMARY KEY, n INT)
INSERT INTO tallies VALUES (1, 1)
INSERT INTO tallies (n, k) SELECT * FROM (SELECT 5 AS more, 1 AS k) AS fresh ON DUPLICATE KEY UPDATE n = tallies.n + fresh.more
INSERT INTO tallies (k, n) SELECT k, s.total FROM (SELECT 1 AS k, 10 AS total) s ON DUPLICATE KEY UPDATE n = n * s.total + s.k
SELECT * FROM tallies
