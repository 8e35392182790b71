// Package adapter fits sqlfront's sessions to the interfaces of database/sql, for
// the drivers of both dialects. It reads data source names, and opens each
// directory once for all the pools of a process.
package adapter

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/warpsql/warpsql/sqlfront"
)

// Options are what the drivers differ in.
type Options struct {
	// Driver is what the connector says that it belongs to.
	Driver        driver.Driver
	Logger        *slog.Logger
	SlowStatement time.Duration
	// Dialect is nil for PostgreSQL's.
	Dialect sqlfront.Dialect
	// MapError, if set, converts each error of a statement before it is returned.
	MapError func(error) error
}

// Open returns a connection that owns its connector.
func Open(dsn string, options Options) (driver.Conn, error) {
	c, err := newConnector(dsn, options)
	if err != nil {
		return nil, err
	}
	conn, err := c.connect(context.Background())
	if err != nil {
		return nil, errors.Join(err, c.Close())
	}
	conn.ownsConnector = true
	return conn, nil
}

// OpenConnector returns a connector that is also an io.Closer.
func OpenConnector(dsn string, options Options) (driver.Connector, error) {
	c, err := newConnector(dsn, options)
	if err != nil {
		return nil, err
	}
	return c, nil
}

func newConnector(dsn string, options Options) (*connector, error) {
	s, err := parseDSN(dsn)
	if err != nil {
		return nil, fmt.Errorf("warpsql: %w", err)
	}
	s.session.Dialect = options.Dialect
	c := &connector{options: options, source: s, opening: make(chan struct{}, 1), connections: map[*connection]struct{}{}}
	if s.nodes == nil || s.listen != "" {
		if _, err := c.engine(context.Background()); err != nil {
			return nil, err
		}
	}
	return c, nil
}

var errClosed = errors.New("warpsql: the database is closed")

// connector gives all the connections of one pool the same database.
type connector struct {
	options Options
	source  source

	// opening is the lock on database; a channel, so that a wait for it can end.
	opening  chan struct{}
	database *database

	mutex       sync.Mutex
	connections map[*connection]struct{} // nil once closed
}

func (c *connector) Driver() driver.Driver { return c.options.Driver }

func (c *connector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.connect(ctx)
	if err != nil {
		return nil, err
	}
	return conn, nil
}

func (c *connector) connect(ctx context.Context) (*connection, error) {
	engine, err := c.engine(ctx)
	if err != nil {
		return nil, err
	}
	conn := &connection{connector: c, client: client{wake: make(chan struct{}, 1)}}
	options := c.source.session
	options.Client = &conn.client
	if conn.session, err = engine.Connect(ctx, options); err != nil {
		return nil, conn.mapError(err)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.connections == nil {
		return nil, errors.Join(errClosed, conn.session.Close())
	}
	c.connections[conn] = struct{}{}
	return conn, nil
}

func (c *connector) engine(ctx context.Context) (*sqlfront.Engine, error) {
	select {
	case c.opening <- struct{}{}:
		defer func() { <-c.opening }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if c.isClosed() {
		return nil, errClosed
	}
	if c.database == nil {
		d, err := acquireDatabase(ctx, c.source, sqlfront.Options{
			Logger: c.options.Logger, SlowStatement: c.options.SlowStatement, TempDir: c.source.directory,
		})
		if err != nil {
			return nil, fmt.Errorf("warpsql: %w", err)
		}
		c.database = d
	}
	return c.database.engine, nil
}

func (c *connector) isClosed() bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.connections == nil
}

func (c *connector) forget(conn *connection) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.connections, conn)
}

// Close also ends the connections that are still in use, which database/sql
// leaves open: one forgotten sql.Rows must not keep the directory locked.
func (c *connector) Close() error {
	c.mutex.Lock()
	busy := slices.Collect(maps.Keys(c.connections))
	c.connections = nil
	c.mutex.Unlock()

	var err error
	for _, conn := range busy {
		err = errors.Join(err, conn.session.Close())
	}
	c.opening <- struct{}{}
	defer func() { <-c.opening }()
	if c.database != nil {
		err = errors.Join(err, c.database.release())
		c.database = nil
	}
	return err
}
