SELECT parse_ident('Public . "My ""table"""'), parse_ident('f(int)', false);
--> parse_ident:_text | parse_ident:_text
--> {public,"My \"table\""} | {f}
SELECT parse_ident('a.');
--> ERROR 22023
SELECT parse_ident('a b');
--> ERROR 22023
SELECT parse_ident('"a');
--> ERROR 22023
SELECT unistr('d\0061t\+000061 \u00e9\U0001F600 \d83d\de00 \\');
--> unistr:text
--> data é😀 😀 \
SELECT unistr('\12');
--> ERROR 42601
SELECT unistr('\d83d');
--> ERROR 42601
SELECT unistr('\0000');
--> ERROR 22023
SELECT pg_size_bytes('1.5 MB'), pg_size_bytes(' -2kb '), pg_size_bytes('1e3'), pg_size_bytes('7 bytes');
--> pg_size_bytes:int8 | pg_size_bytes:int8 | pg_size_bytes:int8 | pg_size_bytes:int8
--> 1572864 | -2048 | 1000 | 7
SELECT pg_size_bytes('1 lots');
--> ERROR 22023
SELECT pg_size_bytes('9000 PB');
--> ERROR 22003
SELECT quote_ident('json'), quote_ident('select');
--> quote_ident:text | quote_ident:text
--> json | "select"
SELECT uuid_send('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'), int8send(258), hashint4(-7), hashint8(-7), hashint8(5000000000);
--> uuid_send:bytea | int8send:bytea | hashint4:int4 | hashint8:int4 | hashint8:int4
--> \xa0eebc999c0b4ef8bb6d6bb9bd380a11 | \x0000000000000102 | -82204417 | -82204417 | -694934712
SELECT inet_merge('10.0.0.1', '10.0.1.1'), inet_merge('10.0.0.0/8', '10.1.0.0/16'), inet_merge('::1', '8000::');
--> inet_merge:cidr | inet_merge:cidr | inet_merge:cidr
--> 10.0.0.0/23 | 10.0.0.0/8 | ::/0
SELECT inet_merge('10.0.0.1', '::1');
--> ERROR 22023
SELECT bit_and(b), bit_or(b), bit_xor(b), set_bit(B'000', 1, 1) FROM (VALUES (B'110'), (B'011')) v (b);
--> bit_and:bit | bit_or:bit | bit_xor:bit | set_bit:bit
--> 010 | 111 | 101 | 010
SELECT 'a' ~<~ 'b', 'a' ~>=~ 'b', "timestamp"(date '2024-01-02', time '03:04'), timetz '03:04+01' + date '2024-01-02';
--> ?column?:bool | ?column?:bool | timestamp:timestamp | ?column?:timestamptz
--> t | f | 2024-01-02 03:04:00 | 2024-01-02 02:04:00+00
SELECT pg_postmaster_start_time() <= clock_timestamp(), pg_sleep_until('-infinity');
--> ?column?:bool | pg_sleep_until:other
--> t | ""
SELECT jsonb_object_field_text('{"a": "b"}', 'a'), json_array_element('[1, 2]', -1), jsonb_delete('{"a": 1}', 'a'), jsonb_delete_path('[[1]]', '{0,0}');
--> jsonb_object_field_text:text | json_array_element:json | jsonb_delete:jsonb | jsonb_delete_path:jsonb
--> b | 2 | {} | [[]]
SELECT width_bucket(1, '{0,NULL}'::int[]);
--> ERROR 22004

-- Floats round by their binary value.
SELECT to_char(1.005::float8, '9.99'), to_char(2.5::float8, '9'), to_char(1234567.9::real, '9999999'), to_char(1e17::float8 + 16, '999999999999999999');
--> to_char:text | to_char:text | to_char:text | to_char:text
-->  1.00 |  2 |  1234568 |  100000000000000016

-- The start of a word is not its end.
SELECT regexp_replace('one two', '\m', '<', 'g'), regexp_replace('one two', '\M', '>', 'g');
--> regexp_replace:text | regexp_replace:text
--> <one <two | one> two>
SELECT 'one two' ~ '\mtwo\M', 'one' ~ '\Mone', 'one' ~ 'one[[:<:]]', 'one' ~ 'e\mx?', 'one two' ~ '\m(two|six)\M';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | f | f | f | t
SELECT regexp_replace('b', '', 'x', 12), regexp_replace('b', '', 'x', 2);
--> regexp_replace:text | regexp_replace:text
--> b | bx
SELECT 'xaxab' LIKE '%ab', 'xaxa' LIKE '%ab%', 'éaéb' LIKE '%éb', 'a%b' LIKE '%\%b', 'abc' LIKE '%_c';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | f | t | t | t

SELECT timestamptz '2024-01-02T03:04:05Z', timestamptz '2024-01-02 03:04 MESZ';
--> timestamptz:timestamptz | timestamptz:timestamptz
--> 2024-01-02 03:04:05+00 | 2024-01-02 01:04:00+00
SELECT interval '-1 2:03:04';
--> interval:interval
--> -1 days +02:03:04
SET intervalstyle = sql_standard;
--> SET
SELECT interval '-1 2:03:04', interval '-1 +2:03:04', interval '-1-2';
--> interval:interval | interval:interval | interval:interval
--> -1 2:03:04 | +0-0 -1 +2:03:04 | -1-2
SELECT interval '-1 2:03:04';
--> interval:interval
--> -1 2:03:04

SELECT timestamptz '02/Jan/2024:03:04:05 +0100', timestamp '"2024-01-02T03:04:05"', timestamp '2024-01-02_03:04', interval '"1 day"';
--> timestamptz:timestamptz | timestamp:timestamp | timestamp:timestamp | interval:interval
--> 2024-01-02 02:04:05+00 | 2024-01-02 03:04:05 | 2024-01-02 03:04:00 | 1 0:00:00
