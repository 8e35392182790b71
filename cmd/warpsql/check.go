package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

// Each query gives a summary, and a line for each fault.
var checks = []string{
	`SELECT format('Compared %s indexes, of %s entries in all, with their tables.', count(*), coalesce(sum(entries), 0)),
		string_agg(format('database %I, table %s, %s: %s rows are missing and %s entries are stray%s', database, table_name,
			coalesce('index ' || quote_ident(index_name), 'row ids'), missing, stray, '; the first row is ' || first_missing), E'\n')
			FILTER (WHERE missing + stray > 0)
	FROM pg_catalog.warpsql_check_indexes`,
	`SELECT format('Compared %s keys between replicas.', keys), array_to_string(differences, E'\n') FROM pg_catalog.warpsql_check_replicas`,
}

func newCheckCommand() *cobra.Command {
	var dsn string
	command := &cobra.Command{
		Use:   "check --dsn DSN",
		Short: "Verify indexes against their tables, and replicas against each other",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if dsn == "" {
				return errors.New("check needs --dsn")
			}
			if err := link.CheckExists(dsn); err != nil {
				return err
			}
			return check(command.Context(), dsn, command.OutOrStdout())
		},
	}
	command.Flags().StringVar(&dsn, "dsn", "", dsnUsage)
	return command
}

func check(ctx context.Context, dsn string, out io.Writer) (err error) {
	database, err := link.Open(ctx, dsn)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, database.Close()) }()
	sound := true
	for _, query := range checks {
		rows, err := link.Query(ctx, database, query)
		if err != nil {
			return err
		}
		summary, faults := rows[0][0], rows[0][1]
		fmt.Fprintln(out, summary)
		if faults != "" {
			sound = false
			fmt.Fprintln(out, faults)
		}
	}
	if !sound {
		return errors.New("the check found faults")
	}
	fmt.Fprintln(out, "No faults.")
	return nil
}
