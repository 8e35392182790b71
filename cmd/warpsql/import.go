package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/importer"
	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
)

const dsnUsage = "a directory, a warpsql:// URL or a postgres:// URL"

type importCommand struct {
	dsn, delimiter string
	options        importer.Options
}

func newImportCommand() *cobra.Command {
	var c importCommand
	command := &cobra.Command{
		Use:   "import --dsn DSN --table TABLE FILE",
		Short: "Load a CSV file into a table: all of its rows, or none",
		Args:  cobra.ExactArgs(1),
		RunE: func(command *cobra.Command, arguments []string) error {
			return c.run(command.Context(), arguments[0], command.OutOrStdout(), command.ErrOrStderr())
		},
	}
	flags := command.Flags()
	flags.StringVar(&c.dsn, "dsn", "", dsnUsage)
	flags.StringVar(&c.options.Table, "table", "", "the table, which must exist")
	flags.StringVar(&c.options.Encoding, "encoding", "", "such as windows-1252 (default: UTF-8, or what a byte-order mark says)")
	flags.StringVar(&c.delimiter, "delimiter", "", `one character, or "tab" (default: the header's)`)
	flags.StringVar(&c.options.Decimal, "decimal", "", "point or comma (default: what the numbers show)")
	flags.StringVar(&c.options.DateOrder, "date-order", "", "dmy or mdy (default: what the dates show)")
	flags.StringVar(&c.options.Null, "null", "", "a text that means NULL, such as n/a")
	flags.BoolVar(&c.options.NoHeader, "no-header", false, "the file has no header, and its fields are in the table's order")
	flags.BoolVar(&c.options.IgnoreUnknown, "ignore-unknown", false, "skip the fields that the table does not have")
	return command
}

func (c *importCommand) configure() error {
	switch {
	case c.dsn == "" || c.options.Table == "":
		return errors.New("import needs --dsn and --table")
	case c.delimiter == "tab" || c.delimiter == `\t`:
		c.options.Delimiter = '\t'
	case len(c.delimiter) == 1 && c.delimiter != `"` && c.delimiter != "\n" && c.delimiter != "\r":
		c.options.Delimiter = c.delimiter[0]
	case c.delimiter != "":
		return fmt.Errorf("--delimiter %q is not one ASCII character that can separate fields", c.delimiter)
	}
	return link.CheckExists(c.dsn)
}

func (c *importCommand) run(ctx context.Context, path string, out, progress io.Writer) (err error) {
	if err := c.configure(); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	total, err := twoPasses(file)
	if err != nil {
		return err
	}
	database, err := link.Open(ctx, c.dsn)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, database.Close()) }()

	bar := newProgressBar(progress, "Importing", total)
	c.options.Progress = bar
	report, err := importer.Import(ctx, database, file, c.options)
	if bar.clear(); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	for _, note := range report.Notes {
		fmt.Fprintln(progress, "Note:", note)
	}
	fmt.Fprintf(out, "Imported %d rows into %s\n", report.Rows, c.options.Table)
	return nil
}
