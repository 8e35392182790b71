package tpcc

import (
	"context"
	"database/sql"
	"fmt"
)

// statements prepares each of the workload's statements once for all clients.
type statements struct {
	prepared map[string]*sql.Stmt
}

func prepareStatements(ctx context.Context, db *sql.DB, dialect Dialect) (*statements, error) {
	s := &statements{prepared: map[string]*sql.Stmt{}}
	for _, profile := range profiles {
		for _, text := range profile.statements {
			statement, err := db.PrepareContext(ctx, dialect.render(text))
			if err != nil {
				s.close()
				return nil, fmt.Errorf("prepare %s: %w", profile.name, err)
			}
			s.prepared[text] = statement
		}
	}
	return s, nil
}

func (s *statements) close() {
	for _, statement := range s.prepared {
		_ = statement.Close() // The run's results stand either way.
	}
}

// transaction runs prepared statements by their text.
type transaction struct {
	ctx        context.Context
	tx         *sql.Tx
	statements *statements
}

func (t *transaction) statement(text string) *sql.Stmt {
	return t.tx.StmtContext(t.ctx, t.statements.prepared[text])
}

func (t *transaction) row(text string, args ...any) *sql.Row {
	return t.statement(text).QueryRowContext(t.ctx, args...)
}

func (t *transaction) exec(text string, args ...any) error {
	_, err := t.statement(text).ExecContext(t.ctx, args...)
	return err
}

// each calls scan on every row of a query.
func (t *transaction) each(scan func(*sql.Rows) error, text string, args ...any) error {
	rows, err := t.statement(text).QueryContext(t.ctx, args...)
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

// discard is a destination for a column that only a terminal's screen would show.
type discard struct{}

// Scan implements sql.Scanner.
func (discard) Scan(any) error { return nil }

var shown discard
