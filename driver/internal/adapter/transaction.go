package adapter

import (
	"context"
	"database/sql"
	"database/sql/driver"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (c *connection) Begin() (driver.Tx, error) {
	return c.BeginTx(context.Background(), driver.TxOptions{})
}

// BeginTx runs every isolation level up to serializable as serializable.
func (c *connection) BeginTx(ctx context.Context, options driver.TxOptions) (driver.Tx, error) {
	if level := sql.IsolationLevel(options.Isolation); level < sql.LevelDefault || level > sql.LevelSerializable {
		return nil, c.mapError(sqlerr.Unsupported("isolation level %s", level))
	}
	begin := "START TRANSACTION"
	if options.ReadOnly {
		begin = "START TRANSACTION READ ONLY"
	}
	if _, err := c.ExecContext(ctx, begin, nil); err != nil {
		return nil, err
	}
	return &transaction{connection: c, ctx: ctx}, nil
}

type transaction struct {
	connection *connection
	ctx        context.Context // of BeginTx: Commit is given none
}

func (t *transaction) Commit() error {
	c := t.connection
	failed := c.session.Status() == sqlfront.Failed
	if _, err := c.ExecContext(t.ctx, "COMMIT", nil); err != nil || !failed {
		return err
	}
	return c.mapError(sqlerr.New(sqlerr.InFailedSQLTransaction, "the transaction was rolled back, because one of its statements failed"))
}

func (t *transaction) Rollback() error {
	_, err := t.connection.ExecContext(context.Background(), "ROLLBACK", nil)
	return err
}
