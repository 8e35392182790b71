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
SELECT array_fill(repeat('x', 1000000), ARRAY[1000000])::text;
--> ERROR 54000
SELECT array_replace(array_fill(''::text, ARRAY[1000]), '', repeat('x', 1000000))::text;
--> ERROR 54000
SELECT regexp_count(repeat('x', 20000), repeat('()', 250));
--> ERROR 54000
SELECT rank(1) WITHIN GROUP (ORDER BY n) FROM generate_series(1, 2) n;
--> ERROR 0A000
SELECT NULL::int4multirange;
--> ERROR 0A000
SELECT 'a' ~ '[[=a=]]';
--> ERROR 0A000
