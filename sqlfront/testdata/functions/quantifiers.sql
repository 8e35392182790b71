-- The first quantifier decides whether the whole match is the shortest or the longest.
SELECT regexp_match('abc01234xyz', '(.*?)(\d+)(.*)'), regexp_match('abc01234xyz', '(?:(.*?)(\d+)(.*)$)'), substring('XY1234Z', 'Y*?([0-9]{1,3})');
--> regexp_match:_text | regexp_match:_text | substring:text
--> {abc,0,""} | {abc,01234,xyz} | 1
SELECT regexp_replace('x 12 y 34', '.*?(\d+).*', '\1'), regexp_replace('[a] [b]', '\s*\[.*?\]', ''), regexp_replace('<a>x</a>', '<.*?>', '', 'g');
--> regexp_replace:text | regexp_replace:text | regexp_replace:text
--> 12 y 34 | "" | x
SELECT regexp_match('k:1234;rest', '(\w+?):(\d+)(\d*);'), regexp_match('a,b,c', '^(.*?),(.*)$'), regexp_match('Ab', '(a+?)(x)?B', 'i');
--> regexp_match:_text | regexp_match:_text | regexp_match:_text
--> {k,1234,""} | {a,"b,c"} | {A,NULL}
SELECT regexp_matches('a1 b22', '(\w+?)(\d+)', 'g');
--> regexp_matches:_text
--> {a,1}
--> {b,2}

-- Counts may nest.
SELECT 'www.example.com' ~ '^([a-z]{1,63}\.){1,127}[a-z]{2,63}$', 'www..com' ~ '^([a-z]{1,63}\.){1,127}[a-z]{2,63}$';
--> ?column?:bool | ?column?:bool
--> t | f
SELECT 'ab1' ~ '^(?:a{0,2}\w{2}!{0,200}){1,20}$', 'b' ~ '^(?:a{0,2}\w{2}!{0,200}){1,20}$';
--> ?column?:bool | ?column?:bool
--> t | f

SELECT 'A' ~ '\101', 'b' ~ '[[:alpha:]\d]', ':' ~ '[:]', 'a]' ~ '[a]]';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> t | t | t | t
