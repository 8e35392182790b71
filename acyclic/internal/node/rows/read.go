package rows

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	// minSweep is the fewest ascending keys for which a scan is tried, and
	// the fewest that it must answer to have been worth its start.
	minSweep = 4
	// maxGap is the most unwanted records in a row that a sweep steps over.
	maxGap = 8
)

// Read fills in the keys' records from the disk alone.
//
// Keys that lie close together, as those of a bulk load or update do, are swept
// up by one scan. Each sweep that does not pay doubles the keys that are then
// looked up one by one.
func (s *Store) Read(keys []wire.Key, records []kv.Record) error {
	diskKey := make([]byte, 0, 32)
	for run, singly, penalty := 0, 0, minSweep; len(keys) > 0; {
		if run == 0 {
			run = ascendingRun(keys)
		}
		var err error
		done := 1
		if singly == 0 && run >= minSweep {
			if done, err = s.sweep(keys[:run], records); done < minSweep {
				singly, penalty = penalty, 2*penalty
			} else {
				penalty = minSweep
			}
		} else {
			diskKey, singly = s.keys.Row(diskKey, keys[0]), max(singly-1, 0)
			records[0], err = s.disk.Get(diskKey)
		}
		if err != nil {
			return err
		}
		keys, records, run = keys[done:], records[done:], run-done
	}
	return nil
}

// ascendingRun returns how many of the first keys are in order within one schema.
func ascendingRun(keys []wire.Key) int {
	run := 1
	for run < len(keys) && keys[run].Schema == keys[0].Schema && keys[run-1].Compare(keys[run]) < 0 {
		run++
	}
	return run
}

// sweep answers the first of some ascending keys, at least one, and returns how many.
func (s *Store) sweep(keys []wire.Key, records []kv.Record) (done int, err error) {
	var memory arena
	gap := 0
	lower, upper := s.keys.Row(nil, keys[0]), append(s.keys.Row(nil, keys[len(keys)-1]), 0)
	err = s.disk.Scan(lower, upper, false, func(diskKey, record []byte) bool {
		key := layout.RowKey(diskKey).Key
		for gap++; done < len(keys); done, gap = done+1, 0 {
			order := bytes.Compare(keys[done].Key, key)
			if order > 0 {
				break
			}
			if order == 0 {
				records[done] = memory.copy(record, len(keys)-done)
			}
		}
		return gap <= maxGap
	})
	if gap <= maxGap {
		done = len(keys) // the scan has ended, so the rest are absent
	}
	return done, err
}

// maxChunk bounds the blocks of memory that the records of a sweep share.
const maxChunk = 64 << 10

// arena copies many small slices into few allocations.
type arena []byte

// copy returns a copy of data, and makes room for about as many more as expected.
func (a *arena) copy(data []byte, expected int) []byte {
	if cap(*a)-len(*a) < len(data) {
		*a = make([]byte, 0, max(len(data), min(len(data)*expected, maxChunk)))
	}
	start := len(*a)
	*a = append(*a, data...)
	return (*a)[start:len(*a):len(*a)]
}
