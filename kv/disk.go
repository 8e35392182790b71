package kv

import "slices"

// Reader reads raw, ordered bytes.
type Reader interface {
	// Get returns the value of key, or nil if there is none. An empty value is not nil. The
	// caller may keep the value but must not change it.
	Get(key []byte) ([]byte, error)
	// Scan visits the keys from lower up to but excluding upper, or the same keys backward, until
	// visit returns false. A nil upper means no bound. What visit receives lasts until it returns.
	// A scan does not see what is written after it has begun.
	Scan(lower, upper []byte, reverse bool, visit func(key, value []byte) bool) error
}

// Sequence numbers the batches written to a Disk since it was opened, from 1.
type Sequence uint64

// Disk is storage as a node sees it. [Store] is the real one.
type Disk interface {
	Reader
	// Write applies the batch atomically and returns without waiting for the disk. Readers see it
	// at once, but a crash may take back any suffix of the batches not yet reported durable. The
	// caller may reuse the batch afterwards.
	Write(batch *Batch) (Sequence, error)
}

// ChangeKind says what a Change does.
type ChangeKind uint8

// The kinds of change.
const (
	ChangeSet ChangeKind = iota
	ChangeDelete
	ChangeDeleteRange
)

// Change is one step of a Batch. For ChangeDeleteRange, Value is the range's exclusive end.
type Change struct {
	Kind       ChangeKind
	Key, Value []byte
}

// Batch collects changes that take effect together, in order. It copies what it is given. The zero
// Batch is ready for use.
type Batch struct {
	changes []Change
	bytes   []byte
}

// Set stores value under key.
func (b *Batch) Set(key, value []byte) { b.add(ChangeSet, key, value) }

// Delete removes key.
func (b *Batch) Delete(key []byte) { b.add(ChangeDelete, key, nil) }

// DeleteRange removes the keys from lower up to but excluding upper.
func (b *Batch) DeleteRange(lower, upper []byte) { b.add(ChangeDeleteRange, lower, upper) }

// Grow makes room for that many more changes.
func (b *Batch) Grow(changes int) { b.changes = slices.Grow(b.changes, changes) }

// Changes returns the changes so far, which last until Reset.
func (b *Batch) Changes() []Change { return b.changes }

// Empty reports whether the batch holds no change.
func (b *Batch) Empty() bool { return len(b.changes) == 0 }

// Reset empties the batch. It keeps the memory of an ordinary batch, and frees that of a huge one.
func (b *Batch) Reset() {
	if len(b.changes) > maxKeptChanges || cap(b.bytes) > batchChunkSize {
		*b = Batch{}
	}
	clear(b.changes)
	b.changes, b.bytes = b.changes[:0], b.bytes[:0]
}

const (
	maxKeptChanges = 1 << 14
	batchChunkSize = 1 << 20
)

func (b *Batch) add(kind ChangeKind, key, value []byte) {
	if size := len(key) + len(value); cap(b.bytes)-len(b.bytes) < size {
		// Earlier changes keep the chunk that they point into.
		b.bytes = make([]byte, 0, max(size, min(2*cap(b.bytes)+256, batchChunkSize)))
	}
	start := len(b.bytes)
	b.bytes = append(append(b.bytes, key...), value...)
	middle, end := start+len(key), len(b.bytes)
	b.changes = append(b.changes, Change{Kind: kind, Key: b.bytes[start:middle:middle], Value: b.bytes[middle:end:end]})
}
