package acyclic

import (
	"context"
	"errors"
	"math/rand/v2"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
)

// DB is a database, embedded or on a cluster. It is safe for concurrent use.
type DB struct {
	client *client.Client
	close  func() error
	link   link
}

// TxnOptions shapes a transaction.
type TxnOptions struct {
	// ReadOnly refuses writes. Such a transaction never conflicts, and sees every commit that was
	// acknowledged before its first read.
	ReadOnly bool
	// Label is any number, by which [DB.Waits] names the transaction.
	Label uint32
}

// Begin starts a transaction, which must end in Commit or Rollback. It costs no message: the first
// read takes the snapshot.
func (db *DB) Begin(options TxnOptions) *Txn {
	txn := db.client.Begin(options.ReadOnly)
	txn.SetLabel(options.Label)
	return &Txn{txn}
}

// View runs read in a read-only transaction.
func (db *DB) View(read func(*Txn) error) error {
	txn := db.Begin(TxnOptions{ReadOnly: true})
	defer txn.Rollback()
	return read(txn)
}

// Update runs change in a transaction, and commits unless it returns an error. After a conflict or
// a deadlock it backs off and runs change again until ctx ends, so change must be safe to repeat.
// It never repeats after an unknown outcome.
func (db *DB) Update(ctx context.Context, change func(*Txn) error) error {
	const firstBackoff, longestBackoff = 200 * time.Microsecond, 100 * time.Millisecond
	for backoff := firstBackoff; ; backoff = min(2*backoff, longestBackoff) {
		err := db.attempt(ctx, change)
		if !errors.Is(err, ErrConflict) && !errors.Is(err, ErrDeadlock) && !errors.Is(err, ErrSnapshotTooOld) {
			return err
		}
		select {
		case <-ctx.Done():
			return errors.Join(ctx.Err(), err)
		case <-time.After(rand.N(backoff)):
		}
	}
}

func (db *DB) attempt(ctx context.Context, change func(*Txn) error) error {
	txn := db.Begin(TxnOptions{})
	defer txn.Rollback()
	if err := change(txn); err != nil {
		return err
	}
	return txn.Commit(ctx)
}

// Close releases the database. Calls in progress end with ErrClosed, or for a commit that has
// been sent, with ErrUnknownOutcome.
func (db *DB) Close() error { return db.close() }
