package kv

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
)

// Errors of a Store.
var (
	ErrLocked      = errors.New("already in use, by this or another process")
	ErrForeign     = errors.New("not empty and not a WarpSQL database")
	ErrNotEmpty    = errors.New("not empty")
	ErrNewerFormat = errors.New("written by a newer version of WarpSQL")
	ErrDiskFull    = errors.New("disk is full")
	// ErrDiskFailed is final: the store takes no more writes until it is opened again.
	ErrDiskFailed = errors.New("disk has failed")
	ErrCorrupt    = errors.New("stored data is corrupt")
	ErrClosed     = errors.New("store is closed")
)

// Store is a Disk on pebble. It is safe for concurrent use.
type Store struct {
	db       *pebble.DB
	files    *failStopFS
	dir      string
	lock     *pebble.Lock
	volatile bool
	reserve  uint64 // the free bytes below which the disk counts as full

	pending   pending
	durable   atomic.Uint64
	reclaimer reclaimer

	// Pebble panics on use after Close, so Close waits for the calls in progress, which users
	// counts, and turns later ones away.
	users     atomic.Int64
	closing   atomic.Bool
	drained   chan struct{}
	drainOnce sync.Once
}

func (s *Store) enter() error {
	if s.users.Add(1); s.closing.Load() {
		s.leave()
		return ErrClosed
	}
	return nil
}

// enterToRead is enter for a call that must see all that has been written.
func (s *Store) enterToRead() error {
	err := s.enter()
	if err == nil {
		if err = s.pending.publish(); err != nil {
			s.leave()
		}
	}
	return err
}

func (s *Store) leave() {
	if s.users.Add(-1) == 0 && s.closing.Load() {
		s.drainOnce.Do(func() { close(s.drained) })
	}
}

// Write implements [Disk].
func (s *Store) Write(batch *Batch) (Sequence, error) {
	if err := s.enter(); err != nil {
		return 0, err
	}
	defer s.leave()
	if err := s.files.err(); err != nil {
		return 0, err
	}
	sequence, deleted, err := s.pending.add(s.db, batch)
	s.noteDeletions(deleted)
	return sequence, err
}

// Sync blocks until every batch written before the call is durable, and returns the watermark:
// every batch up to it survives a power loss.
// Concurrent calls share one sync of the log. After an error the watermark never rises again.
func (s *Store) Sync() (Sequence, error) {
	if err := s.enter(); err != nil {
		return Sequence(s.durable.Load()), err
	}
	defer s.leave()
	err := s.sync()
	return Sequence(s.durable.Load()), err
}

func (s *Store) sync() error {
	if err := s.pending.publish(); err != nil {
		return err
	}
	target := s.pending.published.Load()
	if durable := s.durable.Load(); target > durable && !s.volatile {
		s.files.sharedSyncs.Store(target-durable > 1)
		if err := s.db.LogData(nil, pebble.Sync); err != nil {
			return err
		}
	}
	if err := s.files.err(); err != nil {
		return err
	}
	for durable := s.durable.Load(); durable < target && !s.durable.CompareAndSwap(durable, target); {
		durable = s.durable.Load()
	}
	return nil
}

// Get implements [Reader].
func (s *Store) Get(key []byte) ([]byte, error) {
	if err := s.enterToRead(); err != nil {
		return nil, err
	}
	defer s.leave()
	value, closer, err := s.db.Get(key)
	if errors.Is(err, pebble.ErrNotFound) {
		return nil, nil
	}
	if err != nil {
		return nil, translate(err)
	}
	return append(make([]byte, 0, len(value)), value...), closer.Close()
}

// Scan implements [Reader].
func (s *Store) Scan(lower, upper []byte, reverse bool, visit func(key, value []byte) bool) error {
	if err := s.enterToRead(); err != nil {
		return err
	}
	defer s.leave()
	if upper != nil && bytes.Compare(lower, upper) >= 0 {
		return nil
	}
	iterator, err := s.db.NewIter(&pebble.IterOptions{LowerBound: lower, UpperBound: upper})
	if err != nil {
		return translate(err)
	}
	// Unlike Next, NextPrefix leaps over the overwritten values of a hot key.
	first, next := (*pebble.Iterator).First, (*pebble.Iterator).NextPrefix
	if reverse {
		first, next = (*pebble.Iterator).Last, (*pebble.Iterator).Prev
	}
	for valid := first(iterator); valid; valid = next(iterator) {
		// An error stays with the iterator, whose Close returns it.
		if value, err := iterator.ValueAndErr(); err != nil || !visit(iterator.Key(), value) {
			break
		}
	}
	return translate(iterator.Close())
}

// CheckSpace returns ErrDiskFull when the disk is so nearly full that its caller should stop adding
// data, leaving the rest to the store's own upkeep.
func (s *Store) CheckSpace() error {
	if s.volatile {
		return nil
	}
	usage, err := s.files.GetDiskUsage(s.dir)
	if err != nil {
		return err
	}
	if usage.AvailBytes < s.reserve {
		return fmt.Errorf("%w: %d MiB are free, and %d MiB must stay so", ErrDiskFull, usage.AvailBytes>>20, s.reserve>>20)
	}
	return nil
}

// Size estimates the bytes that the keys between lower and upper take in tables on disk. It misses
// the latest writes.
func (s *Store) Size(lower, upper []byte) (uint64, error) {
	if err := s.enter(); err != nil {
		return 0, err
	}
	defer s.leave()
	size, err := s.db.EstimateDiskUsage(lower, upper)
	return size, translate(err)
}

// Compact frees the space of what has been deleted between lower and upper.
func (s *Store) Compact(ctx context.Context, lower, upper []byte) error {
	if err := s.enterToRead(); err != nil {
		return err
	}
	defer s.leave()
	if err := s.files.err(); err != nil {
		return err
	}
	return translate(s.db.Compact(ctx, lower, upper, false))
}

// Close waits for the calls in progress, syncs, and releases the store.
func (s *Store) Close() error {
	if s.users.Add(1); s.closing.Swap(true) {
		s.leave()
		return ErrClosed
	}
	s.leave()
	s.reclaimer.stop()
	<-s.drained
	err := s.sync()
	// The logs' contents move into tables, so that the next Open has nothing to do.
	flush := err == nil && !s.volatile && s.pending.added.Load() > 0
	if flush {
		err = s.db.Flush()
	}
	if err = cmp.Or(err, s.db.Close(), s.files.err()); err == nil && flush {
		err = removeSpentLogs(s.files, s.dir)
	}
	if s.lock != nil {
		err = errors.Join(err, s.lock.Close())
	}
	return err
}
