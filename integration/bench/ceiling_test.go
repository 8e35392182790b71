package bench

import (
	"context"
	"fmt"
	"net"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"

	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

var ceilingTable = table{"ceiling",
	"| Clients | Round trips for each new order | tpmC if each were `SELECT $1` | Over PostgreSQL's | Target |\n|--:|--:|--:|--:|--:|\n"}

// tripsPerOrder counts the round trips of a new order and of its share of the other transactions.
func tripsPerOrder(b *testing.B) float64 {
	server := harness.Serve(b, tpccData(*warehouses).copy(b, false))
	defer server.Process.Stop(b)
	config, err := pgx.ParseConfig(server.URL("postgres"))
	check(b, err)
	var writes atomic.Int64
	dial := config.DialFunc
	config.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		socket, err := dial(ctx, network, address)
		return countedSocket{socket, &writes}, err
	}
	db := stdlib.OpenDB(*config)
	defer db.Close()
	report, err := tpcc.Run(b.Context(), db, tpcc.RunOptions{Warehouses: *warehouses, Clients: 1, Duration: *duration / 2})
	check(b, err)
	return float64(writes.Load()) / (report.TpmC * report.Seconds / 60)
}

type countedSocket struct {
	net.Conn
	writes *atomic.Int64
}

func (s countedSocket) Write(data []byte) (int, error) {
	s.writes.Add(1)
	return s.Conn.Write(data)
}

// emptyTPCC is a contender that gives the tpmC if statements read, wrote and synced nothing.
func emptyTPCC(b *testing.B, server *harness.Server, clients int, trips float64) contender {
	db := harness.Open(b, "pgx", server.URL("postgres"))
	db.SetMaxIdleConns(clients)
	echo := prepare(b, db, "SELECT $1::integer")
	return contender{"empty statements", func() float64 {
		return 60 / trips * repeatedly(b, clients, func() error { return echo.QueryRow(1).Scan(new(int)) })
	}}
}

func publishCeiling(b *testing.B, clients int, trips, target float64, empty, peer rates) {
	ceilingTable.update(b, row{fmt.Sprint(clients), grouped(trips), empty.spread(grouped),
		fmt.Sprintf("%.2fx", empty.median()/peer.median()), fmt.Sprintf("%gx", target)})
}
