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

// Read fills in the rows' records from the disk alone.
//
// Keys that lie close together, as those of a bulk load or update do, are swept
// up by one scan. Each sweep that does not pay doubles the keys that are then
// looked up one by one.
func (s *Store) Read(rows []wire.StoredRow) error {
	diskKey := make([]byte, 0, 64)
	for run, singly, penalty := 0, 0, minSweep; len(rows) > 0; {
		if run == 0 {
			run = ascendingRun(rows)
		}
		var err error
		done := 1
		if singly == 0 && run >= minSweep {
			if done, err = s.sweep(rows[:run]); done < minSweep {
				singly, penalty = penalty, 2*penalty
			} else {
				penalty = minSweep
			}
		} else {
			diskKey, singly = s.keys.Row(diskKey, rows[0].Key), max(singly-1, 0)
			rows[0].Record, err = s.disk.Get(diskKey)
		}
		if err != nil {
			return err
		}
		rows, run = rows[done:], run-done
	}
	return nil
}

// ascendingRun returns how many of the first rows are in order within one schema.
func ascendingRun(rows []wire.StoredRow) int {
	run := 1
	for run < len(rows) && rows[run].Key.Schema == rows[0].Key.Schema && rows[run-1].Key.Compare(rows[run].Key) < 0 {
		run++
	}
	return run
}

// sweep answers the first of some ascending rows, at least one, and returns how many.
func (s *Store) sweep(rows []wire.StoredRow) (done int, err error) {
	var memory arena
	gap := 0
	lower, upper := s.keys.Row(nil, rows[0].Key), append(s.keys.Row(nil, rows[len(rows)-1].Key), 0)
	err = s.disk.Scan(lower, upper, false, func(diskKey, record []byte) bool {
		key := layout.RowKey(diskKey).Key
		for gap++; done < len(rows); done, gap = done+1, 0 {
			order := bytes.Compare(rows[done].Key.Key, key)
			if order > 0 {
				break
			}
			if order == 0 {
				_, rows[done].Record = memory.copy(nil, record, len(rows)-done)
			}
		}
		return gap <= maxGap
	})
	if gap <= maxGap {
		done = len(rows) // the scan has ended, so the rest are absent
	}
	return done, err
}

// maxChunk bounds the blocks of memory that the results of a scan share.
const maxChunk = 64 << 10

// arena copies many small slices into few allocations.
type arena []byte

// copy returns copies of a key and its record, and makes room for about as many more as expected.
func (a *arena) copy(key kv.Key, record kv.Record, expected int) (kv.Key, kv.Record) {
	block, size := []byte(*a), len(key)+len(record)
	if cap(block)-len(block) < size {
		block = make([]byte, 0, max(size, min(size*expected, maxChunk)))
		*a = block
	}
	start, middle, end := len(block), len(block)+len(key), len(block)+size
	*a = (*a)[:end]
	copy(block[start:middle], key)
	copy(block[middle:end], record)
	return block[start:middle:middle], block[middle:end:end]
}
