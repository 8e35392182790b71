-- Literals, overloads, common types and parameters.
CREATE TABLE t (id int PRIMARY KEY, a int, b varchar(10), c numeric(6,2));
--> CREATE TABLE
CREATE TABLE u (id bigint PRIMARY KEY, a int, d text);
--> CREATE TABLE
INSERT INTO t VALUES (1, 10, 'x', 1.5), (2, 10, 'y', NULL), (3, NULL, 'x', 3), (4, 20, NULL, 4.25);
--> INSERT 0 4
INSERT INTO u VALUES (1, 10, 'one'), (3, 30, 'three'), (5, NULL, 'five');
--> INSERT 0 3

SELECT 1, 2147483648, -2147483648, 9223372036854775808, 1.0, 1e3, 'a', NULL, B'101', X'1f';
--> ?column?:int4 | ?column?:int8 | ?column?:int4 | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:text | ?column?:text | ?column?:bit | ?column?:bit
--> 1 | 2147483648 | -2147483648 | 9223372036854775808 | 1.0 | 1000 | a | NULL | 101 | 00011111
SELECT 1 + '2', '1' + 2.5, 1::int2 + 1::int2, 1::int2 + 1, 1 + 1::int8, 1 + 1.0, 1 + 1::float4, 1::float4 + 1::float4, 2 ^ 2;
--> ?column?:int4 | ?column?:numeric | ?column?:int2 | ?column?:int4 | ?column?:int8 | ?column?:numeric | ?column?:float8 | ?column?:float4 | ?column?:float8
--> 3 | 3.5 | 2 | 2 | 2 | 2.0 | 2 | 2 | 4
SELECT '1' + '2';
--> ERROR 42725
SELECT 1 + 'x';
--> ERROR 22P02
SELECT 1 + true;
--> ERROR 42883
SELECT id FROM t WHERE b = 1;
--> ERROR 42883
SELECT id FROM t WHERE a;
--> ERROR 42804
SELECT id FROM t WHERE 't' AND id = '1';
--> id:int4
--> 1
SELECT 'a' || 'b', 'a' || 1, 1 || 'a', b || b, ARRAY[1] || 2, ARRAY[1] || '{2}', ARRAY[1] || 2.5 FROM t WHERE id = 1;
--> ?column?:text | ?column?:text | ?column?:text | ?column?:text | ?column?:_int4 | ?column?:_int4 | ?column?:_numeric
--> ab | a1 | 1a | xx | {1,2} | {1,2} | {1,2.5}
SELECT 1 || 2;
--> ERROR 42883
SELECT round(1), round(1.5), round(1.55, 1), abs('-1'), length('abc'), substr('hello', '2');
--> round:float8 | round:numeric | round:numeric | abs:float8 | length:int4 | substr:text
--> 1 | 2 | 1.6 | 1 | 3 | ello
SELECT nope(1);
--> ERROR 42883
SELECT length(1);
--> ERROR 42883
SELECT pg_catalog.length('a'), 1 OPERATOR(pg_catalog.+) 2;
--> length:int4 | ?column?:int4
--> 1 | 3
SELECT public.length('a');
--> ERROR 42883
SELECT nowhere.length('a');
--> ERROR 3F000
SELECT int4('12'), text(12), float8(1), date('2020-01-02');
--> int4:int4 | text:text | float8:float8 | date:date
--> 12 | 12 | 1 | 2020-01-02
SELECT make_interval(days => 2, hours => 1), make_interval(1, mins := 5);
--> make_interval:interval | make_interval:interval
--> 2 days 01:00:00 | 1 year 00:05:00
SELECT concat(VARIADIC ARRAY['a', 'b']), concat(1, 'a', NULL, true);
--> concat:text | concat:text
--> ab | 1at
SELECT array_length('{1}', 1);
--> ERROR 42804
SELECT coalesce(a, c), coalesce(b, 'z'), coalesce(NULL, NULL), coalesce(b, 'z'::text), least(1, 2.5, '0') FROM t WHERE id = 1;
--> coalesce:numeric | coalesce:varchar | coalesce:text | coalesce:varchar | least:numeric
--> 10 | x | NULL | x | 0
SELECT coalesce(a, b) FROM t;
--> ERROR 42804
SELECT CASE a WHEN 10 THEN 'ten' WHEN 20 THEN 'twenty' END, CASE WHEN a > 10 THEN 1 ELSE 0.5 END FROM t;
--> case:text | case:numeric
--> NULL | 0.5
--> ten | 0.5
--> ten | 0.5
--> twenty | 1
SELECT CASE WHEN true THEN 1 ELSE 'x'::text END;
--> ERROR 42804
SELECT nullif(1, 1), nullif(1, 2.0), nullif('a', 'b');
--> nullif:int4 | nullif:numeric | nullif:text
--> NULL | 1 | a
SELECT 'abcd'::varchar(2), 1.255::numeric(4,2), '1'::text::int, true::int, 'a'::char(3) || 'b';
--> varchar:varchar | numeric:numeric | int4:int4 | int4:int4 | ?column?:text
--> ab | 1.26 | 1 | 1 | ab
SELECT true::date;
--> ERROR 42846
SELECT 1::nope;
--> ERROR 42704
SELECT 1 IN (1, 2), 1 IN (NULL), 1 NOT IN (2, NULL), 1 IN (1.0, '2'), 'a' IN ('a', 'b'), (1, 2) IN ((1, 2), (3, 4));
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | NULL | NULL | t | t | t
SELECT id FROM t WHERE b IN ('x', 'z') AND id NOT IN (3, 5000000000);
--> id:int4
--> 1
SELECT id FROM t WHERE a IN (1, 'x'::text);
--> ERROR 42883
SELECT 1 = ANY ('{1,2}'), 1 <> ALL (ARRAY[2, NULL]), 'ab' LIKE ANY (ARRAY['a%']), 1.5 > ALL ('{1}'::int[]), 1 = ANY (NULL::int[]);
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | NULL | t | t | NULL
SELECT 1 = ANY (1);
--> ERROR 42809
SELECT 2 BETWEEN 1 AND 3, 2 BETWEEN SYMMETRIC 3 AND 1, 2 NOT BETWEEN 3 AND NULL, (SELECT 2) BETWEEN 1 AND 3, (1, 2) BETWEEN (1, 1) AND (2, 0);
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | t | t | t
SELECT (1, 2) < (1, 3), (1, NULL) = (1, 2), (1, NULL) <> (2, 2), (1, 'a') <= (1.0, 'a'), (1, NULL) IS DISTINCT FROM (1, NULL), ROW(NULL, NULL) IS NULL;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | NULL | t | t | f | t
SELECT (1, 2) = (1, 2, 3);
--> ERROR 42601
SELECT NULL IS DISTINCT FROM 1, 1 IS NOT DISTINCT FROM 1.0, NULL IS UNKNOWN, NULL::bool IS NOT TRUE, false IS FALSE;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | t | t | t
SELECT '2020-01-01'::date < '2020-01-01 10:00'::timestamp, '2020-01-01'::date + 1, '2020-01-01'::date + '1 day'::interval, interval '90' minute;
--> ?column?:bool | ?column?:date | ?column?:timestamp | interval:interval
--> t | 2020-01-02 | 2020-01-02 00:00:00 | 01:30:00
SELECT ARRAY[1, 2.5], ARRAY[[1, 2], [3, 4]], ARRAY['1', '2']::int[], ARRAY[]::text[], ARRAY[NULL];
--> array:_numeric | array:_int4 | array:_int4 | array:_text | array:_text
--> {1,2.5} | {{1,2},{3,4}} | {1,2} | {} | {NULL}
SELECT ARRAY[];
--> ERROR 42P18
SELECT (ARRAY[1, 2, 3])[2], (ARRAY[1, 2, 3])[2:], (ARRAY[1, 2, 3])[:1], (ARRAY[[1, 2], [3, 4]])[2][1], (ARRAY[[1, 2], [3, 4]])[2][2:2], ('{"a": [5]}'::jsonb)['a'][0];
--> array:int4 | array:_int4 | array:_int4 | array:int4 | array:_int4 | jsonb:jsonb
--> 2 | {2,3} | {1} | 3 | {{2},{4}} | 5
SELECT (1)[1];
--> ERROR 42804
SELECT 1 COLLATE "C";
--> ERROR 42804
SELECT 'a' COLLATE "nope";
--> ERROR 42704
SELECT $1;
--> ERROR 42P02
PREPARE inferred AS SELECT $1, id FROM t WHERE id = ANY ($2) AND b = $3 LIMIT $4;
--> PREPARE
EXECUTE inferred('p', '{1,2}', 'x', 1);
--> ?column?:text | id:int4
--> p | 1
PREPARE inserted AS INSERT INTO u SELECT $1, $2, $3 RETURNING *;
--> PREPARE
EXECUTE inserted('7', '8', 9);
--> id:int8 | a:int4 | d:text
--> 7 | 8 | 9
--> INSERT 0 1
PREPARE open AS SELECT $1 IS NULL;
--> ERROR 42P18
PREPARE skipped AS SELECT $2::int;
--> ERROR 42P18
PREPARE mixed AS SELECT 1 WHERE $1 = 1 AND $1 = 'a'::text;
--> ERROR 42883
CREATE DOMAIN positive AS int NOT NULL CHECK (VALUE > 0);
--> CREATE DOMAIN
CREATE DOMAIN small AS positive CHECK (VALUE < 10);
--> CREATE DOMAIN
SELECT 1::small + 1, '5'::small = 5, coalesce(1::small, 2);
--> ?column?:int4 | ?column?:bool | coalesce:int4
--> 2 | t | 1
SELECT 0::small;
--> ERROR 23514 positive_check
SELECT 10::small;
--> ERROR 23514 small_check
SELECT NULL::positive;
--> ERROR 23502
SELECT '{1,0}'::positive[];
--> ERROR 23514 positive_check
SET timezone = 'UTC';
--> SET
SELECT extract(epoch FROM '2020-01-01 00:00'::timestamptz);
--> extract:numeric
--> 1577836800.000000
SET timezone = 'Asia/Tokyo';
--> SET
SELECT extract(epoch FROM '2020-01-01 00:00'::timestamptz);
--> extract:numeric
--> 1577804400.000000
