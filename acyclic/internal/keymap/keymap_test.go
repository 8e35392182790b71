package keymap

import (
	"encoding/binary"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

type item struct{ key wire.Key }

func (i *item) Key() wire.Key { return i.key }

// collidingKey has a second word that cancels its first within wire.Key.Hash.
func collidingKey(n uint64) wire.Key {
	multiplier := uint64(0x9e3779b97f4a7c15)
	seed := 16 * multiplier
	state := (seed ^ seed>>32 ^ n) * multiplier
	return wire.Key{Key: binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, n), state^state>>32)}
}

func TestMapKeepsKeysWithOneHashApart(t *testing.T) {
	keys := []wire.Key{collidingKey(1), collidingKey(2), collidingKey(3), {Key: kv.Key("a")}, {Schema: 1, Key: kv.Key("a")}}
	if keys[0].Hash() != keys[1].Hash() {
		t.Fatal("the keys no longer collide")
	}
	rapid.Check(t, func(t *rapid.T) {
		var m Map[*item]
		model, count := make([]*item, len(keys)), 0
		for _, i := range rapid.SliceOf(rapid.IntRange(0, len(keys)-1)).Draw(t, "toggled") {
			if model[i] == nil {
				model[i], count = &item{keys[i]}, count+1
				m.Add(model[i])
			} else {
				m.Remove(model[i])
				model[i], count = nil, count-1
			}
			for j, key := range keys {
				if m.Find(key) != model[j] {
					t.Fatalf("key %d finds %v, want %v", j, m.Find(key), model[j])
				}
			}
			if visited := len(slices.Collect(m.All())); m.Len() != count || visited != count {
				t.Fatalf("length %d and %d visited, want %d", m.Len(), visited, count)
			}
		}
	})
}
