-- Array literals, subscripts and comparison; rows.
SELECT '{1,2,NULL}'::int[], '{ {1, 2} , {3,4} }'::int[], '{}'::int[], '[0:1]={a,b}'::text[], '[2]={1,2}'::int[];
--> int4:_int4 | int4:_int4 | int4:_int4 | text:_text | int4:_int4
--> {1,2,NULL} | {{1,2},{3,4}} | {} | [0:1]={a,b} | {1,2}
SELECT '{"a b", c d ,"",null,"null","q\"x",b\\s,"{}"}'::text[], ARRAY['a,b', NULL, 'NULL', ' '], ARRAY[1.5, 2], ARRAY[ARRAY[1], ARRAY[2]], ARRAY['\x01'::bytea], ARRAY[timestamp '2020-01-01'], ARRAY[true];
--> text:_text | array:_text | array:_numeric | array:_int4 | array:_bytea | array:_timestamp | array:_bool
--> {"a b","c d","",NULL,"null","q\"x","b\\s","{}"} | {"a,b",NULL,"NULL"," "} | {1.5,2} | {{1},{2}} | {"\\x01"} | {"2020-01-01 00:00:00"} | {t}
SELECT '{{}}'::int[];
--> ERROR 22P02
SELECT '{1,2'::int[];
--> ERROR 22P02
SELECT '{1,,2}'::int[];
--> ERROR 22P02
SELECT '{1,}'::int[];
--> ERROR 22P02
SELECT '{{1},{2,3}}'::int[];
--> ERROR 22P02
SELECT '{1,{2}}'::int[];
--> ERROR 22P02
SELECT '{{1},2}'::int[];
--> ERROR 22P02
SELECT '{"a"b}'::text[];
--> ERROR 22P02
SELECT '{1} x'::int[];
--> ERROR 22P02
SELECT '1,2'::int[];
--> ERROR 22P02
SELECT '[1:3]={1,2}'::int[];
--> ERROR 22P02
SELECT '{a}'::int[];
--> ERROR 22P02
SELECT '{{{{{{{1}}}}}}}'::int[];
--> ERROR 54000
SELECT ARRAY[ARRAY[1], ARRAY[2, 3]];
--> ERROR 2202E
SELECT a[1], a[0], a[NULL], a[2:3], a[:2], a[3:], a[3:2], a[-5:50], a[1][1] FROM (SELECT ARRAY[10, 20, 30] AS a) t;
--> a:int4 | a:int4 | a:int4 | a:_int4 | a:_int4 | a:_int4 | a:_int4 | a:_int4 | a:int4
--> 10 | NULL | NULL | {20,30} | {10,20} | {30} | {} | {10,20,30} | NULL
SELECT a[2][1], a[1], a[1:2][2:2], a[2:2], a[2][1:2] FROM (SELECT '{{1,2},{3,4}}'::int[] AS a) t;
--> a:int4 | a:int4 | a:_int4 | a:_int4 | a:_int4
--> 3 | NULL | {{2},{4}} | {{3,4}} | {{1,2},{3,4}}
SELECT ARRAY[1, 2] < ARRAY[1, 2, 0], ARRAY[1, NULL] = ARRAY[1, NULL], ARRAY[1, NULL] > ARRAY[1, 9], '[0:0]={1}'::int[] = '{1}', '{{1,2}}'::int[] > '{1,2}';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | t | f | t
SELECT ARRAY[1.5, 2.5]::int[], ARRAY['1', '2']::int[], ARRAY[1, 2]::text[], ARRAY[1, 2]::text, '{abc}'::varchar(2)[], '{1.234}'::numeric(3,1)[];
--> array:_int4 | array:_int4 | array:_text | array:text | varchar:_varchar | numeric:_numeric
--> {2,3} | {1,2} | {1,2} | {1,2} | {ab} | {1.2}
SELECT ARRAY['{}'::json] = ARRAY['{}'::json];
--> ERROR 42883
SELECT ROW(1, NULL, '', 'a b', 'q"x', ROW(2, 'y z'), ARRAY[1, 2]), ARRAY[ROW(1, 'a')], ROW();
--> row:record | array:_record | row:record
--> (1,,"","a b","q""x","(2,""y z"")","{1,2}") | {"(1,a)"} | ()
CREATE TABLE grids (id int PRIMARY KEY, a int[], m int[][]);
--> CREATE TABLE
INSERT INTO grids VALUES (1, '{1,2}', '{{1,2},{3,4}}'), (2, NULL, NULL);
--> INSERT 0 2
UPDATE grids SET a[4] = 4, m[2][1] = 0 RETURNING *;
--> id:int4 | a:_int4 | m:_int4
--> 1 | {1,2,NULL,4} | {{1,2},{0,4}}
--> 2 | [4:4]={4} | [2:2][1:1]={{0}}
--> UPDATE 2
UPDATE grids SET a[0:1] = '{8,9}' RETURNING id, a;
--> id:int4 | a:_int4
--> 1 | [0:4]={8,9,2,NULL,4}
--> 2 | [0:4]={8,9,NULL,NULL,4}
--> UPDATE 2
UPDATE grids SET m[3][1] = 0 WHERE id = 1;
--> ERROR 2202E
UPDATE grids SET a[1:3] = '{1}';
--> ERROR 2202E
UPDATE grids SET a[NULL] = 1;
--> ERROR 22004
UPDATE grids SET a[2000000000] = 1;
--> ERROR 54000
SELECT * FROM grids;
--> id:int4 | a:_int4 | m:_int4
--> 1 | [0:4]={8,9,2,NULL,4} | {{1,2},{0,4}}
--> 2 | [0:4]={8,9,NULL,NULL,4} | [2:2][1:1]={{0}}
