-- WarpSQL only. G2: each finds a room free and books it. The range that was read is validated, gaps included.

CREATE TABLE booking (id int PRIMARY KEY, room int);
--> CREATE TABLE
CREATE INDEX ON booking (room);
--> CREATE INDEX

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
carol: BEGIN;
--> BEGIN
alice: SELECT count(*) FROM booking WHERE room = 7;
--> count:int8
--> 0
alice: INSERT INTO booking VALUES (1, 7);
--> INSERT 0 1
bob: SELECT count(*) FROM booking WHERE room = 7;
--> count:int8
--> 0
bob: INSERT INTO booking VALUES (2, 7);
--> INSERT 0 1
carol: SELECT count(*) FROM booking WHERE room = 8;
--> count:int8
--> 0
carol: INSERT INTO booking VALUES (3, 8);
--> INSERT 0 1
alice: COMMIT;
--> COMMIT
bob: COMMIT;
--> ERROR 40001

-- Another room is another range.
carol: COMMIT;
--> COMMIT
