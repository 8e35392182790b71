-- to_char, to_date, to_timestamp and to_number.
SELECT f, to_char(timestamptz '2021-01-03 16:05:06.789+00', f) FROM unnest(ARRAY['YYYY-MM-DD HH24:MI:SS.MS', 'HH12 HH am A.M. US FF1 FF4 SSSS', 'Day|DAY|day|Dy|FMDay|Month|MON|mon|FMMonth|', 'FMDDth FMMM DDTH Q W WW D ID DDD IDDD IW', 'IYYY IY YYY YY Y Y,YYY CC J RM rm BC b.c.', 'TZ tz OF TZH:TZM', '"Year" YYYY "a\"b" \"x', 'yyyy-mm-dd"T"hh24:mi:ss"Z"', '']) f;
--> f:text | to_char:text
--> "" | NULL
--> "Year" YYYY "a\"b" \"x | Year 2021 a"b "x
--> Day|DAY|day|Dy|FMDay|Month|MON|mon|FMMonth| | Sunday   |SUNDAY   |sunday   |Sun|Sunday|January  |JAN|jan|January|
--> FMDDth FMMM DDTH Q W WW D ID DDD IDDD IW | 3rd 1 03RD 1 1 01 1 7 003 371 53
--> HH12 HH am A.M. US FF1 FF4 SSSS | 04 04 pm P.M. 789000 7 7890 57906
--> IYYY IY YYY YY Y Y,YYY CC J RM rm BC b.c. | 2020 20 021 21 1 2,021 21 2459218 I    i    AD a.d.
--> TZ tz OF TZH:TZM | UTC utc +00 +00:00
--> YYYY-MM-DD HH24:MI:SS.MS | 2021-01-03 16:05:06.789
--> yyyy-mm-dd"T"hh24:mi:ss"Z" | 2021-01-03T16:05:06Z
SELECT to_char(interval '1 year 2 months 3 days 30:04:05', 'YYYY MM DD HH24 HH12 MI SS'), to_char(interval '-90 minutes', 'HH24:MI'), to_char(date '0044-03-15 BC', 'YYYY BC CC'), to_char(time '13:14', 'HH12:MI PM'), to_char(timestamp 'infinity', 'YYYY');
--> to_char:text | to_char:text | to_char:text | to_char:text | to_char:text
--> 0001 02 03 30 06 04 05 | -01:-30 | 0044 BC -01 | 01:14 PM | NULL
SELECT to_char(interval '1 day', 'Day');
--> ERROR 22007
SELECT f, to_char(1234.567, f), to_char(-12, f), to_char(0, f), to_char(0.5, f) FROM unnest(ARRAY['9999', '99', '9999.99', '0000.00', '99099', 'FM9999.99', 'FM9990.00', 'FM9999.90', '9,999.9', '9G999G999D99', 'FM999,999', 'S9999', '9999S', '9999.9S', 'MI9999', '9999MI', 'FM9999MI', 'PL9999', 'SG9999', '9999PR', 'FM9999PR', 'L9999', '9999th', '9999V99', '"n="9999', '99 99', '$9,999.00', 'RN', 'FMrn', '9.99EEEE', '.99']) f;
--> f:text | to_char:text | to_char:text | to_char:text | to_char:text
--> "n="9999 | n= 1235 | n=  -12 | n=    0 | n=    1
--> $9,999.00 | $ 1,234.57 | $   -12.00 | $      .00 | $      .50
--> .99 |  .## | -.## |  .## |  .##
--> 0000.00 |  1234.57 | -0012.00 |  0000.00 |  0000.50
--> 9,999.9 |  1,234.6 |    -12.0 |       .0 |       .5
--> 9.99EEEE |  1.23e+03 | -1.20e+01 |  0.00e+00 |  5.00e-01
--> 99 99 |  12 35 |    -12 |      0 |      1
--> 99 |  ## | -12 |   0 |   1
--> 99099 |   1235 |   -012 |    000 |    001
--> 9999 |  1235 |   -12 |     0 |     1
--> 9999.99 |  1234.57 |   -12.00 |      .00 |      .50
--> 9999.9S | 1234.6+ |   12.0- |     .0+ |     .5+
--> 9999MI | "1235 " |   12- | "   0 " | "   1 "
--> 9999PR | " 1235 " |   <12> | "    0 " | "    1 "
--> 9999S | 1235+ |   12- |    0+ |    1+
--> 9999V99 |  123457 |   -1200 |       0 |      50
--> 9999th |  1235th |   -12 |     0th |     1st
--> 9G999G999D99 |      1,234.57 |        -12.00 |           .00 |           .50
--> FM999,999 | 1,235 | -12 | 0 | 1
--> FM9990.00 | 1234.57 | -12.00 | 0.00 | 0.50
--> FM9999.90 | 1234.57 | -12.00 | .00 | .50
--> FM9999.99 | 1234.57 | -12. | 0. | .5
--> FM9999MI | 1235 | 12- | 0 | 1
--> FM9999PR | 1235 | <12> | 0 | 1
--> FMrn | mccxxxv | ############### | ############### | i
--> L9999 |   1235 |    -12 |      0 |      1
--> MI9999 |  1235 | -  12 |     0 |     1
--> PL9999 | + 1235 |    -12 | +    0 | +    1
--> RN |         MCCXXXV | ############### | ############### |               I
--> S9999 | +1235 |   -12 |    +0 |    +1
--> SG9999 | +1235 | -  12 | +   0 | +   1
SELECT to_char(12::int8, '000'), to_char(1.5::float8, '9.99'), to_char(1.5::float4, 'FM9.99'), to_char('nan'::numeric, '9999');
--> to_char:text | to_char:text | to_char:text | to_char:text
-->  012 |  1.50 | 1.5 |   NaN
SELECT to_char(1, '9.9.9');
--> ERROR 42601
SELECT to_date('05 Dec 2000', 'DD Mon YYYY'), to_date('20001205', 'YYYYMMDD'), to_date('2000/6/5', 'YYYY-MM-DD'), to_date('  2000   JUNE', 'YYYY MONTH'), to_date('5.6.99', 'DD.MM.YY'), to_date('2006-42-4', 'IYYY-IW-ID'), to_date('2020 60', 'YYYY DDD'), to_date('2451187', 'J'), to_date('44 BC', 'YYYY BC'), to_date('3rd viii 2001', 'DDth RM YYYY'), to_date('Monday 2020-01-06', 'Day YYYY-MM-DD'), to_date('2020', 'YYYY-MM-DD');
--> to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date | to_date:date
--> 2000-12-05 | 2000-12-05 | 2000-06-05 | 2000-06-01 | 1999-06-05 | 2006-10-19 | 2020-02-29 | 1999-01-08 | 0044-01-01 BC | 2001-08-03 | 2020-01-06 | 2020-01-01
SELECT to_timestamp('2020-01-02 03:04:05.6', 'YYYY-MM-DD HH24:MI:SS.MS'), to_timestamp('2020-01-02 12:30 AM', 'YYYY-MM-DD HH:MI AM'), to_timestamp('2020-01-02T03:04:05 -03:30', 'YYYY-MM-DD"T"HH24:MI:SS TZH:TZM'), to_timestamp('20200102030405', 'YYYYMMDDHH24MISS'), to_timestamp('2020-01-02 03:04:05.123456+02', 'YYYY-MM-DD HH24:MI:SS.USTZH');
--> to_timestamp:timestamptz | to_timestamp:timestamptz | to_timestamp:timestamptz | to_timestamp:timestamptz | to_timestamp:timestamptz
--> 2020-01-02 03:04:05.6+00 | 2020-01-02 00:30:00+00 | 2020-01-02 06:34:05+00 | 2020-01-02 03:04:05+00 | 2020-01-02 01:04:05.123456+00
SELECT to_date('2021-02-30', 'YYYY-MM-DD');
--> ERROR 22008
SELECT to_date('abc', 'YYYY');
--> ERROR 22007
SELECT to_date('Foo', 'Mon');
--> ERROR 22007
SELECT to_timestamp('13', 'HH12');
--> ERROR 22007
SELECT to_timestamp('25', 'HH24');
--> ERROR 22008
SELECT to_date('2020 01', 'YYYY IW');
--> ERROR 22007
SELECT to_number('12,454.8-', '99G999D9S'), to_number('$1,234.56', 'L9,999.99'), to_number('-12.345', '99.9'), to_number('<12>', '99PR'), to_number('  42', '9999'), to_number('1234', '99'), to_number('5-', '9MI');
--> to_number:numeric | to_number:numeric | to_number:numeric | to_number:numeric | to_number:numeric | to_number:numeric | to_number:numeric
--> -12454.8 | 1234.56 | -12.3 | -12 | 42 | 12 | -5
SELECT to_number('abc', '999');
--> ERROR 22P02
