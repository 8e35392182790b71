-- A view is stored as text, which must mean what its query meant.
CREATE TABLE posts (id int PRIMARY KEY, tag varchar(10));
--> CREATE TABLE
INSERT INTO posts VALUES (1, 'b'), (2, 'a'), (3, 'b');
--> INSERT 0 3

CREATE VIEW tags AS SELECT string_agg(DISTINCT tag, ',' ORDER BY tag DESC) AS tags FROM posts;
--> CREATE VIEW
SELECT * FROM tags;
--> tags:text
--> b,a
SELECT pg_get_viewdef('tags');
--> pg_get_viewdef:text
--> " SELECT string_agg(DISTINCT (posts.tag)::text, ','::text ORDER BY (posts.tag)::text DESC) AS tags\n   FROM posts;"

CREATE VIEW pairs (a, b) AS SELECT * FROM (SELECT p.id, q.id FROM posts p JOIN posts q ON q.id = p.id + 1) x;
--> CREATE VIEW
SELECT * FROM pairs;
--> a:int4 | b:int4
--> 1 | 2
--> 2 | 3
SELECT pg_get_viewdef('pairs');
--> pg_get_viewdef:text
--> " SELECT x.id AS a,\n    x.id_1 AS b\n   FROM ( SELECT p.id,\n            q.id\n           FROM (posts p\n             JOIN posts q ON ((q.id = (p.id + 1))))) x(id, id_1);"
CREATE VIEW zipped (a, b) AS SELECT * FROM unnest(ARRAY[1, 2], ARRAY['x']);
--> CREATE VIEW
SELECT * FROM zipped;
--> a:int4 | b:text
--> 1 | x
--> 2 | NULL
CREATE VIEW twice AS WITH x AS (SELECT 1 AS a, 2 AS a, 3 AS a_1) SELECT count(*) FROM x WHERE ROW(x.*) = (1, 2, 3);
--> CREATE VIEW
SELECT * FROM twice;
--> count:int8
--> 1
CREATE VIEW whole AS SELECT row_to_json(x) FROM (SELECT 1 AS a, 2 AS a) x;
--> CREATE VIEW
SELECT * FROM whole;
--> row_to_json:json
--> {"a":1,"a":2}
