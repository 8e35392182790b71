package kv

import (
	"bytes"
	"context"
	"sync"
	"time"
)

const (
	// A batch that deletes less than minBatchFreed is no part of a purge.
	minBatchFreed = 16 << 10
	minPurgeFreed = 16 << 20
	// purgePause is the time without deletions after which a purge counts as over.
	purgePause = time.Second
)

// purge is the keys between which records have been deleted, and the bytes that those held.
type purge struct {
	lower, upper []byte // both inclusive
	freed        uint64
}

func (p *purge) add(other purge) {
	if p.freed == 0 || bytes.Compare(other.lower, p.lower) < 0 {
		p.lower = other.lower
	}
	if p.freed == 0 || bytes.Compare(other.upper, p.upper) > 0 {
		p.upper = other.upper
	}
	p.freed += other.freed
}

// reclaimer gives back the space of many deletions once they have stopped. Pebble compacts as it is
// written to, so by itself it would keep a dropped table on disk for as long as it stays idle.
type reclaimer struct {
	mutex   sync.Mutex
	pending purge
	timer   *time.Timer
	cancel  context.CancelFunc
}

// noteDeletions takes account of a batch that has been written.
func (s *Store) noteDeletions(batch purge) {
	if batch.freed < minBatchFreed {
		return
	}
	batch.lower, batch.upper = bytes.Clone(batch.lower), bytes.Clone(batch.upper)
	r := &s.reclaimer
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch r.pending.add(batch); {
	case r.pending.freed < minPurgeFreed:
	case r.timer != nil:
		r.timer.Reset(purgePause)
	default:
		var ctx context.Context
		ctx, r.cancel = context.WithCancel(context.Background())
		r.timer = time.AfterFunc(purgePause, func() { s.reclaim(ctx) })
	}
}

func (r *reclaimer) take() purge {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	taken := r.pending
	r.pending = purge{}
	return taken
}

func (r *reclaimer) stop() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.timer != nil {
		r.timer.Stop()
		r.cancel()
	}
}

// reclaim compacts a purge's range, if a quarter of it is garbage and the disk has room for the rest.
func (s *Store) reclaim(ctx context.Context) {
	p := s.reclaimer.take()
	upper := Key(p.upper).Next()
	size, err := s.Size(p.lower, upper)
	if err != nil || p.freed == 0 || p.freed < size/4 {
		return
	}
	if usage, err := s.files.GetDiskUsage(s.dir); err == nil && usage.AvailBytes < size-min(size, p.freed)+s.reserve/2 {
		return
	}
	_ = s.Compact(ctx, p.lower, upper) // a failure of the disk reaches the next write
}
