CREATE TABLE page (id int PRIMARY KEY, url text UNIQUE, hits int NOT NULL DEFAULT 1, note text);
INSERT INTO page (id, url) VALUES (1, 'a'), (2, 'b');

INSERT INTO page (id, url) VALUES (1, 'x'), (3, 'b'), (4, 'd'), (4, 'e') ON CONFLICT DO NOTHING RETURNING id, url;
INSERT INTO page (id, url) VALUES (5, 'a') ON CONFLICT (id) DO NOTHING;

INSERT INTO page (id, url) VALUES (1, 'a'), (5, 'e') ON CONFLICT (id) DO UPDATE SET hits = page.hits + excluded.hits;
INSERT INTO page (id, url, note) VALUES (9, 'b', 'moved')
  ON CONFLICT (url) DO UPDATE SET id = excluded.id, note = excluded.note RETURNING *;
INSERT INTO page (id, url) VALUES (1, 'a'), (4, 'd')
  ON CONFLICT ON CONSTRAINT page_pkey DO UPDATE SET hits = 0 WHERE page.hits > 1 RETURNING id, hits;
INSERT INTO page (id, url) VALUES (7, 'g'), (7, 'h') ON CONFLICT (id) DO UPDATE SET url = excluded.url;
INSERT INTO page (id, url) VALUES (1, 'd') ON CONFLICT (id) DO UPDATE SET url = excluded.url;
INSERT INTO page (id, url) VALUES (1, 'a') ON CONFLICT (id) DO UPDATE SET hits = NULL;
SELECT * FROM page;

CREATE TABLE member (email text, active boolean, logins int DEFAULT 0);
CREATE UNIQUE INDEX ON member (lower(email)) WHERE active;
INSERT INTO member VALUES ('Ann', true), ('ann', false);
INSERT INTO member VALUES ('ANN', true), ('ANN', false)
  ON CONFLICT (lower(email)) WHERE active DO UPDATE SET logins = member.logins + 1;
SELECT * FROM member;

CREATE TABLE once (n int UNIQUE NULLS NOT DISTINCT);
INSERT INTO once VALUES (NULL), (NULL) ON CONFLICT DO NOTHING;
INSERT INTO once VALUES (NULL);
