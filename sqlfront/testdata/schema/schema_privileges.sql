-- Roles belong to the whole server, so this script drops those that it makes.
CREATE ROLE site_builder;
--> CREATE ROLE
CREATE ROLE site_heir;
--> CREATE ROLE
GRANT site_heir TO site_builder;
--> GRANT ROLE
CREATE SCHEMA site;
--> CREATE SCHEMA
GRANT USAGE, CREATE ON SCHEMA site TO site_builder;
--> GRANT
CREATE TABLE plans (a int);
--> CREATE TABLE
INSERT INTO plans VALUES (1);
--> INSERT 0 1
GRANT SELECT ON plans TO site_builder;
--> GRANT
SET ROLE site_builder;
--> SET
CREATE TABLE site.plans (a int PRIMARY KEY, b int REFERENCES site.plans);
--> CREATE TABLE
CREATE TYPE site.mood AS ENUM ('x');
--> CREATE TYPE

-- The new owner must be able to create it, and only a superuser suspends foreign keys.
ALTER TABLE site.plans OWNER TO site_heir;
--> ERROR 42501
ALTER TABLE site.plans DISABLE TRIGGER ALL;
--> ERROR 42501
SET session_replication_role = replica;
--> ERROR 42501

-- Without CREATE, an owner takes no new name.
RESET ROLE; REVOKE CREATE ON SCHEMA site FROM site_builder; SET ROLE site_builder;
--> RESET
--> REVOKE
--> SET
ALTER TABLE site.plans RENAME TO drafts;
--> ERROR 42501
CREATE INDEX ON site.plans (b);
--> ERROR 42501
ALTER TABLE site.plans ADD UNIQUE (b);
--> ERROR 42501
ALTER TABLE site.plans ADD n serial;
--> ERROR 42501
ALTER TABLE site.plans ADD n int;
--> ALTER TABLE

-- Without USAGE, it cannot name its objects, and the search path passes them by.
SET search_path = site, public;
--> SET
SELECT count(*) FROM plans;
--> count:int8
--> 0
RESET ROLE; REVOKE USAGE ON SCHEMA site FROM site_builder; SET ROLE site_builder;
--> RESET
--> REVOKE
--> SET
SELECT count(*) FROM plans;
--> count:int8
--> 1
SELECT current_schema();
--> current_schema:name
--> public
ALTER TABLE site.plans DROP n;
--> ERROR 42501
DROP TYPE site.mood;
--> ERROR 42501
RESET ROLE; GRANT USAGE ON SCHEMA site TO site_builder; SET ROLE site_builder;
--> RESET
--> GRANT
--> SET
SELECT count(*) FROM plans;
--> count:int8
--> 0

-- A materialized view reads with its owner's privileges, whoever refreshes it.
RESET ROLE; RESET search_path; CREATE SCHEMA yard AUTHORIZATION site_builder; CREATE TABLE yard.others (); SET ROLE site_builder;
--> RESET
--> RESET
--> CREATE SCHEMA
--> CREATE TABLE
--> SET
CREATE MATERIALIZED VIEW yard.copy AS SELECT * FROM plans;
--> SELECT 1
RESET ROLE; REVOKE SELECT ON plans FROM site_builder;
--> RESET
--> REVOKE
REFRESH MATERIALIZED VIEW yard.copy;
--> ERROR 42501

-- Nor can its query get back to the privileges of whoever refreshes it.
SET ROLE site_builder;
--> SET
CREATE MATERIALIZED VIEW yard.trick AS SELECT set_config('role', 'none', false) WITH NO DATA;
--> CREATE MATERIALIZED VIEW
RESET ROLE;
--> RESET
REFRESH MATERIALIZED VIEW yard.trick;
--> ERROR 42501
DROP MATERIALIZED VIEW yard.trick;
--> DROP MATERIALIZED VIEW

-- A schema's owner may drop what is in it, but not change it.
SET ROLE site_builder;
--> SET
ALTER TABLE yard.others ADD a int;
--> ERROR 42501
DROP TABLE yard.others;
--> DROP TABLE
RESET ROLE; DROP OWNED BY site_builder; DROP ROLE site_builder, site_heir;
--> RESET
--> DROP OWNED
--> DROP ROLE

-- A superuser who is demoted loses its powers in the sessions that it has open.
CREATE ROLE site_chief SUPERUSER; CREATE TABLE sites (id int PRIMARY KEY); CREATE TABLE sheds (site int REFERENCES sites);
--> CREATE ROLE
--> CREATE TABLE
--> CREATE TABLE
chief: SET ROLE site_chief;
--> SET
chief: SELECT count(*) FROM sheds;
--> count:int8
--> 0
chief: SELECT bool_or(query = '<insufficient privilege>') AS hidden FROM pg_stat_activity;
--> hidden:bool
--> f
ALTER ROLE site_chief NOSUPERUSER;
--> ALTER ROLE
chief: SELECT bool_or(query = '<insufficient privilege>') AS hidden FROM pg_stat_activity;
--> hidden:bool
--> t
chief: SELECT count(*) FROM sheds;
--> ERROR 42501
chief: SET session_replication_role = replica;
--> ERROR 42501
chief: CREATE ROLE site_deputy;
--> ERROR 42501
chief: RESET ROLE;
--> RESET
DROP ROLE site_chief;
--> DROP ROLE
