-- Roles belong to the whole server, so this script drops those that it makes.
CREATE ROLE owners_group;
CREATE USER owners_member IN ROLE owners_group PASSWORD 'secret' CREATEDB;
CREATE USER owners_member;
CREATE ROLE pg_mine;
CREATE ROLE owners_twice LOGIN NOLOGIN;
GRANT owners_member TO owners_group;
SELECT rolname, rolcanlogin, rolcreatedb, left(rolpassword, 19) FROM pg_authid WHERE rolname LIKE 'owners%';
SELECT pg_has_role('owners_member', 'owners_group', 'member'), pg_has_role('owners_group', 'owners_member', 'member');

CREATE TABLE t (id serial);
GRANT SELECT, INSERT ON t TO owners_group;
GRANT UPDATE ON t TO PUBLIC;
GRANT USAGE ON t TO owners_group;
GRANT SELECT ON t TO nobody;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO owners_member;
SELECT relname, relacl FROM pg_class WHERE relname IN ('t', 't_id_seq');
SELECT has_table_privilege('owners_member', 't', 'select'), has_table_privilege('owners_member', 't', 'delete, truncate'),
  has_table_privilege('owners_group', 't', 'update'), has_schema_privilege('owners_member', 'public', 'create');
SELECT grantee, privilege_type FROM information_schema.table_privileges WHERE table_name = 't' AND grantee <> 'postgres';
REVOKE ALL ON t FROM PUBLIC;
ALTER TABLE t OWNER TO owners_member;
SELECT relname, relowner::regrole, relacl FROM pg_class WHERE relname IN ('t', 't_id_seq');
ALTER SEQUENCE t_id_seq OWNER TO postgres;
CREATE SCHEMA AUTHORIZATION owners_member CREATE TABLE inside ();
SELECT schemaname, tableowner FROM pg_tables WHERE tablename = 'inside';

DROP ROLE owners_group;
DROP OWNED BY owners_group;
DROP ROLE owners_group;
DROP ROLE owners_member;
REASSIGN OWNED BY owners_member TO postgres;
DROP ROLE owners_member;
DROP ROLE IF EXISTS owners_member;
DROP ROLE postgres;
SELECT relowner::regrole, relacl FROM pg_class WHERE relname = 't';
