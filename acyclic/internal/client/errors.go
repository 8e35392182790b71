package client

import (
	"errors"
	"fmt"

	"github.com/warpsql/warpsql/kv"
)

// The errors that package acyclic exports and documents.
var (
	ErrConflict       = errors.New("transaction conflicts with a concurrent one")
	ErrRerun          = errors.New("statement must run again")
	ErrDeadlock       = errors.New("deadlock between reservations")
	ErrNotAvailable   = errors.New("key is reserved by another transaction")
	ErrStaleSchema    = errors.New("schema has changed")
	ErrSnapshotTooOld = errors.New("snapshot is too old")
	ErrUnknownOutcome = errors.New("outcome of the commit is unknown")
	ErrUnreachable    = errors.New("no replica answered")
	ErrNotFound       = errors.New("key does not exist")
	ErrReadOnly       = errors.New("transaction is read-only")
	ErrTooLarge       = errors.New("too large")
	ErrDone           = errors.New("transaction has already ended")
	ErrClosed         = errors.New("database is closed")
)

// ConflictError says what was read and has changed since.
type ConflictError struct {
	Schema kv.SchemaID
	Key    kv.Key      // nil where it is not known
	Fields kv.FieldSet // those both read and changed

	rerun bool
}

func (e *ConflictError) Error() string {
	if e.Key == nil {
		return ErrConflict.Error()
	}
	return fmt.Sprintf("%v: key %v of schema %d has changed", ErrConflict, e.Key, e.Schema)
}

// Is matches ErrConflict, and ErrRerun if the current statement alone is at fault.
func (e *ConflictError) Is(target error) bool {
	return target == ErrConflict || target == ErrRerun && e.rerun
}

// StaleSchemaError names the schema whose version was not as expected.
type StaleSchemaError struct {
	Schema kv.SchemaID
}

func (e *StaleSchemaError) Error() string { return fmt.Sprintf("schema %d has changed", e.Schema) }

// Is matches ErrStaleSchema.
func (e *StaleSchemaError) Is(target error) bool { return target == ErrStaleSchema }

// WriteError says where an atomic operation failed.
type WriteError struct {
	Schema kv.SchemaID
	Key    kv.Key
	Err    error
}

func (e *WriteError) Error() string {
	return fmt.Sprintf("key %v of schema %d: %v", e.Key, e.Schema, e.Err)
}

// Unwrap returns the cause.
func (e *WriteError) Unwrap() error { return e.Err }

// ReservationError names the key of an ErrDeadlock or an ErrNotAvailable.
type ReservationError struct {
	Schema kv.SchemaID
	Key    kv.Key
	Err    error
}

func (e *ReservationError) Error() string {
	return fmt.Sprintf("key %v of schema %d: %v", e.Key, e.Schema, e.Err)
}

// Unwrap returns the cause.
func (e *ReservationError) Unwrap() error { return e.Err }
