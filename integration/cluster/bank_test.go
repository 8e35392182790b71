//go:build unix

package cluster

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// The bank is 3 MB of accounts with -faults, so that it spans replica sets at
// the default partition size, and a tenth of that without.
const (
	accounts       = 1000
	openingBalance = 100
)

// outcome is what a client was told about a transfer.
type outcome int

const (
	unknown outcome = iota
	committed
	refused
)

func openBank(t *testing.T, db *sql.DB) {
	t.Helper()
	padding := 300
	if *allFaults {
		padding *= 10
	}
	rows := make([]string, accounts)
	for id := range rows {
		rows[id] = fmt.Sprintf("(%d, %d, $1)", id, openingBalance)
	}
	mustExec(t, db, "CREATE TABLE account (id int PRIMARY KEY, balance bigint NOT NULL, padding text)")
	mustExec(t, db, "CREATE TABLE ledger (id bigint PRIMARY KEY, payer int NOT NULL, payee int NOT NULL, amount int NOT NULL)")
	mustExec(t, db, "INSERT INTO account VALUES "+strings.Join(rows, ","), strings.Repeat("x", padding))
}

func mustExec(t *testing.T, db *sql.DB, query string, arguments ...any) {
	t.Helper()
	if _, err := db.Exec(query, arguments...); err != nil {
		t.Fatalf("%.60s: %v", query, err)
	}
}

// transfer moves money between two accounts and records that under id. One
// side is a read and a write, and the other a blind increment, which would
// show if it were applied twice.
func transfer(ctx context.Context, db *sql.DB, id int64) (outcome, error) {
	payer, payee, amount := rand.IntN(accounts), rand.IntN(accounts), 1+rand.IntN(10)
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		return refused, err
	}
	defer tx.Rollback()
	var balance int
	err = tx.QueryRowContext(ctx, "SELECT balance FROM account WHERE id = $1 FOR UPDATE", payer).Scan(&balance)
	exec := func(query string, arguments ...any) {
		if err == nil {
			_, err = tx.ExecContext(ctx, query, arguments...)
		}
	}
	exec("UPDATE account SET balance = $1 WHERE id = $2", balance-amount, payer)
	exec("UPDATE account SET balance = balance + $1 WHERE id = $2", amount, payee)
	exec("INSERT INTO ledger VALUES ($1, $2, $3, $4)", id, payer, payee, amount)
	if err != nil {
		return refused, err
	}
	switch err := tx.Commit(); {
	case err == nil:
		return committed, nil
	case slices.Contains([]string{"", "40003", "57P01"}, harness.SQLState(err)):
		return unknown, err
	default:
		return refused, err
	}
}

var errTorn = errors.New("a transfer is torn")

// audit reads every account in one statement.
func audit(ctx context.Context, db *sql.DB) error {
	var count, total int
	if err := db.QueryRowContext(ctx, "SELECT count(*), coalesce(sum(balance), 0) FROM account").Scan(&count, &total); err != nil {
		return err
	}
	if count != accounts || total != accounts*openingBalance {
		return fmt.Errorf("%w: %d accounts hold %d", errTorn, count, total)
	}
	return nil
}

// checkBank requires the ledger to agree with what clients were told, and every
// balance to agree with the ledger.
func checkBank(t *testing.T, db *sql.DB, told map[int64]outcome) {
	t.Helper()
	tx, err := db.BeginTx(t.Context(), &sql.TxOptions{ReadOnly: true})
	if err != nil {
		t.Fatal(err)
	}
	defer tx.Rollback()

	recorded, change := map[int64]bool{}, map[int]int{}
	var id int64
	var payer, payee, amount int
	eachRow(t, tx, "SELECT id, payer, payee, amount FROM ledger", func() {
		recorded[id] = true
		change[payer] -= amount
		change[payee] += amount
	}, &id, &payer, &payee, &amount)
	for id, outcome := range told {
		if outcome == committed && !recorded[id] {
			t.Fatalf("transfer %d was acknowledged and is lost", id)
		}
		if outcome == refused && recorded[id] {
			t.Fatalf("transfer %d was refused and took effect", id)
		}
	}

	var account, balance, count int
	eachRow(t, tx, "SELECT id, balance FROM account", func() {
		if count++; balance != openingBalance+change[account] {
			t.Fatalf("account %d holds %d, and by the ledger %d", account, balance, openingBalance+change[account])
		}
	}, &account, &balance)
	if count != accounts {
		t.Fatalf("%d of %d accounts are left", count, accounts)
	}
}

func eachRow(t *testing.T, tx *sql.Tx, query string, visit func(), into ...any) {
	t.Helper()
	rows, err := tx.Query(query)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(into...); err != nil {
			t.Fatal(err)
		}
		visit()
	}
	if err := rows.Err(); err != nil {
		t.Fatal(err)
	}
}
