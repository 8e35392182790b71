-- These assignments run as atomic operations. PostgreSQL evaluates them plainly.
CREATE TABLE tally (
  id int PRIMARY KEY, small smallint, n int NOT NULL, big bigint, money numeric(5,2), ratio float8,
  log varchar(6), tags text[], doc jsonb);
INSERT INTO tally VALUES (1, 32766, 0, 9223372036854775806, 998.5, 0.5, 'ab', '{a,b}', '{"a": {"b": 1}, "c": 2}');
INSERT INTO tally (id, n) VALUES (2, 0);

UPDATE tally SET small = small + 1, n = n - 7, big = 1 + big, money = money + 0.005, ratio = ratio + 0.25;
UPDATE tally SET log = log || 'cd', tags = array_append(tags, 'c'), doc = jsonb_set(doc, '{a,b}', '5');
SELECT * FROM tally;
UPDATE tally SET log = '>' || log, tags = array_remove(tags, 'a'), doc = doc - 'c';
UPDATE tally SET n = GREATEST(n, -3), small = LEAST(small, 32767), tags = tags || '{x,y}', doc = doc || '{"d": []}';
SELECT * FROM tally;

UPDATE tally SET small = small + 1;
UPDATE tally SET big = big + 1;
UPDATE tally SET money = money + 1.49;
UPDATE tally SET log = log || 'xy';
UPDATE tally SET n = n + NULL;
UPDATE tally SET n = n + 3000000000;
UPDATE tally SET big = big + NULL, n = n + 2147483650;
SELECT id, n, big FROM tally;

-- A transaction sees its own increments, and a column added later starts from its default.
ALTER TABLE tally ADD COLUMN late int DEFAULT 40;
BEGIN; UPDATE tally SET late = late + 1; SAVEPOINT s; UPDATE tally SET late = late + 100; ROLLBACK TO s;
UPDATE tally SET late = late + 1 WHERE id = 1;
SELECT id, late FROM tally;
COMMIT;
SELECT id, late FROM tally;
