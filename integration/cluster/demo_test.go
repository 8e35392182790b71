//go:build unix

package cluster

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

func TestDemoRecoversFromAKill(t *testing.T) {
	long(t)
	temporary := t.TempDir()
	command := exec.Command(harness.Binary(t), "demo", "--duration", "3m")
	command.Env = append(os.Environ(), "TMPDIR="+temporary)
	keyboard, err := command.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	screen, writer, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer screen.Close()
	command.Stdout = writer
	demo := harness.Spawn(t, command)
	writer.Close()

	lines := bufio.NewScanner(screen)
	for _, step := range []struct{ awaited, typed string }{
		{`[1-9]\d* transactions/s .*\[1 up \| 2 up \| 3 up\]`, "kill 1"},
		{`[1-9]\d* transactions/s .*\[1 down \| 2 up \| 3 up\]`, "start 1"},
		{`[1-9]\d* transactions/s .*\[1 up \| 2 up \| 3 up\]`, "quit"},
		{`consistency conditions .* hold`, ""},
	} {
		for awaited := regexp.MustCompile(step.awaited); !awaited.MatchString(lines.Text()); t.Log(lines.Text()) {
			if !lines.Scan() {
				t.Fatalf("the demo ended before it printed %s: %v", step.awaited, demo.Wait())
			}
		}
		fmt.Fprintln(keyboard, step.typed)
	}
	if err := demo.Wait(); err != nil {
		t.Fatal(err)
	}
	if left, _ := os.ReadDir(temporary); len(left) > 0 {
		t.Errorf("the demo left %v behind", left)
	}
}
