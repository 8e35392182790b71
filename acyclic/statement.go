package acyclic

import (
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/kv"
)

// View is a position among a transaction's writes. A read through it sees only the writes before
// it, so that a statement need not see its own. It also serves as a savepoint.
type View = client.View

// View returns the current position, which is never zero.
func (t *Txn) View() View { return t.txn.View() }

// WrittenSince reports whether the transaction has written key since it had the view.
func (t *Txn) WrittenSince(view View, schema kv.SchemaID, key kv.Key) bool {
	return t.txn.WrittenSince(view, schema, key)
}

// RollbackTo undoes the writes and the changes of version made since savepoint, which stays
// usable. The reads since then still count, as the caller has seen them, and so the reservations
// that guard them stay too.
func (t *Txn) RollbackTo(savepoint View) { t.txn.RollbackTo(savepoint) }

// BeginStatement starts a unit of work that can be run again because nobody has seen its results,
// and returns the view before it. It ends the statement before, if that is still open.
func (t *Txn) BeginStatement() View { return t.txn.BeginStatement() }

// RerunStatement answers ErrRerun or ErrStaleSchema. It drops the statement's reads, writes and
// expectations, keeps its reservations, and moves the snapshot forward. The statement stays open,
// with the same view, and is to be run again from its start. It fails with ErrConflict if earlier
// statements have read something that has changed too.
func (t *Txn) RerunStatement(ctx context.Context) error { return t.txn.RerunStatement(ctx) }

// PublishStatement is EndStatement for a statement that goes on reading while its first results
// leave. It first brings the snapshot up to date with every node that the statement may still ask,
// judging by its expectations, and so may return ErrRerun one last time.
func (t *Txn) PublishStatement(ctx context.Context) error { return t.txn.PublishStatement(ctx) }

// EndStatement says that the statement's results have been seen, so that its reads are final and
// ErrRerun is no longer returned. To undo a failed statement, follow it with RollbackTo.
func (t *Txn) EndStatement() { t.txn.EndStatement() }

// ExpectVersion makes each later read, reservation and commit on any of the schemas fail with
// ErrStaleSchema unless it has this version. The schemas are those whose versions are always set
// together, such as a table and its indexes. A schema starts at version 0. The call is cheap to
// repeat, and does nothing for a schema whose version this transaction has set. It keeps the slice.
func (t *Txn) ExpectVersion(version uint64, schemas ...kv.SchemaID) {
	t.txn.ExpectVersion(version, schemas)
}

// VerifyVersions checks the expectations that no read has checked yet. It costs nothing if there
// are none.
func (t *Txn) VerifyVersions(ctx context.Context) error { return t.txn.VerifyVersions(ctx) }

// SetVersion writes the version of each schema. Transactions that expect another then fail.
func (t *Txn) SetVersion(version uint64, schemas ...kv.SchemaID) error {
	return t.txn.SetVersion(version, schemas)
}
