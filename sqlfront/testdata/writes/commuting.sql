-- These assignments run as atomic operations. PostgreSQL evaluates them plainly.
CREATE TABLE tally (
  id int PRIMARY KEY, small smallint, n int NOT NULL, big bigint, money numeric(5,2), ratio float8,
  log varchar(6), tags text[], doc jsonb);
--> CREATE TABLE
INSERT INTO tally VALUES (1, 32766, 0, 9223372036854775806, 998.5, 0.5, 'ab', '{a,b}', '{"a": {"b": 1}, "c": 2}');
--> INSERT 0 1
INSERT INTO tally (id, n) VALUES (2, 0);
--> INSERT 0 1

UPDATE tally SET small = small + 1, n = n - 7, big = 1 + big, money = money + 0.005, ratio = ratio + 0.25;
--> UPDATE 2
UPDATE tally SET log = log || 'cd', tags = array_append(tags, 'c'), doc = jsonb_set(doc, '{a,b}', '5');
--> UPDATE 2
SELECT * FROM tally;
--> id:int4 | small:int2 | n:int4 | big:int8 | money:numeric | ratio:float8 | log:varchar | tags:_text | doc:jsonb
--> 1 | 32767 | -7 | 9223372036854775807 | 998.51 | 0.75 | abcd | {a,b,c} | {"a": {"b": 5}, "c": 2}
--> 2 | NULL | -7 | NULL | NULL | NULL | NULL | {c} | NULL
UPDATE tally SET log = '>' || log, tags = array_remove(tags, 'a'), doc = doc - 'c';
--> UPDATE 2
UPDATE tally SET n = GREATEST(n, -3), small = LEAST(small, 32767), tags = tags || '{x,y}', doc = doc || '{"d": []}';
--> UPDATE 2
SELECT * FROM tally;
--> id:int4 | small:int2 | n:int4 | big:int8 | money:numeric | ratio:float8 | log:varchar | tags:_text | doc:jsonb
--> 1 | 32767 | -3 | 9223372036854775807 | 998.51 | 0.75 | >abcd | {b,c,x,y} | {"a": {"b": 5}, "d": []}
--> 2 | 32767 | -3 | NULL | NULL | NULL | NULL | {c,x,y} | NULL

UPDATE tally SET small = small + 1;
--> ERROR 22003
UPDATE tally SET big = big + 1;
--> ERROR 22003
UPDATE tally SET money = money + 1.49;
--> ERROR 22003
UPDATE tally SET log = log || 'xy';
--> ERROR 22001
UPDATE tally SET n = n + NULL;
--> ERROR 23502
UPDATE tally SET n = n + 3000000000;
--> ERROR 22003
UPDATE tally SET big = big + NULL, n = n + 2147483650;
--> UPDATE 2
SELECT id, n, big FROM tally;
--> id:int4 | n:int4 | big:int8
--> 1 | 2147483647 | NULL
--> 2 | 2147483647 | NULL

-- A transaction sees its own increments, and a column added later starts from its default.
ALTER TABLE tally ADD COLUMN late int DEFAULT 40;
--> ALTER TABLE
BEGIN; UPDATE tally SET late = late + 1; SAVEPOINT s; UPDATE tally SET late = late + 100; ROLLBACK TO s;
--> BEGIN
--> UPDATE 2
--> SAVEPOINT
--> UPDATE 2
--> ROLLBACK
UPDATE tally SET late = late + 1 WHERE id = 1;
--> UPDATE 1
SELECT id, late FROM tally;
--> id:int4 | late:int4
--> 1 | 42
--> 2 | 41
COMMIT;
--> COMMIT
SELECT id, late FROM tally;
--> id:int4 | late:int4
--> 1 | 42
--> 2 | 41
