package main

import (
	"bufio"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/tpcc"
)

const (
	demoNodes = 3
	demoHelp  = `Type "kill N" to end node N as a crash would, "start N" to bring it back, or "quit".`
)

type demoCommand struct {
	duration time.Duration
	workload tpccCommand
	cluster  *localCluster
	out      io.Writer
}

func newDemoCommand() *cobra.Command {
	d := demoCommand{workload: tpccCommand{options: tpcc.RunOptions{Warehouses: 1, Duration: time.Second, SurviveFaults: true}}}
	command := &cobra.Command{
		Use:   "demo",
		Short: "Run a temporary three-node cluster under TPC-C, and let you kill its nodes",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := d.workload.options.Validate(); err != nil {
				return err
			}
			d.out = &lockedWriter{writer: command.OutOrStdout()}
			return unlessCancelled(command.Context(), d.run(command.Context(), command.InOrStdin(), command.ErrOrStderr()))
		},
	}
	command.Flags().DurationVar(&d.duration, "duration", 10*time.Minute, "how long to run once the data is loaded")
	command.Flags().IntVar(&d.workload.options.Clients, "clients", 4, "number of concurrent TPC-C clients")
	return command
}

func (d *demoCommand) run(ctx context.Context, in io.Reader, progress io.Writer) (err error) {
	dir, err := os.MkdirTemp("", "warpsql-demo")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if d.cluster, err = newLocalCluster(dir, demoNodes); err != nil {
		return err
	}
	defer d.cluster.killAll()
	fmt.Fprintf(d.out, "Starting %d nodes in %s, which is removed at the end.\n", demoNodes, dir)
	if err := d.cluster.startAll(ctx); err != nil {
		return err
	}
	for i, node := range d.cluster.nodes {
		fmt.Fprintf(d.out, "  node %d:  http://%s/  %s\n", i+1, node.http, psqlLine(node.sql))
	}

	db, err := sql.Open("warpsql", "warpsql://"+strings.Join(d.cluster.peers(), ",")+"/postgres")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if err := d.workload.load(ctx, db, progress); err != nil {
		return err
	}
	d.play(ctx, db, in)
	return d.check(ctx, db)
}

// play reports on the load and obeys the user, until either has had enough.
func (d *demoCommand) play(ctx context.Context, db *sql.DB, in io.Reader) {
	playing, quit := context.WithTimeout(ctx, d.duration)
	var reporter sync.WaitGroup
	defer reporter.Wait()
	defer quit()
	fmt.Fprintln(d.out, demoHelp)
	reporter.Go(func() {
		for playing.Err() == nil {
			d.reportOneSecond(playing, db)
		}
	})
	for lines := readLines(playing, in); ; {
		select {
		case <-playing.Done():
			return
		case line := <-lines:
			if line == "quit" {
				return
			}
			fmt.Fprintln(d.out, d.obey(line))
		}
	}
}

// readLines never closes its channel: without input the demo just runs its time.
func readLines(ctx context.Context, in io.Reader) <-chan string {
	lines := make(chan string)
	go func() {
		for scanner := bufio.NewScanner(in); scanner.Scan(); {
			select {
			case lines <- strings.TrimSpace(scanner.Text()):
			case <-ctx.Done():
				return
			}
		}
	}()
	return lines
}

func (d *demoCommand) obey(line string) (answer string) {
	var verb string
	var number int
	if _, err := fmt.Sscan(line, &verb, &number); err != nil || number < 1 || number > demoNodes {
		return demoHelp
	}
	switch node := d.cluster.nodes[number-1]; {
	case verb == "kill" && node.running():
		node.kill()
		return fmt.Sprintf("Node %d is killed.", number)
	case verb == "kill":
		return fmt.Sprintf("Node %d is not running.", number)
	case verb == "start" && node.running():
		return fmt.Sprintf("Node %d is running already.", number)
	case verb == "start":
		if err := node.start(); err != nil {
			return err.Error()
		}
		return fmt.Sprintf("Node %d is started.", number)
	}
	return demoHelp
}

func (d *demoCommand) reportOneSecond(ctx context.Context, db *sql.DB) {
	report, err := tpcc.Run(ctx, db, d.workload.options)
	if ctx.Err() != nil {
		return
	}
	if err != nil {
		fmt.Fprintln(d.out, "TPC-C is waiting:", err)
		_ = pause(ctx, time.Second) // the caller sees the end of ctx
		return
	}
	var completed, failed int64
	for _, profile := range report.Profiles {
		completed += profile.Completed
	}
	for _, counts := range []map[string]int64{report.Aborts, report.Faults} {
		for _, count := range counts {
			failed += count
		}
	}
	fmt.Fprintf(d.out, "%6.0f transactions/s %3d failed   %s\n", float64(completed)/report.Seconds, failed, d.describe(ctx))
}

func (d *demoCommand) describe(ctx context.Context) string {
	status, err := acyclic.Status(ctx, d.cluster.peers(), acyclic.Options{})
	if err != nil {
		return "no node answers"
	}
	var nodes []string
	for _, node := range status.Nodes {
		nodes = append(nodes, fmt.Sprintf("%d %s", node.ID, nodeState(node)))
	}
	return fmt.Sprintf("[%s]  %s", strings.Join(nodes, " | "), append(status.Pending, "settled")[0])
}

// check brings back the nodes that the user has left dead, as the data may need them.
func (d *demoCommand) check(ctx context.Context, db *sql.DB) error {
	if err := d.cluster.startAll(ctx); err != nil {
		return err
	}
	conditions, err := tpcc.Check(ctx, db)
	if err != nil {
		return err
	}
	for _, condition := range conditions {
		if condition.Violations > 0 {
			return fmt.Errorf("TPC-C's consistency condition %d fails: %s", condition.Number, condition.Description)
		}
	}
	fmt.Fprintf(d.out, "All %d of TPC-C's consistency conditions that were checked hold.\n", len(conditions))
	return nil
}

type lockedWriter struct {
	mutex  sync.Mutex
	writer io.Writer
}

func (w *lockedWriter) Write(p []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.writer.Write(p)
}
