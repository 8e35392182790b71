package wire

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Settle asks the hop before whether it has made a commit's outcome durable.
// Heads use it to forget the decisions of a client that died.
type Settle struct {
	From    meta.SetID
	Outcome Outcome
}

// Settled answers a [Settle].
type Settled struct {
	ID TxnID
}

// Decision is a head's durable record of how an attempt ended.
type Decision struct {
	// Previous is the set that is owed the outcome, or zero for the client.
	Previous meta.SetID
	Outcome  Outcome
}

// Append carries numbered records from a replica to the one behind it. Each
// record is a marshalled [Record], and durable at the sender. Without records
// it asks for an [Acknowledge].
type Append struct {
	// First is the number of the first record.
	First   uint64
	Records [][]byte
	// Stable is the highest record that every replica behind the sender has synced.
	Stable uint64
	// Round numbers the head's latest question whether it still leads.
	Round uint64
}

// Acknowledge answers for a replica and all those behind it.
type Acknowledge struct {
	// Stable is the highest record that they have all synced.
	Stable uint64
	// Round is the latest round that they have all seen.
	Round uint64
	// Missing, unless zero, is the record that the sender needs next, having
	// seen a later one.
	Missing uint64
	// DiskFull says that one of them is short of space.
	DiskFull bool
	// Copied says that the set's learner holds a whole copy.
	Copied bool
}

// Record is one step in the history of a replica set's storage.
type Record struct {
	Changes []kv.Change
	// Copy is a piece of the set's older contents, which only a learner applies.
	Copy *Copy
}

// Copy is all that a set stores from Start up to but excluding End. An empty
// Start is the beginning, and an empty End the end.
type Copy struct {
	Start, End []byte
	Changes    []kv.Change
}

// Transfer is one piece of a moving partition, from head to head.
type Transfer struct {
	From meta.SetID
	Move uint64
	// Session tells one try at the move from the next, and rises. Its pieces
	// are numbered from zero, and each waits for the answer to the one before.
	Session Token
	Piece   uint64
	// Rows replace the destination's. An empty record deletes.
	Rows []StoredRow
	// Handover is set in the last piece.
	Handover *Handover
}

// Frozen is a source's durable record that it has stopped serving the keys
// from Start up to but excluding End, to hand them over.
type Frozen struct {
	Move       uint64
	Start, End meta.Bound
}

// StoredRow is a record with its schema and key.
type StoredRow struct {
	Key    Key
	Record kv.Record
}

// Handover is what a partition's new owner needs beside the rows.
type Handover struct {
	// Clock is above every token that read or wrote the partition.
	Clock   Token
	Schemas []SchemaVersion
	// Versions holds the partition's changes above Floor, oldest first for each key.
	Floor    Token
	Versions []OldVersion
	Holds    []Hold
}

// OldVersion is a change to a key, with the record that it replaced.
type OldVersion struct {
	Key    Key
	Token  Token
	Fields kv.FieldSet
	Before kv.Record
}

// Hold is a granted reservation.
type Hold struct {
	Owner  TxnID
	Key    Key
	Mode   Mode
	Fields kv.FieldSet
}

// Transferred answers a [Transfer] once it is durable on the whole destination.
type Transferred struct {
	Session Token
	Piece   uint64
	// Restart says that the destination has lost track of the session.
	Restart bool
	// Complete says that it holds the whole partition, from whichever session.
	Complete bool
}

// Waits tells the other heads who has been waiting for whose reservations at a
// set, so that each can find the cycles that pass through its own queues.
type Waits struct {
	From  meta.SetID
	Edges []WaitEdge
}

// WaitEdge says that Waiter cannot go on before Holder does.
type WaitEdge struct {
	Waiter, Holder TxnID
}
