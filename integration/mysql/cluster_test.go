package mysql_test

import (
	"database/sql"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

func TestACluster(t *testing.T) {
	dsn := "warpsql://" + harness.StartCluster(t).Peer
	first, second := harness.Open(t, "warpsql-mysql", dsn), harness.Open(t, "warpsql-mysql", dsn)
	insert := func(db *sql.DB, given any) int64 {
		t.Helper()
		// REPLACE would lose a row, where INSERT would at least fail.
		result := execute(t, db, "REPLACE INTO t (id) VALUES (?)", given)
		id, err := result.LastInsertId()
		check(t, err)
		return id
	}

	t.Run("no client generates an id that another has given", func(t *testing.T) {
		execute(t, first, "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY)")
		const rounds = 40
		for range rounds {
			given := insert(second, insert(first, nil)+1)
			if latest := insert(first, nil); latest <= given {
				t.Fatalf("generated %d after %d was given", latest, given)
			}
		}
		var count int
		check(t, second.QueryRow("SELECT COUNT(*) FROM t").Scan(&count))
		expect(t, "rows", count, 3*rounds)
	})

	t.Run("a change of schema reaches another client", func(t *testing.T) {
		execute(t, first, "CREATE TABLE u (name VARCHAR(3), UNIQUE KEY (name))")
		execute(t, second, "INSERT INTO u VALUES ('ann')")
		execute(t, first, "ALTER TABLE u MODIFY name VARCHAR(9), ADD visits INT NOT NULL DEFAULT 1")
		execute(t, second, "INSERT INTO u (name) VALUES ('ANN'), ('roberta') ON DUPLICATE KEY UPDATE visits = visits + 1")
		var visits string
		check(t, first.QueryRow("SELECT GROUP_CONCAT(name, visits ORDER BY name) FROM u").Scan(&visits))
		expect(t, "visits", visits, "ann2,roberta1")
	})
}
