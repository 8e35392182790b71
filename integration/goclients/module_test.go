package goclients

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// TestAnotherModule builds a program as the manual says to, and runs it elsewhere.
func TestAnotherModule(t *testing.T) {
	root, module, elsewhere := harness.Root(t), t.TempDir(), t.TempDir()
	must(t, os.CopyFS(module, os.DirFS("testdata/program")))
	// With the checkout's checksums, the build asks no server about them.
	sums, err := os.ReadFile(filepath.Join(root, "go.sum"))
	must(t, err)
	must(t, os.WriteFile(filepath.Join(module, "go.sum"), sums, 0o600))

	program := filepath.Join(elsewhere, "visits")
	for _, arguments := range [][]string{
		{"mod", "init", "example.com/visits"},
		{"mod", "edit", "-require=github.com/warpsql/warpsql@v0.0.0", "-replace=github.com/warpsql/warpsql=" + root},
		{"build", "-mod=mod", "-trimpath", "-o", program},
	} {
		command := exec.Command("go", arguments...)
		command.Dir, command.Env = module, append(os.Environ(), "CGO_ENABLED=0", "GOWORK=off")
		harness.Run(t, command)
	}

	for _, want := range []string{"visit 1 at 09:00\n", "visit 2 at 09:00\n"} {
		command := exec.Command(program)
		command.Dir, command.Env = elsewhere, []string{}
		equal(t, harness.Run(t, command), want)
	}

	built, err := buildinfo.ReadFile(program)
	must(t, err)
	for _, dependency := range built.Deps {
		if strings.Contains(dependency.Path, "pingcap") {
			t.Errorf("a program that imports only the driver links %s", dependency.Path)
		}
	}
}
