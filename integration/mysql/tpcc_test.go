package mysql_test

import (
	"os/exec"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// TestTPCC relies on the command, which fails if a consistency condition does.
func TestTPCC(t *testing.T) {
	if testing.Short() {
		t.Skip("loads a whole warehouse")
	}
	t.Log(harness.Run(t, exec.Command(harness.Binary(t), "tpcc", "--dialect", "mysql", "--dsn", t.TempDir(), "--duration", "5s", "--clients", "4")))
}
