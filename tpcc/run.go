package tpcc

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// pauseAfterFault keeps a client from spinning while its server is away.
const pauseAfterFault = 50 * time.Millisecond

// RunOptions says how Run drives the workload.
type RunOptions struct {
	Dialect    Dialect
	Warehouses int
	Clients    int
	Duration   time.Duration
	// Isolation is serializable by default.
	Isolation sql.IsolationLevel
	// Retries is how often a client repeats an aborted transaction. Each abort is counted.
	Retries int
	// SurviveFaults counts errors such as a lost connection instead of ending the run.
	SurviveFaults bool
	// Seed fixes the clients' inputs; 0 picks one.
	Seed uint64
}

// Validate reports an option that Run would refuse, which is worth knowing before a load.
func (o RunOptions) Validate() error {
	if o.Warehouses < 1 || o.Clients < 1 || o.Duration <= 0 {
		return fmt.Errorf("warehouses (%d), clients (%d) and duration (%v) must all be positive", o.Warehouses, o.Clients, o.Duration)
	}
	if o.Retries < 0 {
		return fmt.Errorf("retries (%d) must not be negative", o.Retries)
	}
	return nil
}

// Run drives a loaded database for the given time, and lets the transactions
// then under way finish. It raises db's limit on idle connections to the
// number of clients.
func Run(ctx context.Context, db *sql.DB, options RunOptions) (*Report, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options.Isolation = cmp.Or(options.Isolation, sql.LevelSerializable)
	options.Seed = cmp.Or(options.Seed, rand.Uint64())
	db.SetMaxIdleConns(options.Clients)
	statements, err := prepareStatements(ctx, db, options.Dialect)
	if err != nil {
		return nil, err
	}
	defer statements.close()

	results := newTally()
	start := time.Now()
	group, ctx := errgroup.WithContext(ctx)
	for i := range options.Clients {
		c := client{db: db, options: &options, statements: statements, results: results, terminal: terminal{
			random:     newRandom(options.Seed, uint64(i)),
			warehouses: options.Warehouses,
			warehouse:  i%options.Warehouses + 1,
			district:   i/options.Warehouses%districtsPerWarehouse + 1,
		}}
		group.Go(func() error { return c.work(ctx, start.Add(options.Duration)) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results.report(options, time.Since(start)), nil
}

type client struct {
	terminal
	db         *sql.DB
	options    *RunOptions
	statements *statements
	results    *tally
}

func (c *client) work(ctx context.Context, end time.Time) error {
	for time.Now().Before(end) {
		index := c.nextProfile()
		if err := c.complete(ctx, index); err != nil {
			return fmt.Errorf("%s: %w", profiles[index].name, err)
		}
	}
	return nil
}

// complete runs one business transaction, with its retries, and records how it ended.
func (c *client) complete(ctx context.Context, index int) error {
	profile := &profiles[index]
	work, start := profile.draw(&c.terminal), time.Now()
	for range c.options.Retries + 1 {
		err := c.attempt(ctx, profile, work)
		if err == nil || errors.Is(err, errUnusedItem) {
			c.results.completed(index, time.Since(start), err != nil)
			return nil
		}
		if cause, aborted := abortCause(err); aborted {
			c.results.aborted(cause, err)
			continue
		}
		if !c.options.SurviveFaults || ctx.Err() != nil {
			return err
		}
		c.results.faulted(err)
		time.Sleep(pauseAfterFault)
		return nil
	}
	return nil
}

func (c *client) attempt(ctx context.Context, profile *profile, work func(*transaction) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	tx, err := c.db.BeginTx(ctx, &sql.TxOptions{Isolation: c.options.Isolation, ReadOnly: profile.readOnly})
	if err != nil {
		return err
	}
	if err := work(&transaction{ctx: ctx, tx: tx, statements: c.statements}); err != nil {
		_ = tx.Rollback() // The first error is the cause.
		return err
	}
	return tx.Commit()
}

// sqlState returns the code of an error from a driver that exposes one.
func sqlState(err error) string {
	var coded interface{ SQLState() string }
	if errors.As(err, &coded) {
		return coded.SQLState()
	}
	return ""
}

// abortCause tells whether concurrency undid the transaction, and how.
func abortCause(err error) (cause string, aborted bool) {
	switch state := sqlState(err); {
	case state == "40001", strings.Contains(err.Error(), "(40001)"):
		return "serialization failure", true
	case state == "40P01":
		return "deadlock", true
	case state == "55P03", strings.Contains(err.Error(), "database is locked"):
		return "lock not available", true
	}
	return "", false
}
