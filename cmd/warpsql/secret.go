package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/acyclic"
)

func newSecretCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "secret FILE",
		Short: "Write a new secret for a cluster's nodes to share",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			// Overwriting a secret in use would shut its node out at the next start.
			file, err := os.OpenFile(arguments[0], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(file, rand.Text()+rand.Text())
			if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
				return err
			}
			fmt.Fprintf(command.OutOrStdout(), "Give every node --secret-file %s. Whoever holds it has full access to the cluster.\n", arguments[0])
			return nil
		},
	}
}

func addSecretFlag(command *cobra.Command, path *string) {
	command.Flags().StringVar(path, "secret-file", "", "the `file` that holds the cluster's secret, if it has one")
}

// peerOptions returns the options with which to reach a cluster.
func peerOptions(secretFile string) (options acyclic.Options, err error) {
	if secretFile != "" {
		options.Secret, err = acyclic.ReadSecret(secretFile)
	}
	return options, err
}
