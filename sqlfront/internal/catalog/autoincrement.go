package catalog

import (
	"context"
	"time"
)

// These serve MySQL's AUTO_INCREMENT, whose sequences count up by one.
//
// An id that a client gives must never be generated afterwards, and nothing tells
// a process of the ids given through another. So in a cluster each run comes from
// the counter itself, and a block only spares ascending given ids their commits.

// NextRun takes count consecutive values of a sequence, and returns the first.
func (r *Resolver) NextRun(ctx context.Context, oid uint32, count int64) (first int64, err error) {
	if count == 1 && r.catalog.alone {
		return r.NextValue(ctx, oid)
	}
	err = r.withBlock(ctx, oid, func(sequence *Table, b *block) error {
		if b.burst += count; !r.catalog.alone {
			b.burst = 0
		}
		if r.catalog.alone && b.left >= count && b.version == sequence.Version {
			b.last, b.left = b.last+count, b.left-count
		} else if err := r.catalog.claimThrough(ctx, sequence, b, func(last int64) int64 { return last + count }); err != nil {
			return err
		}
		first = b.last - count + 1
		return nil
	})
	return first, err
}

// PassValue makes a sequence go on after value, unless it is past it.
func (r *Resolver) PassValue(ctx context.Context, oid uint32, value int64) error {
	return r.withBlock(ctx, oid, func(sequence *Table, b *block) error {
		b.burst++
		if b.left == 0 || b.version != sequence.Version || value >= b.end {
			return r.catalog.claimThrough(ctx, sequence, b, func(last int64) int64 { return max(last, value) })
		}
		if value > b.last {
			b.last, b.left = value, b.end-value
		}
		return nil
	})
}

func (r *Resolver) withBlock(ctx context.Context, oid uint32, work func(*Table, *block) error) error {
	sequence, err := r.sequence(ctx, oid)
	if err != nil {
		return err
	}
	b, err := r.catalog.lockBlock(ctx, sequence.Sequence.Counter)
	if err != nil {
		return err
	}
	defer b.unlock()
	return work(sequence, b)
}

// claimThrough gives out all values up to the one that choose derives from the
// last given out, and makes a new block of some that follow.
func (c *Catalog) claimThrough(ctx context.Context, sequence *Table, b *block, choose func(last int64) int64) error {
	s := sequence.Sequence
	if time.Since(b.claimed) > burstPause {
		b.burst = 0
	}
	var last, left int64
	err := c.changeCounter(ctx, s, b, func(state counter) (counter, error) {
		before := state.Last
		if !state.Called {
			before--
		}
		if last = choose(before); last > s.Max || last < before {
			return state, exhausted(sequence)
		}
		left = min(b.burst/burstFraction, maxBlockSize, s.Max-last)
		return state.claimedBy(c.process, last+left, left), nil
	})
	if err == nil {
		b.version, b.claimed = sequence.Version, time.Now()
		b.last, b.left, b.end = last, left, last+left
	}
	return err
}
