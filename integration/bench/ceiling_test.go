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

// ceiling is the rate of TPC-C over the wire if its statements read, wrote and synced nothing.
type ceiling struct {
	server *harness.Server
	// trips is the round trips of a new order and of its share of the other transactions.
	trips float64
}

func newCeiling(b *testing.B, server *harness.Server) ceiling {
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
	return ceiling{server, float64(writes.Load()) / (report.TpmC * report.Seconds / 60)}
}

type countedSocket struct {
	net.Conn
	writes *atomic.Int64
}

func (s countedSocket) Write(data []byte) (int, error) {
	s.writes.Add(1)
	return s.Conn.Write(data)
}

func (c ceiling) contender(b *testing.B, clients int) contender {
	db := harness.Open(b, "pgx", c.server.URL("postgres"))
	db.SetMaxIdleConns(clients)
	echo := prepare(b, db, "SELECT $1::integer")
	return contender{"empty statements", func() float64 {
		return 60 / c.trips * repeatedly(b, clients, func() error { return echo.QueryRow(1).Scan(new(int)) })
	}}
}

func (c ceiling) publish(b *testing.B, clients int, target float64, empty, peer rates) {
	ceilingTable.update(b, row{fmt.Sprint(clients), grouped(c.trips), empty.spread(grouped),
		fmt.Sprintf("%.2fx", empty.median()/peer.median()), fmt.Sprintf("%gx", target)})
}
