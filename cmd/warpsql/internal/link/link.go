// Package link connects a command-line tool to a database, in process or over
// PostgreSQL's protocol, and hands it results as text.
package link

import (
	"context"
	"errors"
	"io"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Link is one session. The errors of its statements are *sqlerr.Error.
type Link interface {
	// Run sends statements as one transaction, and passes their results to out.
	Run(ctx context.Context, statements string, out Results) error
	// CopyFrom and CopyTo run a COPY with the client's end of it, and return the number of rows.
	CopyFrom(ctx context.Context, statement string, data io.Reader) (int64, error)
	CopyTo(ctx context.Context, statement string, data io.Writer) (int64, error)
	Close() error
}

// Column describes a column of a result.
type Column struct {
	Name    string
	TypeOID uint32
}

// Results receives, for each statement, Start and its rows if it returns any, and then Done.
type Results interface {
	Start(columns []Column) error
	// Row's values are nil for NULL, and last until it returns.
	Row(values [][]byte) error
	Done(tag string) error
}

// Open connects to a postgres:// URL, or to anything that package driver opens.
func Open(ctx context.Context, dsn string) (Link, error) {
	if IsServer(dsn) {
		return openRemote(ctx, dsn)
	}
	return openLocal(ctx, dsn)
}

// Query returns the rows of a small result, with "" for NULL.
func Query(ctx context.Context, l Link, query string) ([][]string, error) {
	var rows collected
	err := l.Run(ctx, query, &rows)
	return rows, err
}

type collected [][]string

func (*collected) Start([]Column) error { return nil }
func (*collected) Done(string) error    { return nil }

func (c *collected) Row(values [][]byte) error {
	row := make([]string, len(values))
	for i, value := range values {
		row[i] = string(value)
	}
	*c = append(*c, row)
	return nil
}

// Literal quotes text as a string constant, whatever the session's settings.
func Literal(text string) string {
	return "E'" + strings.NewReplacer(`'`, `''`, `\`, `\\`).Replace(text) + "'"
}

// Explain returns an error's text, followed by any detail, hint and context.
func Explain(err error) string {
	text := err.Error()
	if failure, ok := errors.AsType[*sqlerr.Error](err); ok {
		for _, more := range []string{failure.Detail, failure.Hint, failure.Where} {
			if more != "" {
				text += "\n" + more
			}
		}
	}
	return text
}
