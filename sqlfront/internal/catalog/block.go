package catalog

import (
	"context"
	"errors"
	"maps"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

// A block's size is a quarter of the values used in the current burst, so that
// a quiet sequence has no gaps and a busy one seldom waits for a commit.
const (
	maxBlockSize  = 4096
	burstFraction = 4
	burstPause    = time.Second
)

// block is the values of one sequence that this process has claimed.
type block struct {
	turn chan struct{} // a mutex whose wait a context can end
	// retired is set once the block has left the catalog's map.
	retired bool

	// version is that of the descriptor that the block was claimed under.
	version uint64
	// last has been given out. left more follow it, up to end.
	last, end, left int64

	burst   int64
	claimed time.Time
}

// counter is a sequence's row of counterSchema.
type counter struct {
	Position
	// holder is the process that claimed up to Last, if it may have values left.
	holder int64
	// shared means that earlier holders may have values left too.
	shared bool
}

func (c counter) record() kv.Record {
	return kv.NewRecord(kv.Int(c.Last), kv.Bool(c.Called), kv.Int(c.holder), kv.Bool(c.shared))
}

// readCounter decodes a row. A sequence that has never been used has none.
func readCounter(record kv.Record, first int64) counter {
	if !record.Exists() {
		return counter{Position: Position{Last: first}}
	}
	field := func(number kv.Field) kv.Value {
		value, _ := record.Get(number)
		return value
	}
	return counter{Position{field(0).Int(), field(1).Bool()}, field(2).Int(), field(3).Bool()}
}

// withoutUnused takes back the rest of this process's block, if nobody has
// claimed anything after it.
func (c counter) withoutUnused(b *block, process int64) counter {
	if c.holder == process {
		c.holder = 0
		if b.left > 0 && c.Last == b.end {
			c.Last = b.last
		}
	}
	return c
}

// claimedBy moves the counter to the end of a block, in which a process has some values left.
func (c counter) claimedBy(process, end, left int64) counter {
	claimed := counter{Position: Position{end, true}, shared: c.shared || c.holder != 0}
	if left > 0 {
		claimed.holder = process
	}
	return claimed
}

// lockBlock returns a counter's block, for the caller to unlock.
func (c *Catalog) lockBlock(ctx context.Context, id ID) (*block, error) {
	for {
		c.mutex.Lock()
		b := c.blocks[id]
		if b == nil {
			b = &block{turn: make(chan struct{}, 1)}
			c.blocks[id] = b
		}
		c.mutex.Unlock()
		select {
		case b.turn <- struct{}{}:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
		if !b.retired {
			return b, nil
		}
		b.unlock()
	}
}

func (b *block) unlock() { <-b.turn }

// changeCounter replaces a counter's row in a transaction of its own, and
// empties the block. After an unknown outcome it runs again, at the cost of a
// gap: the caller must not take that doubt for its own transaction's.
func (c *Catalog) changeCounter(ctx context.Context, s *Sequence, b *block, change func(counter) (counter, error)) error {
	for {
		err := c.db.Update(ctx, func(txn *acyclic.Txn) error {
			key := idKey(s.Counter)
			reserved, err := txn.Reserve(ctx, counterSchema, []kv.Key{key}, acyclic.ReserveOptions{})
			if err != nil {
				return err
			}
			before := readCounter(reserved[0].Record, s.First)
			after, err := change(before.withoutUnused(b, c.process))
			if err != nil || after == before {
				return err
			}
			return txn.Put(counterSchema, key, after.record())
		})
		b.left = 0
		if !errors.Is(err, acyclic.ErrUnknownOutcome) {
			return err
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
}

func (c *Catalog) nextValue(ctx context.Context, sequence *Table) (int64, error) {
	b, err := c.lockBlock(ctx, sequence.Sequence.Counter)
	if err != nil {
		return 0, err
	}
	defer b.unlock()
	b.burst++
	if b.left == 0 || b.version != sequence.Version {
		err := c.claim(ctx, sequence, b)
		return b.last, err
	}
	b.last += sequence.Sequence.Increment
	b.left--
	return b.last, nil
}

// claim takes a new block, and leaves its first value in b.last.
func (c *Catalog) claim(ctx context.Context, sequence *Table, b *block) error {
	s := sequence.Sequence
	if time.Since(b.claimed) > burstPause {
		b.burst = 0
	}
	size := min(max(b.burst/burstFraction, s.Cache, 1), maxBlockSize)
	var first, left int64
	err := c.changeCounter(ctx, s, b, func(state counter) (counter, error) {
		value, more, ok := s.following(state.Position)
		if !ok {
			return state, exhausted(sequence)
		}
		first, left = value, int64(min(more, uint64(size-1)))
		return state.claimedBy(c.process, first+left*s.Increment, left), nil
	})
	if err == nil {
		b.version, b.claimed = sequence.Version, time.Now()
		b.last, b.left, b.end = first, left, first+left*s.Increment
	}
	return err
}

// setPosition moves a sequence, and reports whether another process may hold a block of it.
func (c *Catalog) setPosition(ctx context.Context, s *Sequence, position Position) (heldElsewhere bool, err error) {
	b, err := c.lockBlock(ctx, s.Counter)
	if err != nil {
		return false, err
	}
	defer b.unlock()
	err = c.changeCounter(ctx, s, b, func(state counter) (counter, error) {
		// The mark stays, as the transaction that is to tell the others may not commit.
		heldElsewhere = state.shared || state.holder != 0
		return counter{Position: position, shared: heldElsewhere}, nil
	})
	return heldElsewhere, err
}

// Position returns where a sequence stands now, whatever the snapshot. Values
// in another process's block count as given out.
func (c *Catalog) Position(ctx context.Context, s *Sequence) (Position, error) {
	b, err := c.lockBlock(ctx, s.Counter)
	if err != nil {
		return Position{}, err
	}
	defer b.unlock()
	var record kv.Record
	err = c.db.View(func(txn *acyclic.Txn) (err error) {
		record, err = txn.Get(ctx, counterSchema, idKey(s.Counter), acyclic.ReadOptions{})
		return err
	})
	return readCounter(record, s.First).withoutUnused(b, c.process).Position, err
}

// releaseBlocks forgets the blocks that were claimed at least age ago, and
// gives their unused values back where it can.
func (c *Catalog) releaseBlocks(ctx context.Context, age time.Duration) error {
	c.mutex.Lock()
	blocks := maps.Clone(c.blocks)
	c.mutex.Unlock()
	for id := range blocks {
		if err := c.releaseBlock(ctx, id, age); err != nil {
			return err
		}
	}
	return nil
}

func (c *Catalog) releaseBlock(ctx context.Context, id ID, age time.Duration) error {
	b, err := c.lockBlock(ctx, id)
	if err != nil {
		return err
	}
	defer b.unlock()
	if time.Since(b.claimed) < age {
		return nil
	}
	if b.left > 0 {
		err = c.changeCounter(ctx, &Sequence{Counter: id}, b, func(state counter) (counter, error) { return state, nil })
	}
	b.retired = true
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.blocks, id)
	return err
}
