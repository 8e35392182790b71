-- Fields, truncation and construction of dates and times.
SELECT u, extract(year FROM t), pg_catalog.extract(u, t), date_part(u, t) FROM (SELECT timestamptz '2021-01-03 04:05:06.789+00' AS t) s, unnest('{microseconds,milliseconds,second,minute,hour,day,week,month,quarter,year,decade,century,millennium,dow,isodow,doy,isoyear,julian,epoch,timezone}'::text[]) u;
--> u:text | extract:numeric | extract:numeric | date_part:float8
--> century | 2021 | 21 | 21
--> day | 2021 | 3 | 3
--> decade | 2021 | 202 | 202
--> dow | 2021 | 0 | 0
--> doy | 2021 | 3 | 3
--> epoch | 2021 | 1609646706.789000 | 1609646706.789
--> hour | 2021 | 4 | 4
--> isodow | 2021 | 7 | 7
--> isoyear | 2021 | 2020 | 2020
--> julian | 2021 | 2459218.17021746527777777778 | 2459218.170217465
--> microseconds | 2021 | 6789000 | 6789000
--> millennium | 2021 | 3 | 3
--> milliseconds | 2021 | 6789.000 | 6789
--> minute | 2021 | 5 | 5
--> month | 2021 | 1 | 1
--> quarter | 2021 | 1 | 1
--> second | 2021 | 6.789000 | 6.789
--> timezone | 2021 | 0 | 0
--> week | 2021 | 53 | 53
--> year | 2021 | 2021 | 2021
SELECT u, pg_catalog.extract(u, date '0101-12-31 BC'), pg_catalog.extract(u, interval '123 years 7 months 9 days 30:05:06.5') FROM unnest('{day,month,quarter,year,decade,century,millennium,epoch}'::text[]) u;
--> u:text | extract:numeric | extract:numeric
--> century | -2 | 1
--> day | 31 | 9
--> decade | -10 | 12
--> epoch | -65291443200 | 3900614706.500000
--> millennium | -1 | 0
--> month | 12 | 7
--> quarter | 4 | 3
--> year | -101 | 123
SELECT extract(epoch FROM time '01:00:00.5'), extract(hour FROM interval '30 hours'), extract(timezone_minute FROM timetz '10:00-03:30'), extract(year FROM timestamp 'infinity'), extract(day FROM date '-infinity'), date_part('hour', date '2020-01-01'), extract(second FROM interval '-1.5 s');
--> extract:numeric | extract:numeric | extract:numeric | extract:numeric | extract:numeric | date_part:float8 | extract:numeric
--> 3600.500000 | 30 | -30 | Infinity | NULL | 0 | -1.500000
SELECT extract(hour FROM date '2020-01-01');
--> ERROR 0A000
SELECT extract(day FROM time '10:00');
--> ERROR 0A000
SELECT extract(timezone FROM timestamp '2020-01-01');
--> ERROR 0A000
SELECT extract(fortnight FROM now());
--> ERROR 22023
SELECT u, date_trunc(u, timestamp '2000-08-16 20:38:40.123456'), date_trunc(u, timestamp '0055-08-10 03:04:05 BC') FROM unnest('{milliseconds,second,minute,hour,day,week,month,quarter,year,decade,century,millennium}'::text[]) u;
--> u:text | date_trunc:timestamp | date_trunc:timestamp
--> century | 1901-01-01 00:00:00 | 0100-01-01 00:00:00 BC
--> day | 2000-08-16 00:00:00 | 0055-08-10 00:00:00 BC
--> decade | 2000-01-01 00:00:00 | 0061-01-01 00:00:00 BC
--> hour | 2000-08-16 20:00:00 | 0055-08-10 03:00:00 BC
--> millennium | 1001-01-01 00:00:00 | 1000-01-01 00:00:00 BC
--> milliseconds | 2000-08-16 20:38:40.123 | 0055-08-10 03:04:05 BC
--> minute | 2000-08-16 20:38:00 | 0055-08-10 03:04:00 BC
--> month | 2000-08-01 00:00:00 | 0055-08-01 00:00:00 BC
--> quarter | 2000-07-01 00:00:00 | 0055-07-01 00:00:00 BC
--> second | 2000-08-16 20:38:40 | 0055-08-10 03:04:05 BC
--> week | 2000-08-14 00:00:00 | 0055-08-05 00:00:00 BC
--> year | 2000-01-01 00:00:00 | 0055-01-01 00:00:00 BC
SELECT date_trunc('hour', interval '1 year 2 days 03:04:05'), date_trunc('year', interval '14 months 3 days'), date_trunc('day', timestamptz '2020-01-01 20:00+00', 'Asia/Tokyo'), date_trunc('month', date '2020-02-15'), date_trunc('day', timestamp 'infinity');
--> date_trunc:interval | date_trunc:interval | date_trunc:timestamptz | date_trunc:timestamptz | date_trunc:timestamp
--> 1 year 2 days 03:00:00 | 1 year | 2020-01-01 15:00:00+00 | 2020-02-01 00:00:00+00 | infinity
SELECT date_trunc('dow', now());
--> ERROR 22023
SELECT date_trunc('week', interval '1 day');
--> ERROR 0A000
SELECT date_bin('15 minutes', timestamp '2020-02-11 15:44:17', '2001-01-01'), date_bin('1 day', timestamp '1999-02-11 15:44:17', '2001-01-01 12:00');
--> date_bin:timestamp | date_bin:timestamp
--> 2020-02-11 15:30:00 | 1999-02-11 12:00:00
SELECT date_bin('1 month', now(), now());
--> ERROR 0A000
SELECT age(timestamp '2001-04-10', timestamp '1957-06-13'), age(timestamp '1957-06-13', timestamp '2001-04-10'), age(timestamp '2020-03-01', timestamp '2020-01-31 12:00'), age(current_date), age(date '2020-03-31', date '2020-02-29');
--> age:interval | age:interval | age:interval | age:interval | age:interval
--> 43 years 9 mons 27 days | -43 years -9 mons -27 days | 1 mon 12:00:00 | 00:00:00 | 1 mon 2 days
SELECT make_date(2020, 2, 29), make_date(-44, 3, 15), make_time(8, 15, 23.5), make_timestamp(2013, 7, 15, 8, 15, 23.5), make_timestamptz(2013, 7, 15, 8, 15, 23.5, 'America/New_York'), make_timestamptz(2013, 7, 15, 8, 0, 0, '+02'), make_interval(1, 2, 3, 4, 5, 6, 7.5), make_interval(days => 10), to_timestamp(1284352323.5), to_timestamp('inf'::float8);
--> make_date:date | make_date:date | make_time:time | make_timestamp:timestamp | make_timestamptz:timestamptz | make_timestamptz:timestamptz | make_interval:interval | make_interval:interval | to_timestamp:timestamptz | to_timestamp:timestamptz
--> 2020-02-29 | 0044-03-15 BC | 08:15:23.5 | 2013-07-15 08:15:23.5 | 2013-07-15 12:15:23.5+00 | 2013-07-15 06:00:00+00 | 1 year 2 mons 25 days 05:06:07.5 | 10 days | 2010-09-13 04:32:03.5+00 | infinity
SELECT make_date(2021, 2, 29);
--> ERROR 22008
SELECT make_time(25, 0, 0);
--> ERROR 22008
SELECT to_timestamp(1e20);
--> ERROR 22008
SELECT (date '2001-02-16', date '2001-12-21') OVERLAPS (date '2001-10-30', date '2002-10-30'), (date '2001-02-16', interval '100 days') OVERLAPS (date '2001-10-30', date '2002-10-30'), (time '1:00', time '2:00') OVERLAPS (time '2:00', time '3:00'), (time '3:00', time '1:00') OVERLAPS (time '2:00', NULL::time), (time '1:00', NULL::time) OVERLAPS (time '2:00', time '3:00');
--> overlaps:bool | overlaps:bool | overlaps:bool | overlaps:bool | overlaps:bool
--> t | f | f | t | NULL
