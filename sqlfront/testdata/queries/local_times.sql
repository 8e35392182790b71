-- An index on a date or a timestamp serves comparisons with a wider type, also where the offset changes.
SET timezone = 'America/New_York';
--> SET
CREATE TABLE events (at timestamp PRIMARY KEY, day date);
--> CREATE TABLE
CREATE INDEX ON events (day);
--> CREATE INDEX
INSERT INTO events SELECT at, at::date FROM generate_series(timestamp '2024-03-09', '2024-03-12', '30 min') at;
--> INSERT 0 145
INSERT INTO events SELECT at, at::date FROM generate_series(timestamp '2024-11-02', '2024-11-05', '30 min') at;
--> INSERT 0 145
INSERT INTO events VALUES ('infinity', 'infinity'), ('-infinity', NULL);
--> INSERT 0 2

SELECT at FROM events WHERE at::timestamptz = timestamptz '2024-03-10 07:30Z';
--> at:timestamp
--> 2024-03-10 02:30:00
--> 2024-03-10 03:30:00
SELECT at FROM events WHERE at::timestamptz > '2024-03-10 07:00Z' AND '2024-03-10 08:00Z' >= at::timestamptz;
--> at:timestamp
--> 2024-03-10 02:30:00
--> 2024-03-10 03:30:00
--> 2024-03-10 04:00:00
SELECT at FROM events WHERE at BETWEEN timestamptz '2024-11-03 04:30Z' AND timestamptz '2024-11-03 06:15Z';
--> at:timestamp
--> 2024-11-03 00:30:00
--> 2024-11-03 01:00:00
SELECT at FROM events WHERE at >= timestamptz 'infinity';
--> at:timestamp
--> infinity
SELECT at FROM events WHERE at < timestamptz '2024-03-09 00:01';
--> at:timestamp
--> -infinity
--> 2024-03-09 00:00:00
SELECT count(*) FROM events WHERE at > NULL::timestamptz;
--> count:int8
--> 0
SELECT DISTINCT day FROM events WHERE day > timestamp '2024-11-03 00:01';
--> day:date
--> 2024-11-04
--> 2024-11-05
--> infinity
SELECT DISTINCT day FROM events WHERE day BETWEEN timestamptz '2024-03-10 05:00Z' AND timestamptz '2024-03-11 04:00Z';
--> day:date
--> 2024-03-10
--> 2024-03-11
SELECT count(*) FROM events WHERE day = timestamp '2024-03-10 12:00';
--> count:int8
--> 0
