package tpcc

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
)

// connection runs the workload's statements, prepared once, by their text.
//
// It begins and ends transactions in SQL, and gives statements no context. Under
// a sql.Tx, or a context that can end, database/sql starts a goroutine for each
// query, which costs more than a fast database takes to answer it.
type connection struct {
	conn     *sql.Conn // nil while closed
	prepared map[string]*sql.Stmt
}

// open does nothing to a connection that is open.
func (c *connection) open(ctx context.Context, db *sql.DB, dialect Dialect) (err error) {
	if c.conn != nil {
		return nil
	}
	if c.conn, err = db.Conn(ctx); err != nil {
		return err
	}
	c.prepared = map[string]*sql.Stmt{}
	for _, profile := range profiles {
		for _, text := range profile.statements {
			if c.prepared[text] != nil {
				continue
			}
			statement, err := c.conn.PrepareContext(ctx, dialect.render(text))
			if err != nil {
				c.close()
				return fmt.Errorf("prepare %s: %w", profile.name, err)
			}
			c.prepared[text] = statement
		}
	}
	return nil
}

// close ignores errors, as the run's results stand either way.
func (c *connection) close() {
	if c.conn == nil {
		return
	}
	for _, statement := range c.prepared {
		_ = statement.Close()
	}
	_ = c.conn.Close()
	*c = connection{}
}

// transact runs work in a transaction that the given statements begin.
func (c *connection) transact(begin []string, work func(*connection) error) error {
	err := c.control(begin...)
	if err == nil {
		err = work(c)
	}
	if err == nil {
		err = c.control("COMMIT")
	}
	if err != nil && c.control("ROLLBACK") != nil {
		// It may still be in the transaction, so it must not return to the pool.
		_ = c.conn.Raw(func(any) error { return driver.ErrBadConn })
		*c = connection{}
	}
	return err
}

func (c *connection) control(statements ...string) error {
	for _, statement := range statements {
		if _, err := c.conn.ExecContext(context.Background(), statement); err != nil {
			return err
		}
	}
	return nil
}

func (c *connection) row(text string, args ...any) *sql.Row {
	return c.prepared[text].QueryRow(args...)
}

func (c *connection) exec(text string, args ...any) error {
	_, err := c.prepared[text].Exec(args...)
	return err
}

// each calls scan on every row of a query.
func (c *connection) each(scan func(*sql.Rows) error, text string, args ...any) error {
	rows, err := c.prepared[text].Query(args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }() // Err reports what went wrong.
	for rows.Next() {
		if err := scan(rows); err != nil {
			return err
		}
	}
	return rows.Err()
}

// pool holds the connections that no client is using.
type pool chan *connection

// openPool has a connection for each client, or as many as db allows.
func openPool(ctx context.Context, db *sql.DB, options RunOptions) (pool, error) {
	size := options.Clients
	if limit := db.Stats().MaxOpenConnections; limit > 0 {
		size = min(size, limit)
	}
	p := make(pool, size)
	for range size {
		c := &connection{}
		if err := c.open(ctx, db, options.Dialect); err != nil {
			p.close()
			return nil, err
		}
		p <- c
	}
	return p, nil
}

func (p pool) close() {
	for len(p) > 0 {
		(<-p).close()
	}
}

// discard is a destination for a column that only a terminal's screen would show.
type discard struct{}

// Scan implements sql.Scanner.
func (discard) Scan(any) error { return nil }

var shown discard
