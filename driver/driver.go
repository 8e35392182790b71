package driver

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"log/slog"
	"time"

	"github.com/warpsql/warpsql/driver/internal/adapter"
	"github.com/warpsql/warpsql/sqlfront"
)

func init() { sql.Register("warpsql", Driver{}) }

// Driver opens WarpSQL databases. Its zero value is registered as "warpsql"; for
// another, give the result of [Driver.OpenConnector] to [sql.OpenDB].
type Driver struct {
	// Logger receives the database's log. Without one it prints nothing. A
	// directory keeps the logger that it was first opened with.
	Logger *slog.Logger

	// SlowStatement, unless zero, logs each statement that takes at least so long.
	SlowStatement time.Duration
}

// Open returns a connection with a connector of its own, so each ":memory:"
// that is opened this way is another database. database/sql does not call it.
func (d Driver) Open(dsn string) (driver.Conn, error) { return adapter.Open(dsn, d.options()) }

// OpenConnector opens an embedded database at once, and a cluster at the first
// connection. The connector is an io.Closer, which [sql.DB.Close] closes.
func (d Driver) OpenConnector(dsn string) (driver.Connector, error) {
	return adapter.OpenConnector(dsn, d.options())
}

func (d Driver) options() adapter.Options {
	return adapter.Options{Driver: d, Logger: d.Logger, SlowStatement: d.SlowStatement}
}

// WaitForNotification returns the next message on the channels that conn has
// named in LISTEN. Messages arrive only between transactions.
func WaitForNotification(ctx context.Context, conn *sql.Conn) (notification sqlfront.Notification, err error) {
	err = conn.Raw(func(raw any) (err error) {
		notification, err = adapter.NextNotification(ctx, raw)
		return err
	})
	return notification, err
}
