package hotrows

import (
	"database/sql"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// Every transfer adds the same amount to each of these.
var pgbenchSums = []string{
	"SELECT sum(bbalance) FROM pgbench_branches",
	"SELECT sum(abalance) FROM pgbench_accounts",
	"SELECT sum(tbalance) FROM pgbench_tellers",
	"SELECT coalesce(sum(delta), 0) FROM pgbench_history",
}

func TestPgbenchNeverAbortsBesideALongReport(t *testing.T) {
	pgbench := harness.Program(t, "pgbench")
	onEachShape(t, func(t *testing.T, s shape) {
		harness.Run(t, exec.Command(pgbench, "-i", "-s", "1", s.url))
		s.settle()

		reportTime := sized(2*time.Second, time.Minute)
		reported := make(chan error, 1)
		go func() { reported <- report(s.pool(0), reportTime) }()
		// On a slow machine a whole run may pass in connecting.
		for runs := 0; runs == 0 || len(reported) == 0; runs++ {
			output := harness.Run(t, exec.Command(pgbench, "-n", "-c", "32", "-T", fmt.Sprint(reportTime.Seconds()+3), s.url))
			t.Log(output)
			idle := strings.Contains(output, "actually processed: 0\n") && !strings.Contains(output, "number of failed")
			if !idle && !strings.Contains(output, "number of failed transactions: 0 ") {
				t.Error("some transactions failed")
			}
		}
		if err := <-reported; err != nil {
			t.Errorf("the report: %v", err)
		}
		if err := report(s.pool(0), 0); err != nil {
			t.Errorf("afterwards: %v", err)
		}
	})
}

// report adds up the tables again and again in one transaction, and must always
// find one sum. Unless it is to take no time, it stays open until a writer has committed.
func report(db *sql.DB, duration time.Duration) error {
	const countHistory = "SELECT count(*) FROM pgbench_history"
	return transact(db, func(tx *sql.Tx) error {
		var first, sum, before int
		if err := tx.QueryRow(pgbenchSums[0]).Scan(&first); err != nil {
			return err
		}
		if err := tx.QueryRow(countHistory).Scan(&before); err != nil {
			return err
		}
		for start := time.Now(); ; {
			for _, query := range pgbenchSums {
				if err := tx.QueryRow(query).Scan(&sum); err != nil {
					return err
				} else if sum != first {
					return fmt.Errorf("%s is %d, but the first sum was %d", query, sum, first)
				}
			}
			var after int
			if err := db.QueryRow(countHistory).Scan(&after); err != nil {
				return err
			}
			switch open := time.Since(start); {
			case duration == 0, open >= duration && after > before:
				return nil
			case open > duration+time.Minute:
				return fmt.Errorf("no writer committed in the %v that the report was open", open)
			}
		}
	})
}
