package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	_ "github.com/jackc/pgx/v5/stdlib" // Registers the driver "pgx".
	"github.com/spf13/cobra"

	"github.com/warpsql/warpsql/cmd/warpsql/internal/link"
	_ "github.com/warpsql/warpsql/driver"       // Registers the driver "warpsql".
	_ "github.com/warpsql/warpsql/driver/mysql" // Registers the driver "warpsql-mysql".
	"github.com/warpsql/warpsql/tpcc"
)

type tpccCommand struct {
	dsn, dialect, isolation string
	json                    bool
	options                 tpcc.RunOptions
}

func newTPCCCommand() *cobra.Command {
	var c tpccCommand
	command := &cobra.Command{
		Use:   "tpcc",
		Short: "Run TPC-C, loading its tables if needed, and check the result",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			return c.run(command.Context(), command.OutOrStdout(), command.ErrOrStderr())
		},
	}
	flags := command.Flags()
	flags.StringVar(&c.dsn, "dsn", "", dsnUsage+" (default: a temporary database)")
	flags.IntVar(&c.options.Warehouses, "warehouses", 1, "number of warehouses, about 100 MB each")
	flags.IntVar(&c.options.Clients, "clients", 8, "number of concurrent clients")
	flags.DurationVar(&c.options.Duration, "duration", 10*time.Second, "how long to run")
	flags.BoolVar(&c.json, "json", false, "print the report as JSON")
	flags.StringVar(&c.dialect, "dialect", "postgresql", "postgresql or mysql")
	flags.StringVar(&c.isolation, "isolation", "serializable", "serializable, repeatable-read or read-committed")
	flags.IntVar(&c.options.Retries, "retries", 0, "how often to repeat an aborted transaction")
	return command
}

func (c *tpccCommand) run(ctx context.Context, out, progress io.Writer) (err error) {
	driver, err := c.configure()
	if err != nil {
		return err
	}
	if c.dsn == "" {
		if c.dsn, err = os.MkdirTemp("", "warpsql-tpcc"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(c.dsn)) }()
	}
	db, err := sql.Open(driver, c.dsn)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if err := db.PingContext(ctx); err != nil {
		return err
	}

	if err := c.load(ctx, db, progress); err != nil {
		return err
	}
	fmt.Fprintf(progress, "Running for %v\n", c.options.Duration)
	report, err := tpcc.Run(ctx, db, c.options)
	if err != nil {
		return err
	}
	conditions, err := tpcc.Check(ctx, db)
	if err != nil {
		return err
	}
	return c.print(out, report, conditions)
}

// configure checks the flags, and returns the name of the driver that they call for.
func (c *tpccCommand) configure() (driver string, err error) {
	if err := c.options.Validate(); err != nil {
		return "", err
	}
	c.options.Isolation = map[string]sql.IsolationLevel{
		"serializable": sql.LevelSerializable, "repeatable-read": sql.LevelRepeatableRead, "read-committed": sql.LevelReadCommitted,
	}[c.isolation]
	overTheWire := link.IsServer(c.dsn)
	switch {
	case c.options.Isolation == sql.LevelDefault:
		return "", fmt.Errorf("--isolation %q is not serializable, repeatable-read or read-committed", c.isolation)
	case c.dialect == "postgresql" && overTheWire:
		return "pgx", nil
	case c.dialect == "postgresql":
		return "warpsql", nil
	case c.dialect != "mysql":
		return "", fmt.Errorf("--dialect %q is neither postgresql nor mysql", c.dialect)
	case overTheWire:
		return "", errors.New("--dialect mysql needs a directory or a warpsql:// URL, not a postgres:// one")
	}
	c.options.Dialect = tpcc.MySQL
	return "warpsql-mysql", nil
}

func (c *tpccCommand) load(ctx context.Context, db *sql.DB, progress io.Writer) error {
	var bar progressBar
	var started sync.Once
	err := tpcc.Load(ctx, db, tpcc.LoadOptions{
		Dialect: c.options.Dialect, Warehouses: c.options.Warehouses,
		Progress: func(written, total int64) {
			started.Do(func() { bar = newProgressBar(progress, "Loading", total) })
			bar.set(written)
		},
	})
	if bar != (progressBar{}) {
		bar.clear()
	}
	return err
}

func (c *tpccCommand) print(out io.Writer, report *tpcc.Report, conditions []tpcc.Condition) error {
	var failures []error
	for _, condition := range conditions {
		if condition.Violations > 0 {
			failures = append(failures, fmt.Errorf("consistency condition %d fails for %d rows: %s",
				condition.Number, condition.Violations, condition.Description))
		}
	}
	if !c.json {
		fmt.Fprintf(out, "%sconsistency conditions: %d of %d hold\n", report, len(conditions)-len(failures), len(conditions))
		return errors.Join(failures...)
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	return errors.Join(append(failures, encoder.Encode(struct {
		*tpcc.Report
		Conditions []tpcc.Condition `json:"conditions"`
	}{report, conditions}))...)
}
