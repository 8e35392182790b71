package kv

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// The copies are what a killed process leaves: a log that ends in zeros.
func TestZerosAheadOfTheLogLoseNothing(t *testing.T) {
	dir, value := t.TempDir(), string(make([]byte, 5000))
	store := must(Open(dir, Options{}))
	defer store.Close()
	for commits := 1; commits <= 120; commits++ {
		must(set(store, fmt.Sprint(commits), value))
		must(store.Sync())
		if commits%40 != 1 {
			continue
		}
		crashed := t.TempDir()
		check(t, os.CopyFS(crashed, os.DirFS(dir)))
		logs := must(filepath.Glob(filepath.Join(crashed, storeDir, "*.log")))
		if size := must(os.Stat(logs[len(logs)-1])).Size(); commits == 1 && size < zeroStep {
			t.Errorf("a new log has only %d bytes", size)
		}
		recovered := must(Open(crashed, Options{}))
		if keys := keysOf(t, recovered, false); len(keys) != commits {
			t.Errorf("%d of %d commits were recovered", len(keys), commits)
		}
		check(t, recovered.Close())
	}
}
