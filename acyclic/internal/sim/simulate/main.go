// Command simulate runs the simulator's random trials, or replays one.
package main

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/warpsql/warpsql/acyclic/internal/sim"
)

// maxFailures ends a run that would only repeat itself.
const maxFailures = 10

func main() {
	first := flag.Uint64("seed", 1, "the first seed")
	count := flag.Uint64("seeds", 1, "the number of seeds")
	workers := flag.Int("parallel", runtime.GOMAXPROCS(0), "the number of seeds to run at once")
	trace := flag.Bool("trace", false, "print every message, fault and transaction")
	flag.Parse()
	debug.SetGCPercent(800) // a trial makes much garbage and keeps little

	r := run{next: *first, end: *first + *count, bar: progressbar.DefaultSilent(int64(*count))}
	if *trace {
		r.trace, *workers = bufio.NewWriter(os.Stdout), 1
	} else if stat, err := os.Stderr.Stat(); err == nil && stat.Mode()&os.ModeCharDevice != 0 {
		r.bar = progressbar.Default(int64(*count), "seeds")
	}
	// An interrupt ends the run after the seeds in progress, and a second one at once.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	started := time.Now()
	var group sync.WaitGroup
	for range max(*workers, 1) {
		group.Go(func() { r.work(ctx) })
	}
	group.Wait()
	fmt.Printf("%d seeds passed and %d failed in %v: %+v\n", r.passed, r.failed, time.Since(started).Round(time.Second), r.total)
	if uint64(r.passed) < *count {
		os.Exit(1)
	}
}

type run struct {
	trace *bufio.Writer

	mutex          sync.Mutex
	next, end      uint64
	passed, failed int
	total          sim.Result
	bar            *progressbar.ProgressBar
}

func (r *run) work(ctx context.Context) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for r.next < r.end && r.failed < maxFailures && ctx.Err() == nil {
		trial := sim.Trial{Seed: r.next}
		if r.next++; r.trace != nil {
			trial.Trace = r.trace
		}
		r.mutex.Unlock()
		result, err := trial.Run()
		r.mutex.Lock()
		if r.trace != nil {
			_ = r.trace.Flush() // standard output has nowhere to report to
		}
		_ = r.bar.Add(1) // nor has the progress bar
		if r.total.Add(result); err == nil {
			r.passed++
		} else {
			r.failed++
			fmt.Println(err)
		}
	}
}
