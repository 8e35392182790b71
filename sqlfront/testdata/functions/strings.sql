-- String functions count characters, and know the case of ASCII only.
SELECT length('héllo'), octet_length('héllo'), bit_length('é'), upper('héllo'), lower('ÉA'), initcap('hi THERE o''neil 1st a_b'), reverse('héllo'), ascii('é'), ascii(''), chr(233), 'a' || 1 || true, 1.50 || 'x', 'a' || NULL;
--> length:int4 | octet_length:int4 | bit_length:int4 | upper:text | lower:text | initcap:text | reverse:text | ascii:int4 | ascii:int4 | chr:text | ?column?:text | ?column?:text | ?column?:text
--> 5 | 6 | 16 | HéLLO | Éa | Hi There O'Neil 1st A_B | olléh | 233 | 0 | é | a1true | 1.50x | NULL
SELECT substr('héllo', 2), substr('héllo', 2, 2), substr('hello', 0, 3), substr('hello', -5, 3), substr('hello', 9), substring('hello' FOR 2), substring('hello' FROM 2 FOR 2147483647), left('héllo', 2), left('hello', -2), right('héllo', 4), right('hello', -2), right('hi', 5), left('hi', -5);
--> substr:text | substr:text | substr:text | substr:text | substr:text | substring:text | substring:text | left:text | left:text | right:text | right:text | right:text | left:text
--> éllo | él | he | "" | "" | he | ello | hé | hel | éllo | llo | hi | ""
SELECT substr('hello', 1, -1);
--> ERROR 22011
SELECT position('l' IN 'héllo'), strpos('hello', 'z'), strpos('hello', ''), overlay('hello' PLACING 'EY' FROM 2), overlay('hello' PLACING 'x' FROM 2 FOR 3), starts_with('hello', 'he'), 'hello' ^@ 'x';
--> position:int4 | strpos:int4 | strpos:int4 | overlay:text | overlay:text | starts_with:bool | ?column?:bool
--> 3 | 0 | 1 | hEYlo | hxo | t | f
SELECT trim('  a  '), trim(LEADING 'xy' FROM 'xyxaxy'), rtrim('aéé', 'é'), btrim('\x0001ff00'::bytea, '\x00'), lpad('hi', 5, 'xy'), rpad('hi', 5), lpad('hello', 2), lpad('hi', 5, ''), rpad('hi', -1);
--> btrim:text | ltrim:text | rtrim:text | btrim:bytea | lpad:text | rpad:text | lpad:text | lpad:text | rpad:text
--> a | axy | a | \x01ff | xyxhi | "hi   " | he | hi | ""
SELECT repeat('ab', 3), repeat('ab', -1), replace('banana', 'an', 'o'), replace('abc', '', 'x'), translate('héllo', 'élo', 'e1'), split_part('a,b,c', ',', 2), split_part('a,b,c', ',', -1), split_part('a,b', ',', 5), split_part('a,b', '', 1), split_part('a,b', ',', -3);
--> repeat:text | repeat:text | replace:text | replace:text | translate:text | split_part:text | split_part:text | split_part:text | split_part:text | split_part:text
--> ababab | "" | booa | abc | he11 | b | c | "" | a,b | ""
SELECT repeat('ab', 1000000000);
--> ERROR 54000
SELECT split_part('a', ',', 0);
--> ERROR 22023
SELECT chr(0);
--> ERROR 54000
SELECT string_to_array('a,,b', ','), string_to_array('abc', NULL), string_to_array('abc', ''), string_to_array('', ','), string_to_array('a,x', ',', 'x'), string_to_array(NULL, ',');
--> string_to_array:_text | string_to_array:_text | string_to_array:_text | string_to_array:_text | string_to_array:_text | string_to_array:_text
--> {a,"",b} | {a,b,c} | {abc} | {} | {a,NULL} | NULL
SELECT * FROM string_to_table('a b c', ' ', 'b');
--> string_to_table:text
--> NULL
--> a
--> c
SELECT concat('a', NULL, 1, true, ARRAY[1]), concat_ws(', ', 'a', NULL, '', 'b'), concat_ws(NULL, 'a'), concat(NULL), num_nulls(1, NULL, 'a'), num_nonnulls(1, NULL, 'a');
--> concat:text | concat_ws:text | concat_ws:text | concat:text | num_nulls:int4 | num_nonnulls:int4
--> a1t{1} | a, , b | NULL | "" | 1 | 2
SELECT format('%s|%I|%L|%%', 'a b', 'a b', 'it''s'), format('%2$s %1$s %s', 'a', 'b'), format('[%5s][%-5s][%*s]', 'a', 'b', -3, 'c'), format('%s|%L', NULL, NULL), format(NULL), format('%I %I', 'select', 'plain');
--> format:text | format:text | format:text | format:text | format:text | format:text
--> a b|"a b"|'it''s'|% | b a b | [    a][b    ][c  ] | |NULL | NULL | "select" plain
SELECT format('%s %s', 1);
--> ERROR 22023
SELECT format('%d', 1);
--> ERROR 22023
SELECT format('%I', NULL);
--> ERROR 22004
SELECT quote_ident('a'), quote_ident('A"b'), quote_literal('a\b''c'), quote_literal(1.5), quote_nullable(NULL), quote_nullable(true), to_hex(255), to_hex(-1), to_hex(-1::int8);
--> quote_ident:text | quote_ident:text | quote_literal:text | quote_literal:text | quote_nullable:text | quote_nullable:text | to_hex:text | to_hex:text | to_hex:text
--> a | "A""b" | E'a\\b''c' | '1.5' | "NULL" | 'true' | ff | ffffffff | ffffffffffffffff
SELECT pg_size_pretty(10239::int8), pg_size_pretty(10240::int8), pg_size_pretty(123456789::int8), pg_size_pretty(-1e15), length(normalize('é', NFD)), 'é' IS NORMALIZED;
--> pg_size_pretty:text | pg_size_pretty:text | pg_size_pretty:text | pg_size_pretty:text | length:int4 | is_normalized:bool
--> 10239 bytes | 10 kB | 118 MB | -909 TB | 2 | t
SELECT md5('abc'), sha256('abc'), length(sha224('')), length(sha384('')), length(sha512('')), hashtext(''), hashtext('lock'), hashtext('exactly12byt'), hashtext('twenty-three characters'), hashtextextended('lock', 0), hashtextextended('lock', 7);
--> md5:text | sha256:bytea | length:int4 | length:int4 | length:int4 | hashtext:int4 | hashtext:int4 | hashtext:int4 | hashtext:int4 | hashtextextended:int8 | hashtextextended:int8
--> 900150983cd24fb0d6963f7d28e17f72 | \xba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad | 28 | 48 | 64 | -1477818771 | 377326227 | 804910449 | -756338825 | 865887028116294291 | -2191946359506810906
SELECT encode('hello', 'base64'), encode(repeat('x', 60)::bytea, 'base64'), encode('\x00ff5c41', 'escape'), encode('hi', 'HEX'), decode('aGVs bG8=', 'base64'), decode('6869', 'hex'), decode('a\000', 'escape');
--> encode:text | encode:text | encode:text | encode:text | decode:bytea | decode:bytea | decode:bytea
--> aGVsbG8= | "eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4eHh4\neHh4" | \000\377\\A | 6869 | \x68656c6c6f | \x6869 | \x6100
SELECT decode('a', 'base64');
--> ERROR 22023
SELECT encode('a', 'rot13');
--> ERROR 22023
SELECT convert_to('é', 'UTF8'), convert_to('é', 'LATIN1'), convert_from('\xe9', 'latin1'), get_byte('\x0102', 1), set_byte('\x0102', 0, 255), get_bit('\x02'::bytea, 1), set_bit('\x00'::bytea, 7, 1), bit_count('\x0f01'::bytea), substr('\x010203'::bytea, 2, 1), position('\x02'::bytea IN '\x0102');
--> convert_to:bytea | convert_to:bytea | convert_from:text | get_byte:int4 | set_byte:bytea | get_bit:int4 | set_bit:bytea | bit_count:int8 | substr:bytea | position:int4
--> \xc3a9 | \xe9 | é | 2 | \xff02 | 1 | \x80 | 5 | \x02 | 2
SELECT convert_from('\xff', 'UTF8');
--> ERROR 22021
SELECT get_byte('\x01', 1);
--> ERROR 2202E
