package acyclic

import (
	"runtime/debug"
	"testing"
)

func TestTheDefaultCachesLeaveMostOfASmallMemoryLimit(t *testing.T) {
	const limit = 384 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	if cached := (Options{}).store().CacheBytes + int64(Options{}.node(true).CacheBytes); cached > limit/3 {
		t.Errorf("the caches take %d MiB of %d", cached>>20, limit>>20)
	}
}
