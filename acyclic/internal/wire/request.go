package wire

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// View says which state a request reads. A set must own all that a request names.
type View struct {
	// Snapshot is the token to read at. The head marks what is read with it,
	// after waiting for prepared writers of those fields that may come below.
	Snapshot Token
	// Latest makes Snapshot a lower bound: the head reads at its clock if that
	// is higher. This is how a transaction takes its snapshot. It implies Confirm.
	Latest bool
	// Confirm makes the head prove that it has not been deposed, so that the
	// reply's Clock covers every commit acknowledged before the request. A
	// transaction sets it the first time that it asks a set.
	Confirm bool
	// Expect lists the versions that schemas must have at the snapshot.
	Expect []SchemaVersion
}

// SchemaVersion is the contents of a schema's version cell, which is zero until
// it is first written. Every set that owns keys of the schema holds the cell.
type SchemaVersion struct {
	Schema  kv.SchemaID
	Version uint64
}

// KeyRead is a read of some fields of a record, and always of its existence.
// Other fields of the record that comes back may belong to another state.
type KeyRead struct {
	Key    Key
	Fields kv.FieldSet
}

// SpanRead is a [KeyRead] of every key in a span, present or not.
type SpanRead struct {
	Span   Span
	Fields kv.FieldSet
}

// Get reads records. Without keys it only takes a snapshot or checks versions.
// The [Reply] has Records.
type Get struct {
	ID   RequestID
	View View
	Keys []KeyRead
}

// Scan reads the first records of a span, or the last if Reverse. The [Reply]
// has a Page.
type Scan struct {
	ID      RequestID
	View    View
	Read    SpanRead
	Reverse bool
	// Limit is the most rows wanted. The head also has limits of its own,
	// which are all that zero leaves.
	Limit int
}

// Recheck moves a snapshot: it marks and waits as reads in View would, and
// fails with [Conflict] if any of them has changed since the token Since.
type Recheck struct {
	ID    RequestID
	View  View
	Since Token
	Keys  []KeyRead
	Spans []SpanRead
}

// Census lists the schemas that have records from Start up to but excluding
// End, or that overlap that range and have a version. The [Reply] has Schemas.
type Census struct {
	ID         RequestID
	View       View
	Start, End meta.Bound
}

// Mode is the manner in which a reservation is held. Two reservations of a key
// exclude each other if their fields overlap, unless both are Commuting or both Shared.
type Mode uint8

// The modes.
const (
	// Exclusive is for reading and then writing. An owner that asks for it, or
	// for Shared, first gives up its Commuting hold on the same fields.
	Exclusive Mode = iota
	// Commuting is for atomic operations whose result is not read.
	Commuting
	// Shared keeps writers off what is only read.
	Shared
)

// WaitPolicy says what a [Reserve] does about a key that another owner holds.
type WaitPolicy uint8

// The policies.
const (
	Wait   WaitPolicy = iota // queue behind the holder
	NoWait                   // fail with [Unavailable]
	Skip                     // leave the key out
)

// Claim is the reservation of one key.
type Claim struct {
	Key  Key
	Mode Mode
	// Hold is the fields to reserve. For an insert, a delete or a whole row it
	// is [kv.AllFields]; otherwise it should leave out [kv.Existence].
	Hold kv.FieldSet
	// Read is the fields whose newest values are wanted, beside existence.
	Read kv.FieldSet
}

// Reserve takes reservations in the order given, and then reads the newest
// records. The [Reply] has Records and Skipped. Its Snapshot is View.Snapshot
// if nothing read has changed since; otherwise it is higher, and the client
// must recheck its earlier reads there. What was taken before a failure stays held.
type Reserve struct {
	ID     RequestID
	View   View
	Owner  TxnID
	Policy WaitPolicy
	// Schemas are reserved whole, on this set, before any key: other owners'
	// claims in them queue, and the reply's Snapshot is above all their writes.
	Schemas []kv.SchemaID
	Claims  []Claim
	// Limit, if positive, skips the claims after that many have been granted.
	Limit int
}

// Release gives up an owner's reservations of Keys. Without keys it gives up
// all of them and ends the owner's waits. The [Reply] has only its Clock.
type Release struct {
	ID    RequestID
	Owner TxnID
	Keys  []Key
}

// Cancel withdraws a request that may be waiting. It has no reply.
type Cancel struct {
	ID RequestID
}

// Heartbeat keeps a client's state alive at a head, and lets the head drop what
// the client no longer needs. A client sends one to every set every few ticks.
// The [Reply] has a zero ID and only its Clock.
type Heartbeat struct {
	// Oldest pins old versions: no snapshot that the client holds or will take
	// is below it. With none open it is the highest token that the client has seen.
	Oldest Token
	// Done is as in [Commit].
	Done uint64
	// Of the owners numbered below NextOwner, only those in Owners still exist.
	// This makes up for a lost [Release].
	NextOwner uint64
	Owners    []uint64
	// Closing says that the client is gone for good. It gets no reply.
	Closing bool
}

// Reply answers a request. It shows nothing that a crash could take back.
type Reply struct {
	ID RequestID
	// Failure is nil on success. Otherwise only Clock is set beside it.
	Failure *Failure
	// Snapshot is the token at which the head read.
	Snapshot Token
	// Clock is the highest token that the head has seen.
	Clock Token
	// Newer is the lowest token above Snapshot that changed what was read, or
	// zero. If it is at most the Clock of the transaction's first, confirmed
	// reply from this set, that commit may precede the transaction.
	Newer Token
	// Records has one entry for each key or claim, empty where there is no record.
	Records []kv.Record
	// Skipped lists the claims that were not granted, by ascending position.
	Skipped []int
	Page    *Page
	// Schemas is in ascending order, and may include some that are empty.
	Schemas []SchemaVersion
	Queued  []Queued
}

// Cause is the reason for a [Failure].
type Cause uint8

// The causes. After any but Forgotten, a commit has had no effect and never will.
const (
	// Conflict: Fields of Key, which were read, have been changed.
	Conflict Cause = iota + 1
	// Misrouted: the node is not the head of the set, or the set does not own
	// the keys. Route again by a configuration no older than the envelope's.
	// A commit starts again under a new id.
	Misrouted
	// StaleSchema: the version of Key.Schema is not the one expected.
	StaleSchema
	// TooOld: the versions at the snapshot are no longer kept.
	TooOld
	// Deadlock: the owner was chosen to break a cycle of waits for Key.
	Deadlock
	// Unavailable: Key is reserved, and the request would not wait.
	Unavailable
	// Rejected: an atomic operation on Key failed, as Op says.
	Rejected
	// Busy: a wait or a queue reached its bound. A commit starts again under a new id.
	Busy
	// DiskFull: a replica is short of space.
	DiskFull
	// Storage: the head could not read its disk, as Detail says.
	Storage
	// Corrupt: the head found its data damaged, as Detail says.
	Corrupt
	// Forgotten: the commit's id is below the client's low-water mark, so its
	// outcome is no longer known.
	Forgotten
	// TooLarge: the records to be sent, to the client or to the replicas, exceed [MaxPayloadBytes].
	TooLarge
	// Malformed: the message breaks a rule of this package, as Detail says.
	Malformed
)

// Failure says why a request or a commit failed.
type Failure struct {
	Cause  Cause
	Key    Key
	Fields kv.FieldSet
	Op     *kv.OpError
	Detail string
}
