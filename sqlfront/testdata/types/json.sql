-- json keeps its text; jsonb keeps its meaning.
SELECT ' {"b": 1, "a":[1.50, 1e2, -0, true, null], "b": 2} '::json, ' {"bb": 1, "c":[1.50, 1e2, 1e-7, -0, true, null], "bb": 2} '::jsonb;
--> json:json | jsonb:jsonb
--> " {\"b\": 1, \"a\":[1.50, 1e2, -0, true, null], \"b\": 2} " | {"c": [1.50, 100, 0.0000001, 0, true, null], "bb": 2}
SELECT '"\u00e9\ud83d\ude00\/\t\u001f"'::jsonb, '"\u0000"'::json, '123456789012345678901234567890.10'::jsonb, '{}'::jsonb, '[]'::jsonb::json;
--> jsonb:jsonb | json:json | jsonb:jsonb | jsonb:jsonb | json:json
--> "é😀/\t\u001f" | "\u0000" | 123456789012345678901234567890.10 | {} | []
SELECT '"\u0000"'::jsonb;
--> ERROR 22P05
SELECT '"\ud83d"'::jsonb;
--> ERROR 22P02
SELECT '{a:1}'::json;
--> ERROR 22P02
SELECT '[1,]'::json;
--> ERROR 22P02
SELECT '{"a":1,}'::jsonb;
--> ERROR 22P02
SELECT '[1 2]'::jsonb;
--> ERROR 22P02
SELECT '01'::json;
--> ERROR 22P02
SELECT '1.'::json;
--> ERROR 22P02
SELECT '"\x"'::json;
--> ERROR 22P02
SELECT '"open'::json;
--> ERROR 22P02
SELECT ''::json;
--> ERROR 22P02
SELECT 'true false'::jsonb;
--> ERROR 22P02
SELECT repeat('[', 100000)::jsonb;
--> ERROR 54001
SELECT '1.0'::jsonb = '1', '{"a":1,"b":2}'::jsonb = '{"b":2,"a":1}', '1.5'::jsonb::int, '1.5'::jsonb::float8, '1.50'::jsonb::numeric, 'true'::jsonb::bool;
--> ?column?:bool | ?column?:bool | int4:int4 | float8:float8 | numeric:numeric | bool:bool
--> t | t | 2 | 1.5 | 1.50 | t
SELECT '"1"'::jsonb::int;
--> ERROR 22023
SELECT '{}'::json = '{}';
--> ERROR 42883
SELECT j FROM unnest(ARRAY['{"a":1}', '{}', '[1,2]', '[3]', '[]', 'true', 'false', '10', '9', '"b"', '"aa"', 'null']::jsonb[]) j ORDER BY j;
--> j:jsonb
--> []
--> null
--> "aa"
--> "b"
--> 9
--> 10
--> false
--> true
--> [3]
--> [1, 2]
--> {}
--> {"a": 1}
SELECT j['a'], j['a'][1], j['a']['-1'], j['x']['y'] FROM (SELECT '{"a":[1,2,3]}'::jsonb AS j) t;
--> j:jsonb | j:jsonb | j:jsonb | j:jsonb
--> [1, 2, 3] | 2 | 3 | NULL
CREATE TABLE documents (id int PRIMARY KEY, d jsonb);
--> CREATE TABLE
INSERT INTO documents VALUES (1, '{"a":[1]}'), (2, NULL);
--> INSERT 0 2
UPDATE documents SET d['a'][3] = '4', d['b']['c'] = 'true' RETURNING *;
--> id:int4 | d:jsonb
--> 1 | {"a": [1, null, null, 4], "b": {"c": true}}
--> 2 | {"a": [null, null, null, 4], "b": {"c": true}}
--> UPDATE 2
UPDATE documents SET d['b']['c']['d'] = '1';
--> ERROR 22023
