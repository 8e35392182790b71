CREATE TABLE sale (id int PRIMARY KEY, region text, item text, amount numeric(6, 2));
--> CREATE TABLE
SELECT count(*), sum(amount), min(id), max(id) FROM sale;
--> count:int8 | sum:numeric | min:int4 | max:int4
--> 0 | NULL | NULL | NULL
SELECT region, count(*) FROM sale GROUP BY region;
--> region:text | count:int8
SELECT region, count(*) FROM sale GROUP BY GROUPING SETS ((region), (), ());
--> region:text | count:int8
--> NULL | 0
--> NULL | 0
INSERT INTO sale VALUES (1, 'north', 'tea', 2.5), (2, 'north', 'jam', 4), (3, 'south', 'tea', 2.5), (4, NULL, 'tea', NULL), (5, 'north', 'tea', 3);
--> INSERT 0 5

SELECT region, count(*), count(amount), sum(amount), avg(amount) FROM sale GROUP BY region;
--> region:text | count:int8 | count:int8 | sum:numeric | avg:numeric
--> NULL | 1 | 0 | NULL | NULL
--> north | 3 | 3 | 9.50 | 3.1666666666666667
--> south | 1 | 1 | 2.50 | 2.5000000000000000
SELECT item, sum(amount) FROM sale GROUP BY item HAVING count(*) > 1 AND item <> 'jam';
--> item:text | sum:numeric
--> tea | 8.00
SELECT count(DISTINCT amount), count(*) FILTER (WHERE item = 'tea'), sum(10 / (id - 1)) FILTER (WHERE id > 1) FROM sale;
--> count:int8 | count:int8 | sum:int8
--> 3 | 4 | 20
SELECT array_agg(DISTINCT region), array_agg(id ORDER BY amount DESC, id), string_agg(item, '' ORDER BY id DESC) FROM sale;
--> array_agg:_text | array_agg:_int4 | string_agg:text
--> {north,south,NULL} | {4,2,5,1,3} | teateateajamtea
SELECT id, region FROM sale GROUP BY id HAVING sum(amount) > 2.5;
--> id:int4 | region:text
--> 2 | north
--> 5 | north
SELECT count(*) FROM sale HAVING false;
--> count:int8
SELECT region, item, GROUPING(region, item), sum(amount) FROM sale GROUP BY ROLLUP (region, item);
--> region:text | item:text | grouping:int4 | sum:numeric
--> NULL | NULL | 1 | NULL
--> NULL | NULL | 3 | 12.00
--> NULL | tea | 0 | NULL
--> north | NULL | 1 | 9.50
--> north | jam | 0 | 4.00
--> north | tea | 0 | 5.50
--> south | NULL | 1 | 2.50
--> south | tea | 0 | 2.50
SELECT region, item, count(*) FROM sale GROUP BY CUBE (region, item) HAVING region IS NULL;
--> region:text | item:text | count:int8
--> NULL | NULL | 1
--> NULL | NULL | 5
--> NULL | jam | 1
--> NULL | tea | 1
--> NULL | tea | 4
SELECT percentile_disc(0.5) WITHIN GROUP (ORDER BY amount), mode() WITHIN GROUP (ORDER BY item) FROM sale;
--> percentile_disc:numeric | mode:text
--> 2.50 | tea

-- An index gives min and max, past its NULLs.
CREATE INDEX ON sale (item, amount DESC);
--> CREATE INDEX
SELECT max(amount) FROM sale WHERE item = 'tea';
--> max:numeric
--> 3.00
SELECT min(amount) FROM sale WHERE item = 'tea';
--> min:numeric
--> 2.50
SELECT max(id) FROM sale WHERE id < 0;
--> max:int4
--> NULL

SELECT DISTINCT region, amount FROM sale;
--> region:text | amount:numeric
--> NULL | NULL
--> north | 2.50
--> north | 3.00
--> north | 4.00
--> south | 2.50
SELECT DISTINCT ON (region) region, id FROM sale ORDER BY region, amount DESC;
--> region:text | id:int4
--> north | 2
--> south | 3
--> NULL | 4
