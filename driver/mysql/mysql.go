// Package mysql registers the database/sql driver "warpsql-mysql", which takes
// statements in MySQL's dialect and runs them on the same engine and data as
// the driver "warpsql":
//
//	import _ "github.com/warpsql/warpsql/driver/mysql"
//
//	db, err := sql.Open("warpsql-mysql", "./data")
//
// It stands in for github.com/go-sql-driver/mysql. A statement's error is that
// package's *MySQLError, and the data source name takes its options loc and
// parseTime besides those of package driver. See docs/mysql.md.
package mysql

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomysql "github.com/go-sql-driver/mysql"

	_ "github.com/warpsql/warpsql/driver" // Both dialects open the same data, so "warpsql" is registered too.
	"github.com/warpsql/warpsql/driver/internal/adapter"
	"github.com/warpsql/warpsql/sqlfront/mysql"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func init() { sql.Register("warpsql-mysql", Driver{}) }

// Driver opens WarpSQL databases in MySQL's dialect. Its zero value is registered;
// for another, give the result of [Driver.OpenConnector] to [sql.OpenDB].
type Driver struct {
	// Logger receives the database's log. Without one it prints nothing.
	Logger *slog.Logger

	// SlowStatement, unless zero, logs each statement that takes at least so long.
	SlowStatement time.Duration
}

// Open returns a connection with a connector of its own. database/sql does not call it.
func (d Driver) Open(dsn string) (driver.Conn, error) {
	base, dsn, err := d.configure(dsn)
	if err != nil {
		return nil, err
	}
	return adapter.Open(dsn, base)
}

// OpenConnector opens an embedded database at once, and a cluster at the first
// connection. The connector is an io.Closer, which [sql.DB.Close] closes.
func (d Driver) OpenConnector(dsn string) (driver.Connector, error) {
	base, dsn, err := d.configure(dsn)
	if err != nil {
		return nil, err
	}
	return adapter.OpenConnector(dsn, base)
}

// configure takes MySQL's options out of a data source name.
func (d Driver) configure(dsn string) (base adapter.Options, rest string, err error) {
	location, query, _ := strings.Cut(dsn, "?")
	options, err := url.ParseQuery(query)
	if err != nil {
		return base, "", fmt.Errorf("warpsql: invalid options in the data source name: %w", err)
	}
	var dialect mysql.Options
	for name := range options {
		taken, err := applyOption(&dialect, name, options.Get(name))
		if err != nil {
			return base, "", fmt.Errorf("warpsql: option %q in the data source name: %w", name, err)
		}
		if taken {
			options.Del(name)
		}
	}
	base = adapter.Options{Driver: d, Logger: d.Logger, SlowStatement: d.SlowStatement, Dialect: mysql.Dialect(dialect), MapError: mapError}
	return base, location + "?" + options.Encode(), nil
}

func applyOption(dialect *mysql.Options, name, value string) (taken bool, err error) {
	switch name {
	case "loc":
		dialect.Location, err = time.LoadLocation(value)
	case "parseTime":
		var parse bool
		parse, err = strconv.ParseBool(value)
		dialect.TimesAsText = !parse
	case "charset", "collation":
		if !strings.HasPrefix(value, "utf8") {
			err = errors.New("only utf8mb4 is supported")
		}
	case "multiStatements", "interpolateParams":
		// Several statements are always taken, and there is no round trip to save.
		_, err = strconv.ParseBool(value)
	default:
		return false, nil
	}
	return true, err
}

// mapError returns a bare *MySQLError, because programs assert that type. Like
// go-sql-driver/mysql, it gives a context's own error for a cancelled statement.
func mapError(err error) error {
	failure, ok := errors.AsType[*sqlerr.Error](err)
	if !ok {
		return err
	}
	for _, ended := range []error{context.Canceled, context.DeadlineExceeded} {
		if failure.Code == sqlerr.QueryCanceled && errors.Is(err, ended) {
			return ended
		}
	}
	number, state, message := mysql.DescribeError(failure)
	return &gomysql.MySQLError{Number: number, SQLState: [5]byte([]byte(state)), Message: message}
}
