package replication

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// A learner joins the end of the chain empty, and takes every record from then
// on. The head slips the set's older contents into the same log, piece by
// piece. A piece is exact at its place in the log and all later changes follow
// it, so the copy needs no snapshot and the set never pauses.

// copying is the head's progress in filling a learner.
type copying struct {
	// next is where the next piece starts.
	next []byte
	// record is the one that carries the latest piece.
	record uint64
}

// Copied reports whether the set's learner durably holds a whole copy. At the
// head, that makes it fit for promotion: nothing is stable without it.
func (l *Log) Copied() bool {
	if l.set.Learner == l.Self {
		return l.position.copiedAt != 0 && l.position.copiedAt <= l.synced
	}
	return l.behindHas.Copied
}

// copyPiece appends a piece once the one before is stable. After the last it
// starts over, in case the learner has not seen them all.
func (l *Log) copyPiece() error {
	if l.Copied() || l.Stable() < l.copying.record {
		return nil
	}
	all := l.keys.Replicated()
	piece, lower := &wire.Copy{Start: l.copying.next}, l.copying.next
	if lower == nil {
		lower = all
	}
	var contents kv.Batch
	err := l.Disk.Scan(lower, all.End(), false, func(key, value []byte) bool {
		if contents.Size() >= l.PieceBytes {
			piece.End = bytes.Clone(key)
			return false
		}
		contents.Set(key, value)
		return true
	})
	if err != nil {
		return err
	}
	piece.Changes = slices.Collect(contents.Changes())
	l.add(&l.batch, wire.Marshal(nil, &wire.Record{Copy: piece}))
	l.copying = copying{next: piece.End, record: l.position.last}
	return l.write(&l.batch)
}

// join starts an empty learner after the records that the set no longer keeps.
func (l *Log) join(after uint64) {
	l.position.last, l.synced, l.behindHas.Stable, l.stored = after, after, after, after+1
}

// absorb applies the piece in the latest record, unless it would leave a hole.
func (l *Log) absorb(piece *wire.Copy) {
	p := &l.position
	if p.copiedAt != 0 || bytes.Compare(piece.Start, p.copiedTo) > 0 {
		return
	}
	replay(&l.batch, piece.Changes)
	if len(piece.End) == 0 {
		p.copiedAt, p.copiedTo = p.last, nil
	} else if bytes.Compare(piece.End, p.copiedTo) > 0 {
		p.copiedTo = bytes.Clone(piece.End)
	}
}

// position is what a replica stores about itself, in the batch of each record.
type position struct {
	last uint64
	// learnerEpoch is the epoch in which the replica joined as a learner.
	learnerEpoch uint64
	// copiedTo is how far its copy reaches, and copiedAt the record that
	// completed it, or zero.
	copiedTo []byte
	copiedAt uint64
}

const positionSize = 3 * 8

func (p *position) save(batch *kv.Batch, keys layout.Set) {
	value := make([]byte, 0, positionSize+len(p.copiedTo))
	for _, number := range [...]uint64{p.last, p.learnerEpoch, p.copiedAt} {
		value = binary.BigEndian.AppendUint64(value, number)
	}
	batch.Set(keys.Position(), append(value, p.copiedTo...))
}

func (p *position) load(disk kv.Reader, keys layout.Set) error {
	value, err := disk.Get(keys.Position())
	if err != nil || value == nil {
		return err
	}
	if len(value) < positionSize {
		return fmt.Errorf("%w: the position of replica set %d", kv.ErrCorrupt, keys)
	}
	number := func(i int) uint64 { return binary.BigEndian.Uint64(value[8*i:]) }
	*p = position{last: number(0), learnerEpoch: number(1), copiedAt: number(2), copiedTo: value[positionSize:]}
	return nil
}
