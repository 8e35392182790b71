package memory_test

import (
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const limit = 128 << 20

func setLimit(t *testing.T) {
	before := debug.SetMemoryLimit(limit)
	t.Cleanup(func() { debug.SetMemoryLimit(before) })
}

func TestReserveCountsWhatIsLiveAndNotGarbage(t *testing.T) {
	setLimit(t)
	held := make([]byte, limit/2)
	if err := memory.Reserve(limit / 2); sqlerr.CodeOf(err) != sqlerr.OutOfMemory {
		t.Errorf("with half of the limit held: %v", err)
	}
	runtime.KeepAlive(held)
	if err := memory.Reserve(limit / 2); err != nil {
		t.Errorf("with nothing held: %v", err)
	}
}

func TestWatchReportsAnOverrunAfterAnyCollection(t *testing.T) {
	setLimit(t)
	overruns := make(chan *sqlerr.Error, 1)
	defer memory.Watch(func(reason *sqlerr.Error) {
		select {
		case overruns <- reason:
		default:
		}
	})()
	for range 3 {
		runtime.GC()
	}
	if len(overruns) > 0 {
		t.Fatalf("with nothing held: %v", <-overruns)
	}
	defer runtime.KeepAlive(make([]byte, limit))
	for deadline := time.Now().Add(time.Minute); len(overruns) == 0; runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatal("with all of the limit held, nothing is reported")
		}
	}
}
