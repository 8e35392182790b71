package acyclic_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

// level is an open transaction beside a map that says what it should see.
type level struct {
	txn   *acyclic.Txn
	now   map[string]int64
	views []pastView
}

type pastView struct {
	view acyclic.View
	then map[string]int64
}

// One client writes, scans, nests and undoes at random, and must always see what a map would show.
func TestATransactionBehavesAsAMap(t *testing.T) {
	f := newFixture(t)
	random := rand.New(rand.NewPCG(1, 2))
	stored := map[string]int64{}
	for range 300 {
		stack := []*level{{txn: f.begin(), now: maps.Clone(stored)}}
		for len(stack) > 0 {
			top := stack[len(stack)-1]
			switch choice := random.IntN(30); {
			case choice == 0:
				stack = append(stack, &level{txn: top.txn.Begin(), now: maps.Clone(top.now)})
			case choice == 1:
				top.txn.Rollback()
				stack = stack[:len(stack)-1]
			case choice == 2:
				f.ok(top.txn.Commit(t.Context()))
				if stack = stack[:len(stack)-1]; len(stack) == 0 {
					stored = top.now
				} else {
					stack[len(stack)-1].now = top.now
				}
			case choice < 20:
				f.changeAtRandom(random, top)
			default:
				f.scanAtRandom(random, top)
			}
		}
	}
}

func randomKey(random *rand.Rand) string {
	keys := []string{"", "\x00", "a", "a\x00", "b", "c", "d", "e", "f", "\xff"}
	return keys[random.IntN(len(keys))]
}

func (f fixture) changeAtRandom(random *rand.Rand, l *level) {
	key, n := randomKey(random), random.Int64N(100)
	_, exists := l.now[key]
	switch choice := random.IntN(8); {
	case choice == 0:
		l.views = append(l.views, pastView{l.txn.View(), maps.Clone(l.now)})
	case choice == 1 && len(l.views) > 0:
		l.views = l.views[:1+random.IntN(len(l.views))]
		last := l.views[len(l.views)-1]
		l.txn.RollbackTo(last.view)
		l.now = maps.Clone(last.then)
	case choice == 2:
		f.ok(l.txn.Delete(table, kv.Key(key)))
		delete(l.now, key)
	case choice < 5:
		f.put(l.txn, key, n)
		l.now[key] = n
	case exists:
		f.ok(f.add(l.txn, key, 0, n))
		l.now[key] += n
		f.sees(l.txn, key, l.now[key])
	default:
		f.fails(f.add(l.txn, key, 0, n), acyclic.ErrNotFound)
	}
}

func (f fixture) scanAtRandom(random *rand.Rand, l *level) {
	options := acyclic.ScanOptions{Reverse: random.IntN(2) == 0, Batch: random.IntN(3)}
	span, state := kv.Span{Start: kv.Key(randomKey(random)), End: kv.Key(randomKey(random))}, l.now
	if i := random.IntN(len(l.views) + 1); i < len(l.views) {
		options.View, state = l.views[i].view, l.views[i].then
	}
	var want []string
	for _, key := range slices.Sorted(maps.Keys(state)) {
		if span.Contains(kv.Key(key)) {
			want = append(want, fmt.Sprintf("%s=%d", key, state[key]))
		}
	}
	if options.Reverse {
		slices.Reverse(want)
	}
	cursor := l.txn.Scan(table, span, options)
	for _, row := range want {
		f.yields(cursor, row)
		key := randomKey(random) // a write behind the cursor's view must not show
		f.put(l.txn, key, -1)
		l.now[key] = -1
	}
	if cursor.Next(f.Context()) || cursor.Err() != nil {
		f.Fatalf("after %q the scan gives %v, %v", want, cursor.Key(), cursor.Err())
	}
}

func TestAMillionRowsInOneTransaction(t *testing.T) {
	rows := int64(1_000_000)
	if testing.Short() {
		rows = 20_000
	}
	f := newFixture(t)
	txn := f.begin()
	for i := range rows {
		if err := txn.Put(table, kv.Key{}.AppendInt(i, kv.Order{}), kv.NewRecord(kv.Int(i))); err != nil {
			t.Fatal(err)
		}
	}
	f.ok(txn.Commit(t.Context()))
	var sum int64
	cursor := f.begin().Scan(table, kv.Span{}, acyclic.ScanOptions{})
	for cursor.Next(t.Context()) {
		value, _ := cursor.Record().Get(0)
		sum += value.Int()
	}
	if f.ok(cursor.Err()); sum != rows*(rows-1)/2 {
		t.Errorf("the rows sum to %d", sum)
	}
}
