-- Every type survives a table, and sorts in an index as it does in memory.
CREATE TABLE everything (b bool, i int2, f float4, n numeric, c char(3), y bytea, d date, t time, z timetz, s timestamptz, v interval, u uuid, j json, k jsonb, e inet, a text[], w varbit);
--> CREATE TABLE
INSERT INTO everything VALUES (true, -1, 0.1, 123456789012345678901234.50, 'a', '', 'infinity', '24:00', '10:00-03', '1999-12-31 23:59:59.999999', '1 mon -1 day', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{ }', 'null', '::1', '[0:0][1:2]={{a,NULL}}', '101');
--> INSERT 0 1
INSERT INTO everything DEFAULT VALUES;
--> INSERT 0 1
SELECT * FROM everything;
--> b:bool | i:int2 | f:float4 | n:numeric | c:bpchar | y:bytea | d:date | t:time | z:other | s:timestamptz | v:interval | u:uuid | j:json | k:jsonb | e:inet | a:_text | w:varbit
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
--> t | -1 | 0.1 | 123456789012345678901234.50 | "a  " | \x | infinity | 24:00:00 | 10:00:00-03 | 1999-12-31 23:59:59.999999+00 | 1 mon -1 days | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | { } | null | ::1 | [0:0][1:2]={{a,NULL}} | 101
CREATE TABLE numbers (n numeric PRIMARY KEY);
--> CREATE TABLE
INSERT INTO numbers VALUES ('nan'), ('inf'), ('-inf'), (0), (-1e30), (1.10), (-0.001), (1e-30);
--> INSERT 0 8
INSERT INTO numbers VALUES (1.1);
--> ERROR 23505 numbers_pkey
SELECT * FROM numbers ORDER BY n;
--> n:numeric
--> -Infinity
--> -1000000000000000000000000000000
--> -0.001
--> 0
--> 0.000000000000000000000000000001
--> 1.10
--> Infinity
--> NaN
CREATE TABLE spans (v interval PRIMARY KEY);
--> CREATE TABLE
INSERT INTO spans VALUES ('1 mon'), ('-1 hour'), ('31 days'), ('25 hours');
--> INSERT 0 4
INSERT INTO spans VALUES ('30 days');
--> ERROR 23505 spans_pkey
SELECT * FROM spans ORDER BY v DESC;
--> v:interval
--> 31 days
--> 1 mon
--> 25:00:00
--> -01:00:00
CREATE TABLE paths (a text[] PRIMARY KEY, c char(4) UNIQUE);
--> CREATE TABLE
INSERT INTO paths VALUES ('{a,b}', 'a'), ('{a}', 'b'), ('{}', 'c'), ('{a,NULL}', 'd'), ('{ab}', 'e');
--> INSERT 0 5
INSERT INTO paths VALUES ('{z}', 'a ');
--> ERROR 23505 paths_c_key
SELECT * FROM paths ORDER BY a;
--> a:_text | c:bpchar
--> {} | "c   "
--> {a} | "b   "
--> {a,b} | "a   "
--> {a,NULL} | "d   "
--> {ab} | "e   "
SELECT a FROM paths WHERE c = 'b';
--> a:_text
--> {a}
SELECT count(DISTINCT x) FROM unnest('{0,-0,nan,nan}'::float8[]) x;
--> count:int8
--> 2
SELECT count(DISTINCT x) FROM unnest('{1,1.0,1.00,1e30,1000000000000000000000000000000.0}'::numeric[]) x;
--> count:int8
--> 2
