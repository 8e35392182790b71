package driver_test

import (
	"context"
	"database/sql"
	"errors"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func TestTransactionOptions(t *testing.T) {
	db := openAccounts(t)
	tx, err := db.BeginTx(t.Context(), &sql.TxOptions{Isolation: sql.LevelReadCommitted, ReadOnly: true})
	must(t, err)
	wantValue(t, tx, "serializable", "SHOW transaction_isolation")
	_, err = tx.Exec("DELETE FROM accounts")
	wantCode(t, err, "25006")
	wantCode(t, tx.Commit(), "25P02")

	_, err = db.BeginTx(t.Context(), &sql.TxOptions{Isolation: sql.LevelLinearizable})
	wantCode(t, err, "0A000")
}

func TestACancelledTransactionLeavesNothingBehind(t *testing.T) {
	db := openAccounts(t)
	ctx, cancel := context.WithCancel(t.Context())
	tx, err := db.BeginTx(ctx, nil)
	must(t, err)
	run(t, tx, "UPDATE accounts SET balance = 0")
	cancel()
	if err := tx.Commit(); err == nil {
		t.Fatal("the transaction committed")
	}
	wantValue(t, db, 100, "SELECT balance FROM accounts WHERE id = 1 FOR UPDATE")
}

func TestAWaitEndsWithItsContext(t *testing.T) {
	db := openAccounts(t)
	run(t, begin(t, db), "DELETE FROM accounts")
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if _, err := db.ExecContext(ctx, "UPDATE accounts SET balance = 0"); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
}

func TestARawBeginDoesNotReturnToThePool(t *testing.T) {
	db := openAccounts(t)
	db.SetMaxOpenConns(1)
	run(t, db, "BEGIN; DELETE FROM accounts")
	wantValue(t, db, 2, "SELECT count(*) FROM accounts")
}

func TestAnIdleTransactionIsEnded(t *testing.T) {
	db := openAccounts(t)
	tx := begin(t, db)
	run(t, tx, "DELETE FROM accounts; SET idle_in_transaction_session_timeout = 10")
	wantValue(t, db, 100, "SELECT balance FROM accounts WHERE id = 1 FOR UPDATE")
	wantCode(t, tx.Commit(), "25P03")
}

func TestHalfReadRowsKeepTheirSnapshot(t *testing.T) {
	db := open(t, ":memory:")
	for name, on := range map[string]interface {
		runner
		QueryContext(context.Context, string, ...any) (*sql.Rows, error)
	}{"alone": connection(t, db), "within": begin(t, db)} {
		run(t, db, "CREATE TABLE "+name+" AS SELECT generate_series(1, 5000) AS n")
		rows, err := on.QueryContext(t.Context(), "SELECT n FROM "+name)
		must(t, err)
		count := 0
		for ; rows.Next(); count++ {
			if count == 1 {
				run(t, on, "DELETE FROM "+name)
			}
		}
		if count != 5000 || rows.Err() != nil {
			t.Errorf("%s: read %d rows, %v", name, count, rows.Err())
		}
	}
	wantValue(t, db, 0, "SELECT count(*) FROM alone")
}

func TestAnErrorAfterTheFirstRows(t *testing.T) {
	rows, err := open(t, ":memory:").Query("SELECT 1 / (5000 - n) FROM generate_series(1, 5000) AS n")
	must(t, err)
	for rows.Next() {
	}
	wantCode(t, rows.Err(), "22012")
}

func TestARaceNamesItsTableKeyAndColumn(t *testing.T) {
	db := openAccounts(t)
	tx := begin(t, db)
	wantValue(t, tx, 100, "SELECT balance FROM accounts WHERE id = 2")
	run(t, db, "UPDATE accounts SET balance = 0 WHERE id = 2")
	_, err := tx.Exec("UPDATE accounts SET balance = 200 WHERE id = 1")
	if err == nil {
		err = tx.Commit()
	}
	wantCode(t, err, "40001")
	if !strings.Contains(err.Error(), `table "accounts", key (2), column "balance"`) {
		t.Errorf("got %v", err)
	}
}

// inParallel runs work 25 times in each of 8 goroutines.
func inParallel(t *testing.T, work func(worker int) error) {
	var group errgroup.Group
	for worker := range 8 {
		group.Go(func() (err error) {
			for i := 0; i < 25 && err == nil; i++ {
				err = work(worker)
			}
			return err
		})
	}
	must(t, group.Wait())
}

func TestSingleStatementsDoNotAbort(t *testing.T) {
	db := openAccounts(t)
	inParallel(t, func(worker int) error {
		_, err := db.Exec("UPDATE accounts SET balance = (SELECT max(balance) + 1 FROM accounts) WHERE id = $1", 1+worker%2)
		return err
	})
	wantValue(t, db, 300, "SELECT max(balance) FROM accounts")

	inParallel(t, func(int) error {
		_, err := db.Exec("INSERT INTO accounts SELECT max(id) + 1, 0 FROM accounts")
		return err
	})
	wantValue(t, db, 202, "SELECT max(id) FROM accounts")
}

func TestRunTransactionRetriesRaces(t *testing.T) {
	db := openAccounts(t)
	inParallel(t, func(int) error {
		return driver.RunTransaction(t.Context(), db, nil, func(tx *sql.Tx) error {
			var balance int
			if err := tx.QueryRow("SELECT balance FROM accounts WHERE id = 1").Scan(&balance); err != nil {
				return err
			}
			_, err := tx.Exec("UPDATE accounts SET balance = $1 WHERE id = 1", balance+1)
			return err
		})
	})
	wantValue(t, db, 300, "SELECT balance FROM accounts WHERE id = 1")
}

func TestRunTransactionRetriesNothingElse(t *testing.T) {
	db := openAccounts(t)
	answers := []sqlerr.Code{sqlerr.SerializationFailure, sqlerr.DeadlockDetected, sqlerr.StatementCompletionUnknown, sqlerr.UniqueViolation}
	attempts := 0
	err := driver.RunTransaction(t.Context(), db, nil, func(tx *sql.Tx) error {
		run(t, tx, "DELETE FROM accounts")
		attempts++
		return sqlerr.New(answers[attempts-1], "attempt %d", attempts)
	})
	wantCode(t, err, "40003")
	wantValue(t, db, 2, "SELECT count(*) FROM accounts")
}

func TestWaitForNotification(t *testing.T) {
	db := open(t, ":memory:")
	conn := connection(t, db)
	run(t, conn, "LISTEN jobs")
	run(t, db, "SELECT pg_notify('jobs', n::text) FROM generate_series(1, 2) AS n")
	for _, want := range []string{"1", "2"} {
		if got, err := driver.WaitForNotification(t.Context(), conn); got.Payload != want {
			t.Fatalf("got %v, %v", got, err)
		}
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if got, err := driver.WaitForNotification(ctx, conn); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v, %v", got, err)
	}
}

func TestPreparedRowsKeepTheirValuesWhileOthersComeAndGo(t *testing.T) {
	tx := begin(t, openAccounts(t))
	count, err := tx.Prepare("SELECT n, $1::text FROM generate_series(1, $2::int) n")
	must(t, err)
	defer count.Close()
	var n int
	var label string
	must(t, count.QueryRow("half read", 5000).Scan(&n, &label))
	outer, err := count.Query("outer", 3)
	must(t, err)
	defer outer.Close()
	for want := 1; outer.Next(); want++ {
		if must(t, count.QueryRow("inner", 2).Scan(&n, &label)); n != 1 || label != "inner" {
			t.Errorf("the inner query gave %d, %q", n, label)
		}
		if must(t, outer.Scan(&n, &label)); n != want || label != "outer" {
			t.Errorf("row %d of the outer query is %d, %q", want, n, label)
		}
	}
	if must(t, outer.Err()); n != 3 {
		t.Errorf("the outer query ended at row %d", n)
	}
}
