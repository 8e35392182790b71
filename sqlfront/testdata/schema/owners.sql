-- Roles belong to the whole server, so this script drops those that it makes.
CREATE ROLE owners_group;
--> CREATE ROLE
CREATE USER owners_member IN ROLE owners_group PASSWORD 'secret' CREATEDB;
--> CREATE ROLE
CREATE USER owners_member;
--> ERROR 42710
CREATE ROLE pg_mine;
--> ERROR 42939
CREATE ROLE owners_twice LOGIN NOLOGIN;
--> ERROR 42601
GRANT owners_member TO owners_group;
--> ERROR 0LP01
SELECT rolname, rolcanlogin, rolcreatedb, left(rolpassword, 19) FROM pg_authid WHERE rolname LIKE 'owners%';
--> rolname:name | rolcanlogin:bool | rolcreatedb:bool | left:text
--> owners_group | f | f | NULL
--> owners_member | t | t | SCRAM-SHA-256$4096:
SELECT pg_has_role('owners_member', 'owners_group', 'member'), pg_has_role('owners_group', 'owners_member', 'member');
--> pg_has_role:bool | pg_has_role:bool
--> t | f

CREATE TABLE t (id serial);
--> CREATE TABLE
GRANT SELECT, INSERT ON t TO owners_group;
--> GRANT
GRANT UPDATE ON t TO PUBLIC;
--> GRANT
GRANT USAGE ON t TO owners_group;
--> ERROR 0LP01
GRANT SELECT ON t TO nobody;
--> ERROR 42704
GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO owners_member;
--> GRANT
SELECT relname, relacl FROM pg_class WHERE relname IN ('t', 't_id_seq');
--> relname:name | relacl:_aclitem
--> t | {postgres=arwdDxt/postgres,owners_group=ar/postgres,=w/postgres}
--> t_id_seq | {postgres=rwU/postgres,owners_member=U/postgres}
SELECT has_table_privilege('owners_member', 't', 'select'), has_table_privilege('owners_member', 't', 'delete, truncate'),
  has_table_privilege('owners_group', 't', 'update'), has_schema_privilege('owners_member', 'public', 'create');
--> has_table_privilege:bool | has_table_privilege:bool | has_table_privilege:bool | has_schema_privilege:bool
--> t | f | t | f
SELECT grantee, privilege_type FROM information_schema.table_privileges WHERE table_name = 't' AND grantee <> 'postgres';
--> grantee:name | privilege_type:varchar
--> PUBLIC | UPDATE
--> owners_group | INSERT
--> owners_group | SELECT
REVOKE ALL ON t FROM PUBLIC;
--> REVOKE
ALTER TABLE t OWNER TO owners_member;
--> ALTER TABLE
SELECT relname, relowner::regrole, relacl FROM pg_class WHERE relname IN ('t', 't_id_seq');
--> relname:name | relowner:other | relacl:_aclitem
--> t | owners_member | {owners_member=arwdDxt/owners_member,owners_group=ar/owners_member}
--> t_id_seq | owners_member | {owners_member=rwU/owners_member}
ALTER SEQUENCE t_id_seq OWNER TO postgres;
--> ERROR 0A000
CREATE SCHEMA AUTHORIZATION owners_member CREATE TABLE inside ();
--> CREATE SCHEMA
SELECT schemaname, tableowner FROM pg_tables WHERE tablename = 'inside';
--> schemaname:name | tableowner:name
--> owners_member | owners_member

DROP ROLE owners_group;
--> ERROR 2BP01
DROP OWNED BY owners_group;
--> DROP OWNED
DROP ROLE owners_group;
--> DROP ROLE
DROP ROLE owners_member;
--> ERROR 2BP01
REASSIGN OWNED BY owners_member TO postgres;
--> REASSIGN OWNED
DROP ROLE owners_member;
--> DROP ROLE
DROP ROLE IF EXISTS owners_member;
--> DROP ROLE
DROP ROLE postgres;
--> ERROR 55006
SELECT relowner::regrole, relacl FROM pg_class WHERE relname = 't';
--> relowner:other | relacl:_aclitem
--> postgres | {postgres=arwdDxt/postgres}
