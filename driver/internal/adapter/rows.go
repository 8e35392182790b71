package adapter

import (
	"context"
	"database/sql/driver"
	"errors"
	"io"
	"math"
	"reflect"
	"strings"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/warpsql/warpsql/sqlfront"
)

// rows adapts the answer to one statement, or to each of a script's in turn.
type rows struct {
	connection *connection
	current    *sqlfront.Rows // nil for a script without statements

	script *sqlfront.Script
	ctx    context.Context // for the rest of the script
}

var (
	_ driver.RowsNextResultSet              = (*rows)(nil)
	_ driver.RowsColumnTypeDatabaseTypeName = (*rows)(nil)
	_ driver.RowsColumnTypeLength           = (*rows)(nil)
	_ driver.RowsColumnTypeNullable         = (*rows)(nil)
	_ driver.RowsColumnTypePrecisionScale   = (*rows)(nil)
	_ driver.RowsColumnTypeScanType         = (*rows)(nil)
)

// start runs the first statement of a query. Only a query without arguments may
// have several.
func (r *rows) start(query string, args []driver.NamedValue) (err error) {
	c := r.connection
	arguments := c.convert(args)
	defer clear(arguments)
	if r.script, err = c.session.Query(query, arguments...); err != nil {
		return c.mapError(err)
	}
	return r.advance()
}

func (r *rows) advance() (err error) {
	r.current, err = r.script.Next(r.ctx)
	return r.connection.mapError(err)
}

func (r *rows) columns() []sqlfront.Column {
	if r.current == nil {
		return nil
	}
	return r.current.Columns()
}

// skipToResultSet passes over a script's statements that return no rows.
func (r *rows) skipToResultSet() error {
	for r.columns() == nil && r.HasNextResultSet() {
		if err := r.advance(); err != nil {
			return err
		}
	}
	return nil
}

func (r *rows) HasNextResultSet() bool { return r.script != nil && r.script.More() }

func (r *rows) NextResultSet() error {
	if !r.HasNextResultSet() {
		return io.EOF
	}
	if err := r.advance(); err != nil {
		return err
	}
	if err := r.skipToResultSet(); err != nil {
		return err
	}
	if r.columns() == nil {
		return io.EOF
	}
	return nil
}

func (r *rows) Next(values []driver.Value) error {
	if r.current == nil {
		return io.EOF
	}
	if !r.current.Next() {
		if err := r.current.Err(); err != nil {
			return r.connection.mapError(err)
		}
		return io.EOF
	}
	for i := range values {
		values[i] = r.current.Value(i)
	}
	return nil
}

// Close runs what is left of a script, as a server would have.
func (r *rows) Close() error {
	if r.HasNextResultSet() {
		_, err := r.result()
		return err
	}
	if r.current == nil {
		return nil
	}
	current := r.current
	r.current = nil
	return r.connection.mapError(current.Close())
}

// result runs every statement to its end, and returns the last one's counts.
func (r *rows) result() (driver.Result, error) {
	for r.current != nil {
		for r.current.Next() {
		}
		if err := r.current.Err(); err != nil {
			return nil, r.connection.mapError(err)
		}
		if !r.HasNextResultSet() {
			id, hasID := r.current.LastInsertID()
			counts := result{affected: r.current.RowsAffected(), id: id, hasID: hasID}
			return counts, r.Close()
		}
		if err := r.advance(); err != nil {
			return nil, err
		}
	}
	return result{}, nil
}

func (r *rows) Columns() []string {
	columns := r.columns()
	names := make([]string, len(columns))
	for i := range columns {
		names[i] = columns[i].Name
	}
	return names
}

func (r *rows) ColumnTypeDatabaseTypeName(i int) string {
	return strings.ToUpper(r.columns()[i].TypeName)
}

func (r *rows) ColumnTypeScanType(i int) reflect.Type { return r.columns()[i].GoType }

// ColumnTypeNullable does not know, as with PostgreSQL: an outer join can make
// any column NULL.
func (r *rows) ColumnTypeNullable(int) (nullable, ok bool) { return false, false }

// modifierOffset is what PostgreSQL adds to a declared length to make a type modifier.
const modifierOffset = 4

func (r *rows) ColumnTypeLength(i int) (length int64, ok bool) {
	column := r.columns()[i]
	switch column.TypeOID {
	case pgtype.TextOID, pgtype.ByteaOID, pgtype.VarcharOID, pgtype.BPCharOID:
		if column.TypeModifier < modifierOffset {
			return math.MaxInt64, true
		}
		return int64(column.TypeModifier - modifierOffset), true
	}
	return 0, false
}

func (r *rows) ColumnTypePrecisionScale(i int) (precision, scale int64, ok bool) {
	column := r.columns()[i]
	if column.TypeOID != pgtype.NumericOID || column.TypeModifier < modifierOffset {
		return 0, 0, false
	}
	// The scale is the low eleven bits, with a sign.
	packed := int64(column.TypeModifier - modifierOffset)
	return packed >> 16, (packed&0x7FF ^ 0x400) - 0x400, true
}

type result struct {
	affected int64
	id       int64
	hasID    bool
}

func (r result) RowsAffected() (int64, error) { return r.affected, nil }

func (r result) LastInsertId() (int64, error) {
	if !r.hasID {
		return 0, errors.New("warpsql: LastInsertId is not supported in PostgreSQL's dialect: use RETURNING")
	}
	return r.id, nil
}
