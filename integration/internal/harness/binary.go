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

var built = struct {
	sync.Mutex
	paths map[string]string
}{paths: map[string]string{}}

// Binary builds the warpsql command, and returns its path.
func Binary(t testing.TB) string {
	t.Helper()
	return Build(t, "cmd/warpsql")
}

// Build builds the main package in one of the checkout's folders, once and without cgo, and returns its path.
func Build(t testing.TB, folder string) string {
	t.Helper()
	built.Lock()
	defer built.Unlock()
	if built.paths[folder] == "" {
		// All test packages share one output, which go relinks only when it is stale.
		root := Root(t)
		path := filepath.Join(root, "bin", filepath.Base(folder))
		build := exec.Command("go", "build", "-o", path, ".")
		build.Dir, build.Env = filepath.Join(root, folder), append(os.Environ(), "CGO_ENABLED=0")
		Run(t, build)
		built.paths[folder] = path
	}
	return built.paths[folder]
}
