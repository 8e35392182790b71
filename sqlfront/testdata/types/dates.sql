-- Dates, times and timestamps: the forms of input, zones and arithmetic.
SELECT '1999-01-08'::date, 'January 8, 1999'::date, '1/8/1999'::date, '01/02/03'::date, '1999-Jan-08'::date, 'Jan-08-1999'::date, '08-Jan-1999'::date, '19990108'::date, '990108'::date, '1999.008'::date, 'J2451187'::date, '1999/1/8'::date, 'January 8, 99 BC'::date, '8 Sept 2020'::date;
--> date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date | date:date
--> 1999-01-08 | 1999-01-08 | 1999-01-08 | 2003-01-02 | 1999-01-08 | 1999-01-08 | 1999-01-08 | 1999-01-08 | 1999-01-08 | 1999-01-08 | 1999-01-08 | 1999-01-08 | 0099-01-08 BC | 2020-09-08
SELECT 'epoch'::date, 'infinity'::date, '-infinity'::date, '2020-02-29 10:00+05'::date, '0001-01-01'::date - 1, '10000-01-01'::date, '4714-11-24 BC'::date, '5874897-12-31'::date;
--> date:date | date:date | date:date | date:date | ?column?:date | date:date | date:date | date:date
--> 1970-01-01 | infinity | -infinity | 2020-02-29 | 0001-12-31 BC | 10000-01-01 | 4714-11-24 BC | 5874897-12-31
SELECT '2021-02-29'::date;
--> ERROR 22008
SELECT '2021-13-01'::date;
--> ERROR 22008
SELECT '0000-01-01'::date;
--> ERROR 22008
SELECT '5874898-01-01'::date;
--> ERROR 22008
SELECT 'soon'::date;
--> ERROR 22007
SELECT ''::date;
--> ERROR 22007
SELECT '2021-01'::date;
--> ERROR 22007
SELECT '12:00'::date;
--> ERROR 22007
SELECT '04:05:06.789'::time, '4:05'::time, '040506'::time, '04:05 PM'::time, '12:00 AM'::time, '24:00'::time, '04:05:06-08'::time, '2003-04-12 04:05:06'::time, 'allballs'::time, '23:59:60'::time, '10:00:00.5678'::time(2), 'T101112'::time;
--> time:time | time:time | time:time | time:time | time:time | time:time | time:time | time:time | time:time | time:time | time:time | time:time
--> 04:05:06.789 | 04:05:00 | 04:05:06 | 16:05:00 | 00:00:00 | 24:00:00 | 04:05:06 | 04:05:06 | 00:00:00 | 24:00:00 | 10:00:00.57 | 10:11:12
SELECT '25:00'::time;
--> ERROR 22008
SELECT '10:61'::time;
--> ERROR 22008
SELECT '13:00 PM'::time;
--> ERROR 22008
SELECT '04:05:06-08'::timetz, '04:05:06+05:30'::timetz, '04:05 PST'::timetz, '2003-07-12 04:05:06 America/New_York'::timetz, '10:00+02'::timetz < '09:00+00', '10:00+02'::timetz = '08:00+00', '23:00+02'::timetz + '2h'::interval, '10:00+02'::timetz::time;
--> timetz:other | timetz:other | timetz:other | timetz:other | ?column?:bool | ?column?:bool | ?column?:other | time:time
--> 04:05:06-08 | 04:05:06+05:30 | 04:05:00-08 | 04:05:06-04 | t | f | 01:00:00+02 | 10:00:00
SELECT '2020-01-02 03:04:05'::timestamp, '2020-01-02T03:04:05.123456789Z'::timestamp, '20200102T030405'::timestamp, '20200102 0304'::timestamp, 'Thu Jan 02 03:04:05 2020 PST'::timestamp, '2020-01-02 24:00'::timestamp, '0044-03-15 12:00 BC'::timestamp, '2020-01-02 03:04:05.5'::timestamp(0), '294276-12-31 23:59:59.999999'::timestamp;
--> timestamp:timestamp | timestamp:timestamp | timestamp:timestamp | timestamp:timestamp | timestamp:timestamp | timestamp:timestamp | timestamp:timestamp | timestamp:timestamp | timestamp:timestamp
--> 2020-01-02 03:04:05 | 2020-01-02 03:04:05.123457 | 2020-01-02 03:04:05 | 2020-01-02 03:04:00 | 2020-01-02 03:04:05 | 2020-01-03 00:00:00 | 0044-03-15 12:00:00 BC | 2020-01-02 03:04:06 | 294276-12-31 23:59:59.999999
SELECT '294277-01-01'::timestamp;
--> ERROR 22008
SELECT '2020-01-02 03:04:05+02'::timestamptz, '2020-01-02 03:04:05 -0830'::timestamptz, '2020-01-02T03:04:05+05:45'::timestamptz, '2020-07-02 03:04:05 europe/paris'::timestamptz, '2020-07-02 03:04:05 EST'::timestamptz, '2020-07-02 03:04:05 UTC+3'::timestamptz, 'Thu, 02 Jan 2020 03:04:05 GMT'::timestamptz, '2020-01-02 -05'::timestamptz, 'epoch'::timestamptz;
--> timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz
--> 2020-01-02 01:04:05+00 | 2020-01-02 11:34:05+00 | 2020-01-01 21:19:05+00 | 2020-07-02 01:04:05+00 | 2020-07-02 08:04:05+00 | 2020-07-02 06:04:05+00 | 2020-01-02 03:04:05+00 | 2020-01-02 05:00:00+00 | 1970-01-01 00:00:00+00
SELECT '2020-01-02 03:04:05+16'::timestamptz;
--> ERROR 22009
SELECT '2020-01-02 03:04:05 Mars/Olympus'::timestamptz;
--> ERROR 22023
SELECT '2020-01-02 03:04:05 03:04:05'::timestamptz;
--> ERROR 22007
SELECT '2020-01-31'::date + 30, 1 + '2020-01-31'::date, '2020-03-01'::date - '2020-02-01', '2020-01-31'::date + interval '1 month', '2020-01-31'::date + time '10:00', '2020-01-31'::date - interval '1 hour', 'infinity'::date + 1, '2020-01-31'::date + '10:00+02'::timetz;
--> ?column?:date | ?column?:date | ?column?:int4 | ?column?:timestamp | ?column?:timestamp | ?column?:timestamp | ?column?:date | ?column?:timestamptz
--> 2020-03-01 | 2020-02-01 | 29 | 2020-02-29 00:00:00 | 2020-01-31 10:00:00 | 2020-01-30 23:00:00 | infinity | 2020-01-31 08:00:00+00
SELECT time '23:00' + interval '2 hours', time '01:00' - interval '2 hours', time '05:00' - time '07:30', timestamp '2020-03-01' - timestamp '2020-01-01 12:00', timestamp '2020-02-29' + interval '1 year', timestamp '2020-03-31' - interval '1 mon 1 day 1s';
--> ?column?:time | ?column?:time | ?column?:interval | ?column?:interval | ?column?:timestamp | ?column?:timestamp
--> 01:00:00 | 23:00:00 | -02:30:00 | 59 days 12:00:00 | 2021-02-28 00:00:00 | 2020-02-27 23:59:59
SELECT 'infinity'::date - '2020-01-01';
--> ERROR 22008
SELECT timestamp '294276-12-31' + interval '1 day';
--> ERROR 22008
SELECT timestamp '2020-01-01' + interval '2147483647 months';
--> ERROR 22008
SELECT date '2020-01-01' = timestamp '2020-01-01', date '2020-01-01' < timestamptz '2020-01-01 00:00:01', timestamp 'infinity' > date '9999-01-01', isfinite(date 'infinity'), timestamp 'infinity'::date, timestamp '1999-12-31 23:00'::time;
--> ?column?:bool | ?column?:bool | ?column?:bool | isfinite:bool | date:date | time:time
--> t | t | t | f | infinity | 23:00:00
SELECT 'today'::date = current_date, 'tomorrow'::date - 'yesterday'::date, 'now'::timestamptz = now(), localtimestamp = now()::timestamp, statement_timestamp() >= now();
--> ?column?:bool | ?column?:int4 | ?column?:bool | ?column?:bool | ?column?:bool
--> t | 2 | t | t | t
SET TIME ZONE 'America/New_York';
--> SET
SELECT timestamptz '2021-03-14 02:30', timestamptz '2021-11-07 01:30', timestamptz '2021-03-13 12:00' + interval '1 day', timestamptz '2021-03-13 12:00' + interval '24 hours', timestamptz '1800-01-01 00:00+00', timestamptz '2100-07-01 00:00+00';
--> timestamptz:timestamptz | timestamptz:timestamptz | ?column?:timestamptz | ?column?:timestamptz | timestamptz:timestamptz | timestamptz:timestamptz
--> 2021-03-14 03:30:00-04 | 2021-11-07 01:30:00-05 | 2021-03-14 12:00:00-04 | 2021-03-14 13:00:00-04 | 1799-12-31 19:03:58-04:56:02 | 2100-06-30 20:00:00-04
SELECT timestamptz '2021-01-01 03:00+00'::date, timestamptz '2021-01-01 03:00+00'::timestamp, timestamptz '2021-01-01 03:00+00'::timetz, date '2021-06-01'::timestamptz, date_trunc('day', timestamptz '2021-11-07 23:00'), to_json(timestamptz '2021-06-01');
--> date:date | timestamp:timestamp | timetz:other | timestamptz:timestamptz | date_trunc:timestamptz | to_json:json
--> 2020-12-31 | 2020-12-31 22:00:00 | 22:00:00-05 | 2021-06-01 00:00:00-04 | 2021-11-07 00:00:00-04 | "2021-06-01T00:00:00-04:00"
SELECT timestamp '2021-06-01 12:00' AT TIME ZONE 'Asia/Tokyo', timestamptz '2021-06-01 12:00+00' AT TIME ZONE 'Asia/Kolkata', timestamptz '2021-06-01 12:00+00' AT TIME ZONE 'PST', timestamptz '2021-06-01 12:00+00' AT TIME ZONE '+03', timestamptz '2021-06-01 12:00+00' AT TIME ZONE INTERVAL '-08:00', timetz '12:00+00' AT TIME ZONE 'JST';
--> timezone:timestamptz | timezone:timestamp | timezone:timestamp | timezone:timestamp | timezone:timestamp | timezone:other
--> 2021-05-31 23:00:00-04 | 2021-06-01 17:30:00 | 2021-06-01 04:00:00 | 2021-06-01 09:00:00 | 2021-06-01 04:00:00 | 21:00:00+09
SELECT now() AT TIME ZONE 'nowhere';
--> ERROR 22023
SET TIME ZONE -3.5;
--> SET
SELECT current_setting('TimeZone'), timestamptz '2021-01-01 00:00+00';
--> current_setting:text | timestamptz:timestamptz
--> <-03:30>+03:30 | 2020-12-31 20:30:00-03:30
SET TIME ZONE INTERVAL '+05:30' HOUR TO MINUTE;
--> SET
SELECT current_setting('TimeZone'), timestamptz '2021-01-01 00:00+00';
--> current_setting:text | timestamptz:timestamptz
--> <+05:30>-05:30 | 2021-01-01 05:30:00+05:30
SET TIME ZONE 'GMT-02:00';
--> SET
SELECT current_setting('TimeZone'), timestamptz '2021-01-01 00:00+00';
--> current_setting:text | timestamptz:timestamptz
--> GMT-02:00 | 2021-01-01 02:00:00+02
SET TIME ZONE 'utc';
--> SET
SELECT current_setting('TimeZone');
--> current_setting:text
--> UTC
SET TIME ZONE 'Local';
--> ERROR 22023
