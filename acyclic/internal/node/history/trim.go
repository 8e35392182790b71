package history

import (
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	// maxTrim bounds the versions that one call to Trim drops or spills.
	maxTrim = 1 << 16
	// graceTrims is how long a version stays in memory whatever the limit. A
	// huge commit is pinned at first by its own client, which is about to let go.
	graceTrims = 3
)

// Trim drops the versions that no snapshot from pin upward needs, moves others
// to disk if memory is over its limit, and raises the floor if the disk is over
// its own, or full. It leaves alone the versions of records after the given
// one, which readers may still have to wait for. It reports whether there is
// more to do.
func (s *Store) Trim(pin wire.Token, record uint64, diskFull bool) (more bool, err error) {
	var batch kv.Batch
	more = s.trimBulks(pin, record)
	more = s.trimMemory(&batch, pin, record, diskFull) || more
	copy(s.trimmedAt[:], s.trimmedAt[1:])
	s.trimmedAt[graceTrims-1] = record

	if s.spill.bytes > s.limits.Disk {
		pin = max(pin, s.spill.highest)
	}
	swept, err := s.spill.trim(&batch, max(pin, s.floor))
	s.RaiseFloor(swept)
	return more || s.spill.cursor != nil, err
}

func (s *Store) trimMemory(batch *kv.Batch, pin wire.Token, record uint64, diskFull bool) (more bool) {
	for range maxTrim {
		if len(s.arrivals) == 0 {
			return false
		}
		c := s.arrivals[0]
		version := &c.versions[0]
		needed := version.Token > max(pin, s.floor)
		switch {
		case version.Record > record || needed && s.bytes <= s.limits.Memory:
			return false
		case needed && version.Record > s.trimmedAt[0]:
			return true
		case needed && !diskFull:
			s.spill.add(batch, c.key, version)
		default:
			s.RaiseFloor(version.Token)
		}
		s.removeOldest()
	}
	return true
}
