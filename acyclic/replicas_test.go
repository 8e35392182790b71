package acyclic_test

import (
	"context"
	"errors"
	"reflect"
	"sync"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

func TestCompareReplicasFindsDamageAndNotLag(t *testing.T) {
	founder := newServer(t)
	founder.clustering.PartitionBytes = 0 // everything stays on the first set
	founder.start()
	tail := newServer(t, founder.clustering.Peer).start()
	founder.awaitSettled(2)
	raiseTallies(t, founder.db)

	key := func(i int64) kv.Key { return kv.Key{}.AppendInt(i, kv.Order{}) }
	writing, stop := context.WithCancel(t.Context())
	var writer sync.WaitGroup
	writer.Go(func() {
		for i := int64(0); writing.Err() == nil; i++ {
			_ = founder.db.Update(writing, func(txn *acyclic.Txn) error { // it ends cancelled
				return errors.Join(txn.Put(tallySchema, key(0), kv.NewRecord(kv.Int(i))), txn.Put(tallySchema+1, key(i), kv.NewRecord(kv.Int(i))))
			})
		}
	})
	for range 10 {
		if got, err := tail.db.CompareReplicas(t.Context()); err != nil || got.Rows < tallyRows || len(got.Differences) > 0 {
			t.Errorf("under load: %+v, %v", got, err)
		}
	}
	stop()
	writer.Wait()

	founder.stop()
	tail.stop()
	var damage kv.Batch
	row := func(i int64) []byte {
		return node.RowKey(meta.FirstSet, meta.Bound{Schema: tallySchema, Key: string(key(i))})
	}
	damage.Delete(row(3))
	damage.Set(row(5), kv.NewRecord(kv.Int(-1)))
	damage.Set(row(tallyRows), kv.NewRecord(kv.Int(1)))
	store, err := kv.Open(tail.dir, kv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := store.Write(&damage); errors.Join(err, store.Close()) != nil {
		t.Fatal("the store could not be damaged")
	}
	founder.start()
	tail.start()

	var want []acyclic.ReplicaDifference
	for _, i := range []int64{3, 5, tallyRows} {
		want = append(want, acyclic.ReplicaDifference{Set: meta.FirstSet, Schema: tallySchema, Key: key(i)})
	}
	if got, err := founder.db.CompareReplicas(t.Context()); err != nil || !reflect.DeepEqual(got.Differences, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}
