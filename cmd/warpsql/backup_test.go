package main

import (
	"bytes"
	"database/sql"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestBackupAndRestore(t *testing.T) {
	root := t.TempDir()
	at := func(name string) string { return filepath.Join(root, name) }
	// query runs statements in a directory, and returns the value that the last gives.
	query := func(dir, statements, last string) (value string) {
		t.Helper()
		db, err := sql.Open("warpsql", at(dir))
		if err == nil {
			defer db.Close()
			_, err = db.Exec(statements)
		}
		if err == nil {
			err = db.QueryRow(last).Scan(&value)
		}
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	command := func(wantError string, arguments ...string) {
		t.Helper()
		err := run(t.Context(), arguments, io.Discard, io.Discard)
		if (err != nil) != (wantError != "") || err != nil && (!strings.Contains(err.Error(), wantError) || strings.Contains(err.Error(), "\n")) {
			t.Fatalf("%v: got %v, want %q", arguments, err, wantError)
		}
	}

	query("original", `
		CREATE TABLE notes (id serial PRIMARY KEY, body text UNIQUE);
		INSERT INTO notes (body) SELECT repeat('x', 200) || n FROM generate_series(1, 3000) n;
		ALTER TABLE notes ADD COLUMN stars int DEFAULT 5;
		CREATE TABLE empty (id int);
		CREATE VIEW total AS SELECT sum(stars) FROM notes`, "SELECT 1")
	command("", "backup", "--dsn", at("original"), at("copy"))
	command("", "restore", "--verify", at("copy"))
	command("", "restore", "--data", at("restored"), at("copy"))
	got := query("restored", "INSERT INTO notes (body) VALUES ('new'); INSERT INTO empty VALUES (1); CREATE TABLE later (id int)",
		"SELECT (TABLE total) || ' ' || (SELECT id > 3000 FROM notes WHERE body = 'new') || ' ' || (SELECT count(*) FROM later)")
	if got != "15005 true 0" {
		t.Errorf("the restored database answers %q", got)
	}

	whole, err := os.ReadFile(at("copy"))
	if err != nil {
		t.Fatal(err)
	}
	for cause, data := range map[string][]byte{
		"cut off": whole[:len(whole)-1], "damaged": bytes.Replace(whole, []byte("x2999"), []byte("x2990"), 1), "does not begin": []byte("SELECT 1;\n"),
	} {
		if err := os.WriteFile(at("bad"), data, 0o600); err != nil {
			t.Fatal(err)
		}
		command(cause, "restore", "--data", at("never"), at("bad"))
	}
	command("not empty", "restore", "--data", at("original"), at("copy"))
	command("exists already", "backup", "--dsn", at("original"), at("copy"))
	command("no database", "backup", "--dsn", at("never"), at("second"))
	if entries, _ := os.ReadDir(root); len(entries) != 4 {
		t.Errorf("the refused commands left something behind: %v", entries)
	}
}
