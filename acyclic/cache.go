package acyclic

import (
	"math"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
)

// maxDefaultCacheBytes leaves a process within about 2 GiB, even if the collector lets its heap double.
const maxDefaultCacheBytes = 768 << 20

// machineBytes is the memory of the machine, or of the process's control group if that is less.
var machineBytes = sync.OnceValue(func() int64 {
	least := uint64(math.MaxInt64)
	for _, bound := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := bound(); err == nil {
			least = min(least, bytes)
		}
	}
	return int64(least)
})

// caches divides the memory for stored data. Rows get the most, as pebble is several times slower
// even with a block that it has cached.
func (o Options) caches() (blockBytes, rowBytes int64) {
	total := o.CacheBytes
	if total <= 0 {
		total = min(maxDefaultCacheBytes, debug.SetMemoryLimit(-1)/4, machineBytes()/6)
	}
	rowBytes = min(total-total/3, rows.MaxCacheBytes, math.MaxInt)
	return max(total-rowBytes, 1), rowBytes
}
