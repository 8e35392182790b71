-- WarpSQL only. The read-only anomaly. Carol sees Bob's deposit but not Alice's overdraft fee, which
-- Alice charges because she does not see the deposit. The writer fails, never the reader.

CREATE TABLE account (id int PRIMARY KEY, balance int);
--> CREATE TABLE
INSERT INTO account VALUES (1, 100), (2, 200);
--> INSERT 0 2

alice: BEGIN;
--> BEGIN
alice: SELECT sum(balance) FROM account;
--> sum:int8
--> 300
alice: UPDATE account SET balance = -201 WHERE id = 1;
--> UPDATE 1
bob: UPDATE account SET balance = 220 WHERE id = 2;
--> UPDATE 1
carol: BEGIN READ ONLY;
--> BEGIN
carol: SELECT balance FROM account ORDER BY id;
--> balance:int4
--> 100
--> 220
carol: COMMIT;
--> COMMIT
alice: COMMIT;
--> ERROR 40001
