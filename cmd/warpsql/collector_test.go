package main

import "testing"

func TestOnlyALargeHeapWithoutPointersGrowsByLessThanDouble(t *testing.T) {
	for _, heap := range []struct {
		liveMiB, scannedMiB uint64
		want                int
	}{{0, 0, 100}, {100, 1, 100}, {4000, 3500, 100}, {800, 40, 30}, {8000, 0, 25}} {
		if got := growthPercent(heap.liveMiB<<20, heap.scannedMiB<<20); got != heap.want {
			t.Errorf("%+v: got %d", heap, got)
		}
	}
}
