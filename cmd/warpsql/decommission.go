package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/meta"
)

// quorumPatience covers several elections.
const quorumPatience = 15 * time.Second

type decommissionCommand struct {
	peer       string
	node       uint32
	wait       time.Duration
	secretFile string
}

func newDecommissionCommand() *cobra.Command {
	var d decommissionCommand
	command := &cobra.Command{
		Use:   "decommission --peer ADDRESS",
		Short: "Move a node's data to the others, and take it out of the cluster",
		Example: `  warpsql decommission --peer 127.0.0.1:7435            # the node at that address
  warpsql decommission --peer 127.0.0.1:7433 --node 3   # node 3, which may be dead`,
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if command.Flags().Changed("node") && d.node == 0 {
				return errors.New("--node must be an id shown by warpsql status")
			}
			return d.run(command.Context(), command.OutOrStdout())
		},
	}
	flags := command.Flags()
	flags.StringVar(&d.peer, "peer", "", "the peer `address` of the node to drain or, with --node, of any node")
	flags.Uint32Var(&d.node, "node", 0, "the `id` of the node to drain")
	flags.DurationVar(&d.wait, "wait", time.Hour, "how long to wait for the node to leave; 0 only starts the drain")
	addSecretFlag(command, &d.secretFile)
	return command
}

func (d *decommissionCommand) run(ctx context.Context, out io.Writer) error {
	if d.peer == "" {
		return errors.New("--peer must give the peer address of a node")
	}
	options, err := peerOptions(d.secretFile)
	if err != nil {
		return err
	}
	status, err := acyclic.Status(ctx, []string{d.peer}, options)
	if err != nil {
		return err
	}
	node := status.From
	if d.node != 0 {
		node = meta.NodeID(d.node)
	}
	asking, cancel := context.WithTimeout(ctx, quorumPatience)
	defer cancel()
	if err := acyclic.Decommission(asking, []string{d.peer}, node, options); err != nil {
		return err
	}
	fmt.Fprintf(out, "Node %d is being drained.\n", node)
	if d.wait == 0 {
		return nil
	}
	if err := d.awaitDeparture(ctx, status, node, options); err != nil {
		return err
	}
	fmt.Fprintf(out, "Node %d has left the cluster.\n", node)
	return nil
}

// awaitDeparture asks the other nodes, as this one stops when it is done.
func (d *decommissionCommand) awaitDeparture(ctx context.Context, before *acyclic.ClusterStatus, node meta.NodeID, options acyclic.Options) error {
	var others []string
	for _, other := range before.Nodes {
		if other.ID != node && !other.Down {
			others = append(others, other.Address)
		}
	}
	gone := func(status *acyclic.ClusterStatus) bool {
		listed := slices.ContainsFunc(status.Nodes, func(n acyclic.NodeStatus) bool { return n.ID == node })
		return !listed && status.Configuration > before.Configuration
	}
	status, err := poll(ctx, others, options, d.wait, gone)
	if err == nil && !gone(status) {
		err = fmt.Errorf("node %d is still being drained after %v: %s", node, d.wait, strings.Join(status.Pending, "; "))
	}
	return err
}
