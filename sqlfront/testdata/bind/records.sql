-- Anonymous records share one type, so their fields must be brought to common types.
SELECT ROW(1, 2) UNION ALL SELECT ROW(1.5, 2);
--> row:record
--> (1,2)
--> (1.5,2)
SELECT ROW(1, NULL) UNION ALL SELECT ROW(2, 3);
--> row:record
--> (1,)
--> (2,3)
SELECT x FROM (SELECT 1 AS a) x UNION ALL SELECT y FROM (SELECT 2.5 AS b) y;
--> x:record
--> (1)
--> (2.5)
SELECT array_agg(x) FROM (SELECT 1 AS a) x UNION ALL SELECT array_agg(y) FROM (SELECT 2.5 AS b) y;
--> array_agg:_record
--> {(1)}
--> {(2.5)}
SELECT coalesce(NULL::record, ROW(date '2024-01-02'));
--> coalesce:record
--> (2024-01-02)
SELECT ARRAY[ROW(date '2024-01-02', 'a')]::record[];
--> array:_record
--> {"(2024-01-02,a)"}
SELECT ARRAY[]::record[] || ROW(date '2024-01-02');
--> ?column?:_record
--> {(2024-01-02)}
WITH RECURSIVE walk (n, path) AS (
  SELECT 1, ARRAY[ROW(1, 'a'::text)]
  UNION ALL
  SELECT n + 1, path || ROW(n + 1, 'b'::text) FROM walk WHERE n < 3 AND NOT ROW(n + 1, 'b'::text) = ANY (path))
SELECT * FROM walk;
--> n:int4 | path:_record
--> 1 | {"(1,a)"}
--> 2 | {"(1,a)","(2,b)"}
--> 3 | {"(1,a)","(2,b)","(3,b)"}

SELECT * FROM unnest(ARRAY[(1, 'a'::text), (2, 'b'::text)]) AS pairs (n int, letter text);
--> n:int4 | letter:text
--> 1 | a
--> 2 | b
SELECT * FROM unnest(ARRAY[ROW('a'::text)]::record[]) AS pairs (n int[]);
--> ERROR 42804

-- Rows that are read from text or JSON obey the domains of their fields.
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
--> CREATE DOMAIN
CREATE TYPE item AS (quantity positive, sizes positive[]);
--> CREATE TYPE
CREATE TABLE items (quantity positive);
--> CREATE TABLE
SELECT '(1,{2})'::item, NULL::item, '{"(1,)",NULL}'::item[];
--> item:other | item:other | item:other
--> (1,{2}) | NULL | {"(1,)",NULL}
SELECT '(0,{2})'::item;
--> ERROR 23514 positive_check
SELECT '(1,{0})'::text::item;
--> ERROR 23514 positive_check
SELECT '{"(0,)"}'::item[];
--> ERROR 23514 positive_check
SELECT * FROM jsonb_to_record('{"n": 1}') AS r (n positive);
--> n:int4
--> 1
SELECT * FROM jsonb_to_record('{"n": 0}') AS r (n positive);
--> ERROR 23514 positive_check
SELECT json_populate_record(NULL::item, '{"sizes": [1]}');
--> json_populate_record:other
--> (,{1})
SELECT json_populate_record(NULL::item, '{"sizes": [0]}');
--> ERROR 23514 positive_check
INSERT INTO items SELECT * FROM json_populate_recordset(NULL::items, '[{"quantity": 0}]');
--> ERROR 23514 positive_check
CREATE VIEW first_item AS SELECT '(1,{2})'::item AS a, json_populate_record(NULL::item, '{"quantity": 3}') AS b;
--> CREATE VIEW
SELECT * FROM first_item;
--> a:other | b:other
--> (1,{2}) | (3,)

-- The functions behind subscripts take any type, and cannot be named.
SELECT "$subscript"('some text'::text, 1);
--> ERROR 42883
CREATE VIEW initial AS SELECT ('abc'::name)[0] AS letter;
--> CREATE VIEW
SELECT * FROM initial;
--> letter:char
--> a
