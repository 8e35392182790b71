package goclients

import (
	"context"
	"database/sql"
	"errors"
	"testing"
	"time"

	"github.com/lib/pq"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

func isPQ(db *sql.DB) bool {
	_, is := db.Driver().(*pq.Driver)
	return is
}

// pqApplication covers what the libraries above do not ask of lib/pq.
func pqApplication(t *testing.T, url string) {
	db := harness.Open(t, "postgres", url+"&binary_parameters=yes")
	check(t)(db.Exec("CREATE TABLE files (id int PRIMARY KEY, labels text[], body bytea NOT NULL)"))
	listener := pq.NewListener(url, time.Second, time.Second, nil)
	defer listener.Close()
	must(t, listener.Listen("Loaded"))

	tx, err := db.Begin()
	must(t, err)
	load, err := tx.Prepare(pq.CopyIn("files", "id", "labels", "body"))
	must(t, err)
	for id := range 100 {
		check(t)(load.Exec(id, pq.Array([]string{"a\tb", "c"}), []byte{byte(id), '\n'}))
	}
	check(t)(load.Exec())
	must(t, load.Close())
	check(t)(tx.Exec("SELECT pg_notify('Loaded', $1)", "100 files"))
	must(t, tx.Commit())
	select {
	case notification := <-listener.Notify:
		equal(t, notification.Extra, "100 files")
	case <-time.After(time.Minute):
		t.Fatal("no notification came")
	}

	var labels []string
	must(t, db.QueryRow("SELECT labels FROM files WHERE body = $1 AND id = ANY($2)", []byte{7, '\n'}, pq.Array([]int{7, 8})).Scan(pq.Array(&labels)))
	equal(t, labels, []string{"a\tb", "c"})

	_, err = db.Exec("INSERT INTO files (id) VALUES ($1)", 100)
	failure, _ := errors.AsType[*pq.Error](err)
	equal(t, []string{failure.Code.Name(), failure.Table, failure.Column}, []string{"not_null_violation", "files", "body"})

	cancelASleep(t, db)
}

// cancelASleep waits until the statement runs, as a server ignores a cancel request that comes earlier.
func cancelASleep(t *testing.T, db *sql.DB) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome := make(chan error, 1)
	go func() {
		_, err := db.ExecContext(ctx, "SELECT pg_sleep(120)")
		outcome <- err
	}()
	for sleeping := false; !sleeping && len(outcome) == 0; time.Sleep(10 * time.Millisecond) {
		must(t, db.QueryRow(`SELECT count(*) > 0 FROM pg_stat_activity
			WHERE datname = current_database() AND state = 'active' AND query LIKE 'SELECT pg_sleep%'`).Scan(&sleeping))
	}
	cancel()
	if err := <-outcome; !errors.Is(err, context.Canceled) {
		wantCode(t, err, "57014")
	}
}
