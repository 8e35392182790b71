package bench

import (
	"database/sql"
	"fmt"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

// retriesUntilDone is so many that every aborted transaction is repeated until it commits.
const retriesUntilDone = 1000

func dialect(sqlite bool) tpcc.Dialect {
	if sqlite {
		return tpcc.SQLite
	}
	return tpcc.PostgreSQL
}

func loadTPCC(b *testing.B, db *sql.DB, sqlite bool) {
	check(b, tpcc.Load(b.Context(), db, tpcc.LoadOptions{Dialect: dialect(sqlite), Warehouses: *warehouses}))
}

func runTPCC(b *testing.B, db *sql.DB, options tpcc.RunOptions) float64 {
	options.Warehouses, options.Duration, options.Retries = *warehouses, *duration, retriesUntilDone
	report, err := tpcc.Run(b.Context(), db, options)
	check(b, err)
	return report.TpmC
}

func tpccWork(shape string, clients int) string {
	return fmt.Sprintf("TPC-C, %d warehouses, %s, %d clients", *warehouses, shape, clients)
}

func compareEmbeddedTPCC(b *testing.B) {
	e := newEmbedded(b, func(db *sql.DB, sqlite bool) { loadTPCC(b, db, sqlite) })
	e.compare(b, tpccWork("embedded", 8), "tpmC", 2, 8, func(db *sql.DB, sqlite bool) float64 {
		return runTPCC(b, db, tpcc.RunOptions{Dialect: dialect(sqlite), Clients: 8})
	})
}

func compareServedTPCC(b *testing.B) {
	loaded := func(server *harness.Server) *sql.DB {
		db := harness.Open(b, "pgx", server.URL("postgres"))
		loadTPCC(b, db, false)
		return db
	}
	entrant := func(name string, db *sql.DB, clients int, isolation sql.IsolationLevel) contender {
		return contender{name, func() float64 { return runTPCC(b, db, tpcc.RunOptions{Clients: clients, Isolation: isolation}) }}
	}
	ours, postgresql := loaded(harness.StartWarpSQL(b)), loaded(startPostgreSQL(b))
	_, err := postgresql.Exec("CHECKPOINT")
	check(b, err)
	compare(b, tpccWork("over the wire", 8), "tpmC", 1.5, entrant("WarpSQL", ours, 8, sql.LevelSerializable),
		entrant("PostgreSQL, READ COMMITTED", postgresql, 8, sql.LevelReadCommitted))
	compare(b, tpccWork("over the wire", 64), "tpmC", 4, entrant("WarpSQL", ours, 64, sql.LevelSerializable),
		entrant("PostgreSQL, SERIALIZABLE with retries", postgresql, 64, sql.LevelSerializable))

	cluster := harness.StartCluster(b)
	clustered := loaded(cluster.Nodes[0])
	cluster.Settle(b)
	compare(b, tpccWork("3 nodes, 2 replicas", 8), "tpmC", 0.4, entrant("WarpSQL", clustered, 8, sql.LevelSerializable),
		entrant("one WarpSQL node", ours, 8, sql.LevelSerializable))
}
