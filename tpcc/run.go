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
	if o.Isolation != sql.LevelDefault && isolationLevels[o.Isolation] == "" {
		return fmt.Errorf("isolation (%v) is not one of SQL's four levels", o.Isolation)
	}
	if o.Retries < 0 {
		return fmt.Errorf("retries (%d) must not be negative", o.Retries)
	}
	return nil
}

// Run drives a loaded database for the given time, and lets the transactions
// then under way finish. If ctx ends first, it returns without waiting for them.
//
// It holds one of db's connections for each client, or as many as db allows, and
// raises db's limit on idle connections to the number of clients.
func Run(ctx context.Context, db *sql.DB, options RunOptions) (*Report, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	options.Isolation = cmp.Or(options.Isolation, sql.LevelSerializable)
	options.Seed = cmp.Or(options.Seed, rand.Uint64())
	db.SetMaxIdleConns(options.Clients)
	connections, err := openPool(ctx, db, options)
	if err != nil {
		return nil, err
	}

	r := &run{RunOptions: options, db: db, connections: connections, results: newTally()}
	finished := make(chan error, 1)
	go func() { finished <- r.drive(ctx) }()
	select {
	case err = <-finished:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return r.results.report(options, r.elapsed), nil
}

// run is what the clients share.
type run struct {
	RunOptions
	db          *sql.DB
	connections pool
	results     *tally
	elapsed     time.Duration
}

func (r *run) drive(ctx context.Context) error {
	defer r.connections.close()
	start := time.Now()
	group, ctx := errgroup.WithContext(ctx)
	for i := range r.Clients {
		t := &terminal{
			random:     newRandom(r.Seed, uint64(i)),
			warehouses: r.Warehouses,
			warehouse:  i%r.Warehouses + 1,
			district:   i/r.Warehouses%districtsPerWarehouse + 1,
		}
		group.Go(func() error { return r.work(ctx, t, start.Add(r.Duration)) })
	}
	err := group.Wait()
	r.elapsed = time.Since(start)
	return err
}

func (r *run) work(ctx context.Context, t *terminal, end time.Time) error {
	for time.Now().Before(end) {
		index := t.nextProfile()
		if err := r.complete(ctx, t, index); err != nil {
			return fmt.Errorf("%s: %w", profiles[index].name, err)
		}
	}
	return nil
}

// complete runs one business transaction, with its retries, and records how it ended.
func (r *run) complete(ctx context.Context, t *terminal, index int) error {
	profile := &profiles[index]
	work, start := profile.draw(t), time.Now()
	for range r.Retries + 1 {
		err := r.attempt(ctx, profile, work)
		if err == nil || errors.Is(err, errUnusedItem) {
			r.results.completed(index, time.Since(start), err != nil)
			return nil
		}
		if cause, aborted := abortCause(err); aborted {
			r.results.aborted(cause, err)
			continue
		}
		if !r.SurviveFaults || ctx.Err() != nil {
			return err
		}
		r.results.faulted(err)
		time.Sleep(pauseAfterFault)
		return nil
	}
	return nil
}

func (r *run) attempt(ctx context.Context, profile *profile, work func(*connection) error) error {
	c := <-r.connections
	defer func() { r.connections <- c }()
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := c.open(ctx, r.db, r.Dialect); err != nil {
		return err
	}
	return c.transact(r.Dialect.begin(r.Isolation, profile.readOnly), work)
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
