package rows

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

func numbered(n int) wire.Key {
	return wire.Key{Schema: 1, Key: kv.Key(nil).AppendInt(int64(n), kv.Order{})}
}

// The hashes crowd at both ends of the table, so that runs are long and wrap around.
func TestIndexMatchesAMap(t *testing.T) {
	var x index
	model, random := map[uint32]place{}, rand.New(rand.NewPCG(5, 6))
	for step := range 20_000 {
		hash := uint32(random.IntN(200)-100)<<20 | 1
		want, present := model[hash]
		if got, found := x.get(hash); found != present || got != want || x.count != len(model) {
			t.Fatalf("step %d: got %v, %v among %d; want %v, %v among %d", step, got, found, x.count, want, present, len(model))
		}
		if random.IntN(2) == 0 {
			model[hash] = place{offset: uint16(step)}
			x.set(hash, model[hash])
		} else {
			delete(model, hash)
			x.remove(hash)
		}
	}
}

// So many pages come and go that their numbers wrap around.
func TestCacheKeepsWhatIsReadOften(t *testing.T) {
	c, hot := newCache(1<<10), wire.Key{Key: kv.Key("hot")}
	c.put(hot, kv.NewRecord(kv.Int(7)))
	for i := range 1 << 19 {
		c.put(wire.Key{Schema: 1, Key: fmt.Append(nil, i)}, kv.NewRecord(kv.String("read only once")))
		if record, _ := c.get(hot); !bytes.Equal(record, kv.NewRecord(kv.Int(7))) {
			t.Fatalf("after %d other records, the cache has %v", i, record)
		}
	}
}

func TestAHotRowNeitherFillsTheCacheNorEmptiesIt(t *testing.T) {
	const rows, limit = 5000, 16 * minWasteBytes
	c, padding := newCache(limit), kv.String(string(make([]byte, 1000)))
	for n := range rows {
		c.put(numbered(n), kv.NewRecord(kv.Int(int64(n)), padding))
	}
	for range limit / 1000 {
		if c.update(numbered(0), kv.NewRecord(kv.Int(0), padding)); c.bytes() > 2*minWasteBytes {
			t.Fatalf("%d rows take %d bytes", rows, c.bytes())
		}
	}
	for n := range rows {
		if record, _ := c.get(numbered(n)); !bytes.Equal(record, kv.NewRecord(kv.Int(int64(n)), padding)) {
			t.Fatalf("row %d has been lost or changed", n)
		}
	}
}

func TestSiblingsAreReadOnceAndOnlyWhileThereIsRoom(t *testing.T) {
	store := New(nil, 1, 1<<10)
	var wanted []bool
	for _, n := range []int{300, 600, 301, 302} {
		wanted = append(wanted, store.SiblingsWanted(numbered(n)).Contains(numbered(511)))
	}
	if fmt.Sprint(wanted) != "[false false true false]" {
		t.Errorf("the misses wanted siblings: %v", wanted)
	}
	for n := range 100 {
		store.Remember(numbered(n), kv.NewRecord())
	}
	if span := store.SiblingsWanted(numbered(601)); !span.Span.Empty() {
		t.Errorf("a full cache wants %v", span)
	}
}

func TestACacheShrinksLittleByLittleAndWithItsIndex(t *testing.T) {
	const before, after = 16 << 20, 1 << 20
	store := New(nil, 1, before)
	for n := range before / 32 {
		store.Remember(numbered(n), kv.NewRecord())
	}
	pages := len(store.cache.pages)
	store.SetCacheBytes(after)
	if store.Tick(); len(store.cache.pages) < pages/2 {
		t.Errorf("one tick left %d of %d pages", len(store.cache.pages), pages)
	}
	for range pages {
		store.Tick()
	}
	if held := len(store.cache.pages)*maxPageBytes + len(store.cache.index.slots)*slotBytes; held > after || held < after/4 {
		t.Errorf("the cache holds %d bytes, and may hold %d", held, after)
	}
}

func TestSiblingsEndAtARowThatIsTooLarge(t *testing.T) {
	disk := newDisk(t)
	var batch kv.Batch
	store := New(disk, 1, 1<<20)
	for n, size := range []int{1, 1, maxEntryBytes, 1} {
		store.Put(&batch, numbered(n), kv.NewRecord(kv.Bytes(make([]byte, size))), 0)
	}
	if _, err := disk.Write(&batch); err != nil {
		t.Fatal(err)
	}
	if page := store.ReadSiblings(wire.Span{Schema: 1}, kv.NewRecord()); page.Count != 2 {
		t.Errorf("%d rows were read", page.Count)
	}
}
