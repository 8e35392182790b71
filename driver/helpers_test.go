package driver_test

import (
	"context"
	"database/sql"
	"errors"
	"reflect"
	"testing"

	"go.uber.org/goleak"

	_ "github.com/warpsql/warpsql/driver"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// runner is a *sql.DB, a *sql.Conn or a *sql.Tx.
type runner interface {
	ExecContext(context.Context, string, ...any) (sql.Result, error)
	QueryRowContext(context.Context, string, ...any) *sql.Row
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t testing.TB, dsn string) *sql.DB {
	t.Helper()
	db, err := sql.Open("warpsql", dsn)
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	return db
}

// openAccounts returns a database with two accounts of 100 each.
func openAccounts(t testing.TB) *sql.DB {
	db := open(t, ":memory:")
	run(t, db, `CREATE TABLE accounts (id int PRIMARY KEY, balance int NOT NULL); INSERT INTO accounts VALUES (1, 100), (2, 100)`)
	return db
}

func connection(t testing.TB, db *sql.DB) *sql.Conn {
	conn, err := db.Conn(t.Context())
	must(t, err)
	t.Cleanup(func() { conn.Close() })
	return conn
}

func begin(t testing.TB, db *sql.DB) *sql.Tx {
	tx, err := db.Begin()
	must(t, err)
	t.Cleanup(func() { tx.Rollback() })
	return tx
}

func run(t testing.TB, on runner, query string, args ...any) {
	t.Helper()
	_, err := on.ExecContext(t.Context(), query, args...)
	must(t, err)
}

func wantValue[T any](t testing.TB, on runner, want T, query string, args ...any) {
	t.Helper()
	var got T
	must(t, on.QueryRowContext(t.Context(), query, args...).Scan(&got))
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s: got %#v, want %#v", query, got, want)
	}
}

func wantCode(t testing.TB, err error, code string) {
	t.Helper()
	var failure interface{ SQLState() string }
	if !errors.As(err, &failure) || failure.SQLState() != code {
		t.Fatalf("got %v, want SQLSTATE %s", err, code)
	}
}
