CREATE TABLE lists (id int PRIMARY KEY, words text[], numbers int[]);
--> CREATE TABLE
INSERT INTO lists VALUES (1, '{a,0}', '{1,NULL}'), (2, '{}', '{}'), (3, NULL, NULL), (4, '{a,NULL}', '{{1,2},{3,4}}');
--> INSERT 0 4
SELECT id, concat_ws('-', VARIADIC words), concat(VARIADIC numbers), num_nulls(VARIADIC numbers) FROM lists;
--> id:int4 | concat_ws:text | concat:text | num_nulls:int4
--> 1 | a-0 | 1 | 1
--> 2 | "" | "" | 0
--> 3 | NULL | NULL | NULL
--> 4 | a | 1234 | 0
SELECT id, jsonb_extract_path('{"a": [7]}', VARIADIC words), json_build_array(VARIADIC words) FROM lists;
--> id:int4 | jsonb_extract_path:jsonb | json_build_array:json
--> 1 | 7 | ["a", "0"]
--> 2 | {"a": [7]} | []
--> 3 | NULL | NULL
--> 4 | NULL | ["a", null]
SELECT json_extract_path_text('{"a": [7]}', VARIADIC '{a,0}'), format('%s and %s', VARIADIC ARRAY['this', 'that']);
--> json_extract_path_text:text | format:text
--> 7 | this and that
SELECT concat(VARIADIC words), count(*) FROM lists GROUP BY concat(VARIADIC words);
--> concat:text | count:int8
--> "" | 1
--> NULL | 1
--> a | 1
--> a0 | 1
CREATE VIEW joined AS SELECT concat_ws('-', VARIADIC words) AS text FROM lists WHERE id = 1;
--> CREATE VIEW
SELECT * FROM joined;
--> text:text
--> a-0
SELECT pg_get_viewdef('joined');
--> pg_get_viewdef:text
--> " SELECT concat_ws('-'::text, VARIADIC lists.words) AS text\n   FROM lists\n  WHERE (lists.id = 1);"
