package acyclic

import "github.com/warpsql/warpsql/acyclic/internal/client"

// Errors, to be tested with [errors.Is]. After any error from Commit but ErrUnknownOutcome, the
// transaction has had no effect. The errors of package kv, such as kv.ErrDiskFull, and those of a
// context pass through as well.
var (
	// ErrConflict means that something read has changed since. Running the transaction again
	// may succeed. The error is a [*ConflictError].
	ErrConflict = client.ErrConflict
	// ErrRerun is an ErrConflict that concerns the current statement alone: see
	// [Txn.RerunStatement]. Test for it first.
	ErrRerun = client.ErrRerun
	// ErrDeadlock means that reservations waited for each other and this one gave way.
	ErrDeadlock = client.ErrDeadlock
	// ErrNotAvailable means that a reservation was held by another, under NoWait or past its Timeout.
	ErrNotAvailable = client.ErrNotAvailable
	// ErrStaleSchema means that a schema's version is not the expected one. The error is a
	// [*StaleSchemaError].
	ErrStaleSchema = client.ErrStaleSchema
	// ErrSnapshotTooOld means that the versions which the transaction reads are no longer kept.
	ErrSnapshotTooOld = client.ErrSnapshotTooOld
	// ErrUnknownOutcome means that a commit got no answer in time. It may have taken effect, or
	// may yet, so running it again is not safe.
	ErrUnknownOutcome = client.ErrUnknownOutcome
	// ErrUnreachable means that no replica of some key answered in time.
	ErrUnreachable = client.ErrUnreachable
	// ErrNotFound means that Apply named a key that does not exist.
	ErrNotFound = client.ErrNotFound
	// ErrReadOnly means that a read-only transaction tried to write or to reserve.
	ErrReadOnly = client.ErrReadOnly
	// ErrTooLarge means that a key, a record or a transaction is past its limit, which it names.
	ErrTooLarge = client.ErrTooLarge
	// ErrDone means that the transaction has already committed or rolled back.
	ErrDone = client.ErrDone
	// ErrClosed means that the database has been closed.
	ErrClosed = client.ErrClosed
)

// ConflictError says, in its fields Schema, Key and Fields, what was read and has changed since.
// Key is nil where that is not known.
type ConflictError = client.ConflictError

// StaleSchemaError names, in its field Schema, the schema whose version was not as expected.
type StaleSchemaError = client.StaleSchemaError

// WriteError says, in its fields Schema, Key and Err, where an atomic operation failed. It wraps
// a *kv.OpError.
type WriteError = client.WriteError

// ReservationError says, in its fields Schema and Key, what an ErrDeadlock or an ErrNotAvailable
// was waiting for. Key is nil where that is not known.
type ReservationError = client.ReservationError
