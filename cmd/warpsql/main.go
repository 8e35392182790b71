// Command warpsql serves a WarpSQL database, and looks after a cluster of them.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

func main() {
	limitMemory()
	paceCollector()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal, a second one ends the process at once.
	context.AfterFunc(ctx, stop)
	if err := run(ctx, os.Args[1:], os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "warpsql:", strings.TrimPrefix(strings.TrimSpace(err.Error()), "warpsql: "))
		os.Exit(1)
	}
}

func run(ctx context.Context, arguments []string, stdout, stderr io.Writer) error {
	root := &cobra.Command{
		Use:               "warpsql",
		Short:             "A serializable SQL database whose hot rows do not abort",
		Version:           version(),
		SilenceUsage:      true,
		SilenceErrors:     true,
		CompletionOptions: cobra.CompletionOptions{HiddenDefaultCmd: true},
	}
	root.AddCommand(newServeCommand(), newStatusCommand(), newDecommissionCommand(), newRecoverCommand(), newSecretCommand())
	root.AddCommand(newSQLCommand(), newImportCommand())
	root.AddCommand(newBackupCommand(), newRestoreCommand(), newCheckCommand())
	root.AddCommand(newDemoCommand(), newTPCCCommand(), newBenchCommand())
	root.SetArgs(arguments)
	root.SetOut(stdout)
	root.SetErr(stderr)
	return root.ExecuteContext(ctx)
}

// version is the release, or the commit, that the go command built this from.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return "unknown"
}
