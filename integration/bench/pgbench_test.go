package bench

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

var pgbenchRate = regexp.MustCompile(`tps = ([0-9.]+)`)

func comparePgbench(b *testing.B) {
	pgbench := harness.Program(b, "pgbench")
	ours, postgresql := harness.StartWarpSQL(b).URL("postgres"), startPostgreSQL(b).URL("postgres")
	for _, url := range []string{ours, postgresql} {
		harness.Run(b, exec.Command(pgbench, "-i", "-s", "10", url))
	}
	entrant := func(name, url, isolation string, flags ...string) contender {
		return contender{name, func() float64 {
			common := []string{"-n", "-T", fmt.Sprint(duration.Seconds()), "--max-tries", fmt.Sprint(retriesUntilDone), url}
			command := exec.Command(pgbench, append(flags, common...)...)
			command.Env = append(os.Environ(), "PGOPTIONS=-c default_transaction_isolation="+isolation)
			output := harness.Run(b, command)
			match := pgbenchRate.FindStringSubmatch(output)
			if match == nil {
				b.Fatalf("pgbench gave no rate:\n%s", output)
			}
			rate, err := strconv.ParseFloat(match[1], 64)
			check(b, err)
			return rate
		}}
	}
	const work, readCommitted = "pgbench TPC-B, scale 10, 32 clients", `read\ committed`
	transfers := measure(entrant("WarpSQL", ours, "serializable", "-c", "32"),
		entrant("PostgreSQL, READ COMMITTED", postgresql, readCommitted, "-c", "32"),
		entrant("PostgreSQL, SERIALIZABLE with retries", postgresql, "serializable", "-c", "32"))
	compare(b, work, "transactions/s", 2, transfers[0], transfers[1])
	compare(b, work+", both serializable", "transactions/s", 5, transfers[0], transfers[2])
	compare(b, "pgbench select-only, 8 clients", "transactions/s", 1, measure(
		entrant("WarpSQL", ours, "serializable", "-S", "-c", "8"),
		entrant("PostgreSQL", postgresql, readCommitted, "-S", "-c", "8"))...)
}
