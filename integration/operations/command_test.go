package operations

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// outcome returns what a command printed as its result, and if it failed, what it printed as the cause.
func outcome(command *exec.Cmd) (string, error) {
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%w: %s", err, &messages)
	}
	return string(output), err
}

func warpsql(t *testing.T, arguments ...string) (string, error) {
	return outcome(exec.CommandContext(t.Context(), harness.Binary(t), arguments...))
}

func expectOutput(t *testing.T, want string, arguments ...string) {
	t.Helper()
	if output, err := warpsql(t, arguments...); err != nil || !strings.Contains(output, want) {
		t.Errorf("%q printed %q and ended with %v, want %q", arguments, output, err, want)
	}
}

// expectRow checks the one row of a query, as CSV.
func expectRow(t *testing.T, dsn, query, want string) {
	t.Helper()
	expectOutput(t, "\n"+want+"\n", "sql", "--dsn", dsn, "--format", "csv", "-c", query)
}

func expectFailure(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a failure with %q", err, words)
	}
}
