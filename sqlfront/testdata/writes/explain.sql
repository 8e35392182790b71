-- WarpSQL only. EXPLAIN says which assignments commute, and why the others do not.

CREATE TABLE account (
  id int PRIMARY KEY, visits int, balance int CHECK (balance >= 0), rank int, tags text[], profile jsonb, seen timestamp);
CREATE INDEX ON account (rank);

EXPLAIN UPDATE account SET visits = visits + 1, tags = array_append(tags, 'x'), profile = profile - 'k',
  seen = GREATEST(seen, '2030-01-01') WHERE id = 1;
EXPLAIN UPDATE account SET visits = visits + 1, balance = balance - 5 WHERE id = 1;
EXPLAIN UPDATE account SET rank = rank + 1, visits = visits * 2, seen = NULL WHERE id = 1;
EXPLAIN UPDATE account SET visits = visits + 1 WHERE id = 1 RETURNING visits;
EXPLAIN UPDATE account SET visits = visits + 1 WHERE id = 1 AND visits < 10;
EXPLAIN INSERT INTO account (id, visits) VALUES (1, 1)
  ON CONFLICT (id) DO UPDATE SET visits = account.visits + excluded.visits;
EXPLAIN SELECT id FROM account WHERE rank = 0 LIMIT 1 FOR UPDATE SKIP LOCKED;
