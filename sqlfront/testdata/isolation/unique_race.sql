-- WarpSQL only. A second insert of a unique key queues, and then learns the first one's fate.

CREATE TABLE member (id int PRIMARY KEY, name text UNIQUE, visits int DEFAULT 1);
--> CREATE TABLE

alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: INSERT INTO member VALUES (1, 'kim');
--> INSERT 0 1
bob: INSERT INTO member VALUES (2, 'kim');
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> ERROR 23505 member_name_key
bob: ROLLBACK;
--> ROLLBACK

alice: BEGIN;
--> BEGIN
alice: INSERT INTO member VALUES (3, 'lee');
--> INSERT 0 1
bob: INSERT INTO member VALUES (3, 'max');
--> waits
alice: ROLLBACK;
--> ROLLBACK
bob: resumes;
--> INSERT 0 1

-- An upsert that loses the race to insert becomes an update.
alice: BEGIN;
--> BEGIN
bob: BEGIN;
--> BEGIN
alice: INSERT INTO member VALUES (4, 'noa');
--> INSERT 0 1
bob: INSERT INTO member VALUES (5, 'noa') ON CONFLICT (name) DO UPDATE SET visits = member.visits + 1;
--> waits
alice: COMMIT;
--> COMMIT
bob: resumes;
--> INSERT 0 1
bob: COMMIT;
--> COMMIT

SELECT * FROM member;
--> id:int4 | name:text | visits:int4
--> 1 | kim | 1
--> 3 | max | 1
--> 4 | noa | 2
