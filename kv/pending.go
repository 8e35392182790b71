package kv

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
)

// maxPendingBytes bounds the changes that pebble has yet to be given.
const maxPendingBytes = 256 << 10

// pending gathers batches until a read or a sync needs them, and hands them to pebble as one. A node
// writes while all its clients wait, and entering a memtable is the larger part of a commit.
type pending struct {
	gathering sync.Mutex
	batch     *pebble.Batch

	// publishing keeps batches in order. Once one has been lost, none may follow it.
	publishing sync.Mutex
	lost       error

	// The numbers of the last batch that has been added, and of the last that pebble shows.
	added, published atomic.Uint64
}

// add numbers a batch, and returns what it deletes.
func (p *pending) add(db *pebble.DB, batch *Batch) (sequence Sequence, deleted purge, err error) {
	// A large batch gets memory of its own size, which appending would double.
	large := batch.Size() > maxPendingBytes
	if large {
		if err := p.publish(); err != nil {
			return 0, deleted, err
		}
	}
	p.gathering.Lock()
	if p.batch == nil {
		// Pebble takes no more room than a Batch, but wants some to spare.
		p.batch = db.NewBatchWithSize(batch.Size() + 64)
	}
	deleted = convert(batch, p.batch)
	sequence, full := Sequence(p.added.Add(1)), p.batch.Len() > maxPendingBytes
	p.gathering.Unlock()
	if full {
		err = p.publish()
	}
	return sequence, deleted, err
}

// publish returns once pebble shows every batch that was added before the call.
func (p *pending) publish() error {
	wanted := p.added.Load()
	if p.published.Load() >= wanted {
		return nil
	}
	p.publishing.Lock()
	defer p.publishing.Unlock()
	if p.lost != nil || p.published.Load() >= wanted {
		return p.lost
	}
	p.gathering.Lock()
	batch, last := p.batch, p.added.Load()
	p.batch = nil
	p.gathering.Unlock()

	if p.lost = commit(batch); p.lost == nil {
		p.published.Store(last)
	}
	return p.lost
}

// commit runs on any goroutine that reads or syncs, none of which may end the program.
func commit(batch *pebble.Batch) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", ErrDiskFailed, cause)
		}
	}()
	return errors.Join(batch.Commit(pebble.NoSync), batch.Close())
}

// convert appends a batch to one of pebble's. Only an indexed one could refuse a change.
func convert(batch *Batch, converted *pebble.Batch) (deleted purge) {
	for change := range batch.Changes() {
		switch change.Kind {
		case ChangeSet:
			_ = converted.Set(change.Key, change.Value, nil)
		case ChangeDelete:
			_ = converted.Delete(change.Key, nil)
			if size, _ := binary.Uvarint(change.Value); size > 0 {
				deleted.add(purge{lower: change.Key, upper: change.Key, freed: uint64(len(change.Key)) + size})
			}
		case ChangeDeleteRange:
			if bytes.Compare(change.Key, change.Value) < 0 {
				_ = converted.DeleteRange(change.Key, change.Value, nil)
			}
		}
	}
	return deleted
}
