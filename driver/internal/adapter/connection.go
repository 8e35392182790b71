package adapter

import (
	"context"
	"database/sql/driver"
	"errors"

	"github.com/warpsql/warpsql/sqlfront"
)

// connection adapts a session. It returns driver.ErrBadConn only from calls
// that run nothing, because database/sql answers that error by trying again.
type connection struct {
	connector     *connector
	ownsConnector bool
	session       *sqlfront.Session
	client        client
	arguments     []sqlfront.Argument // reused by each statement
}

var (
	_ driver.ConnBeginTx        = (*connection)(nil)
	_ driver.ConnPrepareContext = (*connection)(nil)
	_ driver.ExecerContext      = (*connection)(nil)
	_ driver.QueryerContext     = (*connection)(nil)
	_ driver.NamedValueChecker  = (*connection)(nil)
	_ driver.Pinger             = (*connection)(nil)
	_ driver.SessionResetter    = (*connection)(nil)
	_ driver.Validator          = (*connection)(nil)
)

// Session lets the command-line tools, through sql.Conn.Raw, read results as
// text with their command tags, which database/sql does not pass on.
func (c *connection) Session() *sqlfront.Session { return c.session }

func (c *connection) mapError(err error) error {
	if mapError := c.connector.options.MapError; err != nil && mapError != nil {
		return mapError(err)
	}
	return err
}

func (c *connection) Close() error {
	c.connector.forget(c)
	err := c.session.Close()
	if c.ownsConnector {
		err = errors.Join(err, c.connector.Close())
	}
	return err
}

// IsValid keeps a connection that was left inside a raw BEGIN out of the pool.
func (c *connection) IsValid() bool {
	return c.session.Err() == nil && c.session.Status() == sqlfront.Idle
}

func (c *connection) ResetSession(context.Context) error {
	if c.session.Err() != nil {
		return driver.ErrBadConn
	}
	return nil
}

// Ping reads the catalog, so it fails if the cluster cannot be reached.
func (c *connection) Ping(ctx context.Context) error {
	if err := c.ResetSession(ctx); err != nil {
		return err
	}
	return c.mapError(c.session.Ping(ctx))
}

func (c *connection) Prepare(query string) (driver.Stmt, error) {
	return c.PrepareContext(context.Background(), query)
}

func (c *connection) PrepareContext(ctx context.Context, query string) (driver.Stmt, error) {
	prepared, err := c.session.Prepare(ctx, "", query, nil)
	if err != nil {
		return nil, c.mapError(err)
	}
	return &statement{connection: c, prepared: prepared}, nil
}

func (c *connection) ExecContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Result, error) {
	if len(args) == 1 && c.client.attach(args[0].Value) {
		defer c.client.detach()
		args = nil
	}
	r := rows{connection: c, ctx: ctx}
	if err := r.start(query, args); err != nil {
		return nil, err
	}
	return r.result()
}

func (c *connection) QueryContext(ctx context.Context, query string, args []driver.NamedValue) (driver.Rows, error) {
	r := &rows{connection: c, ctx: ctx}
	if err := r.start(query, args); err != nil {
		return nil, err
	}
	if err := r.skipToResultSet(); err != nil {
		return nil, err
	}
	return r, nil
}

// convert returns a slice that the next call reuses.
func (c *connection) convert(args []driver.NamedValue) []sqlfront.Argument {
	c.arguments = c.arguments[:0]
	for i := range args {
		c.arguments = append(c.arguments, sqlfront.GoArgument(args[i].Value))
	}
	return c.arguments
}

func (c *connection) execute(ctx context.Context, prepared *sqlfront.Statement, args []driver.NamedValue) (*sqlfront.Rows, error) {
	arguments := c.convert(args)
	defer clear(arguments)
	current, err := c.session.Execute(ctx, prepared, arguments)
	return current, c.mapError(err)
}

// statement adapts a prepared statement.
type statement struct {
	connection *connection
	prepared   *sqlfront.Statement
}

func (s *statement) Close() error  { return nil }
func (s *statement) NumInput() int { return len(s.prepared.ParameterTypes()) }

func (s *statement) ExecContext(ctx context.Context, args []driver.NamedValue) (driver.Result, error) {
	current, err := s.connection.execute(ctx, s.prepared, args)
	if err != nil {
		return nil, err
	}
	r := rows{connection: s.connection, current: current}
	return r.result()
}

func (s *statement) QueryContext(ctx context.Context, args []driver.NamedValue) (driver.Rows, error) {
	current, err := s.connection.execute(ctx, s.prepared, args)
	if err != nil {
		return nil, err
	}
	return &rows{connection: s.connection, current: current}, nil
}

func (s *statement) Exec(values []driver.Value) (driver.Result, error) {
	return s.ExecContext(context.Background(), numbered(values))
}

func (s *statement) Query(values []driver.Value) (driver.Rows, error) {
	return s.QueryContext(context.Background(), numbered(values))
}

func numbered(values []driver.Value) []driver.NamedValue {
	args := make([]driver.NamedValue, len(values))
	for i, value := range values {
		args[i] = driver.NamedValue{Ordinal: i + 1, Value: value}
	}
	return args
}
