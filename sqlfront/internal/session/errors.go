package session

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const retryHint = "The transaction might succeed if retried."

// storeErrors gives the errors of the layers below their SQLSTATEs. The first
// match counts. Without a message, the error's own is used.
var storeErrors = []struct {
	err           error
	code          sqlerr.Code
	message, hint string
}{
	{acyclic.ErrUnknownOutcome, sqlerr.StatementCompletionUnknown, "the outcome of the commit is unknown",
		"It may have taken effect, or may yet. Find out before running the transaction again."},
	{acyclic.ErrConflict, sqlerr.SerializationFailure, "could not serialize access due to concurrent update", retryHint},
	{acyclic.ErrStaleSchema, sqlerr.SerializationFailure, "could not serialize access due to a concurrent schema change", retryHint},
	{acyclic.ErrDeadlock, sqlerr.DeadlockDetected, "deadlock detected", retryHint},
	{acyclic.ErrNotAvailable, sqlerr.LockNotAvailable, "could not obtain lock", ""},
	{acyclic.ErrSnapshotTooOld, sqlerr.SnapshotTooOld, "snapshot too old", ""},
	{acyclic.ErrUnreachable, sqlerr.CannotConnectNow, "", "The transaction had no effect."},
	{acyclic.ErrReadOnly, sqlerr.ReadOnlySQLTransaction, "cannot write or lock in a read-only transaction", ""},
	{acyclic.ErrTooLarge, sqlerr.ProgramLimitExceeded, "", ""},
	{acyclic.ErrClosed, sqlerr.AdminShutdown, "", ""},
	{kv.ErrClosed, sqlerr.AdminShutdown, "", ""},
	{kv.ErrDiskFull, sqlerr.DiskFull, "", "Free some disk space."},
	{kv.ErrDiskFailed, sqlerr.IOError, "", ""},
	{kv.ErrCorrupt, sqlerr.DataCorrupted, "", ""},
	{kv.ErrOutOfRange, sqlerr.NumericValueOutOfRange, "value out of range", ""},
	{kv.ErrTooLong, sqlerr.StringDataRightTruncation, "value too long", ""},
	{kv.ErrNull, sqlerr.NotNullViolation, "null value violates not-null constraint", ""},
	{kv.ErrBadPath, sqlerr.InvalidParameterValue, "path does not apply to the document", ""},
	{context.Canceled, sqlerr.QueryCanceled, "canceling statement due to user request", ""},
	{context.DeadlineExceeded, sqlerr.QueryCanceled, "canceling statement due to the caller's deadline", ""},
}

// sqlError gives any error of a call under ctx its SQLSTATE.
func sqlError(ctx context.Context, err error) *sqlerr.Error {
	err = withCancellationCause(ctx, err)
	if failure, ok := errors.AsType[*sqlerr.Error](err); ok {
		return failure
	}
	failure := &sqlerr.Error{Code: sqlerr.InternalError, Message: err.Error(), Cause: err}
	for _, known := range storeErrors {
		if errors.Is(err, known.err) {
			failure.Code, failure.Hint = known.code, known.hint
			if known.message != "" {
				failure.Message = known.message
			}
			return failure
		}
	}
	// The caller's context may have ended with a cause of its own.
	if ctx.Err() != nil && errors.Is(err, context.Cause(ctx)) {
		failure.Code, failure.Cause = sqlerr.QueryCanceled, errors.Join(ctx.Err(), err)
	}
	return failure
}

// withCancellationCause replaces a context's bare error with the reason that the
// session gave, if it gave one.
func withCancellationCause(ctx context.Context, err error) error {
	if err == nil || ctx.Err() == nil || !errors.Is(err, ctx.Err()) || errors.Is(err, acyclic.ErrUnknownOutcome) {
		return err
	}
	if reason, ok := errors.AsType[*sqlerr.Error](context.Cause(ctx)); ok {
		return reason
	}
	return err
}

// locate adds the table, key and column to an error that the store gave in its
// own terms. If the catalog cannot be read, the error stays as it is.
func (s *Session) locate(failure *sqlerr.Error) *sqlerr.Error {
	var at place
	if conflict, ok := errors.AsType[*acyclic.ConflictError](failure); ok {
		at = place{conflict.Schema, conflict.Key, conflict.Fields}
	} else if stale, ok := errors.AsType[*acyclic.StaleSchemaError](failure); ok {
		at = place{schema: stale.Schema}
	} else if held, ok := errors.AsType[*acyclic.ReservationError](failure); ok {
		at = place{schema: held.Schema, key: held.Key}
	} else if write, ok := errors.AsType[*acyclic.WriteError](failure); ok {
		at = place{schema: write.Schema, key: write.Key}
		if operation, ok := errors.AsType[*kv.OpError](write); ok {
			at.fields = kv.Fields(operation.Field)
		}
	}
	if catalog.ID(at.schema) < catalog.FirstUserID || failure.Table != "" {
		return failure
	}
	located := *failure
	if s.guard(func() error { return s.withCatalog(func() error { return s.describePlace(at, &located) }) }) != nil {
		return failure
	}
	return &located
}

// place is where in the store something went wrong. Only schema is always known.
type place struct {
	schema kv.SchemaID
	key    kv.Key
	fields kv.FieldSet
}

func (s *Session) describePlace(at place, failure *sqlerr.Error) error {
	table, err := s.resolver.TableByID(s.ctx(), catalog.ID(at.schema))
	if err != nil {
		return err
	}
	namespace, err := s.resolver.NamespaceByID(s.ctx(), table.Parent)
	if err != nil {
		return err
	}
	failure.Schema, failure.Table = namespace.Name, table.Name
	parts := []string{fmt.Sprintf("table %q", table.Name)}
	for i, index := range table.Indexes {
		if kv.SchemaID(index.Storage) != at.schema || at.key == nil {
			continue
		}
		if i > 0 {
			parts = append(parts, fmt.Sprintf("index %q", index.Name))
		}
		parts = append(parts, "key "+at.key.String())
		if column := changedColumn(table, at.fields); i == 0 && column != nil {
			failure.Column = column.Name
			parts = append(parts, fmt.Sprintf("column %q", column.Name))
		}
	}
	// In the message, as that is all of an error that most programs print.
	failure.Message += ": " + strings.Join(parts, ", ")
	return nil
}

// changedColumn returns the first column among fields, or nil where the whole
// row was inserted or deleted.
func changedColumn(table *catalog.Table, fields kv.FieldSet) *catalog.Column {
	for _, column := range table.Columns {
		if !fields.Overlaps(kv.Existence) && fields.Has(kv.Field(column.ID)) {
			return column
		}
	}
	return nil
}
