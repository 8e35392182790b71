package acyclic

import (
	"runtime/debug"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
)

func TestTheDefaultCachesLeaveMostOfASmallMemoryLimit(t *testing.T) {
	const limit = 384 << 20
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(limit))
	if cached := (Options{}).store().CacheBytes + int64(Options{}.node(true).CacheBytes); cached > limit/3 {
		t.Errorf("the caches take %d MiB of %d", cached>>20, limit>>20)
	}
}

func TestTheCachesTakeWhatTheyAreGiven(t *testing.T) {
	for _, total := range []int64{8 << 20, 64 << 30} {
		if blockBytes, rowBytes := (Options{CacheBytes: total}).caches(); blockBytes+rowBytes != total || rowBytes > rows.MaxCacheBytes {
			t.Errorf("%d bytes are divided into %d and %d", total, blockBytes, rowBytes)
		}
	}
}
