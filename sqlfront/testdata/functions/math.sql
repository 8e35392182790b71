-- Mathematics on floats and integers.
SELECT round(2.5::float8), round(7), ceil(-0.5::float8), floor(2.7::float8), trunc(-2.7::float8), sign(-2::float8), sqrt(2), |/ 16, cbrt(8), exp(1), ln(10), log(1000), log(2), power(2, 0.5::float8), 10 ^ 25, 1.1::float8 ^ 30, 10 ^ -5, pi(), degrees(pi()), radians(180);
--> round:float8 | round:float8 | ceil:float8 | floor:float8 | trunc:float8 | sign:float8 | sqrt:float8 | ?column?:float8 | cbrt:float8 | exp:float8 | ln:float8 | log:float8 | log:float8 | power:float8 | ?column?:float8 | ?column?:float8 | ?column?:float8 | pi:float8 | degrees:float8 | radians:float8
--> 2 | 7 | -0 | 2 | -2 | -1 | 1.4142135623730951 | 4 | 2 | 2.718281828459045 | 2.302585092994046 | 3 | 0.3010299956639812 | 1.4142135623730951 | 1e+25 | 17.44940226888645 | 1e-05 | 3.141592653589793 | 180 | 3.141592653589793
SELECT sqrt(-1);
--> ERROR 2201F
SELECT ln(0);
--> ERROR 2201E
SELECT log(-1);
--> ERROR 2201E
SELECT exp(1000);
--> ERROR 22003
SELECT 0 ^ -1;
--> ERROR 2201F
SELECT (-1) ^ 0.5::float8;
--> ERROR 2201F
SELECT 10 ^ 400;
--> ERROR 22003
SELECT sin(0), cos(0), round(tan(1)::numeric, 12), atan2(1, 1), acos(-1), round(sinh(1)::numeric, 12), sind(30), cosd(60), cosd(90), tand(45), sind(180), asind(0.5), acosd(0.5), atand(1), tand(90);
--> sin:float8 | cos:float8 | round:numeric | atan2:float8 | acos:float8 | round:numeric | sind:float8 | cosd:float8 | cosd:float8 | tand:float8 | sind:float8 | asind:float8 | acosd:float8 | atand:float8 | tand:float8
--> 0 | 1 | 1.557407724655 | 0.7853981633974483 | 3.141592653589793 | 1.175201193644 | 0.5 | 0.5 | 0 | 1 | 0 | 30 | 60 | 45 | Infinity
SELECT asin(2);
--> ERROR 22003
SELECT sin('inf');
--> ERROR 22003
SELECT gcd(12, -18), lcm(4, 6), gcd(0, 0), mod(-7, 2), abs(-2.5), abs(-3::int2);
--> gcd:int4 | lcm:int4 | gcd:int4 | mod:int4 | abs:numeric | abs:int2
--> 6 | 12 | 0 | -1 | 2.5 | 3
SELECT lcm(2147483647, 2147483646);
--> ERROR 22003
SELECT width_bucket(5.35, 0.024, 10.06, 5), width_bucket(-1::float8, 0, 10, 5), width_bucket(10, 0, 10, 5), width_bucket(0, 0, 10, 5), width_bucket(3, 10, 0, 5), width_bucket(5, ARRAY[1, 5, 9]);
--> width_bucket:int4 | width_bucket:int4 | width_bucket:int4 | width_bucket:int4 | width_bucket:int4 | width_bucket:int4
--> 3 | 0 | 6 | 1 | 4 | 2
SELECT width_bucket(1, 0, 10, 0);
--> ERROR 2201G
SELECT bool_and(random() >= 0 AND random() < 1), count(DISTINCT random()) FROM generate_series(1, 20);
--> bool_and:bool | count:int8
--> t | 20
SELECT setseed(2);
--> ERROR 22023
