package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// minHeadroom is the garbage that any heap may gather, if it is at least so large itself.
const minHeadroom = 192 << 20

// paceCollector sets GOGC anew after each collection, unless the environment has set it. By default
// the heap may double, which pays for the time that it takes to scan. But the caches hold no pointers
// and take none.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	var awaitCollection func()
	collected := func(struct{}) {
		metrics.Read(heap)
		debug.SetGCPercent(growthPercent(heap[0].Value.Uint64(), heap[1].Value.Uint64()))
		awaitCollection()
	}
	// An object with a pointer in it shares its allocation with no other, so the next collection frees it.
	awaitCollection = func() { runtime.AddCleanup(new(*byte), collected, struct{}{}) }
	awaitCollection()
}

// growthPercent is how far a live heap may grow, of which some bytes must be scanned.
func growthPercent(live, scanned uint64) int {
	headroom := scanned + max(live/4, minHeadroom)
	return int(min(100*headroom/max(live, 1), 100))
}
