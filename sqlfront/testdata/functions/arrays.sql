-- Functions on arrays, and series.
SELECT array_length(a, 1), array_length(a, 3), array_lower(a, 1), array_upper(a, 2), array_ndims(a), array_dims(a), cardinality(a) FROM (VALUES ('[0:1][1:3]={{1,2,3},{4,5,6}}'::int[]), ('{}'), (NULL)) t (a);
--> array_length:int4 | array_length:int4 | array_lower:int4 | array_upper:int4 | array_ndims:int4 | array_dims:text | cardinality:int4
--> 2 | NULL | 0 | 3 | 2 | [0:1][1:3] | 6
--> NULL | NULL | NULL | NULL | NULL | NULL | 0
--> NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT ARRAY[1] || 2, 0 || ARRAY[1], ARRAY[1] || ARRAY[2.5], ARRAY[1] || '{2,3}', NULL::int[] || 1, ARRAY[1] || NULL::int[], array_append(ARRAY[1], NULL), array_cat(NULL::int[], NULL), 0 || '[5:5]={1}'::int[], '{{1,2}}'::int[] || ARRAY[3, 4], ARRAY[3, 4] || '{{1,2}}'::int[], '{}'::int[] || '{{1}}'::int[], ARRAY['a'] || 'b'::text;
--> ?column?:_int4 | ?column?:_int4 | ?column?:_numeric | ?column?:_int4 | ?column?:_int4 | ?column?:_int4 | array_append:_int4 | array_cat:_int4 | ?column?:_int4 | ?column?:_int4 | ?column?:_int4 | ?column?:_int4 | ?column?:_text
--> {1,2} | {0,1} | {1,2.5} | {1,2,3} | {1} | {1} | {1,NULL} | NULL | [5:6]={0,1} | {{1,2},{3,4}} | {{3,4},{1,2}} | {{1}} | {a,b}
SELECT '{{1,2}}'::int[] || ARRAY[3];
--> ERROR 2202E
SELECT '{{1,2}}'::int[] || 3;
--> ERROR 22000
SELECT ARRAY[1, 2, 3] @> ARRAY[3, 1, 1], ARRAY[1] @> '{}', ARRAY[NULL::int] @> ARRAY[NULL::int], ARRAY[1] <@ ARRAY[2], ARRAY[1, 2] && ARRAY[2, 3], ARRAY(SELECT generate_series(40, 1, -1)) @> ARRAY[7, 33];
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | f | f | t | t
SELECT array_position(ARRAY['a', 'b', 'a'], 'a'), array_position(ARRAY['a', 'b', 'a'], 'a', 2), array_position(ARRAY[1, NULL], NULL), array_position(ARRAY[1], 2), array_positions(ARRAY[1, 2, 1], 1), array_remove(ARRAY[1, NULL, 1, 2], 1), array_remove(ARRAY[1, NULL], NULL), array_remove(ARRAY[1], 1), array_replace(ARRAY[1, NULL], NULL, 0);
--> array_position:int4 | array_position:int4 | array_position:int4 | array_position:int4 | array_positions:_int4 | array_remove:_int4 | array_remove:_int4 | array_remove:_int4 | array_replace:_int4
--> 1 | 3 | 2 | NULL | {1,3} | {NULL,2} | {1} | {} | {1,0}
SELECT array_remove('{{1}}'::int[], 1);
--> ERROR 0A000
SELECT array_to_string(ARRAY[1, NULL, 3], '-'), array_to_string(ARRAY[1, NULL, 3], '-', '*'), array_to_string('{}'::int[], ','), array_fill(7, ARRAY[2, 2]), array_fill('x'::text, ARRAY[2], ARRAY[0]), array_fill(1, ARRAY[0]), trim_array(ARRAY[1, 2, 3], 1);
--> array_to_string:text | array_to_string:text | array_to_string:text | array_fill:_int4 | array_fill:_text | array_fill:_int4 | trim_array:_int4
--> 1-3 | 1-*-3 | "" | {{7,7},{7,7}} | [0:1]={x,x} | {} | {1,2}
SELECT array_fill(1, ARRAY[100000, 100000]);
--> ERROR 54000
SELECT trim_array(ARRAY[1], 2);
--> ERROR 2202E
SELECT unnest('{{1,2},{NULL,4}}'::int[]), generate_subscripts('[3:4]={a,b}'::text[], 1, true);
--> unnest:int4 | generate_subscripts:int4
--> 1 | 4
--> 2 | 3
--> 4 | NULL
--> NULL | NULL
SELECT ARRAY(SELECT generate_series(1, 10, 4)), ARRAY(SELECT generate_series(3, 1)), ARRAY(SELECT generate_series(9223372036854775806, 9223372036854775807)), ARRAY(SELECT generate_series(1.0, 2, 0.25)), ARRAY(SELECT generate_series(timestamp '2020-01-31', '2020-04-01', '1 month')), ARRAY(SELECT generate_series(date '2020-01-02', date '2020-01-01', '-1 day'));
--> array:_int4 | array:_int4 | array:_int8 | array:_numeric | array:_timestamp | array:_timestamptz
--> {1,5,9} | {} | {9223372036854775806,9223372036854775807} | {1.0,1.25,1.50,1.75,2.00} | {"2020-01-31 00:00:00","2020-02-29 00:00:00","2020-03-29 00:00:00"} | {"2020-01-02 00:00:00+00","2020-01-01 00:00:00+00"}
SELECT generate_series(1, 2, 0);
--> ERROR 22023
