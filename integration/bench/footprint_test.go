package bench

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var footprintTable = table{"footprint", "| What | Measured | Under |\n|---|--:|---|\n"}

const (
	createdTables   = 1000
	idleConnections = 1000

	warehouseQuery = "SELECT w_name FROM warehouse WHERE w_id = 1"
)

// BenchmarkFootprint measures what a database costs before it does any work.
func BenchmarkFootprint(b *testing.B) {
	b.Run("Open", measureOpening)
	b.Run("Idle", measureIdling)
	b.Run("Tables", measureTables)
	b.Run("Connections", measureConnections)
}

// publishFootprint publishes the median of some measurements, which should be under a limit.
func publishFootprint(b *testing.B, what string, format func(float64) string, limit float64, measure func() float64) {
	var measured samples
	for range *repeats {
		measured = append(measured, measure())
	}
	footprintTable.update(b, row{what, measured.spread(format), verdict(format(limit), measured.median() < limit)})
}

// embed starts a process that opens a database, and returns once it has answered a query, with the seconds that both took.
func embed(b *testing.B, dsn, query string) (process *harness.Process, elapsed float64) {
	command := exec.Command(harness.Build(b, "integration/bench/embedder"), dsn, query)
	command.Stderr = os.Stderr
	output, err := command.StdoutPipe()
	check(b, err)
	process = harness.Spawn(b, command)
	_, err = fmt.Fscanln(output, &elapsed)
	check(b, err)
	return process, elapsed
}

func measureOpening(b *testing.B) {
	open := func(dsn, query string) func() float64 {
		return func() float64 {
			process, elapsed := embed(b, dsn, query)
			process.Stop(b)
			return elapsed
		}
	}
	publishFootprint(b, fmt.Sprintf("Opening a directory with %d TPC-C warehouses, and reading a row", *warehouses),
		milliseconds, 0.05, open(tpccData(*warehouses).copy(b, false), warehouseQuery))
	publishFootprint(b, "Opening `:memory:`, and `SELECT 1`", milliseconds, 0.005, open(":memory:", "SELECT 1"))
}

func measureIdling(b *testing.B) {
	process, _ := embed(b, tpccData(*warehouses).copy(b, false), warehouseQuery)
	defer process.Stop(b)
	// The store may have compactions left over from the load.
	var before, after usage
	harness.Eventually(b, func() error {
		before = usageOf(b, process)
		time.Sleep(time.Second)
		if after = usageOf(b, process); after.cpuSeconds-before.cpuSeconds > 0.1 {
			return errors.New("the process is still busy")
		}
		return nil
	})
	time.Sleep(*duration)
	before, after = after, usageOf(b, process)

	const limit = 50e6
	footprintTable.update(b, row{"Resident memory of a process that has opened the directory, idle",
		megabytes(after.resident), verdict(megabytes(limit), after.resident < limit)})
	footprintTable.update(b, row{"Its use of the processor", fmt.Sprintf("%.3f%% of a core, %.1f wake-ups/s",
		100*(after.cpuSeconds-before.cpuSeconds)/duration.Seconds(), (after.wakeUps-before.wakeUps)/duration.Seconds()), "–"})
}

func measureTables(b *testing.B) {
	publishFootprint(b, grouped(createdTables)+" `CREATE TABLE`s, embedded, each committed and synced", milliseconds, 2, func() float64 {
		db := harness.Open(b, "warpsql", b.TempDir())
		check(b, db.Ping())
		return seconds(func() {
			for i := range createdTables {
				_, err := db.Exec(fmt.Sprintf("CREATE TABLE t%d (id bigint PRIMARY KEY, name text NOT NULL, created timestamptz)", i))
				check(b, err)
			}
		})
	})
}

func measureConnections(b *testing.B) {
	what := "A server's resident memory with " + grouped(idleConnections) + " idle connections that have each run a query"
	publishFootprint(b, what, megabytes, 100e6, func() float64 {
		server := harness.StartWarpSQL(b)
		defer server.Process.Stop(b)
		for range idleConnections {
			c := connect(b, server)
			defer c.connection.Close(b.Context())
			c.run("SELECT 1")
		}
		return usageOf(b, server.Process).resident
	})
}
