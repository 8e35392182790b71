package bench

import (
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	accounts       = 1_000_000
	createAccounts = "CREATE TABLE account (id integer PRIMARY KEY, branch integer, balance bigint, owner text)"
)

var accountsData = dataset{"accounts", func(b *testing.B, db *sql.DB, _ bool) {
	_, err := db.Exec("DROP TABLE IF EXISTS account; " + createAccounts + fmt.Sprintf(`;
		WITH RECURSIVE ids (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM ids WHERE n < %d)
		INSERT INTO account SELECT n, n %% 100, 1000, 'owner ' || n FROM ids`, accounts))
	check(b, err)
}}

func compareEmbeddedAccounts(b *testing.B) {
	e := newEmbedded(b, accountsData)
	compare(b, "Prepared point read in 1M rows, embedded", "reads/s", 1.2, e.measure(b, 1, func(db *sql.DB, _ bool) float64 {
		read := prepare(b, db, "SELECT balance FROM account WHERE id = $1")
		return repeatedly(b, 1, func() error {
			var balance int64
			return read.QueryRow(1 + rand.IntN(accounts)).Scan(&balance)
		})
	})...)
	transfers := func(clients int) []rates {
		return e.measure(b, clients, func(db *sql.DB, _ bool) float64 {
			db.SetMaxIdleConns(clients)
			add := prepare(b, db, "UPDATE account SET balance = balance + $1 WHERE id = $2")
			return repeatedly(b, clients, func() error { return transfer(db, add) })
		})
	}
	compare(b, "Two-row transfer, embedded, 1 client", "transfers/s", 0.9, transfers(1)...)
	compare(b, "Two-row transfer, embedded, 32 clients", "transfers/s", 5, transfers(32)...)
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
