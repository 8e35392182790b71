package tpcc

import (
	"context"
	"database/sql"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

const (
	rowsPerInsert      = 200
	concurrentLoaders  = 4
	meanLinesPerOrder  = 10
	meanRowsInDistrict = customersPerDistrict*(3+meanLinesPerOrder) + customersPerDistrict - firstUndeliveredOrder + 2
	meanRowsInHouse    = 1 + itemCount + districtsPerWarehouse*meanRowsInDistrict
)

// LoadOptions says what Load builds.
type LoadOptions struct {
	Dialect    Dialect
	Warehouses int
	// Progress, if set, receives the rows written and an estimate of the total.
	// It is called from several goroutines, and never if nothing is missing.
	Progress func(written, total int64)
}

// Load creates the tables and fills in the items and warehouses that are
// missing. It picks up after a load that was interrupted.
func Load(ctx context.Context, db *sql.DB, options LoadOptions) error {
	if options.Warehouses < 1 {
		return fmt.Errorf("warehouses must be at least 1, not %d", options.Warehouses)
	}
	for _, table := range tables {
		if _, err := db.ExecContext(ctx, options.Dialect.render(table.definition())); err != nil {
			return fmt.Errorf("create %s: %w", table.name, err)
		}
	}
	l := &loader{db: db, LoadOptions: options}
	jobs, err := l.missingWork(ctx)
	if err != nil {
		return err
	}
	group, groupContext := errgroup.WithContext(ctx)
	group.SetLimit(concurrentLoaders)
	if options.Dialect == SQLite {
		group.SetLimit(1)
	}
	for _, job := range jobs {
		group.Go(func() error { return job(groupContext) })
	}
	if err := group.Wait(); err != nil || len(jobs) == 0 || options.Dialect == MySQL {
		return err
	}
	return l.analyze(ctx)
}

type loader struct {
	LoadOptions
	db      *sql.DB
	total   int64
	written atomic.Int64
}

// missingWork lists what is still to load. The last item and a warehouse's own
// row are written last, so each vouches for the rest.
func (l *loader) missingWork(ctx context.Context) ([]func(context.Context) error, error) {
	var jobs []func(context.Context) error
	loaded, err := l.exists(ctx, "item WHERE i_id = ?", itemCount)
	if err != nil {
		return nil, err
	}
	if !loaded {
		l.total += itemCount
		jobs = append(jobs, l.loadItems)
	}
	for warehouse := 1; warehouse <= l.Warehouses; warehouse++ {
		loaded, err := l.exists(ctx, "warehouse WHERE w_id = ?", warehouse)
		if err != nil {
			return nil, err
		}
		if !loaded {
			l.total += meanRowsInHouse
			jobs = append(jobs, func(ctx context.Context) error { return l.loadWarehouse(ctx, warehouse) })
		}
	}
	return jobs, nil
}

func (l *loader) exists(ctx context.Context, from string, id int) (bool, error) {
	var rows int
	err := l.db.QueryRowContext(ctx, l.Dialect.render("SELECT count(*) FROM "+from), id).Scan(&rows)
	return rows > 0, err
}

func (l *loader) loadItems(ctx context.Context) error {
	if _, err := l.db.ExecContext(ctx, "DELETE FROM item"); err != nil {
		return err
	}
	batches := l.newBatches(ctx)
	defer batches.close()
	populateItems(batches, newRandom(0, 0))
	return batches.flush()
}

func (l *loader) loadWarehouse(ctx context.Context, warehouse int) error {
	if err := l.clearPartialWarehouse(ctx, warehouse); err != nil {
		return err
	}
	batches := l.newBatches(ctx)
	defer batches.close()
	random := newRandom(0, uint64(warehouse))
	populateStock(batches, random, warehouse)
	for district := 1; district <= districtsPerWarehouse; district++ {
		populateDistrict(batches, random, warehouse, district)
	}
	if err := batches.flush(); err != nil {
		return err
	}
	populateWarehouse(batches, random, warehouse)
	return batches.flush()
}

// clearPartialWarehouse removes what an interrupted load left. Stock goes in
// first and out last, so without stock there is nothing to remove.
func (l *loader) clearPartialWarehouse(ctx context.Context, warehouse int) error {
	if begun, err := l.exists(ctx, "stock WHERE s_w_id = ?", warehouse); err != nil || !begun {
		return err
	}
	for _, table := range tables {
		if table.owner == "" {
			continue
		}
		statement := l.Dialect.render("DELETE FROM " + table.name + " WHERE " + table.owner + " = ?")
		if _, err := l.db.ExecContext(ctx, statement, warehouse); err != nil {
			return fmt.Errorf("clear %s: %w", table.name, err)
		}
	}
	return nil
}

func (l *loader) analyze(ctx context.Context) error {
	for _, table := range tables {
		if _, err := l.db.ExecContext(ctx, "ANALYZE "+table.name); err != nil {
			return fmt.Errorf("analyze %s: %w", table.name, err)
		}
	}
	return nil
}

// batches gathers rows into multi-row INSERTs. After an error it drops further
// rows, and flush reports the error.
type batches struct {
	ctx      context.Context
	loader   *loader
	pending  map[*table][]any
	prepared map[*table]*sql.Stmt
	err      error
}

func (l *loader) newBatches(ctx context.Context) *batches {
	return &batches{ctx: ctx, loader: l, pending: map[*table][]any{}, prepared: map[*table]*sql.Stmt{}}
}

func (b *batches) add(t *table, row ...any) {
	if b.err != nil {
		return
	}
	b.pending[t] = append(b.pending[t], row...)
	if len(b.pending[t]) == rowsPerInsert*len(t.columns) {
		b.send(t)
	}
}

func (b *batches) flush() error {
	for _, t := range tables {
		if b.err == nil && len(b.pending[t]) > 0 {
			b.send(t)
		}
	}
	return b.err
}

func (b *batches) send(t *table) {
	rows := len(b.pending[t]) / len(t.columns)
	if err := b.insert(t, rows); err != nil {
		b.err = fmt.Errorf("load %s: %w", t.name, err)
		return
	}
	b.pending[t] = b.pending[t][:0]
	if l := b.loader; l.Progress != nil {
		l.Progress(min(l.written.Add(int64(rows)), l.total), l.total)
	}
}

func (b *batches) insert(t *table, rows int) (err error) {
	db, dialect := b.loader.db, b.loader.Dialect
	if rows < rowsPerInsert {
		_, err = db.ExecContext(b.ctx, dialect.render(t.insert(rows)), b.pending[t]...)
		return err
	}
	statement := b.prepared[t]
	if statement == nil {
		if statement, err = db.PrepareContext(b.ctx, dialect.render(t.insert(rows))); err != nil {
			return err
		}
		b.prepared[t] = statement
	}
	_, err = statement.ExecContext(b.ctx, b.pending[t]...)
	return err
}

func (b *batches) close() {
	for _, statement := range b.prepared {
		_ = statement.Close() // Its rows are already committed.
	}
}
