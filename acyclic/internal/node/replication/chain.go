package replication

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// appendBytes is the size past which records go in separate messages.
const appendBytes = 1 << 20

// Lead prepares the replica to confirm its leadership. The base must be above
// the rounds of every earlier head, and the latest record must make it so for
// every later one, or an old answer could pass for a new one.
func (l *Log) Lead(base uint64) {
	l.round, l.roundSent, l.silentUntil = base, base, l.position.last
	l.behindHas.Round = base
}

// Confirm returns a round that has yet to be sent. Once it is Confirmed, every
// replica has taken this one for the head at some time after the call. All the
// calls between two flushes share a round.
func (l *Log) Confirm() uint64 {
	if l.behind == 0 || l.SkipConfigCheck {
		return 0
	}
	if l.round == l.roundSent {
		l.round++
	}
	return l.round
}

// Confirmed returns the latest round that every replica behind has answered.
func (l *Log) Confirmed() uint64 {
	if l.behind == 0 {
		return l.round
	}
	return l.behindHas.Round
}

// current reports whether a message is from the given neighbour, in this epoch.
func (l *Log) current(envelope wire.Envelope, neighbour meta.NodeID) bool {
	return neighbour != 0 && envelope.From.Node == neighbour && envelope.Config >= l.set.Epoch
}

// Receive applies the records that the replica ahead has sent.
func (l *Log) Receive(envelope wire.Envelope, m *wire.Append) error {
	if !l.current(envelope, l.ahead) {
		if l.SkipConfigCheck {
			l.Send(envelope.From.Node, &wire.Acknowledge{Stable: m.First + uint64(len(m.Records)) - 1})
		}
		return nil
	}
	l.round = max(l.round, m.Round)
	if l.set.Learner == l.Self && l.position.last == 0 {
		l.join(m.Stable)
	}
	next := l.position.last + 1
	if m.First > next {
		l.missing = next
	}
	if m.First > next || next-m.First >= uint64(len(m.Records)) {
		l.owed = true
		return nil
	}
	for _, encoded := range m.Records[next-m.First:] {
		var record wire.Record
		if err := wire.Unmarshal(encoded, &record); err != nil {
			return fmt.Errorf("record %d of replica set %d: %w", l.position.last+1, l.set.ID, err)
		}
		replay(&l.batch, record.Changes)
		l.add(&l.batch, encoded)
		if record.Copy != nil && l.set.Learner == l.Self {
			l.absorb(record.Copy)
		}
	}
	return l.write(&l.batch)
}

func replay(batch *kv.Batch, changes []kv.Change) {
	for _, change := range changes {
		batch.Add(change)
	}
}

// Acknowledged takes an answer from the replica behind.
func (l *Log) Acknowledged(envelope wire.Envelope, m *wire.Acknowledge) {
	if !l.current(envelope, l.behind) || m.Stable > l.position.last {
		return
	}
	has := &l.behindHas
	if m.Stable >= has.Stable {
		l.tail = slices.Delete(l.tail, 0, int(m.Stable-has.Stable))
		has.Stable, has.DiskFull = m.Stable, m.DiskFull
	}
	has.Round, has.Copied = max(has.Round, min(m.Round, l.round)), has.Copied || m.Copied
	// Every message after a lost one reports the gap, so go back once a tick.
	if m.Missing != 0 && !l.rewound {
		l.sent, l.rewound = min(l.sent, m.Missing-1), true
	}
	l.sent = max(l.sent, has.Stable)
}

// Tick asks the replica behind where it stands, if it owes an answer. The
// question is small, however large the records that may have been lost.
func (l *Log) Tick() {
	l.rewound = false
	has := l.behindHas
	owed := has.Stable < l.sent || has.Round < l.roundSent || has.DiskFull || l.set.Learner != 0
	if owed && l.maySend() {
		l.pass(nil)
	}
}

// Flush sends what has built up, in as few messages as it can.
func (l *Log) Flush() error {
	if l.ahead != 0 {
		l.acknowledge()
	}
	if l.maySend() && (l.sent < l.synced || l.roundSent < l.round) {
		l.roundSent = l.round
		l.passSynced()
	}
	if l.ahead == 0 && l.set.Learner != 0 {
		return l.copyPiece()
	}
	return nil
}

func (l *Log) maySend() bool { return l.behind != 0 && l.synced >= l.silentUntil }

// passSynced sends the records that are ready, or else the round alone.
func (l *Log) passSynced() {
	if l.sent >= l.synced {
		l.pass(nil)
	}
	for l.sent < l.synced {
		unsent := l.tail[l.sent-l.behindHas.Stable : l.synced-l.behindHas.Stable]
		count := 0
		for size := 0; count < len(unsent) && size < appendBytes; count++ {
			size += len(unsent[count])
		}
		l.pass(slices.Clone(unsent[:count]))
	}
}

func (l *Log) pass(records [][]byte) {
	l.Send(l.behind, &wire.Append{First: l.sent + 1, Records: records, Stable: l.behindHas.Stable, Round: l.roundSent})
	l.sent += uint64(len(records))
}

func (l *Log) acknowledge() {
	news := wire.Acknowledge{Stable: l.Stable(), Round: l.Confirmed(), DiskFull: l.DiskFull(), Copied: l.Copied()}
	if news == l.told && !l.owed {
		return
	}
	answer := news
	answer.Missing = l.missing
	l.told, l.owed, l.missing = news, false, 0
	l.Send(l.ahead, &answer)
}
