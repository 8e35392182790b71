-- The SQL/JSON path language.
CREATE TABLE d AS SELECT '{"a": [1, 2.5, -3], "b": {"c": "xyz", "d": null}, "e": [{"f": 1}, {"f": 2, "g": [true]}], "a b": 7}'::jsonb AS j;
--> SELECT 1
SELECT p, jsonb_path_query_array(j, p::jsonpath, '{"n": 2}') FROM d, unnest(ARRAY['$.a', '$.a[*]', '$."a b"', '$.a[0, last]', '$.a[1 to 9]', '$.a[last - 1]', '$.b.*', '$.e.f', '$.x.y', '$.b[0].c', 'strict $.**.f', 'lax $.**.f', '$.e.**{2 to last}', '$.a ? (@ > 0)', '$.a[*] ? (@ >= $n || @ < 0)', '$.e ? (exists(@.g)).f', '$.e ? (!(@.f == 1) && @.g == true).f', '$.b.* ? (@ starts with "xy")', '$.b.c ? (@ like_regex "^X" flag "i")', '$.b.* ? (@ != null)', '$.*  ? ((@ > 1) is unknown).type()', '$.a.size()', '$.b.size()', '$.a.abs().floor()', '-$.a', '$.a[0] + 2 * 3 % 4', '$."a b" / 2', '"1.5".double()', '$.a[*] > 2', '$.b.c > 1']) p;
--> p:text | jsonb_path_query_array:jsonb
--> "1.5".double() | [1.5]
--> $."a b" / 2 | [3.5000000000000000]
--> $."a b" | [7]
--> $.*  ? ((@ > 1) is unknown).type() | ["object", "object", "object"]
--> $.a ? (@ > 0) | [1, 2.5]
--> $.a | [[1, 2.5, -3]]
--> $.a.abs().floor() | [1, 2, 3]
--> $.a.size() | [3]
--> $.a[*] > 2 | [true]
--> $.a[*] ? (@ >= $n || @ < 0) | [2.5, -3]
--> $.a[*] | [1, 2.5, -3]
--> $.a[0, last] | [1, -3]
--> $.a[0] + 2 * 3 % 4 | [3]
--> $.a[1 to 9] | [2.5, -3]
--> $.a[last - 1] | [2.5]
--> $.b.* ? (@ != null) | ["xyz"]
--> $.b.* ? (@ starts with "xy") | ["xyz"]
--> $.b.* | ["xyz", null]
--> $.b.c > 1 | [null]
--> $.b.c ? (@ like_regex "^X" flag "i") | ["xyz"]
--> $.b.size() | [1]
--> $.b[0].c | ["xyz"]
--> $.e ? (!(@.f == 1) && @.g == true).f | [2]
--> $.e ? (exists(@.g)).f | [2]
--> $.e.**{2 to last} | [1, 2, [true], true]
--> $.e.f | [1, 2]
--> $.x.y | []
--> -$.a | [-1, -2.5, 3]
--> lax $.**.f | [1, 2, 1, 2]
--> strict $.**.f | [1, 2]
SELECT j @? '$.a[*] ? (@ > 2)', j @? '$.z', j @? 'strict $.z', j @@ '$.a[*] < 0', j @@ '$.a', jsonb_path_exists(j, '$.b'), jsonb_path_match(j, 'exists($.z)'), jsonb_path_query_first(j, '$.a[*]'), jsonb_path_query_first(j, '$.z'), jsonb_path_query_array(j, 'strict $.z', silent => true) FROM d;
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | jsonb_path_exists:bool | jsonb_path_match:bool | jsonb_path_query_first:jsonb | jsonb_path_query_first:jsonb | jsonb_path_query_array:jsonb
--> t | f | NULL | t | NULL | t | f | 1 | NULL | []
SELECT jsonb_path_query(j, '$.e[*].f') FROM d;
--> jsonb_path_query:jsonb
--> 1
--> 2
SELECT jsonb_path_query(j, 'strict $.z') FROM d;
--> ERROR 2203A
SELECT jsonb_path_query(j, 'strict $.a[5]') FROM d;
--> ERROR 22033
SELECT jsonb_path_query(j, 'strict $.b[*]') FROM d;
--> ERROR 22039
SELECT jsonb_path_query(j, '$.a + 1') FROM d;
--> ERROR 22038
SELECT jsonb_path_query(j, '$.b.abs()') FROM d;
--> ERROR 22036
SELECT jsonb_path_query(j, '1 / 0') FROM d;
--> ERROR 22012
SELECT jsonb_path_query(j, '$missing') FROM d;
--> ERROR 42704
SELECT jsonb_path_match(j, '$.a') FROM d;
--> ERROR 22038
SELECT '$.'::jsonpath;
--> ERROR 42601
SELECT '@'::jsonpath;
--> ERROR 42601
SELECT '$ ? (1)'::jsonpath;
--> ERROR 42601
SELECT '(($'::jsonpath;
--> ERROR 42601
SELECT ''::jsonpath;
--> ERROR 22P02
