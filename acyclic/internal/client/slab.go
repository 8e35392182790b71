package client

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// slab allocates values in blocks that grow with the transaction, so that a small one wastes little
// and a large one makes few allocations.
type slab[T any] struct {
	free []T
	size int
}

const maxSlabSize = 512

func (s *slab[T]) next() *T {
	if len(s.free) == 0 {
		s.size = min(max(2*s.size, 1), maxSlabSize)
		s.free = make([]T, s.size)
	}
	value := &s.free[0]
	s.free = s.free[1:]
	return value
}

// byteSlab copies short keys and records into blocks that grow likewise.
type byteSlab []byte

const maxByteSlabSize = 32 << 10

// clone returns a copy of data, or nil for none.
func (s *byteSlab) clone(data []byte) []byte {
	if len(data) == 0 {
		return nil
	}
	if cap(*s)-len(*s) < len(data) {
		if len(data) > maxByteSlabSize/8 {
			return bytes.Clone(data)
		}
		*s = make([]byte, 0, max(2*len(data), min(4*cap(*s), maxByteSlabSize)))
	}
	start := len(*s)
	*s = append(*s, data...)
	return slices.Clip((*s)[start:])
}

func (s *byteSlab) cloneKey(key wire.Key) wire.Key {
	return wire.Key{Schema: key.Schema, Key: s.clone(key.Key)}
}

// push is append for a list that may grow long. It doubles the list, where append would add a
// quarter and so copy each value five times.
func push[T any](list []T, value T) []T {
	if len(list) == cap(list) {
		list = slices.Grow(list, max(len(list), 4))
	}
	return append(list, value)
}
