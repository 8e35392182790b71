package sqlfront_test

import (
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/pgwire"
	"github.com/warpsql/warpsql/sqlfront"
)

// startEmbedded serves a new database in memory, and returns its URL.
func startEmbedded(t *testing.T) string {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return serveSQL(t, db)
}

// serveSQL takes over db, and returns the URL of a listener on it.
func serveSQL(t *testing.T, db *acyclic.DB) string {
	t.Cleanup(func() { db.Close() })
	engine, err := sqlfront.NewEngine(t.Context(), db, sqlfront.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { engine.Close() })
	server, err := pgwire.Listen("127.0.0.1:0", engine, pgwire.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { server.Close() })
	return "postgres://postgres@" + server.Addr().String() + "/postgres?sslmode=disable"
}
