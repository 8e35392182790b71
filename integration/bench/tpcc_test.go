package bench

import (
	"cmp"
	"database/sql"
	"flag"
	"fmt"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

var warehouses = flag.Int("warehouses", 10, "the size of TPC-C")

// retriesUntilDone is so many that every aborted transaction is repeated until it commits.
const retriesUntilDone = 1000

func dialect(sqlite bool) tpcc.Dialect {
	if sqlite {
		return tpcc.SQLite
	}
	return tpcc.PostgreSQL
}

func tpccData(warehouses int) dataset {
	return dataset{fmt.Sprint("tpcc-", warehouses), func(b *testing.B, db *sql.DB, sqlite bool) {
		check(b, tpcc.Load(b.Context(), db, tpcc.LoadOptions{Dialect: dialect(sqlite), Warehouses: warehouses}))
	}}
}

// runTPCC returns the tpmC. The size and the duration are the flags', unless the options give them.
func runTPCC(b *testing.B, db *sql.DB, options tpcc.RunOptions) float64 {
	options.Warehouses, options.Duration = cmp.Or(options.Warehouses, *warehouses), cmp.Or(options.Duration, *duration)
	options.Retries = retriesUntilDone
	report, err := tpcc.Run(b.Context(), db, options)
	check(b, err)
	return report.TpmC
}

func tpccWork(shape string, clients int) string {
	return fmt.Sprintf("TPC-C, %d warehouses, %s, %d clients", *warehouses, shape, clients)
}

// preheated gives contenders two more warm-ups, as caches take half a minute to fill with ten warehouses.
func preheated(contenders ...contender) []contender {
	warmUp(contenders...)
	warmUp(contenders...)
	return contenders
}

func compareEmbeddedTPCC(b *testing.B) {
	contenders := newEmbedded(b, tpccData(*warehouses)).contenders(b, 8, func(db *sql.DB, sqlite bool) float64 {
		return runTPCC(b, db, tpcc.RunOptions{Dialect: dialect(sqlite), Clients: 8})
	})
	compare(b, tpccWork("embedded", 8), "tpmC", 2, measure(preheated(contenders...)...)...)
}

// servedTPCC is a contender that runs TPC-C over the wire.
func servedTPCC(b *testing.B, name string, server *harness.Server, clients int, isolation sql.IsolationLevel) contender {
	db := harness.Open(b, "pgx", server.URL("postgres"))
	return contender{name, func() float64 { return runTPCC(b, db, tpcc.RunOptions{Clients: clients, Isolation: isolation}) }}
}

func compareServedTPCC(b *testing.B) {
	data, trips := tpccData(*warehouses), tripsPerOrder(b)
	ours, postgresql := harness.Serve(b, data.copy(b, false)), startPostgreSQL(b)
	loader := harness.Open(b, "pgx", postgresql.URL("postgres"))
	data.load(b, loader, false)
	_, err := loader.Exec("CHECKPOINT")
	check(b, err)
	race := func(clients int, peer string, isolation sql.IsolationLevel, target float64) {
		measured := measure(servedTPCC(b, "WarpSQL", ours, clients, sql.LevelSerializable),
			servedTPCC(b, peer, postgresql, clients, isolation), emptyTPCC(b, ours, clients, trips))
		compare(b, tpccWork("over the wire", clients), "tpmC", target, measured[0], measured[1])
		publishCeiling(b, clients, trips, target, measured[2], measured[1])
	}
	preheated(servedTPCC(b, "", ours, 8, sql.LevelSerializable), servedTPCC(b, "", postgresql, 8, sql.LevelReadCommitted))
	race(8, "PostgreSQL, READ COMMITTED", sql.LevelReadCommitted, 1.5)
	race(64, "PostgreSQL, SERIALIZABLE with retries", sql.LevelSerializable, 4)
}

func compareClusteredTPCC(b *testing.B) {
	data := tpccData(*warehouses)
	cluster, single := harness.FoundCluster(b, data.copy(b, false)), harness.Serve(b, data.copy(b, false))
	compare(b, tpccWork("3 nodes, 2 replicas", 8), "tpmC", 0.4, measure(preheated(
		servedTPCC(b, "WarpSQL", cluster.Nodes[0], 8, sql.LevelSerializable),
		servedTPCC(b, "one WarpSQL node", single, 8, sql.LevelSerializable))...)...)
}
