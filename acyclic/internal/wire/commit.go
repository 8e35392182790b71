package wire

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// KeyWrite is a transaction's whole change to one key.
type KeyWrite struct {
	Key   Key
	Write kv.Write
}

// VersionWrite sets a schema's version cell. A transaction has one for each
// partition that overlaps the schema, so that no owner is missed.
type VersionWrite struct {
	// Span is the part of the schema that lies in the partition.
	Span    Span
	Version uint64
}

// Hop is all that a transaction read and wrote on one replica set.
type Hop struct {
	Set meta.SetID
	// Keys and Writes are in ascending order of key, and name no key twice.
	Keys     []KeyRead
	Spans    []SpanRead
	Expect   []SchemaVersion // checked against the newest versions
	Writes   []KeyWrite
	Versions []VersionWrite
}

// Commit is a transaction on its forward pass. A client sends it to the head of
// the first hop, and again, unchanged but for Done, until an [Outcome] arrives.
// Each head prepares its hop and sends the rest to the next.
type Commit struct {
	ID TxnID
	// Owner's reservations end at each hop when the transaction commits. After
	// a failure, and on other sets, the client releases them.
	Owner TxnID
	// Done is the client's low-water mark: it has had the outcome of every
	// commit with a lower sequence. It must keep asking until it has.
	Done uint64
	// Snapshot is the token at which all the reads were made or rechecked. The
	// commit's token will be above it.
	Snapshot Token
	// Hops is in ascending order of set and not empty.
	Hops []Hop

	// The fields below are set by heads, and zero from a client.

	// Previous is the set of the hop before.
	Previous meta.SetID
	// Attempt counts the retries so far.
	Attempt uint32
	// Token orders the transaction. If Floating, it is a lower bound that each
	// head raises and the last one fixes.
	Token    Token
	Floating bool
}

// Verdict is the end of one attempt to commit.
type Verdict uint8

// The verdicts. Retry never reaches a client.
const (
	Committed Verdict = iota + 1
	Aborted
	Retry
)

// Outcome is a transaction on its backward pass, which ends at the client.
// A node that is not the head sends a [Redirect] instead.
type Outcome struct {
	ID      TxnID
	Attempt uint32
	Verdict Verdict
	// Token is the commit's final token, or the mark that a retry must exceed.
	Token Token
	// Failure says why the transaction was aborted.
	Failure *Failure
}

// Redirect tells the sender of a [Commit] that its configuration is out of
// date. It says nothing of the outcome: the same commit goes to the new head.
type Redirect struct {
	ID TxnID
}
