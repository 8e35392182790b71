package driver_test

import (
	"database/sql"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/warpsql/warpsql/acyclic"
)

func TestAPoolSharesOneDatabaseInMemory(t *testing.T) {
	db := openAccounts(t)
	first, second := connection(t, db), connection(t, db)
	run(t, first, "DELETE FROM accounts WHERE id = 1")
	wantValue(t, second, 1, "SELECT count(*) FROM accounts")

	_, err := open(t, ":memory:").Exec("SELECT * FROM accounts")
	wantCode(t, err, "42P01")
}

func TestADirectoryIsSharedUnderAnySpelling(t *testing.T) {
	directory, link := filepath.Join(t.TempDir(), "data"), filepath.Join(t.TempDir(), "link")
	first := open(t, directory)
	must(t, os.Symlink(directory, link))
	second := open(t, link+"/.")
	run(t, first, "CREATE TABLE t AS SELECT 1 AS n")
	must(t, first.Close())
	run(t, second, "INSERT INTO t VALUES (2)")

	// A transaction that was forgotten neither survives nor keeps the lock.
	run(t, begin(t, second), "INSERT INTO t VALUES (4)")
	must(t, second.Close())
	store, err := acyclic.Open(directory, acyclic.Options{})
	must(t, err)
	must(t, store.Close())
	wantValue(t, open(t, directory), 3, "SELECT sum(n) FROM t")
}

func TestListen(t *testing.T) {
	probe, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	dsn := t.TempDir() + "?listen=" + probe.Addr().String()
	if _, err := sql.Open("warpsql", dsn); err == nil || !strings.Contains(err.Error(), probe.Addr().String()) {
		t.Fatalf("a taken port gave %v", err)
	}
	must(t, probe.Close())

	run(t, open(t, dsn), "CREATE TABLE t AS SELECT 'seen' AS word")
	open(t, dsn)
	conn, err := pgx.Connect(t.Context(), "postgres://postgres@"+probe.Addr().String())
	must(t, err)
	defer conn.Close(t.Context())
	var word string
	if err := conn.QueryRow(t.Context(), "SELECT word FROM t").Scan(&word); word != "seen" {
		t.Fatalf("got %q, %v", word, err)
	}
}

func TestOptions(t *testing.T) {
	directory := t.TempDir()
	run(t, open(t, directory), "CREATE DATABASE shop")
	db := open(t, directory+"?database=shop&TimeZone=Asia/Tokyo&lock_timeout=2s")
	wantValue(t, db, "shop Asia/Tokyo 2s", "SELECT concat_ws(' ', current_database(), current_setting('timezone'), current_setting('lock_timeout'))")
	wantCode(t, open(t, directory+"?database=absent").Ping(), "3D000")
	wantCode(t, open(t, directory+"?lock_timeout=soon").Ping(), "22023")
}

func TestABadNameGetsOneLineWithItsCause(t *testing.T) {
	foreign := t.TempDir()
	must(t, os.WriteFile(filepath.Join(foreign, "notes.txt"), nil, 0o600))
	for dsn, want := range map[string]string{
		"":                                "is empty",
		":memory:?colour=red":             `unknown option "colour"`,
		":memory:?user=a&user=b":          "given twice",
		":memory:?listen=":                "needs an address",
		":memory:?listen=0.0.0.0:0":       "ALTER USER postgres PASSWORD",
		":memory:?tls_key=key.pem":        "go together",
		":memory:?secret_file=secret":     "for a cluster",
		":memory:?x=%zz":                  "invalid options",
		"postgres://127.0.0.1/postgres":   `unknown scheme "postgres"`,
		"warpsql://127.0.0.1/postgres":    "want host:port",
		"warpsql://me:hush@127.0.0.1:1/x": "password",
		foreign:                           "not a WarpSQL database",
	} {
		_, err := sql.Open("warpsql", dsn)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") || strings.Contains(err.Error(), "hush") {
			t.Errorf("%q: got %v, want %q", dsn, err, want)
		}
	}
}
