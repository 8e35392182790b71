CREATE TABLE team (id int PRIMARY KEY);
--> CREATE TABLE
CREATE TABLE player (
  team int CONSTRAINT on_team REFERENCES team DEFERRABLE INITIALLY DEFERRED,
  shirt int CONSTRAINT own_shirt UNIQUE DEFERRABLE);
--> CREATE TABLE

BEGIN; INSERT INTO player VALUES (1, 1), (1, 2); INSERT INTO team VALUES (1); COMMIT;
--> BEGIN
--> INSERT 0 2
--> INSERT 0 1
--> COMMIT
BEGIN; INSERT INTO player VALUES (2, 3);
--> BEGIN
--> INSERT 0 1
COMMIT;
--> ERROR 23503 on_team
BEGIN; INSERT INTO player VALUES (2, 3); DELETE FROM player WHERE team = 2; COMMIT;
--> BEGIN
--> INSERT 0 1
--> DELETE 1
--> COMMIT
BEGIN; DELETE FROM team; INSERT INTO team VALUES (1); COMMIT;
--> BEGIN
--> DELETE 1
--> INSERT 0 1
--> COMMIT
BEGIN; SAVEPOINT s; INSERT INTO player VALUES (2, 3); ROLLBACK TO s; COMMIT;
--> BEGIN
--> SAVEPOINT
--> INSERT 0 1
--> ROLLBACK
--> COMMIT

BEGIN; INSERT INTO player VALUES (2, 3);
--> BEGIN
--> INSERT 0 1
SET CONSTRAINTS on_team IMMEDIATE;
--> ERROR 23503 on_team
ROLLBACK;
--> ROLLBACK

-- A deferrable unique key is checked at the end of the statement, or later.
UPDATE player SET shirt = shirt + 1;
--> UPDATE 2
UPDATE player SET shirt = 2;
--> ERROR 23505 own_shirt
BEGIN; SET CONSTRAINTS own_shirt DEFERRED; UPDATE player SET shirt = 2;
--> BEGIN
--> SET CONSTRAINTS
--> UPDATE 2
SELECT count(*) FROM player WHERE shirt = 2;
--> count:int8
--> 2
COMMIT;
--> ERROR 23505 own_shirt
SELECT * FROM player;
--> team:int4 | shirt:int4
--> 1 | 2
--> 1 | 3

BEGIN; SET CONSTRAINTS team_pkey DEFERRED;
--> BEGIN
--> ERROR 42809
ROLLBACK;
--> ROLLBACK
BEGIN; SET CONSTRAINTS unheard_of DEFERRED;
--> BEGIN
--> ERROR 42704
ROLLBACK;
--> ROLLBACK

-- A check that passed is due again if what made it pass is rolled back.
BEGIN; INSERT INTO player VALUES (2, 9); SAVEPOINT s; INSERT INTO team VALUES (2); SET CONSTRAINTS ALL IMMEDIATE;
--> BEGIN
--> INSERT 0 1
--> SAVEPOINT
--> INSERT 0 1
--> SET CONSTRAINTS
ROLLBACK TO s;
--> ROLLBACK
COMMIT;
--> ERROR 23503 on_team
