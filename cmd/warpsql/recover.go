package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/meta"
)

func newRecoverCommand() *cobra.Command {
	var (
		peer, secretFile string
		ids              []int32
	)
	command := &cobra.Command{
		Use:     "recover --peer ADDRESS --lost ID[,ID]",
		Short:   "Go on without nodes that took the coordinator's quorum with them",
		Example: "  warpsql recover --peer 127.0.0.1:7433 --lost 2,3   # never start those nodes again",
		Args:    cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if peer == "" || len(ids) == 0 {
				return errors.New("--peer must give the peer address of a survivor, and --lost the ids of the lost nodes")
			}
			var lost []meta.NodeID
			for _, id := range ids {
				if id < 1 {
					return errors.New("--lost must list ids shown by warpsql status")
				}
				lost = append(lost, meta.NodeID(id))
			}
			options, err := peerOptions(secretFile)
			if err != nil {
				return err
			}
			ctx, cancel := context.WithTimeout(command.Context(), quorumPatience)
			defer cancel()
			if err := acyclic.Recover(ctx, []string{peer}, lost, options); err != nil {
				return err
			}
			fmt.Fprintf(command.OutOrStdout(), "The cluster goes on without nodes %v. Add others in their place with --join.\n", lost)
			return nil
		},
	}
	command.Flags().StringVar(&peer, "peer", "", "the peer `address` of a surviving node")
	command.Flags().Int32SliceVar(&ids, "lost", nil, "the `ids` of all the nodes that are gone for good")
	addSecretFlag(command, &secretFile)
	return command
}
