package bench

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// client is one connection to a server.
type client struct {
	b          *testing.B
	connection *pgconn.PgConn
}

func connect(b *testing.B, server *harness.Server) client {
	connection, err := pgconn.Connect(b.Context(), server.URL("postgres"))
	check(b, err)
	b.Cleanup(func() { connection.Close(context.Background()) })
	return client{b, connection}
}

// run runs statements, and returns the first value of each row, a line for each.
func (c client) run(statements string) string {
	results, err := c.connection.Exec(c.b.Context(), statements).ReadAll()
	check(c.b, err)
	var text strings.Builder
	for _, result := range results {
		for _, values := range result.Rows {
			fmt.Fprintf(&text, "%s\n", values[0])
		}
	}
	return text.String()
}

func (c client) copyAccounts(data string) {
	_, err := c.connection.CopyFrom(c.b.Context(), strings.NewReader(data), "COPY account FROM STDIN")
	check(c.b, err)
}

// accountsText gives accounts in COPY's text format. Their owners are distinct, and in no order.
func accountsText(rows int) string {
	var data strings.Builder
	for id, owner := range rand.New(rand.NewPCG(1, 1)).Perm(rows) {
		fmt.Fprintf(&data, "%d\t%d\t1000\towner %d\n", id, id%100, owner)
	}
	return data.String()
}

// seconds times some work.
func seconds(work func()) float64 {
	start := time.Now()
	work()
	return time.Since(start).Seconds()
}

func compareBulk(b *testing.B) {
	data := accountsText(accounts)
	var loaders, summers []contender
	for i, server := range []*harness.Server{harness.StartWarpSQL(b), startPostgreSQL(b)} {
		name, c := [...]string{"WarpSQL", "PostgreSQL, not parallel"}[i], connect(b, server)
		loads := 0
		loaders = append(loaders, contender{name, func() float64 {
			// The last table is put aside, not dropped: sweeping it would go on during the measurement.
			loads++
			c.run(fmt.Sprintf("ALTER TABLE IF EXISTS account RENAME TO account%d; %s", loads, createAccounts))
			return accounts / seconds(func() { c.copyAccounts(data) })
		}})
		summers = append(summers, contender{name, func() float64 {
			return accounts * repeatedly(b, 1, func() error {
				return c.connection.Exec(b.Context(), "SELECT count(*), sum(balance) FROM account WHERE branch < 10").Close()
			})
		}})
	}
	compare(b, "COPY of 1M rows", "rows/s", 0.5, measure(loaders...)...)
	compare(b, "A filtered aggregate over 1M rows", "rows/s", 0.5, measure(summers...)...)
}
