package kv

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cockroachdb/pebble/v2"
)

// Some values are larger than all that may be pending, and the syncs of a real file are shared.
func TestEachWriterReadsItsLastWrite(t *testing.T) {
	const writers, rounds = 8, 60
	valueOf := func(round int) string { return fmt.Sprint(round, strings.Repeat(".", round%20/19*maxPendingBytes)) }
	store := must(Open(t.TempDir(), Options{}))
	defer store.Close()
	var running sync.WaitGroup
	for writer := range writers {
		running.Go(func() {
			for round := range rounds {
				must(set(store, fmt.Sprint(writer), "overwritten"))
				sequence := must(set(store, fmt.Sprint(writer), valueOf(round)))
				if round%3 == 0 && must(store.Sync()) < sequence {
					t.Error("Sync returned before the write was durable")
				}
				if string(must(store.Get(fmt.Append(nil, writer)))) != valueOf(round) {
					t.Errorf("writer %d does not see its write of round %d", writer, round)
				}
			}
		})
	}
	running.Wait()
}

func TestBatchesThatNobodyReadsStayBoundedAndInOrder(t *testing.T) {
	store := must(OpenMemory(Options{}))
	defer store.Close()
	for round := range 1000 {
		var batch Batch
		batch.DeleteRange([]byte("0"), []byte("a"))
		must(store.Write(&batch))
		must(set(store, fmt.Sprint(round), strings.Repeat("x", 1000)))
		if held := store.pending.batch; held != nil && held.Len() > maxPendingBytes {
			t.Fatalf("%d bytes are pending", held.Len())
		}
	}
	if got := keysOf(t, store, false); !slices.Equal(got, []string{"999"}) {
		t.Errorf("the store holds %q", got)
	}
}

func TestNothingIsDurableAfterABatchThatPebblePanicsOver(t *testing.T) {
	store := must(OpenMemory(Options{}))
	defer store.Close()
	must(set(store, "first", ""))
	check(t, store.pending.batch.Commit(pebble.NoSync)) // pebble panics at a second commit
	for range 2 {
		if durable, err := store.Sync(); durable != 0 || !errors.Is(err, ErrDiskFailed) {
			t.Errorf("Sync returned %d and %v", durable, err)
		}
		_, _ = set(store, "later", "")
	}
}
