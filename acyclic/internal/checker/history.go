// Package checker judges a history of transactions by what their clients saw. It imports nothing
// from the rest of the project, and knows nothing of tokens, chains or snapshots.
//
// The data is of two kinds, chosen so that a history shows its own order. A list only ever grows,
// by the id of the transaction that appends to it; so its final contents give the order of its
// writes, and every read must show a prefix of them. An item is a key that one transaction inserts
// and another may delete; scans over items expose phantoms.
package checker

import "fmt"

// ID names a transaction. It is its position in the history.
type ID int

// Outcome is what a transaction's client was told.
type Outcome uint8

// The outcomes.
const (
	Unfinished Outcome = iota
	Committed
	Aborted
	Unknown
)

// Txn is all that one transaction saw and did. Its reads leave out its own writes.
type Txn struct {
	Client       int
	Began, Ended int64 // on one clock for the whole history
	Outcome      Outcome
	// Fresh says that it is promised every commit acknowledged before it began. Any transaction is
	// promised those of its own client.
	Fresh bool

	Reads   []Read
	Scans   []Scan
	Appends []Append
	Inserts []string
	Deletes []string // each an item that it has seen
}

// Append adds the transaction's id to a list, and Delta to the list's sum.
type Append struct {
	List  string
	Delta int64
}

// Read is a list and its sum, as seen.
type Read struct {
	List string
	Seen []ID
	Sum  int64
}

// Scan is all the items seen from Start up to but excluding End.
type Scan struct {
	Start, End string
	Seen       []string
}

// History is a whole run.
type History struct {
	Txns []Txn
	// Final is a read of everything, made after all else had ended.
	Final Txn
	// SumLimit is how far from zero the atomic operations allow a sum to go.
	SumLimit int64
}

// Property is something that every history must have.
type Property string

// The properties.
const (
	Termination     Property = "termination"
	Durability      Property = "durability"
	Atomicity       Property = "atomicity"
	Integrity       Property = "integrity"
	Freshness       Property = "freshness"
	Serializability Property = "serializability"
)

// Violation is a property that a history lacks.
type Violation struct {
	Property Property
	Detail   string
}

func (v *Violation) Error() string { return fmt.Sprintf("%s is violated: %s", v.Property, v.Detail) }

func violation(property Property, format string, args ...any) error {
	return &Violation{Property: property, Detail: fmt.Sprintf(format, args...)}
}
