CREATE TABLE t (id int PRIMARY KEY, email text, live bool, at timestamptz, doc jsonb);
--> CREATE TABLE
INSERT INTO t VALUES (1, 'A@x', true), (2, 'a@x', false), (3, NULL, true), (4, NULL, true);
--> INSERT 0 4
CREATE UNIQUE INDEX ON t (lower(email));
--> ERROR 23505 t_lower_idx
CREATE UNIQUE INDEX ON t (email) NULLS NOT DISTINCT;
--> ERROR 23505 t_email_idx
CREATE UNIQUE INDEX ON t (lower(email)) WHERE live;
--> CREATE INDEX
INSERT INTO t VALUES (5, 'a@X', true);
--> ERROR 23505 t_lower_idx
CREATE INDEX ordered ON t (email DESC NULLS LAST, id NULLS FIRST) WITH (fillfactor = 80);
--> CREATE INDEX
CREATE INDEX patterns ON t (email COLLATE "C" text_pattern_ops);
--> CREATE INDEX
CREATE INDEX hashed ON t USING hash (email);
--> CREATE INDEX
CREATE INDEX CONCURRENTLY IF NOT EXISTS by_kind ON t ((doc ->> 'kind'), (id::text), coalesce(live, false));
--> CREATE INDEX
CREATE INDEX IF NOT EXISTS by_kind ON t (id);
--> CREATE INDEX
SELECT indexdef FROM pg_indexes WHERE tablename = 't';
--> indexdef:text
--> CREATE INDEX by_kind ON public.t USING btree (((doc ->> 'kind'::text)), ((id)::text), COALESCE(live, false))
--> CREATE INDEX hashed ON public.t USING hash (email)
--> CREATE INDEX ordered ON public.t USING btree (email DESC NULLS LAST, id NULLS FIRST) WITH (fillfactor='80')
--> CREATE INDEX patterns ON public.t USING btree (email COLLATE "C" text_pattern_ops)
--> CREATE UNIQUE INDEX t_lower_idx ON public.t USING btree (lower(email)) WHERE live
--> CREATE UNIQUE INDEX t_pkey ON public.t USING btree (id)
SELECT indexrelid::regclass, indkey, indoption, pg_get_expr(indexprs, indrelid), pg_get_indexdef(indexrelid, 1, true) FROM pg_index WHERE indrelid = 't'::regclass;
--> indexrelid:other | indkey:other | indoption:other | pg_get_expr:text | pg_get_indexdef:text
--> by_kind | 0 0 0 | 0 0 0 | (doc ->> 'kind'::text), (id)::text, COALESCE(live, false) | (doc ->> 'kind'::text)
--> hashed | 2 | 0 | NULL | email
--> ordered | 2 1 | 1 2 | NULL | email
--> patterns | 2 | 0 | NULL | email
--> t_lower_idx | 0 | 0 | lower(email) | lower(email)
--> t_pkey | 1 | 0 | NULL | id
SELECT attname, atttypid::regtype FROM pg_attribute WHERE attrelid = 'by_kind'::regclass;
--> attname:name | atttypid:other
--> coalesce | boolean
--> expr | text
--> id | text
SELECT id FROM t ORDER BY email DESC NULLS LAST, id;
--> id:int4
--> 2
--> 1
--> 3
--> 4
CREATE INDEX ON t (nothing);
--> ERROR 42703
CREATE INDEX ON t ((at::date));
--> ERROR 42P17
CREATE INDEX ON t (id) WHERE at > now();
--> ERROR 42P17
CREATE INDEX ON t ((SELECT 1));
--> ERROR 42601
CREATE INDEX ON t (id text_pattern_ops);
--> ERROR 42804
CREATE INDEX ON t USING nothing (id);
--> ERROR 42704
CREATE INDEX t ON t (id);
--> ERROR 42P07
CREATE INDEX ON t ((1 / (id - 1)));
--> ERROR 22012
SELECT * FROM ordered;
--> ERROR 42809
BEGIN;
--> BEGIN
DROP INDEX t_lower_idx;
--> DROP INDEX
INSERT INTO t VALUES (5, 'a@X', true);
--> INSERT 0 1
ROLLBACK;
--> ROLLBACK
INSERT INTO t VALUES (5, 'a@X', true);
--> ERROR 23505 t_lower_idx
ALTER TABLE t DROP live;
--> ALTER TABLE
SELECT indexname FROM pg_indexes WHERE tablename = 't';
--> indexname:name
--> hashed
--> ordered
--> patterns
--> t_pkey
