-- WarpSQL only: its own functions, and its bounds.
SELECT set_insert('{a,b}'::text[], 'a'), set_insert(NULL::int[], 1), set_union('{a,b}'::text[], '{c,b,c}'), set_union(NULL::int[], NULL);
--> set_insert:_text | set_insert:_int4 | set_union:_text | set_union:_int4
--> {a,b} | {1} | {a,b,c} | NULL
SELECT repeat('a', 40) ~ '^(?=(a+)+b)';
--> ERROR 54000
SELECT repeat('a', 40) ~ '^(a+)+b';
--> ?column?:bool
--> f
SELECT (repeat('(', 1000) || '$' || repeat(')', 1000))::jsonpath;
--> ERROR 54001
SELECT (repeat('[', 1001) || repeat(']', 1001))::json;
--> ERROR 54001
SELECT lpad('', 300000000, 'x');
--> ERROR 54000
