package backup

import (
	"database/sql"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	_ "github.com/warpsql/warpsql/driver"
	"github.com/warpsql/warpsql/integration/internal/harness"
	"github.com/warpsql/warpsql/tpcc"
)

func TestABackupOfAClusterUnderTPCCRestoresEmbedded(t *testing.T) {
	if testing.Short() {
		t.Skip("loads a warehouse into three nodes")
	}
	cluster := harness.StartCluster(t)
	live := harness.Open(t, "pgx", cluster.Nodes[0].URL("postgres"))
	if err := tpcc.Load(t.Context(), live, tpcc.LoadOptions{Warehouses: 1}); err != nil {
		t.Fatal(err)
	}
	loaded := payments(t, live)

	stop := keepRunningTPCC(t, live)
	var before int
	for before <= loaded && !t.Failed() {
		before = payments(t, live)
	}
	file, dir := filepath.Join(t.TempDir(), "backup"), t.TempDir()
	t.Log(harness.Run(t, exec.Command(harness.Binary(t), "backup", "--dsn", cluster.Nodes[1].URL("postgres"), file)))
	stop()
	harness.Run(t, exec.Command(harness.Binary(t), "restore", "--data", dir, file))

	restored := harness.Open(t, "warpsql", dir)
	if kept, after := payments(t, restored), payments(t, live); kept < before || kept >= after {
		t.Errorf("the backup has %d payments; the cluster had %d before it and %d after", kept, before, after)
	}
	harness.CheckTPCC(t, restored)
}

func payments(t *testing.T, db *sql.DB) (count int) {
	t.Helper()
	if err := db.QueryRow("SELECT count(*) FROM history").Scan(&count); err != nil {
		t.Fatal(err)
	}
	return count
}

// keepRunningTPCC runs in rounds. After stop is called it begins one more, and stop waits for that.
func keepRunningTPCC(t *testing.T, db *sql.DB) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for last := false; !last && t.Context().Err() == nil; {
			select {
			case <-stopping:
				last = true
			default:
			}
			if _, err := tpcc.Run(t.Context(), db, tpcc.RunOptions{Warehouses: 1, Clients: 4, Duration: 2 * time.Second}); err != nil {
				t.Error(err)
				return
			}
		}
	}()
	t.Cleanup(func() { <-stopped })
	return func() {
		close(stopping)
		<-stopped
	}
}
