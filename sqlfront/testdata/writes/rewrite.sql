-- WarpSQL only. A key that awaits its check cannot change type. PostgreSQL refuses the ALTER, and we the COMMIT.

CREATE TABLE seat (n int UNIQUE DEFERRABLE INITIALLY DEFERRED);
--> CREATE TABLE
BEGIN; INSERT INTO seat VALUES (1); ALTER TABLE seat ALTER n TYPE text;
--> BEGIN
--> INSERT 0 1
--> ALTER TABLE
COMMIT;
--> ERROR 55006
