-- Intervals: input, the four styles of output, and arithmetic.
SELECT interval '1 year 2 months 3 days 4 hours 5 minutes 6.5 seconds', interval '@ 1 day 2 hours ago', interval '1.5 years', interval '1.5 months', interval '1.5 weeks', interval '0.5 days', interval '1d2h3m', interval '100 hours', interval '0', interval '1500 ms', interval '2 decades 1 century';
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval
--> 1 year 2 mons 3 days 04:05:06.5 | -1 days -02:00:00 | 1 year 6 mons | 1 mon 15 days | 10 days 12:00:00 | 12:00:00 | 1 day 02:03:00 | 100:00:00 | 00:00:00 | 00:00:01.5 | 120 years
SELECT interval '1-2', interval '-1-2', interval '3 4:05:06', interval '-3 4:05:06', interval '1 day -01:00', interval '4:05', interval '4:05.5', interval '-0:30', interval '90', interval '-1 year +2 days -3 seconds', interval '- 5 min';
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval
--> 1 year 2 mons | -1 years -2 mons | 3 days 04:05:06 | -3 days +04:05:06 | 1 day -01:00:00 | 04:05:00 | 00:04:05.5 | -00:30:00 | 00:01:30 | -1 years +2 days -00:00:03 | -00:05:00
SELECT interval 'P1Y2M3DT4H5M6.5S', interval 'PT36H', interval 'P2W', interval 'P0001-02-03T04:05:06', interval 'P-1Y2M', interval 'P1.5D', interval 'PT0S';
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval
--> 1 year 2 mons 3 days 04:05:06.5 | 36:00:00 | 14 days | 1 year 2 mons 3 days 04:05:06 | -10 mons | 1 day 12:00:00 | 00:00:00
SELECT interval '1' year, interval '90' minute, interval '1 2:03:04' day to minute, interval '1:30' minute to second, interval '1.2345' second(2), '1 year 2 months 3 days'::interval year to month, interval(1) '1.25 s', interval '1 2' day to hour;
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval
--> 1 year | 01:30:00 | 1 day 02:03:00 | 00:01:30 | 00:00:01.23 | 1 year 2 mons | 00:00:01.3 | 1 day 02:00:00
SELECT interval '1 fortnight';
--> ERROR 22007
SELECT interval '';
--> ERROR 22007
SELECT interval '1 day 1 day';
--> ERROR 22007
SELECT interval '1:61';
--> ERROR 22015
SELECT interval '3000000000 days';
--> ERROR 22015
SELECT interval '200000000 years';
--> ERROR 22008
SELECT interval '9999999999999 hours';
--> ERROR 22015
SELECT interval '1 mon' = interval '30 days', interval '1 day' = interval '24 hours', interval '1 day' > interval '23:59', interval '1 mon' + interval '-1 day', -interval '1 mon -1 day', interval '1 hour' - interval '2 days';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:interval | ?column?:interval | ?column?:interval
--> t | t | t | 1 mon -1 days | -1 mons +1 day | -2 days +01:00:00
SELECT interval '1 mon' * 1.5, 3 * interval '1 day 1 hour', interval '1 mon 1 day' / 7, interval '1 year' / 5, interval '1 second' / 3, interval '41 mon 12 days 360:00' * 0.3;
--> ?column?:interval | ?column?:interval | ?column?:interval | ?column?:interval | ?column?:interval | ?column?:interval
--> 1 mon 15 days | 3 days 03:00:00 | 4 days 10:17:08.546743 | 2 mons 12 days | 00:00:00.333333 | 1 year 12 days 122:24:00
SELECT interval '1 day' / 0;
--> ERROR 22012
SELECT interval '1 day' * 1e20;
--> ERROR 22008
SELECT interval '1 day' * 'nan'::float8;
--> ERROR 22008
SELECT justify_hours(interval '50 hours'), justify_days(interval '65 days'), justify_interval(interval '1 mon -1 hour'), justify_hours(interval '1 day -1 hour'), interval '25:30'::time, time '10:30'::interval;
--> justify_hours:interval | justify_days:interval | justify_interval:interval | justify_hours:interval | time:time | interval:interval
--> 2 days 02:00:00 | 2 mons 5 days | 29 days 23:00:00 | 23:00:00 | 01:30:00 | 10:30:00
SET intervalstyle = iso_8601;
--> SET
SELECT interval '1 year 2 mons 3 days 04:05:06.5', interval '0', interval '-1 day 1 second', interval '-0.5 s', interval '1 mon';
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval
--> P1Y2M3DT4H5M6.5S | PT0S | P-1DT1S | PT-0.5S | P1M
SET intervalstyle = sql_standard;
--> SET
SELECT interval '1 year 2 mons', interval '3 days 04:05:06', interval '1 year -3 days', interval '0', interval '-1 hour', interval '1 year 1 day';
--> interval:interval | interval:interval | interval:interval | interval:interval | interval:interval | interval:interval
--> 1-2 | 3 4:05:06 | +1-0 -3 +0:00:00 | 0 | -1:00:00 | +1-0 +1 +0:00:00
SET intervalstyle = postgres_verbose;
--> SET
SELECT interval '1 year 2 mons 3 days 04:05:06.5', interval '0', interval '-1 day 1 second', interval '1 s';
--> interval:interval | interval:interval | interval:interval | interval:interval
--> @ 1 year 2 mons 3 days 4 hours 5 mins 6.5 secs | @ 0 | @ 1 day -1 sec ago | @ 1 sec
