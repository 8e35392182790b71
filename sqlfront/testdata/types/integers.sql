-- Booleans, integers and floats: input, output, arithmetic and casts.
SELECT 't'::bool, ' YES '::bool, 'of'::bool, '0'::bool, true::text, true::int, 5::bool, true > false;
--> bool:bool | bool:bool | bool:bool | bool:bool | text:text | int4:int4 | bool:bool | ?column?:bool
--> t | t | f | f | true | 1 | t | t
SELECT 'o'::bool;
--> ERROR 22P02
SELECT 7 / 2, -7 / 2, -7 % 3, 2::int2 * 3::int2, 2::int2 + 3::int8, @ -4, +3, 5 & 3, 5 | 3, 5 # 3, ~5, 1 << 31, 1 << 33, -8 >> 1, 1::int2 << 15;
--> ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int2 | ?column?:int8 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int4 | ?column?:int2
--> 3 | -3 | -1 | 6 | 5 | 4 | 3 | 1 | 7 | 6 | -6 | -2147483648 | 2 | -4 | -32768
SELECT ' +12 '::int2, '-2147483648'::int4, '9223372036854775807'::int8;
--> int2:int2 | int4:int4 | int8:int8
--> 12 | -2147483648 | 9223372036854775807
SELECT 9223372036854775807 + 1;
--> ERROR 22003
SELECT -9223372036854775807 - 2;
--> ERROR 22003
SELECT 4611686018427387904 * 2;
--> ERROR 22003
SELECT (-9223372036854775807 - 1) * -1;
--> ERROR 22003
SELECT (-9223372036854775807 - 1) / -1;
--> ERROR 22003
SELECT (-9223372036854775807 - 1) % -1;
--> ?column?:int8
--> 0
SELECT abs(-9223372036854775807 - 1);
--> ERROR 22003
SELECT 2147483647 + 1;
--> ERROR 22003
SELECT 32767::int2 + 1::int2;
--> ERROR 22003
SELECT -((-32768)::int2);
--> ERROR 22003
SELECT 1 / 0;
--> ERROR 22012
SELECT 1 % 0;
--> ERROR 22012
SELECT '32768'::int2;
--> ERROR 22003
SELECT '1.5'::int;
--> ERROR 22P02
SELECT ''::int;
--> ERROR 22P02
SELECT '1_000'::int;
--> ERROR 22P02
SELECT 70000::int2;
--> ERROR 22003
SELECT 2.5::int, 3.5::int, (-2.5)::int, 2.5::float8::int, 3.5::float8::int;
--> int4:int4 | int4:int4 | int4:int4 | int4:int4 | int4:int4
--> 3 | 4 | -3 | 2 | 4
SELECT 1e19::float8::int8;
--> ERROR 22003
SELECT 'NaN'::float8::int;
--> ERROR 22003
SELECT 'NaN'::numeric::int;
--> ERROR 0A000
SELECT 1e15::float8, 1e14::float8, 0.0001::float8, 0.00001::float8, 123456789012345678::float8, '-0'::float8, 0.1::float8 + 0.2::float8;
--> float8:float8 | float8:float8 | float8:float8 | float8:float8 | float8:float8 | float8:float8 | ?column?:float8
--> 1e+15 | 100000000000000 | 0.0001 | 1e-05 | 1.2345678901234568e+17 | -0 | 0.30000000000000004
SELECT 1e6::float4, 100000::float4, 0.1::float4, 0.1::float4::float8, 1.23456789::float4, 0.0001::float4, 0.1::float4 + 0.2::float4, 0.1::float4::numeric;
--> float4:float4 | float4:float4 | float4:float4 | float8:float8 | float4:float4 | float4:float4 | ?column?:float4 | numeric:numeric
--> 1e+06 | 100000 | 0.1 | 0.10000000149011612 | 1.2345679 | 0.0001 | 0.3 | 0.1
SELECT 'nan'::float8, ' Infinity '::float8, '-inf'::float4, 'nan'::float8 > 'inf', 'nan'::float8 = 'nan', '-0'::float8 = 0;
--> float8:float8 | float8:float8 | float4:float4 | ?column?:bool | ?column?:bool | ?column?:bool
--> NaN | Infinity | -Infinity | t | t | t
SELECT '1e400'::float8;
--> ERROR 22003
SELECT '1e-400'::float8;
--> ERROR 22003
SELECT '1e39'::float4;
--> ERROR 22003
SELECT 'x'::float8;
--> ERROR 22P02
SELECT 1e308::float8 * 10;
--> ERROR 22003
SELECT 1e-308::float8 * 1e-308::float8;
--> ERROR 22003
SELECT 1e300::float8::float4;
--> ERROR 22003
SELECT 1::float8 / 0;
--> ERROR 22012
SELECT 1 + 1.5, 1 + 1.5::float4, 1.5 + 1.5::float4, 1::float4 * 2::float4, 2 ^ 10, 1::int8 = 1::int2, 0.1::float4 = 0.1::float8;
--> ?column?:numeric | ?column?:float8 | ?column?:float8 | ?column?:float4 | ?column?:float8 | ?column?:bool | ?column?:bool
--> 2.5 | 2.5 | 3 | 2 | 1024 | t | f
SELECT 26::oid, (-1)::oid, 4294967295::oid::int4, '4294967295'::oid::int8, 1::oid < 2, '1 2 3'::int2vector, ('1 2 3'::oidvector)[0], '1 2'::int2vector::int2[];
--> oid:oid | oid:oid | int4:int4 | int8:int8 | ?column?:bool | int2vector:other | oidvector:oid | int2:_int2
--> 26 | 4294967295 | -1 | 4294967295 | t | 1 2 3 | 1 | [0:1]={1,2}
SELECT 4294967296::oid;
--> ERROR 22003
SELECT B'101' & B'110', B'101' | B'110', B'101' # B'110', ~B'101', B'101' << 1, B'101' >> 1, B'10' || B'01', X'1F', x'ff'::int, 5::bit(4), (-1)::bit(3), length(B'101'), B'1'::bit(3), B'101'::varbit(2);
--> ?column?:bit | ?column?:bit | ?column?:bit | ?column?:bit | ?column?:bit | ?column?:bit | ?column?:varbit | ?column?:bit | int4:int4 | bit:bit | bit:bit | length:int4 | bit:bit | varbit:varbit
--> 100 | 111 | 011 | 010 | 010 | 010 | 1001 | 00011111 | 255 | 0101 | 111 | 3 | 100 | 10
SELECT B'101' & B'1';
--> ERROR 22026
SELECT '12'::varbit;
--> ERROR 22P02
