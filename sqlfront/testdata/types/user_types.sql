-- Enums, domains and rows, in expressions and in keys.
CREATE TYPE mood AS ENUM ('sad', 'ok', 'happy');
--> CREATE TYPE
ALTER TYPE mood ADD VALUE 'fine' BEFORE 'happy';
--> ALTER TYPE
CREATE DOMAIN price AS numeric(5,2) CHECK (VALUE >= 0);
--> CREATE DOMAIN
CREATE TABLE diary (m mood PRIMARY KEY, p price, history mood[]);
--> CREATE TABLE
INSERT INTO diary VALUES ('happy', 1.005, '{sad,ok}'), ('sad', 2, '{}'), ('fine', NULL, NULL);
--> INSERT 0 3
SELECT *, m::text, m > 'ok', p * 2 FROM diary ORDER BY m;
--> ERROR 42702
SELECT min(m), max(m), sum(p), array_agg(m ORDER BY m DESC), json_agg(history ORDER BY m) FROM diary;
--> min:other | max:other | sum:numeric | array_agg:other | json_agg:json
--> sad | happy | 3.01 | {happy,fine,sad} | "[[], null, \n [\"sad\",\"ok\"]]"
SELECT enum_first(NULL::mood), enum_last(NULL::mood), enum_range(NULL::mood), enum_range('ok'::mood, NULL), 'ok'::text::mood;
--> enum_first:other | enum_last:other | enum_range:other | enum_range:other | mood:other
--> sad | happy | {sad,ok,fine,happy} | {ok,fine,happy} | ok
SELECT 'angry'::mood;
--> ERROR 22P02
SELECT (-1)::price;
--> ERROR 23514 price_check
SELECT 1000::price;
--> ERROR 22003
SELECT '(ok,1.5,"{sad}")'::diary, ('(ok,,)'::diary).p, ROW('sad', 1, NULL)::diary, to_jsonb(d) FROM diary d WHERE m = 'happy';
--> diary:other | p:numeric | row:other | to_jsonb:jsonb
--> (ok,1.50,{sad}) | NULL | (sad,1.00,) | {"m": "happy", "p": 1.01, "history": ["sad", "ok"]}
SELECT '(ok,1)'::diary;
--> ERROR 22P02
SELECT '(ok,1,{},x)'::diary;
--> ERROR 22P02
SELECT 'ok'::diary;
--> ERROR 22P02
SELECT json_populate_record(NULL::diary, '{"m":"ok","history":["sad"],"other":1}');
--> json_populate_record:other
--> (ok,,{sad})
