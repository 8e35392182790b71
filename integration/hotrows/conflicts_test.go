package hotrows

import (
	"database/sql"
	"strings"
	"sync"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// With small partitions, the filler keeps the two accounts apart.
const distantAccounts = `
	CREATE TABLE account (id int PRIMARY KEY, balance int, filler text);
	INSERT INTO account SELECT g, 0, repeat(md5(g::text), 30) FROM generate_series(1, 3000) g`

func TestTrueRacesAreNamed(t *testing.T) {
	onEachShape(t, func(t *testing.T, s shape) {
		execute(t, s.pool(0), distantAccounts)
		s.settle()

		t.Run("a lost update names its table, key and column", func(t *testing.T) {
			err := transact(s.pool(0), func(tx *sql.Tx) error {
				var balance int
				if err := tx.QueryRow("SELECT balance FROM account WHERE id = 7").Scan(&balance); err != nil {
					return err
				}
				execute(t, s.pool(1), "UPDATE account SET balance = 1 WHERE id = 7")
				_, err := tx.Exec("UPDATE account SET balance = $1 WHERE id = 7", balance+1)
				return err
			})
			if harness.SQLState(err) != "40001" || !strings.Contains(err.Error(), `table "account", key (7), column "balance"`) {
				t.Errorf("got %v", err)
			}
		})

		t.Run("a deadlock has one victim", func(t *testing.T) {
			for _, far := range []int{750, 1500, 2250, 3000} {
				first, second := crossOver(s, 1, far)
				if states := harness.SQLState(first) + harness.SQLState(second); states != "40P01" || first != nil && second != nil {
					t.Errorf("rows 1 and %d: got %v and %v", far, first, second)
				}
			}
		})
	}, "--partition-size", "512KiB")
}

// crossOver has two transactions each take one row and then ask for the other's.
func crossOver(s shape, a, b int) (first, second error) {
	var holding, done sync.WaitGroup
	holding.Add(2)
	take := func(db *sql.DB, own, other int) error {
		return transact(db, func(tx *sql.Tx) error {
			_, err := tx.Exec("UPDATE account SET balance = 1 WHERE id = $1", own)
			holding.Done()
			holding.Wait()
			if err == nil {
				_, err = tx.Exec("UPDATE account SET balance = 2 WHERE id = $1", other)
			}
			return err
		})
	}
	done.Go(func() { first = take(s.pool(0), a, b) })
	done.Go(func() { second = take(s.pool(1), b, a) })
	done.Wait()
	return first, second
}
