package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/units"
	"github.com/warpsql/warpsql/meta"
)

const (
	pollInterval = 100 * time.Millisecond
	// settledPolls outlasts the delay with which a node's death, or a burst of
	// writes, first shows in the status.
	settledPolls = 8
)

type statusCommand struct {
	peers      []string
	wait       time.Duration
	asJSON     bool
	secretFile string
}

func newStatusCommand() *cobra.Command {
	var s statusCommand
	command := &cobra.Command{
		Use:   "status --peer ADDRESS",
		Short: "Show a cluster; exit 0 if all is replicated and nothing moves",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return s.run(command.Context(), command.OutOrStdout())
		},
	}
	flags := command.Flags()
	flags.StringSliceVar(&s.peers, "peer", nil, "peer `addresses` of nodes, separated by commas")
	flags.DurationVar(&s.wait, "wait", 0, "how long to wait for the cluster to settle, such as 60s")
	flags.BoolVar(&s.asJSON, "json", false, "print JSON, with every partition")
	addSecretFlag(command, &s.secretFile)
	return command
}

func (s *statusCommand) run(ctx context.Context, out io.Writer) error {
	if len(s.peers) == 0 {
		return errors.New("--peer must give the peer address of a node")
	}
	options, err := peerOptions(s.secretFile)
	if err != nil {
		return err
	}
	settled := 0
	status, err := poll(ctx, s.peers, options, s.wait, func(status *acyclic.ClusterStatus) bool {
		if settled++; !status.Settled {
			settled = 0
		}
		return settled >= settledPolls
	})
	if err != nil {
		return err
	}
	if s.asJSON {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		err = encoder.Encode(status)
	} else {
		err = printStatus(out, status)
	}
	if err == nil && !status.Settled {
		err = fmt.Errorf("the cluster has not settled: %s", strings.Join(status.Pending, "; "))
	}
	return err
}

// poll asks for the status until done accepts it or the time is up, and
// returns the last answer. It always asks once.
func poll(ctx context.Context, peers []string, options acyclic.Options, wait time.Duration, done func(*acyclic.ClusterStatus) bool) (*acyclic.ClusterStatus, error) {
	deadline := time.Now().Add(wait)
	for {
		status, err := acyclic.Status(ctx, peers, options)
		if err == nil && done(status) || errors.Is(err, acyclic.ErrBadPeer) || !time.Now().Before(deadline) {
			return status, err
		}
		if err := pause(ctx, pollInterval); err != nil {
			return nil, err
		}
	}
}

func printStatus(out io.Writer, status *acyclic.ClusterStatus) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "Cluster %s, configuration %d, replicas %d\n\n", status.Cluster, status.Configuration, status.Replicas)
	fmt.Fprintln(table, "NODE\tPEER\tSTATE\tCOORDINATOR\tPARTITIONS\tSIZE")
	for _, node := range status.Nodes {
		fmt.Fprintf(table, "%d\t%s\t%s\t%s\t%d\t%s\n", node.ID, node.Address, nodeState(node), coordinatorRole(node), node.Partitions, units.Bytes(node.Bytes))
	}
	fmt.Fprintln(table, "\nSET\tCHAIN\tPARTITIONS\tSIZE")
	for _, set := range status.Sets {
		fmt.Fprintf(table, "%d\t%s\t%d\t%s\n", set.ID, chain(set.Replicas, set.Learner), set.Partitions, units.Bytes(set.Bytes))
	}
	if status.Settled {
		fmt.Fprintln(table, "\nAll is replicated, and nothing moves.")
	}
	return table.Flush()
}

func nodeState(node acyclic.NodeStatus) string {
	state := "up"
	if node.Down {
		state = "down"
	}
	if node.Leaving {
		state += ", leaving"
	}
	if node.LowOnSpace {
		state += ", low on space"
	}
	return state
}

func coordinatorRole(node acyclic.NodeStatus) string {
	switch {
	case node.Leader:
		return "leader"
	case node.Voter:
		return "voter"
	}
	return "-"
}

func chain(replicas []meta.NodeID, learner meta.NodeID) string {
	links := make([]string, len(replicas))
	for i, node := range replicas {
		links[i] = fmt.Sprint(node)
	}
	if learner != 0 {
		links = append(links, fmt.Sprintf("(%d, copying)", learner))
	}
	return strings.Join(links, " -> ")
}
