package client

import (
	"context"
	"errors"
	"fmt"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// Commit merges a nested transaction into its parent, or sends an outermost one along its chain.
func (t *Txn) Commit(ctx context.Context) error {
	if err := t.usable(); err != nil {
		return err
	}
	defer t.Rollback()
	if t.parent != nil {
		return t.merge()
	}
	if len(t.log) == 0 {
		return nil // its reads were all made at one token, which is its place in the order
	}
	reads, writes := t.reads.list(), t.buffer.writes()
	t.reads, t.buffer, t.log = readSet{}, nil, nil // a large commit needs their memory
	return t.route(ctx, func() error { return t.submit(ctx, reads, writes) })
}

// submit makes one try, under a new id. The try before, if any, was refused and had no effect.
func (t *Txn) submit(ctx context.Context, reads readList, writes []wire.KeyWrite) error {
	commit := &wire.Commit{Owner: t.owner, Snapshot: t.snapshot, Hops: t.hops(reads, writes)}
	if !t.hasSnapshot {
		commit.Snapshot = t.client.latest(&t.waiter, false)
	}
	size := t.size + reads.size()
	if size > wire.MaxPayloadBytes && !t.client.options.Embedded {
		return fmt.Errorf("transaction is %w: on a cluster its reads and writes travel as one message, of at most %d bytes", ErrTooLarge, wire.MaxPayloadBytes)
	}
	t.stats.Requests++
	outcome, err := t.client.submit(ctx, &t.waiter, commit, size/bytesPerTick+(len(reads.keys)+len(reads.spans))/readsPerTick)
	if err != nil {
		return err
	}
	if outcome.Verdict == wire.Committed {
		t.release(commit.Hops)
		t.done = true
		return nil
	}
	if err = failureError(outcome.Failure); errors.Is(err, ErrSnapshotTooOld) {
		return &ConflictError{} // the reads may have changed, and running again will help
	}
	return err
}

// Chain returns the sets that a commit would visit.
func (t *Txn) Chain() (sets []uint32) {
	t.config = t.client.Config()
	for _, hop := range t.hops(t.reads.list(), t.buffer.writes()) {
		sets = append(sets, uint32(hop.Set))
	}
	return sets
}

func (t *Txn) hops(reads readList, writes []wire.KeyWrite) []wire.Hop {
	chain := chain{session: t.session}
	chain.addReads(reads)
	chain.addWrites(writes)
	chain.addVersions(t.versions)
	chain.addExpectations(false)
	return chain.hops
}
