package client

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
