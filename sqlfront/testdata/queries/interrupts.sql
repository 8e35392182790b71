-- WarpSQL only: every long loop can be interrupted.
SET statement_timeout = '30ms';
--> SET
SELECT count(*) FROM generate_series(1, 1000000000000);
--> ERROR 57014
SELECT count(*) FROM generate_series(1, 1000) a, generate_series(1, 1000) b, generate_series(1, 1000) c, generate_series(1, 1000) d;
--> ERROR 57014
WITH RECURSIVE n(i) AS (SELECT 1::bigint UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n;
--> ERROR 57014
SELECT max(m) FROM (SELECT max(i) OVER (ORDER BY i ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) AS m FROM generate_series(1, 100000) i) w;
--> ERROR 57014
