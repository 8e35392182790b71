package kv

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
