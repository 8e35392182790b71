package acyclic

import (
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/kv"
)

// Limits, past which a write fails with ErrTooLarge.
const (
	MaxKeySize    = client.MaxKeySize
	MaxRecordSize = client.MaxRecordSize
	MaxWriteSize  = client.MaxWriteSize // all that one transaction writes
)

// Txn is a serializable transaction, for one goroutine at a time. It copies the keys and records
// that it is given. Those that it returns stay valid for ever and must not be changed.
type Txn struct {
	txn *client.Txn
}

// ReadOptions narrows a read. The zero value reads every field and sees all earlier writes.
type ReadOptions struct {
	// Fields are those that the caller will use; zero means all, and kv.Existence none. The record
	// may hold others too, whose values are not to be relied on.
	Fields kv.FieldSet
	// View, unless zero, hides this transaction's later writes.
	View View
	// Unrecorded leaves the read out of validation. It still sees the snapshot, but the commit
	// goes ahead even if what it saw has changed.
	Unrecorded bool
	// Once says that the key is unlikely to be read again, so that its record need not be cached.
	Once bool
}

// Get returns the record under key, which is empty if there is none.
func (t *Txn) Get(ctx context.Context, schema kv.SchemaID, key kv.Key, options ReadOptions) (kv.Record, error) {
	return t.txn.Get(ctx, schema, key, client.ReadOptions(options))
}

// GetMany is Get for several keys, with one request to each node. It returns a record for each key.
func (t *Txn) GetMany(ctx context.Context, schema kv.SchemaID, keys []kv.Key, options ReadOptions) ([]kv.Record, error) {
	return t.txn.GetMany(ctx, schema, keys, client.ReadOptions(options))
}

// ScanOptions shapes a scan. Its first three fields are those of ReadOptions, except that a zero
// View is the one at the call to Scan.
type ScanOptions struct {
	Fields     kv.FieldSet
	View       View
	Unrecorded bool
	Reverse    bool
	// Batch, unless zero, is how many records the caller expects to want. Later batches grow.
	Batch int
}

// Scan returns a cursor over the records in a span, in key order.
func (t *Txn) Scan(schema kv.SchemaID, span kv.Span, options ScanOptions) *Cursor {
	return (*Cursor)(t.txn.Scan(schema, span, client.ScanOptions(options)))
}

// Cursor steps through a span. The transaction depends on the span only as far as Next has gone,
// including the gaps between its keys. A cursor needs no closing.
type Cursor client.Cursor

// Next moves to the next record. It returns false at the end, or after an error: see Err.
func (c *Cursor) Next(ctx context.Context) bool { return (*client.Cursor)(c).Next(ctx) }

// Key returns the current key.
func (c *Cursor) Key() kv.Key { return (*client.Cursor)(c).Key() }

// Record returns the current record.
func (c *Cursor) Record() kv.Record { return (*client.Cursor)(c).Record() }

// Err returns the error that ended the scan, if any.
func (c *Cursor) Err() error { return (*client.Cursor)(c).Err() }

// Put stores a record under key, replacing any other. It reads nothing.
func (t *Txn) Put(schema kv.SchemaID, key kv.Key, record kv.Record) error {
	return t.txn.Put(schema, key, record)
}

// Delete removes key, if it exists. It reads nothing.
func (t *Txn) Delete(schema kv.SchemaID, key kv.Key) error { return t.txn.Put(schema, key, nil) }

// Apply runs atomic operations on the record under key when the transaction commits. It reads only
// that the key exists, which costs no message after a Get or Reserve, and fails with ErrNotFound if
// it does not. An operation that does not fit gives a [*WriteError]: here if the value last seen
// shows it, and otherwise from Commit. Apply keeps the operations' values without copying them.
func (t *Txn) Apply(ctx context.Context, schema kv.SchemaID, key kv.Key, ops ...kv.Op) error {
	return t.txn.Apply(ctx, schema, key, ops)
}

// Begin starts a nested transaction. It sees t's writes so far, and its Commit adds its own to
// them. That fails with ErrConflict if t has meanwhile written what it read, or read what it wrote.
// Whatever it read stays among t's reads, even after a Rollback.
func (t *Txn) Begin() *Txn { return &Txn{t.txn.Begin()} }

// Commit makes the writes durable and visible, all or none, and ends the transaction either way.
// A transaction that wrote nothing always commits.
func (t *Txn) Commit(ctx context.Context) error { return t.txn.Commit(ctx) }

// Rollback ends the transaction without effect. After Commit it does nothing.
func (t *Txn) Rollback() { t.txn.Rollback() }

// Stats counts a transaction's work so far: KeysRead, KeysWritten, BytesWritten and Requests.
type Stats = client.Stats

// Stats returns the work done so far.
func (t *Txn) Stats() Stats { return t.txn.Stats() }

// Chain returns the ids of the replica sets that a commit would visit now, in order.
func (t *Txn) Chain() []uint32 { return t.txn.Chain() }

// ReadOnly reports whether the transaction was begun as read-only.
func (t *Txn) ReadOnly() bool { return t.txn.ReadOnly() }
