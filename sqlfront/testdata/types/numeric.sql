-- Exact numbers and the scale of each result.
SELECT 10.0, 1.10 + 2.205, 1.10 - 2.2, 1.5 * 2.25, 1e3, 1.5e-3, -0.0, '  -.5 '::numeric, '5.'::numeric, 0.000, 1e-20;
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | numeric:numeric | numeric:numeric | ?column?:numeric | ?column?:numeric
--> 10.0 | 3.305 | -1.10 | 3.375 | 1000 | 0.0015 | 0.0 | -0.5 | 5 | 0.000 | 0.00000000000000000001
SELECT 1 / 3.0, 10.0 / 4, 100000 / 3.0, 1 / 30000.0, 0 / 7.0, 2 / 3::numeric, 1e20 / 3, 12345.678 / 0.001, -1 / 7.0, 9999 / 9999.0, 1e-10 / 3;
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric
--> 0.33333333333333333333 | 2.5000000000000000 | 33333.333333333333 | 0.000033333333333333333333 | 0.00000000000000000000 | 0.66666666666666666667 | 33333333333333333333 | 12345678.000000000000 | -0.14285714285714285714 | 1.00000000000000000000 | 0.0000000000333333333333333333
SELECT 10 % 3.0, -10.5 % 3, div(10.5, 3), mod(1e30, 7), gcd(1.5, 2.25), lcm(1.5, 2.25), lcm(0.0, 2);
--> ?column?:numeric | ?column?:numeric | div:numeric | mod:numeric | gcd:numeric | lcm:numeric | lcm:numeric
--> 1.0 | -1.5 | 3 | 1 | 0.75 | 4.50 | 0.0
SELECT 9223372036854775807::numeric + 1, -9223372036854775808::numeric - 1, 9223372036854775807::numeric * 9223372036854775807, -(-9223372036854775808::numeric), 92233720368547758.07 + 0.001;
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric
--> 9223372036854775808 | -9223372036854775809 | 85070591730234615847396907784232501249 | 9223372036854775808 | 92233720368547758.071
SELECT 123456789012345678901234567890.123 - 123456789012345678901234567890, 1e30 > 1e29, 1.0 = 1.00, 1e-70 < 1e-69;
--> ?column?:numeric | ?column?:bool | ?column?:bool | ?column?:bool
--> 0.123 | t | t | t
SELECT 1.005::numeric(5,2), (-1.005)::numeric(5,2), 1::numeric(5,2), 1234.5::numeric(4), 1234::numeric(2,-2), 0.00123::numeric(3,5), 'NaN'::numeric(3,1);
--> numeric:numeric | numeric:numeric | numeric:numeric | numeric:numeric | numeric:numeric | numeric:numeric | numeric:numeric
--> 1.01 | -1.01 | 1.00 | 1235 | 1200 | 0.00123 | NaN
SELECT 999.995::numeric(5,2);
--> ERROR 22003
SELECT 1::numeric(2,2);
--> ERROR 22003
SELECT 'inf'::numeric(5);
--> ERROR 22003
SELECT 1::numeric(0);
--> ERROR 22023
SELECT 1.0 / 0;
--> ERROR 22012
SELECT 1.0 % 0;
--> ERROR 22012
SELECT 'abc'::numeric;
--> ERROR 22P02
SELECT '1e'::numeric;
--> ERROR 22P02
SELECT '.'::numeric;
--> ERROR 22P02
SELECT '1e200000'::numeric;
--> ERROR 22003
SELECT 1e100000 * 1e100000;
--> ERROR 22003
SELECT 'nan'::numeric + 1, 'inf'::numeric + 1, 'inf'::numeric - 'inf', '-inf'::numeric * -2, 'inf'::numeric * 0, 1 / 'inf'::numeric, 5 % 'inf'::numeric, 'nan'::numeric > 'inf', '-inf'::numeric < -1e100, 'inf'::numeric::float8, abs('-inf'::numeric);
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:bool | ?column?:bool | float8:float8 | abs:numeric
--> NaN | Infinity | NaN | Infinity | NaN | 0 | 5 | t | t | Infinity | Infinity
SELECT round(2.5), round(-2.5), round(1234.567, 2), round(1234.567, -2), round(1.5, 4), trunc(-2.789, 1), trunc(2.789), ceil(-2.1), ceil(2.1), floor(-2.1), sign(-3.5), round(0.4, -1), round(1e25 + 0.5), floor(-1e-25);
--> round:numeric | round:numeric | round:numeric | round:numeric | round:numeric | trunc:numeric | trunc:numeric | ceil:numeric | ceil:numeric | floor:numeric | sign:numeric | round:numeric | round:numeric | floor:numeric
--> 3 | -3 | 1234.57 | 1200 | 1.5000 | -2.7 | 2 | -2 | 3 | -3 | -1 | 0 | 10000000000000000000000001 | -1
SELECT scale(1.500), min_scale(1.500), trim_scale(1.500), trim_scale(100), scale('nan'), trim_scale(1000000000000000000000.5000), factorial(25), factorial(0);
--> scale:int4 | min_scale:int4 | trim_scale:numeric | trim_scale:numeric | scale:int4 | trim_scale:numeric | factorial:numeric | factorial:numeric
--> 3 | 1 | 1.5 | 100 | NULL | 1000000000000000000000.5 | 15511210043330985984000000 | 1
SELECT sqrt(2.0), sqrt(100::numeric), sqrt(1e20), sqrt(0.0001), sqrt(0::numeric), sqrt(123456.789);
--> sqrt:numeric | sqrt:numeric | sqrt:numeric | sqrt:numeric | sqrt:numeric | sqrt:numeric
--> 1.414213562373095 | 10.000000000000000 | 10000000000.00000 | 0.01000000000000000 | 0.000000000000000 | 351.3641828644462
SELECT exp(1.0), exp(0.0), exp(-10.5), exp(50.0), ln(2.0), ln(1.0), ln(1.001), ln(1e100), ln(0.5);
--> exp:numeric | exp:numeric | exp:numeric | exp:numeric | ln:numeric | ln:numeric | ln:numeric | ln:numeric | ln:numeric
--> 2.7182818284590452 | 1.0000000000000000 | 0.00002753644934974716 | 5184705528587072464087.5 | 0.6931471805599453 | 0.0000000000000000 | 0.0009995003330835332 | 230.25850929940457 | -0.6931471805599453
SELECT log(100.0), log(2.0), log(2, 8), log(2.0, 1e50), log10(0.001);
--> log:numeric | log:numeric | log:numeric | log:numeric | log10:numeric
--> 2.0000000000000000 | 0.3010299956639812 | 3.0000000000000000 | 166.09640474436812 | -3.0000000000000000
SELECT 2.0 ^ 10, 2.0 ^ -2, 2.0 ^ 0.5, 10 ^ 20.0, 0.0 ^ 0, 0.0 ^ 2.5, (-2.0) ^ 3, 1.0001 ^ 10000, 1.05 ^ 12.5, power(0.1, 20), 1.00000001 ^ 100000000;
--> ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | ?column?:numeric | power:numeric | ?column?:numeric
--> 1024.0000000000000000 | 0.2500000000000000 | 1.4142135623730950 | 100000000000000000000.0000000000000000 | 1.0000000000000000 | 0.0000000000000000 | -8.0000000000000000 | 2.7181459268252249 | 1.8402051355485847 | 0.0000000000000000 | 2.7182818148676362
SELECT sqrt(-1.0);
--> ERROR 2201F
SELECT ln(0.0);
--> ERROR 2201E
SELECT log(1.0, 5);
--> ERROR 22012
SELECT 0.0 ^ -1;
--> ERROR 2201F
SELECT (-8.0) ^ 0.5;
--> ERROR 2201F
SELECT exp(10000.0);
--> ERROR 22003
SELECT 10.0 ^ 2000000000;
--> ERROR 22003
SELECT 0.1::float8::numeric, 1e100::float8::numeric, (1 / 3::float8)::numeric, 0.1::float8, 123456789.123456789::float8, 1e-320::float8;
--> numeric:numeric | numeric:numeric | numeric:numeric | float8:float8 | float8:float8 | float8:float8
--> 0.1 | 10000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000 | 0.333333333333333 | 0.1 | 123456789.12345679 | 1e-320
SELECT 1e400::float8;
--> ERROR 22003
