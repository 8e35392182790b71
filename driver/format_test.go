package driver_test

import (
	"bytes"
	"database/sql"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

var storeFormat = flag.String("store-format", "", "make the data and the backup in this `directory` of testdata from its contents.sql")

// storedAnswers uses each kind of thing in contents.sql. An answer may be a SQLSTATE.
var storedAnswers = [][2]string{
	{"SELECT i::text FROM shop.items i WHERE id = 1", `(1,Kettle,large,19.90,1.25,"{steel,NULL}","{""parts"": [1.50, null], ""volts"": 230}",` +
		`"2020-02-29 12:00:00.5+00","1 year 2 days 03:00:00",a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11,"\\x00ff",f,7)`},
	{"SELECT i::text FROM shop.items i WHERE name = 'Cup'", `(2,Cup,small,3.00,-0.5,{},null,"1969-12-31 23:59:59+00",-00:00:01,,"\\x",f,8)`},
	{"SELECT name FROM shop.items WHERE price = 3 AND weight < 0", "Cup"},
	{"SELECT id FROM shop.items WHERE lower(name) = 'kettle' AND NOT sold", "1"},
	{"SELECT amount FROM shop.totals WHERE item = 1", "9000000001"},
	{"INSERT INTO shop.items (name) VALUES ('Pot') RETURNING id > 2", "true"},
	{"INSERT INTO shop.items (name) VALUES ('Cup') RETURNING id", "23505"},
	{"INSERT INTO shop.items (name, price) VALUES ('Gift', -1) RETURNING id", "23514"},
	{"INSERT INTO shop.orders VALUES (99, NULL, 1) RETURNING item", "23503"},
	{"DELETE FROM shop.items WHERE id = 1 RETURNING name", "Kettle"},
	{"SELECT count(*) FROM shop.orders", "1"},
}

func TestStoredFormats(t *testing.T) {
	if *storeFormat != "" {
		if err := writeStoredFormat(t, filepath.Join("testdata", *storeFormat)); err != nil {
			t.Fatal(err)
		}
	}
	stored, err := filepath.Glob("testdata/format*")
	if err != nil || len(stored) == 0 {
		t.Fatalf("no stored formats: %v", err)
	}
	for _, format := range stored {
		copied, restored := t.TempDir(), t.TempDir()
		backup, err := os.ReadFile(filepath.Join(format, "backup"))
		if err == nil {
			_, err = acyclic.RestoreDirectory(t.Context(), bytes.NewReader(backup), restored, acyclic.Options{})
		}
		if err := errors.Join(err, os.CopyFS(copied, os.DirFS(filepath.Join(format, "data")))); err != nil {
			t.Fatal(err)
		}
		t.Run(format+"/data", func(t *testing.T) { checkStoredAnswers(t, copied) })
		t.Run(format+"/backup", func(t *testing.T) { checkStoredAnswers(t, restored) })
	}
}

func checkStoredAnswers(t *testing.T, dir string) {
	db, err := sql.Open("warpsql", dir)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for _, pair := range storedAnswers {
		var got string
		err := db.QueryRow(pair[0]).Scan(&got)
		if failure, ok := errors.AsType[*sqlerr.Error](err); ok {
			got = string(failure.Code)
		}
		if got != pair[1] {
			t.Errorf("%s\ngives %s (%v)\nwant  %s", pair[0], got, err, pair[1])
		}
	}
}

// writeStoredFormat opens the directory twice, so that it holds a table as well as a log.
func writeStoredFormat(t *testing.T, format string) error {
	contents, err := os.ReadFile(filepath.Join(format, "contents.sql"))
	if err != nil {
		return err
	}
	split := bytes.Index(contents, []byte("ALTER TABLE"))
	var backup bytes.Buffer
	for _, statements := range [][]byte{contents[:split], contents[split:]} {
		db, err := sql.Open("warpsql", filepath.Join(format, "data"))
		if err != nil {
			return err
		}
		if _, err = db.Exec(string(statements)); err == nil {
			backup.Reset()
			_, err = driver.Backup(t.Context(), db, &backup)
		}
		if err := errors.Join(err, db.Close()); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(format, "backup"), backup.Bytes(), 0o644)
}
