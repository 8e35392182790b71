package sqlfront_test

import (
	"net"
	"testing"
	"time"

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

// startCluster serves three nodes with two replicas, and returns their URLs.
func startCluster(t *testing.T) (urls []string) {
	var peers []string
	for range 3 {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		peer := listener.Addr().String()
		listener.Close()
		db, err := acyclic.Serve(t.Context(), t.TempDir(), acyclic.ClusterOptions{Peer: peer, Join: peers}, acyclic.Options{})
		if err != nil {
			t.Fatal(err)
		}
		peers, urls = append(peers, peer), append(urls, serveSQL(t, db))
	}
	for deadline := time.Now().Add(statementPatience); ; time.Sleep(50 * time.Millisecond) {
		status, err := acyclic.Status(t.Context(), peers, acyclic.Options{})
		if err == nil && status.Settled {
			return urls
		}
		if time.Now().After(deadline) {
			t.Fatalf("the cluster has not settled: %v", err)
		}
	}
}
