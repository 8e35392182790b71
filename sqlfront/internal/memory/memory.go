// Package memory keeps SQL within the Go runtime's memory limit (GOMEMLIMIT).
//
// A Go program that runs out of memory dies, so a statement must fail before that.
// What grows little by little is stopped by [Watch], after a collection. What
// takes much at once calls [Reserve] first. Without a limit neither refuses anything.
package memory

import (
	"runtime"
	"runtime/metrics"
	"sync/atomic"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Small is a size that is not worth reserving.
const Small = 64 << 10

// The runtime's measures of the heap.
const (
	withGarbage = "/memory/classes/heap/objects:bytes"
	live        = "/gc/heap/live:bytes" // as of the last collection
)

// credit is what may still be reserved before the heap is measured again.
var credit atomic.Int64

// Reserve fails if the heap has no room for so many more bytes. There is nothing to release.
func Reserve(bytes int) error {
	if bytes < Small || credit.Add(-int64(bytes)) >= 0 {
		return nil
	}
	room, _ := measure(withGarbage)
	if room < int64(bytes) {
		runtime.GC()
		var limit int64
		if room, limit = measure(live); room < int64(bytes) {
			credit.Store(0)
			return exhausted(limit)
		}
	}
	credit.Store(room - int64(bytes))
	return nil
}

// Watch calls overrun after each collection that leaves no room, until stop is called.
func Watch(overrun func(reason *sqlerr.Error)) (stop func()) {
	var stopped atomic.Bool
	var awaitCollection func()
	collected := func(struct{}) {
		if stopped.Load() {
			return
		}
		awaitCollection()
		room, limit := measure(live)
		if credit.Store(0); room < 0 {
			overrun(exhausted(limit))
		}
	}
	// An object with a pointer in it shares its allocation with no other, so the next collection frees it.
	awaitCollection = func() { runtime.AddCleanup(new(*byte), collected, struct{}{}) }
	awaitCollection()
	return func() { stopped.Store(true) }
}

// measure leaves a tenth of the limit for garbage. With less, the collector would run without pause.
func measure(heap string) (room, limit int64) {
	samples := []metrics.Sample{{Name: "/gc/gomemlimit:bytes"}, {Name: heap}}
	metrics.Read(samples)
	limit = int64(samples[0].Value.Uint64())
	return limit - limit/10 - int64(samples[1].Value.Uint64()), limit
}

func exhausted(limit int64) *sqlerr.Error {
	return sqlerr.New(sqlerr.OutOfMemory, "out of memory: the process would pass its memory limit of %d MiB", limit>>20).
		WithHint("Work on less at a time, or give the process more memory.")
}
