-- WarpSQL only: ranges and single rows that are read in place of a whole table.
CREATE TABLE event (id int PRIMARY KEY, at timestamp, day date, parent int);
--> CREATE TABLE
CREATE INDEX by_time ON event (at);
--> CREATE INDEX
CREATE INDEX by_day ON event (day);
--> CREATE INDEX
INSERT INTO event SELECT i, timestamp '2020-01-01' + i * interval '1 hour', date '2020-01-01' + i, i / 2 FROM generate_series(1, 200) i;
--> INSERT 0 200

-- A key that is converted for its comparison.
EXPLAIN SELECT id FROM event WHERE at > now() - interval '1 day';
--> QUERY PLAN:text
--> Index Scan using by_time on event
-->   Index Cond: (at >= earliest_local_time((now() - '1 day')))
-->   Reads: id, at
-->   Filter: (at::timestamp with time zone > (now() - '1 day'))
EXPLAIN (ANALYZE, TIMING OFF) SELECT id FROM event WHERE at BETWEEN timestamptz '2020-01-02 00:00Z' AND timestamptz '2020-01-02 02:00Z';
--> QUERY PLAN:text
--> Index Scan using by_time on event (actual rows=3 loops=1)
-->   Index Cond: (at >= earliest_local_time('2020-01-02 00:00:00+00')) AND (at <= latest_local_time('2020-01-02 02:00:00+00'))
-->   Reads: id, at
-->   Filter: ((at::timestamp with time zone >= '2020-01-02 00:00:00+00') AND (at::timestamp with time zone <= '2020-01-02 02:00:00+00'))
--> Keys Read: 6
--> Keys Written: 0
--> Chain: [1]
EXPLAIN (ANALYZE, TIMING OFF) SELECT id FROM event WHERE timestamp '2020-01-04 12:00' > day;
--> QUERY PLAN:text
--> Index Scan using by_day on event (actual rows=3 loops=1)
-->   Index Cond: (day <= '2020-01-04 12:00:00'::date)
-->   Reads: id, day
-->   Filter: (day::timestamp without time zone < '2020-01-04 12:00:00')
--> Keys Read: 6
--> Keys Written: 0
--> Chain: [1]

-- The tightest of several bounds.
EXPLAIN (ANALYZE, TIMING OFF) SELECT id FROM event WHERE id > 5 AND id > 100 AND id < 103;
--> QUERY PLAN:text
--> Index Scan using event_pkey on event (actual rows=2 loops=1)
-->   Index Cond: (id >= GREATEST(5, 100)) AND (id < 103)
-->   Reads: id
-->   Filter: ((id > 5) AND (id > 100))
--> Keys Read: 3
--> Keys Written: 0
--> Chain: [1]

-- Each min and max reads one entry.
EXPLAIN (ANALYZE, TIMING OFF) SELECT min(id), max(id), max(day) FROM event;
--> QUERY PLAN:text
--> Aggregate (actual rows=1 loops=1)
-->   ->  Union All (actual rows=3 loops=1)
-->         ->  Union All (actual rows=2 loops=1)
-->               ->  Limit (actual rows=1 loops=1)
-->                     ->  Seq Scan on event (actual rows=1 loops=1)
-->                           Reads: id, day
-->               ->  Limit (actual rows=1 loops=1)
-->                     ->  Seq Scan Backward on event (actual rows=1 loops=1)
-->                           Reads: id, day
-->         ->  Limit (actual rows=1 loops=1)
-->               ->  Index Scan Backward using by_day on event (actual rows=1 loops=1)
-->                     Index Cond: (day IS NOT NULL)
-->                     Reads: id, day
--> Keys Read: 4
--> Keys Written: 0
--> Chain: [1]
EXPLAIN SELECT min(id), max(parent) FROM event;
--> QUERY PLAN:text
--> Aggregate
-->   ->  Seq Scan on event
-->         Reads: id, parent

-- A left join that adds nothing is dropped, unless it could repeat a row.
EXPLAIN SELECT e.id FROM event e LEFT JOIN event p ON p.id = e.parent LEFT JOIN event g ON g.id = p.parent;
--> QUERY PLAN:text
--> Seq Scan on event e
-->   Reads: id
EXPLAIN SELECT e.id FROM event e LEFT JOIN event p ON p.day = e.day;
--> QUERY PLAN:text
--> Nested Loop Left Join
-->   ->  Seq Scan on event e
-->         Reads: id, day
-->   ->  Index Scan using by_day on event p
-->         Index Cond: (day = e.day)

-- Where the clocks change, local times are not in the order of their instants. The index must find what a scan does.
CREATE TABLE scanned AS SELECT t AS at, t::date AS day FROM (
    SELECT generate_series(night, night + interval '4 hours', '30 minutes') FROM (VALUES (timestamp '2021-03-14'), ('2021-11-07')) v(night)
    UNION ALL VALUES (timestamp 'infinity'), ('-infinity'), (NULL)) s(t);
--> SELECT 21
CREATE TABLE indexed AS TABLE scanned;
--> SELECT 21
CREATE INDEX ON indexed (at); CREATE INDEX ON indexed (day);
--> CREATE INDEX
--> CREATE INDEX
SET TIME ZONE 'America/New_York';
--> SET
CREATE TABLE instants AS SELECT generate_series(night, night + interval '6 hours', '15 minutes') AS t
    FROM (VALUES (timestamptz '2021-03-13 23:00'), ('2021-11-06 23:00')) v(night)
    UNION ALL VALUES (timestamptz 'infinity'), ('-infinity'), (NULL), ('294276-12-31 12:00Z');
--> SELECT 54
SELECT count(*) AS instants, count(*) FILTER (WHERE (SELECT count(*) FROM indexed WHERE at > t) <> (SELECT count(*) FROM scanned WHERE at > t)) AS wrong FROM instants;
--> instants:int8 | wrong:int8
--> 54 | 0
SELECT count(*) AS instants, count(*) FILTER (WHERE (SELECT count(*) FROM indexed WHERE at <= t) <> (SELECT count(*) FROM scanned WHERE at <= t)) AS wrong FROM instants;
--> instants:int8 | wrong:int8
--> 54 | 0
SELECT count(*) AS instants, count(*) FILTER (WHERE (SELECT count(*) FROM indexed WHERE at = t) <> (SELECT count(*) FROM scanned WHERE at = t)) AS wrong FROM instants;
--> instants:int8 | wrong:int8
--> 54 | 0
SELECT count(*) AS instants, count(*) FILTER (WHERE (SELECT count(*) FROM indexed WHERE day >= t) <> (SELECT count(*) FROM scanned WHERE day >= t)) AS wrong FROM instants;
--> instants:int8 | wrong:int8
--> 54 | 0
SELECT count(*) AS instants, count(*) FILTER (WHERE (SELECT count(*) FROM indexed WHERE day < t) <> (SELECT count(*) FROM scanned WHERE day < t)) AS wrong FROM instants;
--> instants:int8 | wrong:int8
--> 54 | 0
SELECT count(*) AS instants, count(*) FILTER (WHERE (SELECT count(*) FROM indexed WHERE day = t::timestamp) <> (SELECT count(*) FROM scanned WHERE day = t::timestamp)) AS wrong FROM instants;
--> instants:int8 | wrong:int8
--> 54 | 0
