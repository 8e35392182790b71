package harness

import (
	"fmt"
	"os/exec"
	"runtime"
	"testing"
)

// StartCapped is StartWarpSQL with the given flags, in a process that the kernel allows
// only so many bytes of address space. A server that needs more dies.
func StartCapped(t testing.TB, bytes int64, flags ...string) *Server {
	t.Helper()
	if runtime.GOOS != "linux" {
		t.Skip("only Linux enforces ulimit -v")
	}
	server := &Server{Name: "warpsql", Address: FreeAddress(t)}
	capped := []string{"-c", fmt.Sprintf(`ulimit -v %d && exec "$@"`, bytes>>10), "sh", Binary(t), "serve", "--data", t.TempDir(), "--listen", server.Address}
	Start(t, exec.Command("sh", append(capped, flags...)...))
	server.await(t)
	return server
}
