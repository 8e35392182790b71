package hotrows

import (
	"database/sql"
	"flag"
	"sync"
	"testing"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
)

var long = flag.Bool("long", false, "run at full size: ten warehouses, a minute's report, many races")

// sized picks a test's size.
func sized[T any](usual, full T) T {
	if *long {
		return full
	}
	return usual
}

// shape is a running database.
type shape struct {
	// pools reach it through each of its nodes.
	pools []*sql.DB
	// url reaches it over the wire.
	url string
	// settle waits for a cluster's partitions to come to rest.
	settle func()
}

func (s shape) pool(client int) *sql.DB { return s.pools[client%len(s.pools)] }

// onEachShape runs a test embedded, and on three processes started with the given flags.
func onEachShape(t *testing.T, test func(*testing.T, shape), flags ...string) {
	t.Run("embedded", func(t *testing.T) {
		server := harness.Server{Address: harness.FreeAddress(t)}
		db := harness.Open(t, "warpsql", t.TempDir()+"?listen="+server.Address)
		execute(t, db, "SELECT 1")
		test(t, shape{pools: []*sql.DB{db}, url: server.URL("postgres"), settle: func() {}})
	})
	t.Run("cluster", func(t *testing.T) {
		cluster := harness.StartCluster(t, flags...)
		s := shape{url: cluster.Nodes[2].URL("postgres"), settle: func() { cluster.Settle(t) }}
		for _, node := range cluster.Nodes {
			s.pools = append(s.pools, harness.Open(t, "pgx", node.URL("postgres")))
		}
		test(t, s)
	})
}

func execute(t *testing.T, db *sql.DB, statement string) {
	t.Helper()
	if _, err := db.Exec(statement); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}

func expectNumber(t *testing.T, db *sql.DB, query string, want int) {
	t.Helper()
	var got int
	if err := db.QueryRow(query).Scan(&got); err != nil || got != want {
		t.Errorf("%s: got %d (%v), want %d", query, got, err, want)
	}
}

// together runs clients side by side, and fails the test if any fails.
func (s shape) together(t *testing.T, clients int, work func(db *sql.DB) error) {
	var group sync.WaitGroup
	for client := range clients {
		s.pool(client).SetMaxIdleConns(clients)
		group.Go(func() {
			if err := work(s.pool(client)); err != nil {
				t.Errorf("client %d: %v", client, err)
			}
		})
	}
	group.Wait()
}

// transact runs work in a transaction, once.
func transact(db *sql.DB, work func(*sql.Tx) error) error {
	tx, err := db.Begin()
	if err != nil {
		return err
	}
	defer tx.Rollback()
	if err := work(tx); err != nil {
		return err
	}
	return tx.Commit()
}
