package memory

import "slices"

// Grow makes room for more items in a list that may become very long. It doubles the list, where
// append would add a quarter and so write five times the memory.
func Grow[T any](list []T, more int) []T {
	if cap(list)-len(list) >= more {
		return list
	}
	return slices.Grow(list, max(more, len(list)))
}
