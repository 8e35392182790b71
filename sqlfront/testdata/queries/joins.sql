CREATE TABLE author (id int PRIMARY KEY, name text, mentor int);
--> CREATE TABLE
CREATE TABLE book (id int PRIMARY KEY, author int, title text, pages int);
--> CREATE TABLE
CREATE INDEX ON book (author);
--> CREATE INDEX
INSERT INTO author VALUES (1, 'Ada', NULL), (2, 'Bo', 1), (3, 'Cy', 1), (4, 'Di', 9);
--> INSERT 0 4
INSERT INTO book VALUES (10, 1, 'Notes', 50), (11, 1, 'Loops', 300), (12, 2, 'Keys', 120), (13, NULL, 'Folk', 80), (14, 7, 'Lost', NULL);
--> INSERT 0 5

SELECT a.name, b.title FROM author a JOIN book b ON b.author = a.id;
--> name:text | title:text
--> Ada | Loops
--> Ada | Notes
--> Bo | Keys
SELECT a.name, b.title FROM author a LEFT JOIN book b ON b.author = a.id AND b.pages > 100;
--> name:text | title:text
--> Ada | Loops
--> Bo | Keys
--> Cy | NULL
--> Di | NULL
SELECT a.name, b.title FROM author a RIGHT JOIN book b ON b.author = a.id;
--> name:text | title:text
--> Ada | Loops
--> Ada | Notes
--> Bo | Keys
--> NULL | Folk
--> NULL | Lost
SELECT a.name, b.title FROM author a FULL JOIN book b ON b.author = a.id AND b.pages > 100;
--> name:text | title:text
--> Ada | Loops
--> Bo | Keys
--> Cy | NULL
--> Di | NULL
--> NULL | Folk
--> NULL | Lost
--> NULL | Notes
SELECT count(*) FROM author CROSS JOIN book;
--> count:int8
--> 20
SELECT a.name, m.name FROM author a LEFT JOIN author m ON m.id = a.mentor;
--> name:text | name:text
--> Ada | NULL
--> Bo | Ada
--> Cy | Ada
--> Di | NULL
SELECT a.name, o.name FROM author a JOIN author o ON o.id > a.id + 1;
--> name:text | name:text
--> Ada | Cy
--> Ada | Di
--> Bo | Di

-- A condition in WHERE sees the padded rows; one in ON does not.
SELECT a.name FROM author a LEFT JOIN book b ON b.author = a.id WHERE b.id IS NULL;
--> name:text
--> Cy
--> Di
SELECT a.name, b.title FROM author a LEFT JOIN book b ON b.author = a.id WHERE b.pages < 200;
--> name:text | title:text
--> Ada | Notes
--> Bo | Keys
SELECT a.name, b.title FROM author a LEFT JOIN book b ON a.id = 2 AND b.author = a.id;
--> name:text | title:text
--> Ada | NULL
--> Bo | Keys
--> Cy | NULL
--> Di | NULL
SELECT a.name, b.title FROM author a LEFT JOIN book b ON false;
--> name:text | title:text
--> Ada | NULL
--> Bo | NULL
--> Cy | NULL
--> Di | NULL

-- A constant, or an outer column, on the padded side becomes NULL too.
SELECT a.name, x.one FROM author a LEFT JOIN (SELECT author, 1 AS one FROM book WHERE pages > 100) x ON x.author = a.id;
--> name:text | one:int4
--> Ada | 1
--> Bo | 1
--> Cy | NULL
--> Di | NULL
SELECT a.name, x.again FROM author a LEFT JOIN LATERAL (SELECT a.name AS again WHERE a.id > 2) x ON true;
--> name:text | again:text
--> Ada | NULL
--> Bo | NULL
--> Cy | Cy
--> Di | Di

SELECT a.name, longest.title FROM author a,
    LATERAL (SELECT title FROM book WHERE author = a.id ORDER BY pages DESC LIMIT 1) longest;
--> name:text | title:text
--> Ada | Loops
--> Bo | Keys
SELECT a.name, b.title, m.name FROM book b RIGHT JOIN (author a LEFT JOIN author m ON m.id = a.mentor) ON b.author = a.id;
--> name:text | title:text | name:text
--> Ada | Loops | NULL
--> Ada | Notes | NULL
--> Bo | Keys | Ada
--> Cy | NULL | Ada
--> Di | NULL | NULL
SELECT * FROM (SELECT id FROM author WHERE false) a FULL JOIN (SELECT id FROM book WHERE id < 12) b USING (id);
--> id:int4
--> 10
--> 11

-- A volatile input is read once, however often it is joined.
CREATE SEQUENCE counter;
--> CREATE SEQUENCE
SELECT count(*), count(DISTINCT n) FROM author, (SELECT nextval('counter') AS n FROM book) numbered;
--> count:int8 | count:int8
--> 20 | 5

-- An inner condition guards an outer one.
SELECT b.title FROM author a JOIN (SELECT * FROM book WHERE pages <> 50) b ON b.author = a.id WHERE 1000 / (pages - 50) > 5;
--> title:text
--> Keys

-- A hash key may hold a CTE of its own.
SELECT a.name, b.title FROM author a JOIN book b
    ON length(a.name) = (WITH c AS (SELECT length(b.title) AS n) SELECT x.n - 2 FROM c x, c y);
--> name:text | title:text
--> Ada | Loops
--> Ada | Notes
--> Bo | Folk
--> Bo | Keys
--> Bo | Lost
--> Cy | Folk
--> Cy | Keys
--> Cy | Lost
--> Di | Folk
--> Di | Keys
--> Di | Lost
