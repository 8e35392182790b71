package main

import (
	"database/sql"
	"errors"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

func TestCheckReportsAStrayEntry(t *testing.T) {
	dir := t.TempDir()
	db, err := sql.Open("warpsql", dir)
	if err != nil {
		t.Fatal(err)
	}
	var index kv.SchemaID
	_, err = db.Exec("CREATE TABLE t (id int PRIMARY KEY, a int UNIQUE); INSERT INTO t VALUES (1, 1), (2, NULL)")
	if err := errors.Join(err, db.QueryRow("SELECT relfilenode FROM pg_class WHERE relname = 't_a_key'").Scan(&index), db.Close()); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), []string{"check", "--dsn", dir}, &out, &out); err != nil || !strings.Contains(out.String(), "2 indexes, of 4 entries") {
		t.Fatalf("a sound database gave %v and:\n%s", err, &out)
	}

	store, err := acyclic.Open(dir, acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	err = store.Update(t.Context(), func(txn *acyclic.Txn) error { return txn.Put(index, kv.Key("stray"), kv.NewRecord()) })
	if err := errors.Join(err, store.Close()); err != nil {
		t.Fatal(err)
	}
	const want = "table public.t, index t_a_key: 0 rows are missing and 1 entries are stray"
	if err := run(t.Context(), []string{"check", "--dsn", dir}, &out, &out); err == nil || !strings.Contains(out.String(), want) {
		t.Fatalf("a damaged database gave %v and:\n%s", err, &out)
	}
}
