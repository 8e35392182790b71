package pgwire_test

import (
	"context"
	"testing"

	"github.com/warpsql/warpsql/pgwire"
)

func BenchmarkPreparedRead(b *testing.B) {
	conn := connect(b, urlOf(newServer(b, pgwire.Options{}).Addr().String(), "postgres"))
	run(b, conn, "CREATE TABLE t (id int PRIMARY KEY, name text); INSERT INTO t VALUES (1, 'one')")
	_, err := conn.Prepare(b.Context(), "read", "SELECT name FROM t WHERE id = $1", nil)
	must(b, err)
	b.ReportAllocs()
	for id := texts("1"); b.Loop(); {
		if _, err := conn.ExecPrepared(context.Background(), "read", id, nil, nil).Close(); err != nil {
			b.Fatal(err)
		}
	}
}
