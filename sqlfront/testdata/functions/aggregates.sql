-- Aggregates and window functions.
CREATE TABLE samples (id int PRIMARY KEY, i int, n numeric, f float8, t text, b bool, v interval);
--> CREATE TABLE
INSERT INTO samples VALUES (1, 2, 1.5, 1.5, 'b', true, '1 day'), (2, 4, 2.25, 2.5, 'a', false, '1 hour'), (3, 4, -1, 7, NULL, NULL, '1 mon'), (4, NULL, NULL, NULL, 'c', true, NULL);
--> INSERT 0 4
SELECT count(*), count(i), sum(i), sum(i::int8), sum(n), sum(f), sum(f::float4), sum(v), avg(i), avg(n), avg(f), avg(v), min(t), max(t), min(n), max(v), max(ARRAY[i]), min(t::varchar) FROM samples;
--> count:int8 | count:int8 | sum:int8 | sum:numeric | sum:numeric | sum:float8 | sum:float4 | sum:interval | avg:numeric | avg:numeric | avg:float8 | avg:interval | min:text | max:text | min:numeric | max:interval | max:_int4 | min:text
--> 4 | 3 | 10 | 10 | 2.75 | 11 | 11 | 1 mon 1 day 01:00:00 | 3.3333333333333333 | 0.91666666666666666667 | 3.6666666666666665 | 10 days 08:20:00 | a | c | -1 | 1 mon | {NULL} | a
SELECT count(*), sum(i), avg(n), avg(f), min(t), bool_and(b), string_agg(t, ','), array_agg(i), variance(i), corr(f, i), mode() WITHIN GROUP (ORDER BY i) FROM samples WHERE false;
--> count:int8 | sum:int8 | avg:numeric | avg:float8 | min:text | bool_and:bool | string_agg:text | array_agg:_int4 | variance:numeric | corr:float8 | mode:int4
--> 0 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
SELECT sum(x), avg(x) FROM (VALUES (9223372036854775807), (9223372036854775807)) t (x);
--> sum:numeric | avg:numeric
--> 18446744073709551614 | 9223372036854775807
SELECT bool_and(b), bool_or(b), every(b), bit_and(i), bit_or(i), bit_xor(i), string_agg(t, ', ' ORDER BY t), string_agg(t::bytea, NULL ORDER BY id), array_agg(i ORDER BY id), array_agg(ARRAY[id, i] ORDER BY id) FROM samples;
--> bool_and:bool | bool_or:bool | every:bool | bit_and:int4 | bit_or:int4 | bit_xor:int4 | string_agg:text | string_agg:bytea | array_agg:_int4 | array_agg:_int4
--> f | t | f | 0 | 6 | 2 | a, b, c | \x626163 | {2,4,4,NULL} | {{1,2},{2,4},{3,4},{4,NULL}}
SELECT array_agg(a) FROM (VALUES (ARRAY[1]), (ARRAY[1, 2])) t (a);
--> ERROR 2202E
SELECT var_pop(i), variance(i), stddev(i), stddev_pop(n), var_samp(n), var_pop(f), stddev(f), stddev(i) FILTER (WHERE id = 1), var_pop(i) FILTER (WHERE id = 1) FROM samples;
--> var_pop:numeric | variance:numeric | stddev:numeric | stddev_pop:numeric | var_samp:numeric | var_pop:float8 | stddev:float8 | stddev:numeric | var_pop:numeric
--> 0.88888888888888888889 | 1.3333333333333333 | 1.1547005383792515 | 1.3894443333777556 | 2.8958333333333333 | 5.722222222222222 | 2.9297326385411577 | NULL | 0
SELECT corr(f, i), covar_pop(f, i), covar_samp(f, i), regr_slope(f, i), regr_intercept(f, i), regr_r2(f, i), regr_count(f, i), regr_avgx(f, i), regr_sxx(f, i), regr_syy(f, i) FROM samples;
--> corr:float8 | covar_pop:float8 | covar_samp:float8 | regr_slope:float8 | regr_intercept:float8 | regr_r2:float8 | regr_count:int8 | regr_avgx:float8 | regr_sxx:float8 | regr_syy:float8
--> 0.6404640308067905 | 1.4444444444444444 | 2.1666666666666665 | 1.625 | -1.75 | 0.41019417475728154 | 3 | 3.3333333333333335 | 2.6666666666666665 | 17.166666666666664
SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY f), percentile_disc(0.5) WITHIN GROUP (ORDER BY t), percentile_cont(ARRAY[0, NULL, 1]) WITHIN GROUP (ORDER BY i), percentile_cont(0.25) WITHIN GROUP (ORDER BY v), percentile_disc(0) WITHIN GROUP (ORDER BY i DESC), mode() WITHIN GROUP (ORDER BY i) FROM samples;
--> percentile_cont:float8 | percentile_disc:text | percentile_cont:_float8 | percentile_cont:interval | percentile_disc:int4 | mode:int4
--> 2 | b | {2,NULL,4} | 12:30:00 | 4 | 4
SELECT percentile_cont(2) WITHIN GROUP (ORDER BY f) FROM samples;
--> ERROR 22003
SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w, last_value(i) OVER w FROM samples WINDOW w AS (ORDER BY i);
--> id:int4 | rank:int8 | dense_rank:int8 | percent_rank:float8 | cume_dist:float8 | last_value:int4
--> 1 | 1 | 1 | 0 | 0.25 | 2
--> 2 | 2 | 2 | 0.3333333333333333 | 0.75 | 4
--> 3 | 2 | 2 | 0.3333333333333333 | 0.75 | 4
--> 4 | 4 | 3 | 1 | 1 | NULL
SELECT row_number() OVER w, ntile(3) OVER w, ntile(9) OVER w, lag(t) OVER w, lead(i, 2, -1) OVER w, lag(i, -1) OVER w, first_value(t) OVER w, nth_value(t, 2) OVER w, string_agg(t, '') OVER w, array_agg(i) OVER w FROM samples WINDOW w AS (ORDER BY id);
--> row_number:int8 | ntile:int4 | ntile:int4 | lag:text | lead:int4 | lag:int4 | first_value:text | nth_value:text | string_agg:text | array_agg:_int4
--> 1 | 1 | 1 | NULL | 4 | 4 | b | NULL | b | {2}
--> 2 | 1 | 2 | b | NULL | 4 | b | a | ba | {2,4}
--> 3 | 2 | 3 | a | -1 | NULL | b | a | ba | {2,4,4}
--> 4 | 3 | 4 | NULL | -1 | NULL | b | a | bac | {2,4,4,NULL}
SELECT ntile(0) OVER () FROM samples;
--> ERROR 22014
