package sqlfront

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/internal/session"
)

// Column describes a column of a result: its Name; its TypeOID, TypeName,
// TypeSize and TypeModifier, as in pg_type; the GoType that [Rows.Value]
// returns; and, if it comes straight from a table, TableOID and Number.
type Column = session.Column

// Rows is a running statement and its result. Its writes are all done before
// its first row is returned.
type Rows session.Portal

func (r *Rows) inner() *session.Portal { return (*session.Portal)(r) }

// Start runs rows that came from [Session.Bind], or resumes them under a new
// context. If final, the implicit transaction commits as they complete, so a
// statement that is alone in it can rerun after a conflict at commit.
func (r *Rows) Start(ctx context.Context, final bool) error { return r.inner().Start(ctx, final) }

// Columns describes the result. It is nil for a statement that returns no rows.
func (r *Rows) Columns() []Column { return r.inner().Columns() }

// Next moves to the next row. It returns false at the end, or on an error.
func (r *Rows) Next() bool { return r.inner().Next() }

// Err returns the error that ended the rows, if any.
func (r *Rows) Err() error { return r.inner().Err() }

// IsNull reports whether a column of the current row is NULL.
func (r *Rows) IsNull(column int) bool { return r.inner().IsNull(column) }

// AppendText appends a column that is not NULL in PostgreSQL's text format.
func (r *Rows) AppendText(buffer []byte, column int) []byte {
	return r.inner().AppendText(buffer, column)
}

// AppendBinary appends a column that is not NULL in PostgreSQL's binary format.
func (r *Rows) AppendBinary(buffer []byte, column int) []byte {
	return r.inner().AppendBinary(buffer, column)
}

// Value returns a column as nil, a bool, an int64, a float64, a []byte or a
// time.Time, and any other type as a string of its text. The caller may keep it.
func (r *Rows) Value(column int) any { return r.inner().Value(column) }

// AppendTag appends the command tag of completed rows, such as "INSERT 0 3". An
// empty statement has none.
func (r *Rows) AppendTag(buffer []byte) []byte { return r.inner().AppendTag(buffer) }

// RowsAffected returns the number of rows that the statement wrote or returned.
func (r *Rows) RowsAffected() int64 { return r.inner().RowsAffected() }

// LastInsertID returns the first key that the statement generated, in a
// dialect that reports one.
func (r *Rows) LastInsertID() (id int64, ok bool) { return r.inner().LastInsertID() }

// Close drops the rows that are left. If they were started as final, it ends
// the implicit transaction, and returns the error of that.
func (r *Rows) Close() error { return r.inner().Close() }
