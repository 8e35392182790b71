package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// usage is what a process has taken of the machine.
type usage struct {
	// resident and peak are in bytes.
	resident, peak float64
	cpuSeconds     float64
	// wakeUps counts the times that its threads were given a processor.
	wakeUps float64
}

func usageOf(b *testing.B, process *harness.Process) usage {
	if runtime.GOOS != "linux" {
		b.Skip("a process's usage is read from Linux's /proc")
	}
	dir := fmt.Sprint("/proc/", process.ID())
	status, err := os.ReadFile(dir + "/status")
	check(b, err)
	bytes := func(field string) (kibibytes float64) {
		_, rest, _ := strings.Cut(string(status), field+":")
		_, err := fmt.Sscan(rest, &kibibytes)
		check(b, err)
		return 1024 * kibibytes
	}
	u := usage{resident: bytes("VmRSS"), peak: bytes("VmHWM")}
	threads, err := filepath.Glob(dir + "/task/*/schedstat")
	check(b, err)
	for _, thread := range threads {
		counts, err := os.ReadFile(thread)
		check(b, err)
		var running, waiting, slices float64
		_, err = fmt.Sscan(string(counts), &running, &waiting, &slices)
		check(b, err)
		u.cpuSeconds, u.wakeUps = u.cpuSeconds+running/1e9, u.wakeUps+slices
	}
	return u
}

// ownSeconds is the processor time that the benchmark's own process has taken.
func ownSeconds(b *testing.B) float64 {
	var own syscall.Rusage
	check(b, syscall.Getrusage(syscall.RUSAGE_SELF, &own))
	return float64(own.Utime.Nano()+own.Stime.Nano()) / 1e9
}
