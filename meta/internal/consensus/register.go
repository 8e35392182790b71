package consensus

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/hashicorp/raft"
)

// An entry of the log, and a snapshot, is a big-endian number and then the value.
const numberBytes = 8

var (
	errSuperseded = errors.New("another value was adopted first")
	errShortEntry = errors.New("an entry of the log has no number")
)

// register is the replicated state: the newest value, replaced by
// compare-and-swap on its number. A repeated proposal therefore does nothing,
// and policy can change between releases without changing what a log means.
type register struct {
	// entry is empty until the first, which may have any number.
	entry   []byte
	adopted func(value []byte)
}

func newEntry(number uint64, value []byte) []byte {
	return append(binary.BigEndian.AppendUint64(nil, number), value...)
}

// Apply returns an error or nil.
func (r *register) Apply(log *raft.Log) any {
	if len(r.entry) > 0 && len(log.Data) >= numberBytes && binary.BigEndian.Uint64(log.Data) != binary.BigEndian.Uint64(r.entry)+1 {
		return errSuperseded
	}
	return r.adopt(log.Data)
}

func (r *register) adopt(entry []byte) error {
	if len(entry) < numberBytes {
		return errShortEntry
	}
	r.entry = entry
	r.adopted(entry[numberBytes:])
	return nil
}

func (r *register) Snapshot() (raft.FSMSnapshot, error) { return snapshot(r.entry), nil }

func (r *register) Restore(source io.ReadCloser) error {
	entry, err := io.ReadAll(source)
	if r.entry = nil; err != nil || len(entry) == 0 {
		return err
	}
	return r.adopt(entry)
}

type snapshot []byte

func (s snapshot) Persist(sink raft.SnapshotSink) error {
	if _, err := sink.Write(s); err != nil {
		return errors.Join(err, sink.Cancel())
	}
	return sink.Close()
}

func (snapshot) Release() {}
