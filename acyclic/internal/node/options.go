package node

import (
	"cmp"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// TickInterval is the time between ticks that the node's bounds are chosen for.
const TickInterval = 100 * time.Millisecond

// TokenRule says how a chain's first head chooses a transaction's token.
type TokenRule uint8

// The rules.
const (
	// FloatAlways lets every head raise the token, so nothing is ever retried.
	FloatAlways TokenRule = iota
	// FloatOnRetry tries a fixed token first, so nothing is retried twice.
	FloatOnRetry
	// FixedTokens is the paper's rule: each retry has a higher, fixed token.
	FixedTokens
)

// Options tunes a node. Zero values choose the defaults.
type Options struct {
	// Embedded promises that the node is alone, and that its clients' messages
	// are never lost or repeated. It then records no decisions and expires no clients.
	Embedded bool
	Tokens   TokenRule
	// CacheBytes bounds the records that the node caches. Its heads get even shares.
	CacheBytes int
	// HistoryMemory and HistoryDisk bound the bytes of old versions that each set keeps.
	HistoryMemory, HistoryDisk int
	// BulkKeys is the number of keys from which a message bypasses the cache, and
	// a commit's old versions are built only on demand.
	BulkKeys int
	// ScanRows bounds one reply to a scan.
	ScanRows int
	// PieceBytes is the size of the pieces in which replicas and partitions are copied.
	PieceBytes int
	// PayloadBytes bounds the records in a reply, and those that a commit leaves.
	PayloadBytes int
	// ClientTicks is how long a silent client keeps its pins and decisions, and
	// ReservationTicks how long it keeps its reservations.
	ClientTicks, ReservationTicks int
	// CeilingBlock is the number of tokens by which a set raises its durable ceiling.
	CeilingBlock uint64
	Unsafe       Unsafe
}

// Unsafe switches safeguards off, to show that the simulator's checker notices.
type Unsafe struct {
	SkipTokenCheck      bool
	SkipRangeValidation bool
	SkipConfigCheck     bool
	SkipSync            bool
}

// Bounds that no option changes.
const (
	// maxWaiting bounds a head's waiting requests, its waiting commits, and its
	// messages that wait for replicas.
	maxWaiting = 1 << 15
	// maxEarly bounds the messages that wait for a newer configuration.
	maxEarly = 1 << 10
	// admissionTicks is how long a commit may wait to be prepared.
	admissionTicks = 50
	// retentionTicks is how long a cluster keeps versions that nobody has
	// pinned, for clients that a head has yet to hear from.
	retentionTicks = 10
	// fullDiskAllowance is what a schema change may add to a disk that is
	// nearly full, so that a table can still be dropped.
	fullDiskAllowance = 16 << 10
	// scanBytes bounds one reply to a scan.
	scanBytes = 1 << 20
)

func (o Options) withDefaults() Options {
	o.CacheBytes = cmp.Or(o.CacheBytes, 128<<20)
	o.HistoryMemory = cmp.Or(o.HistoryMemory, 64<<20)
	o.HistoryDisk = cmp.Or(o.HistoryDisk, 1<<31-1)
	o.BulkKeys = cmp.Or(o.BulkKeys, 256)
	o.ScanRows = cmp.Or(o.ScanRows, 1<<14)
	o.PieceBytes = cmp.Or(o.PieceBytes, 256<<10)
	o.PayloadBytes = cmp.Or(o.PayloadBytes, wire.MaxPayloadBytes)
	o.ClientTicks = cmp.Or(o.ClientTicks, 300)
	o.ReservationTicks = min(cmp.Or(o.ReservationTicks, 20), o.ClientTicks)
	o.CeilingBlock = cmp.Or(o.CeilingBlock, 1<<20)
	return o
}

// resendDue spaces out the repeats of a message that has gone unanswered for
// the given ticks. A large one is more likely slow than lost.
func resendDue(ticks, bytes int) bool {
	const bytesPerTick = 1 << 20
	transit := bytes / bytesPerTick
	return ticks == 2+transit || transit == 0 && ticks == 4 || ticks%(8+2*transit) == 0
}
