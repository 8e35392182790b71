package bench

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"golang.org/x/sync/errgroup"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

const (
	accounts       = 1_000_000
	createAccounts = "CREATE TABLE account (id integer PRIMARY KEY, branch integer, balance bigint, owner text)"
)

func compareEmbeddedAccounts(b *testing.B) {
	e := newEmbedded(b, func(db *sql.DB, _ bool) {
		_, err := db.Exec(createAccounts + fmt.Sprintf(`;
			WITH RECURSIVE ids (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ids WHERE n < %d)
			INSERT INTO account SELECT n, n %% 100, 1000, 'owner ' || n FROM ids`, accounts))
		check(b, err)
	})
	e.compare(b, "Prepared point read in 1M rows, embedded", "reads/s", 1.2, 1, func(db *sql.DB, _ bool) float64 {
		read := prepare(b, db, "SELECT balance FROM account WHERE id = $1")
		return repeatedly(b, 1, func() error {
			var balance int64
			return read.QueryRow(1 + rand.IntN(accounts)).Scan(&balance)
		})
	})
	for _, c := range []struct {
		name    string
		clients int
		target  float64
	}{{"1 client", 1, 0.9}, {"32 clients", 32, 5}} {
		e.compare(b, "Two-row transfer, embedded, "+c.name, "transfers/s", c.target, c.clients, func(db *sql.DB, _ bool) float64 {
			db.SetMaxIdleConns(c.clients)
			add := prepare(b, db, "UPDATE account SET balance = balance + $1 WHERE id = $2")
			return repeatedly(b, c.clients, func() error { return transfer(db, add) })
		})
	}
}

func prepare(b *testing.B, db *sql.DB, statement string) *sql.Stmt {
	prepared, err := db.Prepare(statement)
	check(b, err)
	return prepared
}

func transfer(db *sql.DB, add *sql.Stmt) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	add = tx.Stmt(add)
	for _, amount := range [...]int{-1, 1} {
		if _, err := add.Exec(amount, 1+rand.IntN(accounts)); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return tx.Commit()
}

// repeatedly has clients do some work for the duration, and returns how often a second it was done.
func repeatedly(b *testing.B, clients int, work func() error) float64 {
	var group errgroup.Group
	var done atomic.Int64
	start := time.Now()
	for range clients {
		group.Go(func() error {
			for ; time.Since(start) < *duration; done.Add(1) {
				if err := work(); err != nil {
					return err
				}
			}
			return nil
		})
	}
	check(b, group.Wait())
	return float64(done.Load()) / time.Since(start).Seconds()
}

func compareBulk(b *testing.B) {
	var data strings.Builder
	for id := range accounts {
		fmt.Fprintf(&data, "%d\t%d\t1000\towner %[1]d\n", id, id%100)
	}
	var loaders, summers []contender
	for i, server := range []*harness.Server{harness.StartWarpSQL(b), startPostgreSQL(b)} {
		name := [...]string{"WarpSQL", "PostgreSQL, not parallel"}[i]
		connection, err := pgconn.Connect(b.Context(), server.URL("postgres"))
		check(b, err)
		b.Cleanup(func() { connection.Close(context.Background()) })
		execute := func(statement string) error { return connection.Exec(b.Context(), statement).Close() }
		loaders = append(loaders, contender{name, func() float64 {
			check(b, execute("DROP TABLE IF EXISTS account; "+createAccounts))
			start := time.Now()
			_, err := connection.CopyFrom(b.Context(), strings.NewReader(data.String()), "COPY account FROM STDIN")
			check(b, err)
			return accounts / time.Since(start).Seconds()
		}})
		summers = append(summers, contender{name, func() float64 {
			return accounts * repeatedly(b, 1, func() error { return execute("SELECT count(*), sum(balance) FROM account WHERE branch < 10") })
		}})
	}
	compare(b, "COPY of 1M rows", "rows/s", 0.5, loaders[0], loaders[1])
	compare(b, "A filtered aggregate over 1M rows", "rows/s", 0.5, summers[0], summers[1])
}
