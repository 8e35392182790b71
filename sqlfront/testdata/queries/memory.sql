-- WarpSQL only: what is gathered into a value cannot go to disk, so it is bounded.
CREATE VIEW copies AS SELECT i, (SELECT repeat('x', 2000000)) AS s FROM generate_series(1, 600) i;
--> CREATE VIEW
SELECT cardinality(ARRAY(SELECT s FROM copies));
--> ERROR 53200
SELECT count(*) FROM (SELECT array_agg(s) AS list FROM copies GROUP BY i % 5) g WHERE list IS NOT NULL;
--> ERROR 53200

-- Groups that are finished no longer count.
SELECT count(*) FROM generate_series(1, 3) k, LATERAL (SELECT array_agg(s) AS list FROM copies WHERE i % 3 + 1 = k + 0 * random()) g WHERE list IS NOT NULL;
--> count:int8
--> 3
