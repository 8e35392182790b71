-- Pages by a comparison of rows, from every position, NULLs included, in indexes of each direction.
CREATE TABLE place AS SELECT a, b, c FROM unnest('{1,2,3,NULL}'::int[]) a, unnest('{1,2,3,NULL}'::int[]) b, unnest('{x,y,NULL}'::text[]) c;
--> SELECT 48
CREATE TABLE up AS TABLE place; CREATE INDEX ON up (a, b, c);
--> SELECT 48
--> CREATE INDEX
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM up WHERE (a, b, c) > (p.a, p.b, p.c) ORDER BY a, b, c LIMIT 30) t;
--> count:int8 | sum:int8
--> 521 | 3370
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM up WHERE (a, b, c) <= (p.a, p.b, p.c) ORDER BY a DESC, b DESC, c DESC LIMIT 30) t;
--> count:int8 | sum:int8
--> 537 | 3480
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM up WHERE (a, b) < (p.a, p.b) AND (a, b) >= (1, 2) ORDER BY a, b, c LIMIT 30) t;
--> count:int8 | sum:int8
--> 351 | 2304
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM up WHERE a = p.a AND (b, c) >= (p.b, p.c) ORDER BY a DESC, b DESC, c DESC LIMIT 30) t;
--> count:int8 | sum:int8
--> 108 | 729
CREATE TABLE down AS TABLE place; CREATE INDEX ON down (a DESC, b DESC, c DESC);
--> SELECT 48
--> CREATE INDEX
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM down WHERE (a, b, c) > (p.a, p.b, p.c) ORDER BY a DESC, b DESC, c DESC LIMIT 30) t;
--> count:int8 | sum:int8
--> 521 | 3368
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM down WHERE (a, b, c) <= (p.a, p.b, p.c) ORDER BY a, b, c LIMIT 30) t;
--> count:int8 | sum:int8
--> 537 | 3480
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM down WHERE (a, b) < (p.a, p.b) AND (a, b) >= (1, 2) ORDER BY a DESC, b DESC, c DESC LIMIT 30) t;
--> count:int8 | sum:int8
--> 351 | 2304
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM down WHERE a = p.a AND (b, c) >= (p.b, p.c) ORDER BY a, b, c LIMIT 30) t;
--> count:int8 | sum:int8
--> 108 | 729
CREATE TABLE mixed AS TABLE place; CREATE INDEX ON mixed (a, b NULLS FIRST, c DESC);
--> SELECT 48
--> CREATE INDEX
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM mixed WHERE (a, b, c) > (p.a, p.b, p.c) ORDER BY a, b NULLS FIRST, c DESC LIMIT 30) t;
--> count:int8 | sum:int8
--> 521 | 3368
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM mixed WHERE (a, b, c) <= (p.a, p.b, p.c) ORDER BY a DESC, b DESC NULLS LAST, c LIMIT 30) t;
--> count:int8 | sum:int8
--> 537 | 3485
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM mixed WHERE (a, b) < (p.a, p.b) AND (a, b) >= (1, 2) ORDER BY a, b NULLS FIRST, c DESC LIMIT 30) t;
--> count:int8 | sum:int8
--> 351 | 2304
SELECT count(*), sum(length(t::text)) FROM place p,
    LATERAL (SELECT * FROM mixed WHERE a = p.a AND (b, c) >= (p.b, p.c) ORDER BY a DESC, b DESC NULLS LAST, c LIMIT 30) t;
--> count:int8 | sum:int8
--> 108 | 729
-- An index has only the first of these orders' keys.
SELECT * FROM up ORDER BY a, c DESC, b LIMIT 3;
--> a:int4 | b:int4 | c:text
--> 1 | 1 | NULL
--> 1 | 2 | NULL
--> 1 | 3 | NULL
SELECT * FROM up ORDER BY a DESC, b DESC, c LIMIT 3 OFFSET 10;
--> a:int4 | b:int4 | c:text
--> NULL | 1 | y
--> NULL | 1 | NULL
--> 3 | NULL | x
SELECT b, c FROM down WHERE a = 2 ORDER BY b, c DESC LIMIT 4;
--> b:int4 | c:text
--> 1 | NULL
--> 1 | y
--> 1 | x
--> 2 | NULL
SELECT a, c FROM mixed ORDER BY a, c OFFSET 11 FETCH FIRST 2 ROWS WITH TIES;
--> a:int4 | c:text
--> 1 | NULL
--> 2 | x
--> 2 | x
--> 2 | x
--> 2 | x
PREPARE front AS SELECT * FROM up ORDER BY a, b, c DESC LIMIT $1;
--> PREPARE
EXECUTE front (2);
--> a:int4 | b:int4 | c:text
--> 1 | 1 | NULL
--> 1 | 1 | y
EXECUTE front (-1);
--> ERROR 2201W
