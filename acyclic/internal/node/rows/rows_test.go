package rows

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

func newDisk(t *testing.T) *kv.Store {
	t.Helper()
	disk, err := kv.OpenMemory(kv.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { disk.Close() })
	return disk
}

// Records of every density are read through a cache that is far too small, and
// in lists of every density and order.
func TestReadsMatchAModel(t *testing.T) {
	const keys, cacheBytes = 600, 16 << 10
	disk := newDisk(t)
	store, random := New(disk, 1, cacheBytes), rand.New(rand.NewPCG(1, 2))
	keyOf := func(i int) wire.Key {
		return wire.Key{Schema: kv.SchemaID(i / 400), Key: fmt.Appendf(nil, "%03d", i)}
	}
	var model [keys]kv.Record
	for round := range 60 {
		var batch kv.Batch
		for i, stored := 0, random.Float64(); i < keys; i++ {
			if model[i] = nil; random.Float64() < stored*stored {
				model[i] = kv.NewRecord(kv.Int(int64(round)), kv.String(string(make([]byte, random.IntN(500)))))
			}
			store.Put(&batch, keyOf(i), model[i], 0)
		}
		if _, err := disk.Write(&batch); err != nil {
			t.Fatal(err)
		}

		var list []wire.Key
		var want []kv.Record
		for i, stride := 0, 1+random.IntN(30); len(list) < 300; i = (i + 1 + random.IntN(stride)) % keys {
			list, want = append(list, keyOf(i)), append(want, model[i])
		}
		read := make([]kv.Record, len(list))
		if err := store.Read(list, read); err != nil {
			t.Fatal(err)
		}
		for i, key := range list {
			cached, err := store.Get(key)
			if err != nil || !bytes.Equal(read[i], want[i]) || !bytes.Equal(cached, want[i]) {
				t.Fatalf("round %d, key %s: read %v, got %v with error %v, want %v", round, []byte(key.Key), read[i], cached, err, want[i])
			}
		}
		if held := store.cache.bytes(); held > cacheBytes+2*store.cache.pageBytes {
			t.Fatalf("the cache holds %d bytes, and may hold about %d", held, cacheBytes)
		}
	}
}

func TestVacanciesNeverHideARecord(t *testing.T) {
	disk := newDisk(t)
	// With no cache, only a vacancy can answer for the disk.
	store, random := New(disk, 1, 0), rand.New(rand.NewPCG(3, 4))
	var model [60]kv.Record
	keyOf := func(i int) wire.Key {
		padding := bytes.Repeat([]byte{0}, []int{0, 1, 2 * maxVacancyKey}[i%3])
		return wire.Key{Schema: kv.SchemaID(i / 30), Key: append(kv.Key{byte(i % 30 / 3)}, padding...)}
	}
	answered := 0
	for range 3000 {
		if i := random.IntN(len(model)); random.IntN(2) == 0 {
			var batch kv.Batch
			replaced := len(model[i])
			model[i] = []kv.Record{nil, nil, kv.NewRecord(kv.Int(int64(i)))}[random.IntN(3)]
			store.Put(&batch, keyOf(i), model[i], replaced)
			if _, err := disk.Write(&batch); err != nil {
				t.Fatal(err)
			}
		} else if random.IntN(2) == 0 {
			span := wire.Span{Schema: keyOf(i).Schema, Span: kv.Span{Start: keyOf(i).Key, End: keyOf(random.IntN(30)).Key}}
			whole, _, _ := store.Scan(span, false, Budget{Rows: 2, Bytes: 1 << 20})
			trimmed, _, err := store.Scan(store.Trim(span), false, Budget{Rows: 2, Bytes: 1 << 20})
			if err != nil || !bytes.Equal(trimmed.Rows, whole.Rows) {
				t.Fatalf("span %v: scanned %v with error %v, want %v", span, trimmed, err, whole)
			}
			store.RememberVacant(store.Deserted(span, trimmed))
		} else if record, vacant, err := store.Probe(keyOf(i)); err != nil || !bytes.Equal(record, model[i]) {
			t.Fatalf("key %d: probed %v with error %v, want %v", i, record, err, model[i])
		} else {
			store.RememberVacant(vacant)
		}
		for i, record := range model {
			if store.Cached(keyOf(i)) {
				if answered++; record.Exists() {
					t.Fatalf("key %d has a record, and lies in a vacancy", i)
				}
			}
		}
	}
	if answered == 0 {
		t.Error("no vacancy was ever used")
	}
}

func TestAScanOfAQueueStartsAtItsLastFront(t *testing.T) {
	disk := newDisk(t)
	store, queue := New(disk, 1, 0), wire.Span{Schema: 1}
	put := func(job byte, record kv.Record, replacedSize int) {
		var batch kv.Batch
		store.Put(&batch, wire.Key{Schema: 1, Key: kv.Key{job}}, record, replacedSize)
		if _, err := disk.Write(&batch); err != nil {
			t.Fatal(err)
		}
	}
	put(0, kv.NewRecord(), 0)
	for job := range byte(10) {
		put(job+1, kv.NewRecord(), 0)
		put(job, nil, 1)
		page, _, _ := store.Scan(store.Trim(queue), false, Budget{Rows: 1, Bytes: 100})
		store.RememberVacant(store.Deserted(queue, page))
		if start := store.Trim(queue).Span.Start; !bytes.Equal(start, []byte{job + 1}) {
			t.Fatalf("after job %d, a scan starts at %v", job, []byte(start))
		}
	}
}
