package link

import (
	"context"
	"database/sql"
	"errors"
	"io"

	_ "github.com/warpsql/warpsql/driver" // Registers the driver "warpsql".
	"github.com/warpsql/warpsql/sqlfront"
)

// local runs statements in this process.
type local struct {
	db   *sql.DB
	conn *sql.Conn
}

func openLocal(ctx context.Context, dsn string) (Link, error) {
	db, err := sql.Open("warpsql", dsn)
	if err != nil {
		return nil, err
	}
	conn, err := db.Conn(ctx)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return &local{db: db, conn: conn}, nil
}

func (l *local) Close() error { return errors.Join(l.conn.Close(), l.db.Close()) }

func (l *local) Run(ctx context.Context, statements string, out Results) error {
	return l.conn.Raw(func(raw any) error {
		script, err := raw.(interface{ Session() *sqlfront.Session }).Session().Query(statements)
		for err == nil {
			var rows *sqlfront.Rows
			if rows, err = script.Next(ctx); rows == nil || err != nil {
				break
			}
			if err = forwardRows(rows, out); err != nil {
				_ = rows.Close() // The first error is the cause.
			}
		}
		return err
	})
}

func forwardRows(rows *sqlfront.Rows, out Results) (err error) {
	columns := make([]Column, len(rows.Columns()))
	for i, column := range rows.Columns() {
		columns[i] = Column{Name: column.Name, TypeOID: column.TypeOID}
	}
	if rows.Columns() != nil {
		err = out.Start(columns)
	}
	values := make([][]byte, len(columns))
	for err == nil && rows.Next() {
		for i := range values {
			if values[i] = nil; !rows.IsNull(i) {
				values[i] = rows.AppendText([]byte{}, i)
			}
		}
		err = out.Row(values)
	}
	if err == nil {
		err = rows.Err()
	}
	if err != nil {
		return err
	}
	return out.Done(string(rows.AppendTag(nil)))
}

func (l *local) CopyFrom(ctx context.Context, statement string, data io.Reader) (int64, error) {
	return rowsAffected(l.conn.ExecContext(ctx, statement, data))
}

func (l *local) CopyTo(ctx context.Context, statement string, data io.Writer) (int64, error) {
	return rowsAffected(l.conn.ExecContext(ctx, statement, data))
}

func rowsAffected(result sql.Result, err error) (int64, error) {
	if err != nil {
		return 0, err
	}
	return result.RowsAffected()
}
