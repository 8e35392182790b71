package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/shell"
)

type sqlCommand struct{ dsn, statements, path, format string }

func newSQLCommand() *cobra.Command {
	var c sqlCommand
	command := &cobra.Command{
		Use:   "sql",
		Short: "Run SQL at a prompt, from a file or from the command line",
		Args:  cobra.NoArgs,
		RunE:  func(command *cobra.Command, _ []string) error { return c.run(command) },
	}
	flags := command.Flags()
	flags.StringVar(&c.dsn, "dsn", "postgres://postgres@127.0.0.1:5433/postgres", dsnUsage)
	flags.StringVarP(&c.statements, "command", "c", "", "run these statements as one transaction, and exit")
	flags.StringVarP(&c.path, "file", "f", "", "run this file, stopping at the first error")
	flags.StringVar(&c.format, "format", "table", "table, csv or json")
	command.MarkFlagsMutuallyExclusive("command", "file")
	return command
}

func (c *sqlCommand) run(command *cobra.Command) (err error) {
	ctx, input := command.Context(), command.InOrStdin()
	s := &shell.Shell{Out: command.OutOrStdout(), Messages: command.ErrOrStderr()}
	if err := s.SetFormat(c.format); err != nil {
		return err
	}
	if c.path != "" {
		file, openErr := os.Open(c.path)
		if openErr != nil {
			return openErr
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		input = file
	}
	if s.Database, err = link.Open(ctx, c.dsn); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Database.Close()) }()

	if command.Flags().Changed("command") {
		return s.RunCommand(ctx, c.statements, input)
	}
	if file, ok := input.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return s.Interact(ctx, file)
	}
	return s.RunScript(ctx, input)
}
