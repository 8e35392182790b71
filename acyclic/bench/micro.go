package bench

import (
	"context"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// micro reads and writes objects chosen uniformly, with the paper's 12-byte
// keys and 64-byte values.
type micro struct {
	stored, objects, writePercent int
}

const microValueBytes = 64

func (m micro) String() string {
	return fmt.Sprintf("%d of %d objects with %d%% writes", m.objects, m.stored, m.writePercent)
}

// spread puts a hash of a key in its first byte, which places it.
func spread(key kv.Key) kv.Key {
	key[0] = byte(wire.Key{Key: key[1:]}.Hash())
	return key
}

func microKey(number int) kv.Key {
	return spread(binary.BigEndian.AppendUint64(make(kv.Key, 4, 12), uint64(number)))
}

// filler returns text that compresses no better than real data.
func filler(random *rand.Rand, size int) kv.Value {
	var text strings.Builder
	text.Grow(size)
	for bits := uint64(0); text.Len() < size; bits >>= 4 {
		if text.Len()%16 == 0 {
			bits = random.Uint64()
		}
		text.WriteByte('a' + byte(bits&15))
	}
	return kv.String(text.String())
}

func (m micro) data(visit func(kv.Key, kv.Record) bool) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := 0; i < m.stored && visit(microKey(i), kv.NewRecord(filler(random, microValueBytes))); i++ {
	}
}

func (m micro) terminal(_ int, random *rand.Rand) func() job {
	return func() job {
		numbers := distinct(min(m.objects, m.stored), func() int { return random.IntN(m.stored) })
		values := make([]kv.Record, len(numbers)) // empty for a read
		for i := range values {
			if random.IntN(100) < m.writePercent {
				values[i] = kv.NewRecord(filler(random, microValueBytes))
			}
		}
		run := func(ctx context.Context, t transaction) (err error) {
			for i := 0; i < len(numbers) && err == nil; i++ {
				if values[i].Exists() {
					err = t.put(microKey(numbers[i]), values[i])
				} else {
					_, err = t.get(ctx, microKey(numbers[i]), kv.AllFields)
				}
			}
			return err
		}
		return job{profile: "all", readOnly: !slices.ContainsFunc(values, kv.Record.Exists), operations: len(numbers), run: run}
	}
}

// audit has nothing to count: the writes leave only random values.
func (m micro) audit(context.Context, transaction) (map[string][]int64, error) { return nil, nil }

func distinct(count int, draw func() int) []int {
	numbers := make([]int, 0, count)
	for len(numbers) < count {
		if number := draw(); !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}
