package operations

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

const (
	notes = 3000
	// fingerprint differs if any note does.
	fingerprint = "SELECT count(*), count(*) FILTER (WHERE body = repeat(id::text, 100)) FROM note"
)

// The tools reach the cluster through its peer ports, as a Go program would.
func TestToolsOnACluster(t *testing.T) {
	cluster := harness.StartCluster(t, "--partition-size", "256KiB")
	direct, whole := "warpsql://"+cluster.Peer+"/postgres", fmt.Sprintf("%d,%[1]d", notes)
	file := []byte("ID;Body\r\n")
	for id := range notes {
		file = fmt.Appendf(file, "%d;%s\r\n", id+1, strings.Repeat(fmt.Sprint(id+1), 100))
	}
	expectOutput(t, "CREATE TABLE", "sql", "--dsn", direct, "-c", "CREATE TABLE note (id int PRIMARY KEY, body text UNIQUE)")
	expectOutput(t, "Imported 3000 rows", "import", "--dsn", direct, "--table", "note", writeFile(t, file))
	cluster.Settle(t)

	t.Run("views", func(t *testing.T) {
		node := cluster.Nodes[1].URL("postgres")
		expectRow(t, node, `SELECT count(*) FILTER (WHERE is_voter), count(*) FILTER (WHERE is_local), bool_or(address = '`+cluster.Peer+`')
			FROM warpsql_nodes`, "3,1,t")
		expectRow(t, node, `SELECT count(DISTINCT replica_set) > 1, max(cardinality(nodes)), sum(bytes) > 0
			FROM warpsql_partitions WHERE start_relation LIKE '%note%'`, "t,2,t")
	})
	t.Run("check", func(t *testing.T) {
		for _, dsn := range []string{direct, cluster.Nodes[2].URL("postgres")} {
			output, err := warpsql(t, "check", "--dsn", dsn)
			var indexes, entries, keys int
			if err == nil {
				_, err = fmt.Sscanf(output, "Compared %d indexes, of %d entries in all, with their tables.\nCompared %d keys between replicas.\nNo faults.",
					&indexes, &entries, &keys)
			}
			if err != nil || indexes != 2 || entries != 2*notes || keys < entries {
				t.Errorf("%s: %v\n%s", dsn, err, output)
			}
		}
	})
	t.Run("backup and restore into another cluster", func(t *testing.T) {
		backup, dir := filepath.Join(t.TempDir(), "backup"), t.TempDir()
		expectOutput(t, "", "backup", "--dsn", direct, backup)
		expectOutput(t, "Restored", "restore", "--data", dir, backup)

		founder, joiner := harness.FreeAddress(t), harness.FreeAddress(t)
		serve := func(flags ...string) {
			harness.Start(t, exec.Command(harness.Binary(t), append([]string{"serve", "--listen", "127.0.0.1:0"}, flags...)...))
		}
		serve("--data", dir, "--peer", founder)
		serve("--data", t.TempDir(), "--peer", joiner, "--join", founder)
		expectOutput(t, "All is replicated", "status", "--peer", joiner, "--wait", "5m")
		expectRow(t, "warpsql://"+joiner, fingerprint, whole)
		expectOutput(t, "No faults", "check", "--dsn", "warpsql://"+joiner)
	})
}
