-- LIKE, SIMILAR TO and regular expressions.
SELECT 'abc' LIKE 'a%', 'abc' LIKE '_b_', 'abc' LIKE 'b', 'é' LIKE '_', '' LIKE '%', '' LIKE '_', 'a%' LIKE 'a\%', 'ab' LIKE 'a\%', 'abcabd' LIKE '%ab_', 'ABC' ILIKE 'a%', 'abc' NOT LIKE '%%c', 'a_' LIKE 'a#_' ESCAPE '#', 'a\' LIKE 'a\' ESCAPE '', 'é'::bytea LIKE '__', 'x'::name LIKE 'x';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | f | t | t | f | t | f | t | t | f | t | t | t | t
SELECT repeat('a', 60) LIKE repeat('%a', 8) || 'b';
--> ?column?:bool
--> f
SELECT 'ab' LIKE 'a\';
--> ERROR 22025
SELECT 'a' LIKE 'a' ESCAPE 'xy';
--> ERROR 22025
SELECT 'abc' SIMILAR TO 'a%', 'abc' SIMILAR TO 'a', 'abc' SIMILAR TO '%(b|d)%', 'a.c' SIMILAR TO 'a.c', 'abc' SIMILAR TO 'a.c', 'aab' SIMILAR TO 'a{2}[a-c]', 'a%' SIMILAR TO 'a#%' ESCAPE '#', substring('foobar' SIMILAR '%#"o_b#"%' ESCAPE '#'), substring('foobar' SIMILAR '#"o_b#"%' ESCAPE '#'), substring('xaaay' SIMILAR '%#"a+#"%' ESCAPE '#');
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | substring:text | substring:text | substring:text
--> t | f | t | t | f | t | t | oob | NULL | aaa
SELECT 'abc' ~ '^a.c$', 'ABC' ~* 'b', 'abc' !~ 'd', 'abc' !~* 'B', E'a\nb' ~ 'a.b', E'a\nb' ~ '^b', E'a\nb' ~ '(?n)^b', 'a b' ~ '\mb\M', 'ab' ~ 'a\yb', 'a1' ~ '^[[:alpha:]]\d$', 'a]' ~ '^[]a]+$', 'a.c' ~ '***=a.c', 'é' ~ '^\u00e9$', 'ab' ~ '(?x) a b # c', 'a-b' ~ '^[\w-]+$';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | t | f | t | f | t | t | f | t | t | t | t | t | t
SELECT 'a' ~ '(';
--> ERROR 2201B
SELECT 'a' ~ '[a';
--> ERROR 2201B
SELECT 'a' ~ '*';
--> ERROR 2201B
SELECT 'a' ~ '\q';
--> ERROR 2201B
SELECT substring('foobar' FROM 'o.b'), substring('foobar' FROM 'o(.)b'), substring('foobar' FROM 'z'), substring('abcd' FROM 'a|ab|abc'), substring('aaa' FROM 'a+?');
--> substring:text | substring:text | substring:text | substring:text | substring:text
--> oob | o | NULL | abc | a
SELECT regexp_replace('banana', 'a', 'X'), regexp_replace('banana', 'A', 'X', 'gi'), regexp_replace('ab', '(a)(b)', '\2\1\&\\\x'), regexp_replace('abc', 'b*', 'X', 'g'), regexp_replace('a  b', '\s+', ' ', 'g'), regexp_replace('banana', 'a', 'X', 3), regexp_replace('banana', 'a', 'X', 1, 2), regexp_replace('banana', 'a', 'X', 3, 0), regexp_replace('abc', '^.', '', 'g');
--> regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text | regexp_replace:text
--> bXnana | bXnXnX | baab\\x | XaXXcX | a b | banXna | banXna | banXnX | bc
SELECT regexp_replace('a', 'a', 'b', 'z');
--> ERROR 22023
SELECT regexp_match('foobarbaz', '(bar)(x)?(baz)'), regexp_match('foo', 'o+'), regexp_match('foo', 'z'), regexp_like('Foo', 'f', 'i'), regexp_count('banana', 'an'), regexp_count('banana', 'a', 3), regexp_substr('banana', 'a.', 1, 2), regexp_instr('béanana', 'an', 1, 2), regexp_instr('banana', '(a)(n)', 1, 1, 1, '', 2), regexp_instr('a', 'b');
--> regexp_match:_text | regexp_match:_text | regexp_match:_text | regexp_like:bool | regexp_count:int4 | regexp_count:int4 | regexp_substr:text | regexp_instr:int4 | regexp_instr:int4 | regexp_instr:int4
--> {bar,NULL,baz} | {oo} | NULL | t | 2 | 2 | an | 5 | 4 | 0
SELECT regexp_match('a', 'a', 'g');
--> ERROR 22023
SELECT regexp_count('a', 'a', 0);
--> ERROR 22023
SELECT regexp_matches('a1b22', '([a-z])(\d+)', 'g');
--> regexp_matches:_text
--> {a,1}
--> {b,22}
SELECT regexp_split_to_array('a, b,c', ',\s*'), regexp_split_to_array('abc', ''), regexp_split_to_array(',a,', ','), regexp_split_to_array('the quick', '\s*'), regexp_split_to_array('', ',');
--> regexp_split_to_array:_text | regexp_split_to_array:_text | regexp_split_to_array:_text | regexp_split_to_array:_text | regexp_split_to_array:_text
--> {a,b,c} | {a,b,c} | {"",a,""} | {t,h,e,q,u,i,c,k} | {""}
SELECT regexp_split_to_table('x y', ' ');
--> regexp_split_to_table:text
--> x
--> y
SELECT 'Passw0rd' ~ '^(?=.*\d)(?=.*[A-Z]).{8,}$', 'password' ~ '^(?=.*\d).{8,}$', 'admin' ~ '^(?!admin$)\w+$', 'abab' ~ '^(ab)\1$', 'abAB' ~* '^(ab)\1$', 'abba' ~ '^(ab)\1$', substring('price: $42' FROM '(?<=\$)\d+'), regexp_match('xaéé', '(?<!x)(.)\1');
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | substring:text | regexp_match:_text
--> t | f | f | t | t | f | 42 | {é}
SELECT regexp_replace('1234567', '(\d)(?=(?:\d{3})+$)', '\1,', 'g'), regexp_split_to_array('camelCaseWord', '(?=[A-Z])'), regexp_replace('the the cat', '\y(\w+) \1\y', '\1');
--> regexp_replace:text | regexp_split_to_array:_text | regexp_replace:text
--> 1,234,567 | {camel,Case,Word} | the cat
SELECT 'a' ~ '(a)\2';
--> ERROR 2201B
