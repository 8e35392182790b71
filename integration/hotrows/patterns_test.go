package hotrows

import (
	"database/sql"
	"errors"
	"testing"
)

const (
	clients = 32
	turns   = 25
)

func TestHotPatternsNeverAbort(t *testing.T) {
	onEachShape(t, func(t *testing.T, s shape) {
		execute(t, s.pool(0), `CREATE TABLE counter (name text PRIMARY KEY, n int NOT NULL);
			INSERT INTO counter VALUES ('locked', 0), ('returning', 0), ('guarded', 100)`)

		t.Run("read FOR UPDATE and write back", func(t *testing.T) {
			s.repeat(t, func(tx *sql.Tx) error {
				var n int
				if err := tx.QueryRow("SELECT n FROM counter WHERE name = 'locked' FOR UPDATE").Scan(&n); err != nil {
					return err
				}
				_, err := tx.Exec("UPDATE counter SET n = $1 WHERE name = 'locked'", n+1)
				return err
			})
			expectNumber(t, s.pool(0), "SELECT n FROM counter WHERE name = 'locked'", clients*turns)
		})
		for _, c := range []struct {
			name, statement string
			want            int
		}{
			{"upsert", "INSERT INTO counter VALUES ('upsert', 1) ON CONFLICT (name) DO UPDATE SET n = counter.n + 1", clients * turns},
			{"returning", "UPDATE counter SET n = n + 1 WHERE name = 'returning' RETURNING n", clients * turns},
			{"guarded", "UPDATE counter SET n = n - 1 WHERE name = 'guarded' AND n > 0", 0},
		} {
			t.Run(c.name, func(t *testing.T) {
				s.repeat(t, func(tx *sql.Tx) error {
					_, err := tx.Exec(c.statement)
					return err
				})
				expectNumber(t, s.pool(0), "SELECT n FROM counter WHERE name = '"+c.name+"'", c.want)
			})
		}
		t.Run("job queue", func(t *testing.T) { testJobQueue(t, s) })
	})
}

func (s shape) repeat(t *testing.T, work func(*sql.Tx) error) {
	s.together(t, clients, func(db *sql.DB) error {
		for range turns {
			if err := transact(db, work); err != nil {
				return err
			}
		}
		return nil
	})
}

func testJobQueue(t *testing.T, s shape) {
	execute(t, s.pool(0), `CREATE TABLE job (id serial PRIMARY KEY, state text NOT NULL DEFAULT 'ready');
		CREATE INDEX ON job (state, id);
		CREATE TABLE run (job int);
		INSERT INTO job (state) SELECT 'ready' FROM generate_series(1, 800)`)
	takeOne := func(tx *sql.Tx) error {
		var id int
		err := tx.QueryRow("SELECT id FROM job WHERE state = 'ready' ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED").Scan(&id)
		if err != nil {
			return err
		}
		if _, err := tx.Exec("INSERT INTO run VALUES ($1)", id); err != nil {
			return err
		}
		_, err = tx.Exec("UPDATE job SET state = 'done' WHERE id = $1", id)
		return err
	}
	s.together(t, clients, func(db *sql.DB) error {
		for {
			if err := transact(db, takeOne); errors.Is(err, sql.ErrNoRows) {
				return nil
			} else if err != nil {
				return err
			}
		}
	})
	expectNumber(t, s.pool(0), "SELECT count(*) FROM run", 800)
	expectNumber(t, s.pool(0), "SELECT count(DISTINCT job) FROM run", 800)
}
