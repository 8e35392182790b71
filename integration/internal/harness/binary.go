package harness

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// Root returns the checkout's top directory.
func Root(t testing.TB) string {
	t.Helper()
	return strings.TrimSpace(Run(t, exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/warpsql/warpsql")))
}

var binary struct {
	sync.Mutex
	path string
}

// Binary builds the warpsql command from the checkout, once, and returns its path.
func Binary(t testing.TB) string {
	t.Helper()
	binary.Lock()
	defer binary.Unlock()
	if binary.path == "" {
		// All test packages share one output, which go relinks only when it is stale.
		root := Root(t)
		path := filepath.Join(root, "bin", "warpsql")
		build := exec.Command("go", "build", "-o", path, "./cmd/warpsql")
		build.Dir, build.Env = root, append(os.Environ(), "CGO_ENABLED=0")
		Run(t, build)
		binary.path = path
	}
	return binary.path
}
