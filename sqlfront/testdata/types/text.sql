-- Text, char, name, bytea and uuid.
SELECT 'abcdef'::varchar(3), 'ab'::char(4), 'abc'::char, 'héllo'::varchar(2), 'ab  '::char(4) = 'ab'::char(2), 'ab '::text = 'ab', 'ab'::char(4) || '|', length('ab'::char(4)), octet_length('ab'::char(4));
--> varchar:varchar | bpchar:bpchar | bpchar:bpchar | varchar:varchar | ?column?:bool | ?column?:bool | ?column?:text | length:int4 | octet_length:int4
--> abc | "ab  " | a | hé | t | f | ab| | 2 | 4
SELECT 'a' < 'B', 'a' < 'ab', 'é' > 'z', 'a'::name = 'a'::text, 'a'::varchar = 'a'::char(3), 'ab'::char(4) LIKE 'ab';
--> ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool | ?column?:bool
--> f | t | t | t | t | f
SELECT length(repeat('x', 70)::name), length(repeat('é', 40)::name), 'abc'::"char", ''::"char", 'a'::"char"::int, 66::"char", 'r'::"char" = 'r';
--> length:int4 | length:int4 | char:char | char:char | int4:int4 | char:char | ?column?:bool
--> 63 | 31 | a | "" | 97 | B | t
SELECT 'a'::varchar(0);
--> ERROR 22023
SELECT 'a'::text(3);
--> ERROR 42601
SELECT '\xDEAD be ef'::bytea, 'a\\b\001'::bytea, ''::bytea, 'ab'::bytea || '\x00', length('é'::bytea), '\x01'::bytea < '\x0100';
--> bytea:bytea | bytea:bytea | bytea:bytea | ?column?:bytea | length:int4 | ?column?:bool
--> \xdeadbeef | \x615c6201 | \x | \x616200 | 2 | t
SELECT '\xabc'::bytea;
--> ERROR 22023
SELECT '\xzz'::bytea;
--> ERROR 22023
SELECT 'a\9'::bytea;
--> ERROR 22P02
SET bytea_output = escape;
--> SET
SELECT '\x005c41ff0a'::bytea;
--> bytea:bytea
--> \000\\A\377\012
RESET bytea_output;
--> RESET
SELECT 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'::uuid, '{a0eebc999c0b4ef8bb6d6bb9bd380a11}'::uuid, 'a0ee-bc99-9c0b-4ef8-bb6d-6bb9-bd38-0a11'::uuid::text;
--> uuid:uuid | uuid:uuid | text:text
--> a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 | a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11
SELECT 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a1'::uuid;
--> ERROR 22P02
SELECT 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11-'::uuid;
--> ERROR 22P02
SELECT gen_random_uuid()::text ~ '^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab]', gen_random_uuid() = gen_random_uuid();
--> ?column?:bool | ?column?:bool
--> t | f
CREATE TABLE lengths (v varchar(3), c char(3), b bit(2));
--> CREATE TABLE
INSERT INTO lengths VALUES ('abc   ', 'a', '10') RETURNING *;
--> v:varchar | c:bpchar | b:bit
--> abc | "a  " | 10
--> INSERT 0 1
INSERT INTO lengths (v) VALUES ('abcd');
--> ERROR 22001
INSERT INTO lengths (c) VALUES ('abcd');
--> ERROR 22001
INSERT INTO lengths (b) VALUES ('1');
--> ERROR 22026
INSERT INTO lengths (v) VALUES (1234);
--> ERROR 22001
