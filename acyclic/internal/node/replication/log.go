// Package replication keeps the replicas of a set identical, by chain replication.
//
// The head numbers each batch of changes as a record. A replica syncs a record
// before it passes it on, so after any crash each replica's log is a prefix of
// the one ahead of it, and a gap is closed by sending again. Acknowledgements
// travel back to the head. A record is stable once every replica has synced it.
//
// Records are plain changes to disk keys: replicas behind the head know nothing
// of transactions, and never refuse.
package replication

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Options describes a replica's surroundings.
type Options struct {
	Self meta.NodeID
	Disk kv.Disk
	// Send passes a message to another replica of the set.
	Send func(to meta.NodeID, message wire.Message)
	// PieceBytes is the size of the pieces in which a learner is filled.
	PieceBytes int
	// SkipSync and SkipConfigCheck remove safeguards, for tests of the checker.
	SkipSync, SkipConfigCheck bool
}

// Log is one replica's part in its set's chain.
type Log struct {
	Options
	keys layout.Set
	set  *meta.ReplicaSet
	// ahead and behind are the neighbours in the chain, or zero.
	ahead, behind meta.NodeID

	position position
	// synced is the last record that is durable here, and unsynced lists those after it.
	synced   uint64
	unsynced []written

	// tail holds the records after behindHas, for the replica behind. Those
	// from stored upward are also on disk.
	tail   [][]byte
	stored uint64
	// behindHas is what the replicas behind have acknowledged, and sent is the
	// last record that has been passed on.
	behindHas wire.Acknowledge
	sent      uint64
	rewound   bool

	// round is the head's latest question whether it still leads.
	round, roundSent uint64
	// silentUntil is the record that a head must have synced before it sends
	// anything. Until then a crash could make it use its numbers again.
	silentUntil uint64

	// told is the last acknowledgement sent ahead, and owed asks for another.
	told     wire.Acknowledge
	owed     bool
	missing  uint64
	diskFull bool

	copying copying
	batch   kv.Batch
}

// written ties a record to the disk's number for its batch.
type written struct {
	record   uint64
	sequence kv.Sequence
}

// Open returns this node's replica of a set, as its disk left it. A learner
// keeps nothing from before the set's epoch.
func Open(set *meta.ReplicaSet, options Options) (*Log, error) {
	l := &Log{Options: options, keys: layout.Set(set.ID)}
	if err := l.position.load(l.Disk, l.keys); err != nil {
		return nil, err
	}
	if set.Learner == l.Self && l.position.learnerEpoch != set.Epoch {
		if err := Erase(l.Disk, set.ID); err != nil {
			return nil, err
		}
		l.position = position{learnerEpoch: set.Epoch}
	}
	prefix := l.keys.Log()
	err := l.Disk.Scan(prefix, prefix.End(), false, func(_, record []byte) bool {
		l.tail = append(l.tail, bytes.Clone(record))
		return true
	})
	if err != nil {
		return nil, err
	}
	if uint64(len(l.tail)) > l.position.last {
		return nil, fmt.Errorf("%w: the log of replica set %d is longer than its position", kv.ErrCorrupt, set.ID)
	}
	l.synced, l.behindHas.Stable = l.position.last, l.position.last-uint64(len(l.tail))
	l.stored = l.behindHas.Stable + 1
	l.Configure(set)
	return l, nil
}

// Erase removes whatever the disk holds of a set.
func Erase(disk kv.Disk, set meta.SetID) error {
	var batch kv.Batch
	for _, prefix := range []layout.Prefix{layout.Set(set).Replicated(), layout.Set(set).Local()} {
		err := disk.Scan(prefix, prefix.End(), false, func(_, _ []byte) bool {
			batch.DeleteRange(prefix, prefix.End())
			return false
		})
		if err != nil {
			return err
		}
	}
	if batch.Empty() {
		return nil
	}
	_, err := disk.Write(&batch)
	return err
}

// Outlives reports whether the replica is still good under a later membership.
func (l *Log) Outlives(set *meta.ReplicaSet) bool {
	return set.Has(l.Self) || set.Learner == l.Self && set.Epoch == l.set.Epoch
}

// Configure adopts a membership that the replica outlives.
func (l *Log) Configure(set *meta.ReplicaSet) {
	unchanged := l.set != nil && l.set.Epoch == set.Epoch
	if l.set = set; unchanged {
		return
	}
	// The zeros at both ends stand for no neighbour.
	chain := slices.Concat([]meta.NodeID{0}, set.Replicas, []meta.NodeID{set.Learner, 0})
	self := slices.Index(chain, l.Self)
	if l.behind == 0 && chain[self-1] == 0 {
		// Its position is stored with the next record, the learner's first piece.
		l.silentUntil = l.position.last + 1
	}
	l.ahead, l.behind = chain[self-1], chain[self+1]
	if l.ahead != 0 {
		l.round = 0
	}
	l.behindHas = wire.Acknowledge{Stable: l.behindHas.Stable}
	if l.behind == 0 {
		l.behindHas.Stable, l.tail = l.position.last, nil
	}
	l.sent, l.roundSent = l.behindHas.Stable, 0
	l.told, l.copying = wire.Acknowledge{}, copying{}
}

// Last returns the number of the latest record.
func (l *Log) Last() uint64 { return l.position.last }

// Stable returns the last record that this replica and all behind it have synced.
func (l *Log) Stable() uint64 { return min(l.synced, l.behindHas.Stable) }

// DiskFull reports whether this replica or one behind it is short of space.
func (l *Log) DiskFull() bool { return l.diskFull || l.behindHas.DiskFull }

// SetDiskFull says whether this replica is short of space.
func (l *Log) SetDiskFull(full bool) { l.diskFull = full }

// Append makes the head's batch the next record, and empties it.
func (l *Log) Append(batch *kv.Batch) error {
	var encoded []byte
	if l.behind != 0 {
		encoded = wire.Marshal(make([]byte, 0, batch.Size()+16), &wire.Record{Changes: slices.Collect(batch.Changes())})
	}
	l.add(batch, encoded)
	return l.write(batch)
}

// add numbers a record whose changes are in batch, and keeps it for the replica behind.
func (l *Log) add(batch *kv.Batch, encoded []byte) {
	if l.behind == 0 {
		l.trim(batch)
		l.position.last++
		l.behindHas.Stable, l.stored = l.position.last, l.position.last+1
		return
	}
	l.position.last++
	l.tail = append(l.tail, encoded)
	batch.Set(l.keys.Log().Number(l.position.last), encoded)
	l.trim(batch)
}

func (l *Log) trim(batch *kv.Batch) {
	for ; l.stored <= l.behindHas.Stable; l.stored++ {
		batch.Delete(l.keys.Log().Number(l.stored))
	}
}

func (l *Log) write(batch *kv.Batch) error {
	// A lone replica's numbers matter to nobody: any that joins it starts afresh.
	if l.ahead != 0 || l.behind != 0 {
		l.position.save(batch, l.keys)
	}
	sequence, err := l.Disk.Write(batch)
	batch.Reset()
	switch {
	case err != nil:
		return err
	case l.SkipSync:
		l.synced = l.position.last
	default:
		l.unsynced = append(l.unsynced, written{record: l.position.last, sequence: sequence})
	}
	return nil
}

// Synced notes that the disk's batches up to sequence are durable.
func (l *Log) Synced(sequence kv.Sequence) {
	done := 0
	for ; done < len(l.unsynced) && l.unsynced[done].sequence <= sequence; done++ {
		l.synced = l.unsynced[done].record
	}
	l.unsynced = slices.Delete(l.unsynced, 0, done)
}
