-- Building, querying and changing JSON.
SELECT j -> 'a', j -> 'a' -> -1, j ->> 'a', j -> 'a' ->> 1, j ->> 'n', j -> 'n', j -> 0, j #> '{a,2,b}', j #>> '{a,1}', j #> '{}', j #> '{a,x}', json_extract_path_text(j, 'a', '0'), json_typeof(j -> 'a'), json_array_length(j -> 'a') FROM (SELECT '{"a": 0, "a": [1.0, "x\ty", {"b" :true}], "n": null}'::json AS j) t;
--> ?column?:json | ?column?:json | ?column?:text | ?column?:text | ?column?:text | ?column?:json | ?column?:json | ?column?:json | ?column?:text | ?column?:json | ?column?:json | json_extract_path_text:text | json_typeof:text | json_array_length:int4
--> [1.0, "x\ty", {"b" :true}] | {"b" :true} | [1.0, "x\ty", {"b" :true}] | "x\ty" | NULL | null | NULL | true | "x\ty" | {"a": 0, "a": [1.0, "x\ty", {"b" :true}], "n": null} | NULL | 1.0 | array | 3
SELECT j -> 'a', j -> 'a' -> -1, j ->> 'a', j -> 'a' ->> 1, j ->> 'n', j -> 'n', j -> 0, j #> '{a,2,b}', j #>> '{a,1}', j #> '{}', j #> '{a,NULL}', jsonb_extract_path(j, 'a', '0'), jsonb_typeof(j -> 'n'), jsonb_array_length(j -> 'a') FROM (SELECT '{"a": 0, "a": [1.0, "x\ty", {"b" :true}], "n": null}'::jsonb AS j) t;
--> ?column?:jsonb | ?column?:jsonb | ?column?:text | ?column?:text | ?column?:text | ?column?:jsonb | ?column?:jsonb | ?column?:jsonb | ?column?:text | ?column?:jsonb | ?column?:jsonb | jsonb_extract_path:jsonb | jsonb_typeof:text | jsonb_array_length:int4
--> [1.0, "x\ty", {"b": true}] | {"b": true} | [1.0, "x\ty", {"b": true}] | "x\ty" | NULL | null | NULL | true | "x\ty" | {"a": [1.0, "x\ty", {"b": true}], "n": null} | NULL | 1.0 | null | 3
SELECT '"a"'::jsonb #>> '{}', '1'::jsonb -> 0, '1'::jsonb ->> -1, '1'::json -> 0, '1'::jsonb #> '{0}';
--> ?column?:text | ?column?:jsonb | ?column?:text | ?column?:json | ?column?:jsonb
--> a | 1 | 1 | NULL | NULL
SELECT jsonb_array_length('{}');
--> ERROR 22023
SELECT * FROM json_each('{"a": [1, 2], "b": "x"}');
--> key:text | value:json
--> a | [1, 2]
--> b | "x"
SELECT * FROM jsonb_each_text('{"a": null, "b": "x"}');
--> key:text | value:text
--> a | NULL
--> b | x
SELECT * FROM json_array_elements('[1, "a", { }]');
--> value:json
--> "a"
--> 1
--> { }
SELECT jsonb_array_elements_text('[1, "a", null]'), jsonb_object_keys('{"b": 1, "a": 2}');
--> jsonb_array_elements_text:text | jsonb_object_keys:text
--> 1 | a
--> NULL | NULL
--> a | b
SELECT jsonb_each('[]');
--> ERROR 22023
SELECT jsonb_array_elements('1');
--> ERROR 22023
SELECT '{"a": {"b": [1, 2]}, "c": 1}'::jsonb @> '{"a": {"b": [2]}}', '[1, [2]]'::jsonb @> '[2]', '[1, 2]'::jsonb @> '1', '{"a": [1]}'::jsonb @> '{"a": 1}', '{}'::jsonb <@ '{"a": 1}', '1.0'::jsonb @> '1', '{"a": 1}'::jsonb ? 'a', '["a"]'::jsonb ? 'a', '"a"'::jsonb ? 'a', '{"a": 1}'::jsonb ?| '{x,a}', '{"a": 1}'::jsonb ?& '{x,a}';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | f | t | f | t | t | t | t | t | t | f
SELECT to_json('a"b'::text), to_json(1.50), to_json('nan'::float8), to_json(true), to_json(date '2020-01-02'), to_json(timestamp '2020-01-02 03:04:05.6'), to_json(interval '1 day'), to_json('{{1,2},{3,NULL}}'::int[]), to_jsonb(ROW(1, 'a', '{"z": 1}'::json)), to_json('\x01'::bytea), array_to_json(ARRAY[1, 2], true);
--> to_json:json | to_json:json | to_json:json | to_json:json | to_json:json | to_json:json | to_json:json | to_json:json | to_jsonb:jsonb | to_json:json | array_to_json:json
--> "a\"b" | 1.50 | "NaN" | true | "2020-01-02" | "2020-01-02T03:04:05.6" | "1 day" | [[1,2],[3,null]] | {"f1": 1, "f2": "a", "f3": {"z": 1}} | "\\x01" | "[1,\n 2]"
SELECT row_to_json(t), row_to_json(t, true) FROM (SELECT 1 AS a, ARRAY['x'] AS "B c", NULL AS n) t;
--> row_to_json:json | row_to_json:json
--> {"a":1,"B c":["x"],"n":null} | "{\"a\":1,\n \"B c\":[\"x\"],\n \"n\":null}"
SELECT json_build_object('a', 1, 2, NULL, true, ARRAY[1]), jsonb_build_object('b', 1, 'a', 'x', 'b', 2), json_build_array(1, 'a', NULL), jsonb_build_array(), json_build_object(), json_object('{a,1,b,NULL}'), jsonb_object('{a,b}', '{1,2}');
--> json_build_object:json | jsonb_build_object:jsonb | json_build_array:json | jsonb_build_array:jsonb | json_build_object:json | json_object:json | jsonb_object:jsonb
--> {"a" : 1, "2" : null, "true" : [1]} | {"a": "x", "b": 2} | [1, "a", null] | [] | {} | {"a" : "1", "b" : null} | {"a": "1", "b": "2"}
SELECT json_build_object('a');
--> ERROR 22023
SELECT json_build_object(NULL, 1);
--> ERROR 22023
SELECT jsonb_build_object(ARRAY[1], 1);
--> ERROR 22023
SELECT json_agg(x), jsonb_agg(t), json_agg(t), json_object_agg(x, y), jsonb_object_agg(x, y), json_agg(x) FILTER (WHERE false) FROM (VALUES (1, 'a'), (2, NULL)) t (x, y);
--> json_agg:json | jsonb_agg:jsonb | json_agg:json | json_object_agg:json | jsonb_object_agg:jsonb | json_agg:json
--> [1, 2] | [{"x": 1, "y": "a"}, {"x": 2, "y": null}] | "[{\"x\":1,\"y\":\"a\"}, \n {\"x\":2,\"y\":null}]" | { "1" : "a", "2" : null } | {"1": "a", "2": null} | NULL
SELECT '{"a": 1}'::jsonb || '{"a": 2, "b": 3}', '[1]'::jsonb || '2', '1'::jsonb || '{"a": 1}', '{"a": 1, "b": 2}'::jsonb - 'a', '["a", 1]'::jsonb - 'a', '[1, 2]'::jsonb - -1, '{"a": 1, "b": 2}'::jsonb - '{a,b}'::text[], '{"a": [1, 2]}'::jsonb #- '{a,0}';
--> ?column?:jsonb | ?column?:jsonb | ?column?:jsonb | ?column?:jsonb | ?column?:jsonb | ?column?:jsonb | ?column?:jsonb | ?column?:jsonb
--> {"a": 2, "b": 3} | [1, 2] | [1, {"a": 1}] | {"b": 2} | [1] | [1] | {} | {"a": [2]}
SELECT '1'::jsonb - 'a';
--> ERROR 22023
SELECT '{"a": 1}'::jsonb - 0;
--> ERROR 22023
SELECT jsonb_set('{"a": [1]}', '{a,0}', '2'), jsonb_set('{"a": [1]}', '{a,9}', '2'), jsonb_set('{"a": [1]}', '{a,-9}', '2'), jsonb_set('{}', '{b}', '2', false), jsonb_set('{}', '{b,c}', '2'), jsonb_set('{}', '{b}', NULL), jsonb_set_lax('{"a": 1}', '{a}', NULL), jsonb_set_lax('{"a": 1}', '{a}', NULL, true, 'delete_key');
--> jsonb_set:jsonb | jsonb_set:jsonb | jsonb_set:jsonb | jsonb_set:jsonb | jsonb_set:jsonb | jsonb_set:jsonb | jsonb_set_lax:jsonb | jsonb_set_lax:jsonb
--> {"a": [2]} | {"a": [1, 2]} | {"a": [2, 1]} | {} | {} | NULL | {"a": null} | {}
SELECT jsonb_set('1', '{a}', '2');
--> ERROR 22023
SELECT jsonb_set('[1]', '{a}', '2');
--> ERROR 22P02
SELECT jsonb_set('{"a": 1}', '{NULL}', '2');
--> ERROR 22004
SELECT jsonb_insert('{"a": [1, 2]}', '{a,1}', '9'), jsonb_insert('[1, 2]', '{-1}', '9', true), jsonb_insert('{}', '{a}', '9'), jsonb_insert('[1]', '{5}', '9');
--> jsonb_insert:jsonb | jsonb_insert:jsonb | jsonb_insert:jsonb | jsonb_insert:jsonb
--> {"a": [1, 9, 2]} | [1, 2, 9] | {"a": 9} | [1, 9]
SELECT jsonb_insert('{"a": 1}', '{a}', '9');
--> ERROR 22023
SELECT json_strip_nulls('{"a": null, "b": [null, {"c": null}], "d": 1.0}'), jsonb_strip_nulls('{"a": null, "b": [null, {"c": null}]}'), jsonb_pretty('{"a": [1, {}], "b": []}');
--> json_strip_nulls:json | jsonb_strip_nulls:jsonb | jsonb_pretty:text
--> {"b":[null,{}],"d":1.0} | {"b": [null, {}]} | "{\n    \"a\": [\n        1,\n        {\n        }\n    ],\n    \"b\": [\n    ]\n}"
SELECT * FROM jsonb_to_record('{"a": "1", "b": [[1], [2]], "c": {"x": 1}, "d": "s", "f": 1.26}') AS t (a int, b int[], c text, d jsonb, e date, f numeric(3,1));
--> a:int4 | b:_int4 | c:text | d:jsonb | e:date | f:numeric
--> 1 | {{1},{2}} | {"x": 1} | "s" | NULL | 1.3
SELECT * FROM json_to_recordset('[{"a": 1}, {"a": null, "b": "x"}]') AS t (a int, b text);
--> a:int4 | b:text
--> 1 | NULL
--> NULL | x
SELECT * FROM json_to_record('[1]') AS t (a int);
--> ERROR 22023
