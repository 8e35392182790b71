package main

import (
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// limitMemory sets the Go runtime's memory limit, unless GOMEMLIMIT has. Near it the collector works
// harder, and then statements fail, where otherwise the system would end the process.
func limitMemory() {
	available := uint64(math.MaxInt64)
	for _, bound := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup, fromResourceLimits} {
		if bytes, err := bound(); err == nil {
			available = min(available, bytes)
		}
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		// The last quarter is for what is allocated before a statement can be stopped, and for fragmentation.
		debug.SetMemoryLimit(int64(available / 4 * 3))
	}
}
