package host

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// maxSpin is longer than all but the largest steps of a node.
const maxSpin = 100 * time.Microsecond

// eagerMutex lets one waiter spin before it sleeps. Waking a thread takes longer than most steps do,
// so with a plain mutex the clients fall asleep in a queue while a processor idles.
type eagerMutex struct {
	sync.Mutex
	spinning atomic.Bool
}

var parallel = runtime.GOMAXPROCS(0) > 1

func (m *eagerMutex) Lock() {
	if !m.TryLock() && !m.spin() {
		m.Mutex.Lock()
	}
}

// spin reports whether it has got the lock.
func (m *eagerMutex) spin() (locked bool) {
	if !parallel || m.spinning.Swap(true) {
		return false
	}
	for start := time.Now(); !locked && time.Since(start) < maxSpin; {
		locked = m.TryLock()
	}
	m.spinning.Store(false)
	return locked
}
