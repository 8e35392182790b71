CREATE DOMAIN code AS varchar(5);
--> CREATE DOMAIN
CREATE TYPE point2 AS (x int, label varchar(9));
--> CREATE TYPE
CREATE TABLE t (id serial PRIMARY KEY, tags text[], c code);
--> CREATE TABLE
CREATE VIEW v AS SELECT id FROM t WHERE c IS NULL;
--> CREATE VIEW
GRANT USAGE ON t_id_seq TO PUBLIC;
--> GRANT
GRANT SELECT, DELETE ON t TO PUBLIC;
--> GRANT
SELECT column_name, privilege_type, is_grantable FROM information_schema.column_privileges WHERE table_name = 't' AND grantee = 'PUBLIC';
--> column_name:name | privilege_type:varchar | is_grantable:varchar
--> c | SELECT | NO
--> id | SELECT | NO
--> tags | SELECT | NO
SELECT grantee, object_type, privilege_type FROM information_schema.usage_privileges WHERE object_name = 't_id_seq';
--> grantee:name | object_type:varchar | privilege_type:varchar
--> PUBLIC | SEQUENCE | USAGE
--> postgres | SEQUENCE | USAGE
SELECT table_name, column_name FROM information_schema.view_column_usage WHERE view_name = 'v';
--> table_name:name | column_name:name
--> t | c
--> t | id
SELECT column_name, udt_name FROM information_schema.column_udt_usage WHERE table_name = 't';
--> column_name:name | udt_name:name
--> c | varchar
--> id | int4
--> tags | _text
SELECT domain_name, column_name FROM information_schema.column_domain_usage WHERE table_name = 't';
--> domain_name:name | column_name:name
--> code | c
SELECT attribute_name, ordinal_position, data_type, character_maximum_length, attribute_udt_name FROM information_schema.attributes WHERE udt_name = 'point2';
--> attribute_name:name | ordinal_position:int4 | data_type:varchar | character_maximum_length:int4 | attribute_udt_name:name
--> label | 2 | character varying | 9 | varchar
--> x | 1 | integer | NULL | int4
SELECT c.column_name, e.data_type, e.udt_name, e.dtd_identifier FROM information_schema.columns c JOIN information_schema.element_types e
  ON (c.table_name, 'TABLE', c.dtd_identifier) = (e.object_name, e.object_type, e.collection_type_identifier) WHERE c.table_name = 't';
--> column_name:name | data_type:varchar | udt_name:name | dtd_identifier:name
--> tags | text | text | a2
SELECT character_set_name, form_of_use FROM information_schema.character_sets;
--> character_set_name:name | form_of_use:name
--> UTF8 | UTF8
SELECT collation_schema, pad_attribute FROM information_schema.collations WHERE collation_name = 'C';
--> collation_schema:name | pad_attribute:varchar
--> pg_catalog | NO PAD
SELECT count(*) FROM information_schema.enabled_roles WHERE role_name = current_user;
--> count:int8
--> 1
SELECT catalog_name = current_database() AS same FROM information_schema.information_schema_catalog_name;
--> same:bool
--> t
SELECT privilege_type, is_grantable, grantor = relowner AS by_owner FROM pg_class, aclexplode(relacl) WHERE relname = 't' AND grantee = 0;
--> privilege_type:text | is_grantable:bool | by_owner:bool
--> DELETE | f | t
--> SELECT | f | t
SELECT relname, indexrelname FROM pg_stat_user_indexes;
--> relname:name | indexrelname:name
--> t | t_pkey
SELECT count(*) FROM pg_stat_database WHERE datname = current_database();
--> count:int8
--> 1
SELECT count(*) FROM pg_shadow WHERE usename = current_user;
--> count:int8
--> 1
INSERT INTO t (c) SELECT n % 3 FROM generate_series(1, 100) n;
--> INSERT 0 100
ANALYZE t;
--> ANALYZE
SELECT n_distinct FROM pg_stats WHERE tablename = 't' AND attname = 'c';
--> n_distinct:float4
--> 3
SELECT * FROM pg_get_keywords() WHERE word IN ('select', 'abort', 'int', 'left', 'year', 'null', 'as');
--> word:text | catcode:char | barelabel:bool | catdesc:text | baredesc:text
--> abort | U | t | unreserved | can be bare label
--> as | R | f | reserved | requires AS
--> int | C | t | unreserved (cannot be function or type name) | can be bare label
--> left | T | t | reserved (can be function or type name) | can be bare label
--> null | R | t | reserved | can be bare label
--> select | R | t | reserved | can be bare label
--> year | U | f | unreserved | requires AS
SELECT pg_relation_size('v', 'main');
--> pg_relation_size:int8
--> 0
SELECT has_table_privilege('t', 'usage');
--> ERROR 22023
