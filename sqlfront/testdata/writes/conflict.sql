CREATE TABLE page (id int PRIMARY KEY, url text UNIQUE, hits int NOT NULL DEFAULT 1, note text);
--> CREATE TABLE
INSERT INTO page (id, url) VALUES (1, 'a'), (2, 'b');
--> INSERT 0 2

INSERT INTO page (id, url) VALUES (1, 'x'), (3, 'b'), (4, 'd'), (4, 'e') ON CONFLICT DO NOTHING RETURNING id, url;
--> id:int4 | url:text
--> 4 | d
--> INSERT 0 1
INSERT INTO page (id, url) VALUES (5, 'a') ON CONFLICT (id) DO NOTHING;
--> ERROR 23505 page_url_key

INSERT INTO page (id, url) VALUES (1, 'a'), (5, 'e') ON CONFLICT (id) DO UPDATE SET hits = page.hits + excluded.hits;
--> INSERT 0 2
INSERT INTO page (id, url, note) VALUES (9, 'b', 'moved')
  ON CONFLICT (url) DO UPDATE SET id = excluded.id, note = excluded.note RETURNING *;
--> id:int4 | url:text | hits:int4 | note:text
--> 9 | b | 1 | moved
--> INSERT 0 1
INSERT INTO page (id, url) VALUES (1, 'a'), (4, 'd')
  ON CONFLICT ON CONSTRAINT page_pkey DO UPDATE SET hits = 0 WHERE page.hits > 1 RETURNING id, hits;
--> id:int4 | hits:int4
--> 1 | 0
--> INSERT 0 1
INSERT INTO page (id, url) VALUES (7, 'g'), (7, 'h') ON CONFLICT (id) DO UPDATE SET url = excluded.url;
--> ERROR 21000
INSERT INTO page (id, url) VALUES (1, 'd') ON CONFLICT (id) DO UPDATE SET url = excluded.url;
--> ERROR 23505 page_url_key
INSERT INTO page (id, url) VALUES (1, 'a') ON CONFLICT (id) DO UPDATE SET hits = NULL;
--> ERROR 23502
SELECT * FROM page;
--> id:int4 | url:text | hits:int4 | note:text
--> 1 | a | 0 | NULL
--> 4 | d | 1 | NULL
--> 5 | e | 1 | NULL
--> 9 | b | 1 | moved

CREATE TABLE member (email text, active boolean, logins int DEFAULT 0);
--> CREATE TABLE
CREATE UNIQUE INDEX ON member (lower(email)) WHERE active;
--> CREATE INDEX
INSERT INTO member VALUES ('Ann', true), ('ann', false);
--> INSERT 0 2
INSERT INTO member VALUES ('ANN', true), ('ANN', false)
  ON CONFLICT (lower(email)) WHERE active DO UPDATE SET logins = member.logins + 1;
--> INSERT 0 2
SELECT * FROM member;
--> email:text | active:bool | logins:int4
--> ANN | f | 0
--> Ann | t | 1
--> ann | f | 0

CREATE TABLE once (n int UNIQUE NULLS NOT DISTINCT);
--> CREATE TABLE
INSERT INTO once VALUES (NULL), (NULL) ON CONFLICT DO NOTHING;
--> INSERT 0 1
INSERT INTO once VALUES (NULL);
--> ERROR 23505 once_n_key
