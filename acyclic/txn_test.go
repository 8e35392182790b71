package acyclic_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

const table kv.SchemaID = 7

// fixture is a database whose helpers fail the test on any error that they were not told to expect.
type fixture struct {
	*testing.T
	db *acyclic.DB
}

// newFixture stores a record of two zeros under each key.
func newFixture(t *testing.T, keys ...string) fixture {
	db, err := acyclic.OpenMemory(acyclic.Options{})
	f := fixture{t, db}
	f.ok(err)
	t.Cleanup(func() { db.Close() })
	for _, key := range keys {
		f.commitPut(key, 0)
	}
	return f
}

func (f fixture) ok(err error) {
	f.Helper()
	f.fails(err, nil)
}

func (f fixture) fails(err, want error) {
	f.Helper()
	if !errors.Is(err, want) {
		f.Fatalf("got error %v, want %v", err, want)
	}
}

func (f fixture) begin() *acyclic.Txn {
	txn := f.db.Begin(acyclic.TxnOptions{})
	f.Cleanup(txn.Rollback)
	return txn
}

func (f fixture) put(txn *acyclic.Txn, key string, n int64) {
	f.Helper()
	f.ok(txn.Put(table, kv.Key(key), kv.NewRecord(kv.Int(n), kv.Int(0))))
}

func (f fixture) commitPut(key string, n int64) {
	f.Helper()
	txn := f.begin()
	f.put(txn, key, n)
	f.ok(txn.Commit(f.Context()))
}

func (f fixture) add(txn *acyclic.Txn, key string, field kv.Field, n int64) error {
	return txn.Apply(f.Context(), table, kv.Key(key), kv.Op{Kind: kv.OpAdd, Field: field, Operand: kv.Int(n)})
}

// sees reads field 0 alone.
func (f fixture) sees(txn *acyclic.Txn, key string, want int64) {
	f.Helper()
	record, err := txn.Get(f.Context(), table, kv.Key(key), acyclic.ReadOptions{Fields: kv.Fields(0)})
	f.ok(err)
	if got, present := record.Get(0); !present || got.Int() != want {
		f.Fatalf("%s is %v, want %d", key, record, want)
	}
}

func (f fixture) reserve(txn *acyclic.Txn, key string, options acyclic.ReserveOptions) error {
	_, err := txn.Reserve(f.Context(), table, []kv.Key{kv.Key(key)}, options)
	return err
}

func (f fixture) yields(cursor *acyclic.Cursor, want ...string) {
	f.Helper()
	for _, key := range want {
		if !cursor.Next(f.Context()) {
			f.Fatalf("the scan ends before %s: %v", key, cursor.Err())
		}
		if value, _ := cursor.Record().Get(0); fmt.Sprintf("%s=%v", []byte(cursor.Key()), value) != key {
			f.Fatalf("the scan gives %v %v, want %s", cursor.Key(), cursor.Record(), key)
		}
	}
}

func TestConflictsAreByField(t *testing.T) {
	f := newFixture(t, "a")
	for field, want := range []error{acyclic.ErrConflict, nil} {
		reader, writer := f.begin(), f.begin()
		f.sees(reader, "a", int64(field))
		f.ok(f.add(writer, "a", kv.Field(field), 1))
		f.ok(writer.Commit(t.Context()))
		f.put(reader, "b", 1)
		err := reader.Commit(t.Context())
		f.fails(err, want)
		if conflict, ok := errors.AsType[*acyclic.ConflictError](err); ok && (string(conflict.Key) != "a" || conflict.Schema != table || !conflict.Fields.Has(0)) {
			t.Errorf("the conflict is said to be %+v", conflict)
		}
	}
}

func TestAScanDependsOnlyOnWhatItConsumed(t *testing.T) {
	for inserted, want := range map[string]error{"a": acyclic.ErrConflict, "c": acyclic.ErrConflict, "e": nil} {
		f := newFixture(t, "b", "d", "f")
		txn := f.begin()
		f.yields(txn.Scan(table, kv.Span{}, acyclic.ScanOptions{}), "b=0", "d=0")
		f.commitPut(inserted, 1)
		f.put(txn, "z", 1)
		f.fails(txn.Commit(t.Context()), want)
	}
}

func TestACursorRefetchesWhenTheSnapshotMoves(t *testing.T) {
	f := newFixture(t, "a", "b")
	txn := f.begin()
	cursor := txn.Scan(table, kv.Span{End: kv.Key("x")}, acyclic.ScanOptions{})
	f.yields(cursor, "a=0")
	f.commitPut("b", 1)
	f.commitPut("x", 1)
	f.ok(f.reserve(txn, "x", acyclic.ReserveOptions{}))
	f.yields(cursor, "b=1")
}

func TestARerunDropsOnlyTheStatementsReads(t *testing.T) {
	f := newFixture(t, "a", "b")
	txn := f.begin()
	f.sees(txn, "a", 0)
	txn.BeginStatement()
	f.sees(txn, "b", 0)
	f.put(txn, "abandoned", 1)
	f.commitPut("b", 1)
	f.fails(f.reserve(txn, "b", acyclic.ReserveOptions{}), acyclic.ErrRerun)
	f.ok(txn.RerunStatement(t.Context()))
	f.sees(txn, "b", 1)
	f.fails(f.reserve(f.begin(), "b", acyclic.ReserveOptions{NoWait: true}), acyclic.ErrNotAvailable)
	f.fails(f.add(txn, "abandoned", 0, 1), acyclic.ErrNotFound)

	txn.BeginStatement()
	f.commitPut("a", 1)
	if err := f.reserve(txn, "a", acyclic.ReserveOptions{}); !errors.Is(err, acyclic.ErrConflict) || errors.Is(err, acyclic.ErrRerun) {
		t.Fatalf("a read that has been seen cannot be taken back, yet got %v", err)
	}
}

func TestASavepointKeepsItsReads(t *testing.T) {
	f := newFixture(t, "a")
	txn := f.begin()
	savepoint := txn.View()
	f.sees(txn, "a", 0)
	txn.RollbackTo(savepoint)
	f.commitPut("a", 1)
	f.put(txn, "b", 1)
	f.fails(txn.Commit(t.Context()), acyclic.ErrConflict)
}

func TestNestedTransactionsFollowThePapersRule(t *testing.T) {
	f := newFixture(t, "a", "b")
	parent := f.begin()
	reader, writer, adder := parent.Begin(), parent.Begin(), parent.Begin()
	f.sees(reader, "a", 0)
	f.put(writer, "b", 9)
	f.ok(f.add(adder, "a", 0, 2))
	f.ok(f.add(parent, "a", 0, 1))
	f.sees(parent, "b", 0)
	f.sees(reader, "a", 0)
	f.fails(reader.Commit(t.Context()), acyclic.ErrConflict)
	f.fails(writer.Commit(t.Context()), acyclic.ErrConflict)
	f.ok(adder.Commit(t.Context()))
	late := parent.Begin()
	f.ok(parent.Commit(t.Context()))
	f.fails(late.Delete(table, kv.Key("a")), acyclic.ErrDone)
	f.yields(f.begin().Scan(table, kv.Span{}, acyclic.ScanOptions{}), "a=3", "b=0")
}

func TestOverflowIsFoundEarlyOrAtCommit(t *testing.T) {
	f := newFixture(t)
	f.commitPut("a", math.MaxInt64-1)
	first, second := f.begin(), f.begin()
	f.ok(f.add(first, "a", 0, 1))
	f.fails(f.add(first, "a", 0, 1), kv.ErrOutOfRange)
	f.ok(f.add(second, "a", 0, 1))
	f.ok(first.Commit(t.Context()))
	f.fails(second.Commit(t.Context()), kv.ErrOutOfRange)
	f.sees(f.begin(), "a", math.MaxInt64)
}

func TestHotKeysDoNotAbort(t *testing.T) {
	f := newFixture(t, "hot")
	const workers, rounds = 12, 50
	errs := make([]error, workers)
	var group sync.WaitGroup
	for worker := range workers {
		group.Go(func() {
			for range rounds {
				txn := f.db.Begin(acyclic.TxnOptions{})
				err := errors.Join(f.reserve(txn, "hot", acyclic.ReserveOptions{Commuting: true, Fields: kv.Existence}), f.add(txn, "hot", 0, 1))
				if worker%2 == 0 { // reading the sum back has to queue again
					_, readErr := txn.Get(t.Context(), table, kv.Key("hot"), acyclic.ReadOptions{})
					err = errors.Join(err, readErr)
				}
				errs[worker] = errors.Join(errs[worker], err, txn.Commit(t.Context()))
			}
		})
	}
	group.Wait()
	f.ok(errors.Join(errs...))
	f.sees(f.begin(), "hot", workers*rounds)
}

func TestWaitsEnd(t *testing.T) {
	f := newFixture(t, "a", "b", "c")
	first, second := f.begin(), f.begin()
	f.ok(f.reserve(first, "a", acyclic.ReserveOptions{}))
	f.fails(f.reserve(second, "a", acyclic.ReserveOptions{Timeout: time.Millisecond}), acyclic.ErrNotAvailable)
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	f.fails(second.ReserveSchema(ctx, table, acyclic.ReserveOptions{}), context.DeadlineExceeded)

	reserved, err := second.Reserve(t.Context(), table, []kv.Key{kv.Key("a"), kv.Key("b"), kv.Key("c")}, acyclic.ReserveOptions{SkipLocked: true, Limit: 1})
	f.ok(err)
	if !reserved[0].Skipped || !reserved[1].Record.Exists() || !reserved[2].Skipped {
		t.Fatalf("got %+v", reserved)
	}

	outcomes := make(chan error)
	for key, txn := range map[string]*acyclic.Txn{"b": first, "a": second} {
		go func() {
			err := f.reserve(txn, key, acyclic.ReserveOptions{})
			txn.Rollback()
			outcomes <- err
		}()
	}
	if one, other := <-outcomes, <-outcomes; (one == nil) == (other == nil) || !errors.Is(errors.Join(one, other), acyclic.ErrDeadlock) {
		t.Errorf("a deadlock ends in %v and %v", one, other)
	}
}

func TestLocksOutliveTransactions(t *testing.T) {
	f := newFixture(t)
	mine, theirs, key := f.db.NewLocks(1), f.db.NewLocks(2), kv.Key("a")
	f.ok(mine.Lock(t.Context(), table, key, acyclic.ReserveOptions{Shared: true}))
	f.commitPut("a", 1)
	f.fails(theirs.Lock(t.Context(), table, key, acyclic.ReserveOptions{NoWait: true}), acyclic.ErrNotAvailable)
	mine.Unlock(table, key)
	f.ok(theirs.Lock(t.Context(), table, key, acyclic.ReserveOptions{}))
	theirs.UnlockAll()
	f.ok(mine.Lock(t.Context(), table, key, acyclic.ReserveOptions{}))
}

func TestSchemaVersions(t *testing.T) {
	f := newFixture(t, "a")
	reader, writer, ahead, alter := f.begin(), f.begin(), f.begin(), f.begin()
	for _, txn := range []*acyclic.Txn{reader, writer} {
		txn.ExpectVersion(0, table)
		f.sees(txn, "a", 0)
	}
	_, err := ahead.Get(t.Context(), table+1, kv.Key("elsewhere"), acyclic.ReadOptions{})
	f.ok(errors.Join(err, alter.SetVersion(1, table)))
	f.put(alter, "b", 1)
	f.ok(alter.Commit(t.Context()))

	f.put(writer, "c", 1)
	f.fails(writer.Commit(t.Context()), acyclic.ErrStaleSchema)
	f.yields(reader.Scan(table, kv.Span{}, acyclic.ScanOptions{Reverse: true}), "a=0")
	ahead.ExpectVersion(1, table)
	f.sees(ahead, "b", 1)
	stale := f.begin()
	stale.ExpectVersion(0, table)
	f.fails(stale.VerifyVersions(t.Context()), acyclic.ErrStaleSchema)
}

func TestRefusals(t *testing.T) {
	f := newFixture(t, "a")
	f.fails(f.db.View(func(txn *acyclic.Txn) error { return txn.Delete(table, kv.Key("a")) }), acyclic.ErrReadOnly)
	txn := f.begin()
	f.fails(txn.Put(table, make(kv.Key, acyclic.MaxKeySize+1), kv.NewRecord()), acyclic.ErrTooLarge)
	f.fails(txn.Put(table, kv.Key("a"), kv.Record("not a record")), kv.ErrMalformed)

	f.put(txn, "a", 1)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	f.fails(txn.Commit(cancelled), context.Canceled)
	f.fails(txn.Commit(t.Context()), acyclic.ErrDone)
	f.sees(f.begin(), "a", 0)

	f.ok(f.reserve(f.begin(), "a", acyclic.ReserveOptions{}))
	waiter, ended := f.begin(), make(chan error)
	go func() { ended <- f.reserve(waiter, "a", acyclic.ReserveOptions{}) }()
	f.ok(f.db.Close())
	f.fails(<-ended, acyclic.ErrClosed)
}

func TestCountersNeverRepeat(t *testing.T) {
	f := newFixture(t)
	counters := []*acyclic.Counter{f.db.Counter(table, kv.Key("ids"), 5), f.db.Counter(table, kv.Key("ids"), 5)}
	numbers, errs := make([]int64, 100), make([]error, 100)
	var group sync.WaitGroup
	for i := range numbers {
		group.Go(func() { numbers[i], errs[i] = counters[i%2].Next(t.Context()) })
	}
	group.Wait()
	f.ok(errors.Join(errs...))
	if slices.Sort(numbers); numbers[0] != 1 || numbers[99] != 100 || len(slices.Compact(numbers)) != 100 {
		t.Errorf("got %v", numbers)
	}
}
