-- WarpSQL only. EXPLAIN says which assignments commute, and why the others do not.

CREATE TABLE account (
  id int PRIMARY KEY, visits int, balance int CHECK (balance >= 0), rank int, tags text[], profile jsonb, seen timestamp);
--> CREATE TABLE
CREATE INDEX ON account (rank);
--> CREATE INDEX

EXPLAIN UPDATE account SET visits = visits + 1, tags = array_append(tags, 'x'), profile = profile - 'k',
  seen = GREATEST(seen, '2030-01-01') WHERE id = 1;
--> QUERY PLAN:text
--> Update on account
-->   Commutes: visits = (visits + 1)
-->   Commutes: tags = array_append(tags, 'x')
-->   Commutes: profile = (profile - 'k')
-->   Commutes: seen = GREATEST(seen, '2030-01-01 00:00:00')
-->   Reservation: commuting
-->   ->  Index Scan using account_pkey on account
-->         Index Cond: (id = 1)
EXPLAIN UPDATE account SET visits = visits + 1, balance = balance - 5 WHERE id = 1;
--> QUERY PLAN:text
--> Update on account
-->   Commutes: visits = (visits + 1)
-->   Does not commute: balance = (balance - 5) (constraint account_balance_check needs its value)
-->   Reservation: exclusive
-->   ->  Index Scan using account_pkey on account
-->         Index Cond: (id = 1)
-->         Reads: balance
EXPLAIN UPDATE account SET rank = rank + 1, visits = visits * 2, seen = NULL WHERE id = 1;
--> QUERY PLAN:text
--> Update on account
-->   Does not commute: visits = (visits * 2) (no atomic operation has this form)
-->   Does not commute: rank = (rank + 1) (index account_rank_idx needs its value)
-->   Does not commute: seen = NULL (it replaces the value)
-->   Reservation: exclusive
-->   ->  Index Scan using account_pkey on account
-->         Index Cond: (id = 1)
-->         Reads: visits, rank
EXPLAIN UPDATE account SET visits = visits + 1 WHERE id = 1 RETURNING visits;
--> QUERY PLAN:text
--> Update on account
-->   Does not commute: visits = (visits + 1) (RETURNING needs its value)
-->   Reservation: exclusive
-->   ->  Index Scan using account_pkey on account
-->         Index Cond: (id = 1)
-->         Reads: visits
EXPLAIN UPDATE account SET visits = visits + 1 WHERE id = 1 AND visits < 10;
--> QUERY PLAN:text
--> Update on account
-->   Does not commute: visits = (visits + 1) (the statement reads its value)
-->   Reservation: exclusive
-->   ->  Index Scan using account_pkey on account
-->         Index Cond: (id = 1)
-->         Reads: visits
-->         Filter: (visits < 10)
EXPLAIN INSERT INTO account (id, visits) VALUES (1, 1)
  ON CONFLICT (id) DO UPDATE SET visits = account.visits + excluded.visits;
--> QUERY PLAN:text
--> Insert on account
-->   Conflict Resolution: UPDATE
-->   Conflict Arbiter Indexes: account_pkey
-->   Commutes: visits = (visits + visits)
-->   Reservation: commuting
-->   ->  Result
EXPLAIN SELECT id FROM account WHERE rank = 0 LIMIT 1 FOR UPDATE SKIP LOCKED;
--> QUERY PLAN:text
--> Limit
-->   ->  LockRows
-->         Reservation: account, exclusive, SKIP LOCKED
-->         ->  Index Scan using account_rank_idx on account
-->               Index Cond: (rank = 0)
-->               Reads: id, visits, balance, rank, tags, profile, seen
