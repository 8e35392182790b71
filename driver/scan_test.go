package driver_test

import (
	"math/rand/v2"
	"testing"

	"golang.org/x/sync/errgroup"
)

// The table is long enough for its pages to be read ahead.
func TestLongScansStayConsistentUnderTransfers(t *testing.T) {
	const rows, scans = 50_000, 4
	db := open(t, ":memory:")
	_, err := db.Exec("CREATE TABLE t (id int PRIMARY KEY, n int); INSERT INTO t SELECT generate_series(1, 50000), 0")
	must(t, err)
	var writer errgroup.Group
	done := make(chan struct{})
	writer.Go(func() (err error) {
		for err == nil {
			select {
			case <-done:
				return nil
			default:
				from, to := 1+rand.IntN(rows/2), rows-rand.IntN(rows/2)
				_, err = db.Exec("UPDATE t SET n = n + CASE id WHEN $1 THEN -1 ELSE 1 END WHERE id IN ($1, $2)", from, to)
			}
		}
		return err
	})
	for range scans {
		var count, sum int
		if err := db.QueryRow("SELECT count(*), sum(n) FROM t").Scan(&count, &sum); err != nil || count != rows || sum != 0 {
			t.Errorf("%d rows sum to %d, with error %v", count, sum, err)
		}
	}
	close(done)
	must(t, writer.Wait())
}
