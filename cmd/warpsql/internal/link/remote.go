package link

import (
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgconn/ctxwatch"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// patience is how long a server has to act on a cancellation or a goodbye.
const patience = 10 * time.Second

// remote runs statements on a server.
type remote struct{ conn *pgconn.PgConn }

func openRemote(ctx context.Context, url string) (Link, error) {
	config, err := pgconn.ParseConfig(url)
	if err != nil {
		return nil, err
	}
	config.RuntimeParams["client_encoding"] = "UTF8"
	config.BuildContextWatcherHandler = func(conn *pgconn.PgConn) ctxwatch.Handler {
		return &pgconn.CancelRequestContextWatcherHandler{Conn: conn, DeadlineDelay: patience}
	}
	conn, err := pgconn.ConnectConfig(ctx, config)
	if err != nil {
		return nil, err
	}
	return &remote{conn: conn}, nil
}

func (r *remote) Close() error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	return r.conn.Close(ctx)
}

func (r *remote) Run(ctx context.Context, statements string, out Results) error {
	results := r.conn.Exec(ctx, statements)
	var err error
	for err == nil && results.NextResult() {
		err = forwardResult(results.ResultReader(), out)
	}
	return translate(cmp.Or(err, results.Close()))
}

func forwardResult(result *pgconn.ResultReader, out Results) (err error) {
	if fields := result.FieldDescriptions(); fields != nil {
		columns := make([]Column, len(fields))
		for i, field := range fields {
			columns[i] = Column{Name: field.Name, TypeOID: field.DataTypeOID}
		}
		err = out.Start(columns)
	}
	for err == nil && result.NextRow() {
		err = out.Row(result.Values())
	}
	tag, closeErr := result.Close()
	if err = cmp.Or(err, closeErr); err != nil {
		return err
	}
	return out.Done(tag.String())
}

func (r *remote) CopyFrom(ctx context.Context, statement string, data io.Reader) (int64, error) {
	tag, err := r.conn.CopyFrom(ctx, data, statement)
	return tag.RowsAffected(), translate(err)
}

func (r *remote) CopyTo(ctx context.Context, statement string, data io.Writer) (int64, error) {
	tag, err := r.conn.CopyTo(ctx, data, statement)
	return tag.RowsAffected(), translate(err)
}

func translate(err error) error {
	failure, ok := errors.AsType[*pgconn.PgError](err)
	if !ok {
		return err
	}
	return &sqlerr.Error{
		Code: sqlerr.Code(failure.Code), Message: failure.Message, Position: int(failure.Position),
		Detail: failure.Detail, Hint: failure.Hint, Where: failure.Where, Cause: err,
	}
}
