package sim

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/checker"
	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/kv"
)

// The data. Schemas 1 and up are tables of a few rows, with items inserted between the rows. A row
// holds two lists, each with its sum in the next field. The catalog has a row for each table, and
// the length of that row's first list is the table's version.
const (
	catalog       kv.SchemaID = 0
	maxSchemas                = 3
	maxRows                   = 6
	listsPerRow               = 2
	sumLimit                  = 3
	maxTxns                   = 600
	probeInterval             = 150 * time.Millisecond
)

func rowKey(position int) string { return fmt.Sprintf("%02d", position) }

// workload runs random transactions and records their history.
type workload struct {
	world         *World
	random        *rand.Rand
	schemas, rows int
	thinking      time.Duration // the longest pause between two transactions
	mix           []stepKind
	workers       int // in each client

	clients  []*Client
	running  int
	stopping bool
	clock    int64
	history  checker.History
	failure  error // the first thing that no transaction should ever meet
}

func newWorkload(w *World, random *rand.Rand) *workload {
	l := &workload{
		world: w, random: random, history: checker.History{SumLimit: sumLimit},
		schemas: 1 + random.IntN(maxSchemas), rows: 1 + random.IntN(maxRows),
		thinking: pick(random, 20*time.Millisecond, 100*time.Millisecond, 300*time.Millisecond),
		clients:  make([]*Client, 2+random.IntN(3)), workers: 1 + random.IntN(3),
	}
	for _, kind := range writingSteps {
		for range random.IntN(3) {
			l.mix = append(l.mix, kind)
		}
	}
	l.mix = append(l.mix, readingSteps[random.IntN(len(readingSteps)):]...)
	return l
}

func (l *workload) now() int64 {
	l.clock++
	return l.clock
}

func (l *workload) fail(err error) {
	if l.failure == nil {
		l.failure = err
	}
}

func (l *workload) populate() error {
	c := l.world.NewClient()
	defer c.Close()
	return l.world.Await(c.Go(func(ctx context.Context) error {
		txn := c.Begin(false)
		empty := kv.NewRecord(kv.List(), kv.Int(0), kv.List(), kv.Int(0))
		for schema := 1; schema <= l.schemas; schema++ {
			err := txn.Put(catalog, kv.Key(rowKey(schema)), empty)
			for position := range l.rows {
				err = errors.Join(err, txn.Put(kv.SchemaID(schema), kv.Key(rowKey(position)), empty))
			}
			if err != nil {
				return err
			}
		}
		return txn.Commit(ctx)
	}))
}

func (l *workload) start() {
	for i := range l.clients {
		l.launch(i)
	}
}

// launch starts a new client in a place of l.clients.
func (l *workload) launch(place int) {
	c := l.world.NewClient()
	l.clients[place] = c
	descriptors := map[kv.SchemaID]checker.Read{}
	for worker := range l.workers + 1 {
		// Writers soon block on whatever has failed. The first worker only reads and gives up
		// quickly, so that someone is still asking when a deposed head could answer wrongly.
		probing := worker == 0
		l.running++
		c.Go(func(ctx context.Context) error {
			for c.Sleep(l.world.upTo(l.thinking)); !l.stopping && !c.dead && len(l.history.Txns) < maxTxns; c.Sleep(l.world.upTo(l.thinking)) {
				l.runOne(ctx, c, descriptors, probing)
				if probing {
					c.Sleep(l.world.upTo(probeInterval))
				}
			}
			l.running--
			return nil
		})
	}
}

func (l *workload) idle() bool {
	return l.running == 0 && !slices.ContainsFunc(l.clients, func(c *Client) bool { return c.Outstanding() > 0 })
}

func (l *workload) describeUnfinished() string {
	text := "transactions remain:"
	for id, txn := range l.history.Txns {
		if txn.Outcome == checker.Unfinished {
			text += fmt.Sprintf(" T%d of c%d;", id, txn.Client)
		}
	}
	for _, m := range l.world.machines {
		if m.Node != nil {
			if stats := m.Node.Stats(); stats.Prepared+stats.Waiting > 0 {
				text += fmt.Sprintf(" n%d has %d prepared and %d waiting;", m.id, stats.Prepared, stats.Waiting)
			}
		}
	}
	return text + " " + describeConfig(l.world.Config())
}

// runOne runs a transaction of one of three kinds: declared read-only, reading without saying so,
// or writing.
func (l *workload) runOne(ctx context.Context, c *Client, descriptors map[kv.SchemaID]checker.Read, probing bool) {
	kind := l.random.IntN(12)
	if probing {
		kind = l.random.IntN(2)
	}
	declared, writes := kind == 0, kind > 2
	t := &transaction{
		load: l, process: c, txn: c.Begin(declared), descriptors: descriptors,
		id: checker.ID(len(l.history.Txns)), record: checker.Txn{Client: int(c.id), Began: l.now()},
	}
	l.history.Txns = append(l.history.Txns, t.record)
	l.world.tracef("T%d begins on c%d", t.id, c.id)
	if probing || l.random.IntN(20) == 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithCancel(ctx)
		defer cancel()
		c.After(l.world.upTo(2*probeInterval), cancel)
	}
	statements, rerunnable := l.plan(writes), l.random.IntN(4) > 0
	if probing {
		statements = statements[:1]
	}
	err := t.run(ctx, statements, rerunnable)
	wrote := len(t.record.Appends) > 0
	switch t.record.Ended = l.now(); {
	case err == nil:
		t.record.Outcome = checker.Committed
		t.record.Fresh = declared || wrote || rerunnable && len(statements) == 1
	case errors.Is(err, client.ErrUnknownOutcome):
		t.record.Outcome = checker.Unknown
	default:
		t.record.Outcome, t.record.Fresh = checker.Aborted, declared
		if !expected(err, writes) {
			l.fail(fmt.Errorf("transaction T%d failed with: %w", t.id, err))
		}
	}
	l.history.Txns[t.id] = t.record
	l.world.tracef("T%d ends with %v: %+v", t.id, err, t.record)
}

// expected reports whether a transaction may end with an error. A reader never meets a conflict.
func expected(err error, writes bool) bool {
	allowed := []error{errKilled, client.ErrClosed, context.Canceled, client.ErrUnreachable, client.ErrSnapshotTooOld, client.ErrStaleSchema}
	if writes {
		allowed = append(allowed, errGaveUp, client.ErrConflict, client.ErrDeadlock, client.ErrNotAvailable, kv.ErrOutOfRange, kv.ErrDiskFull)
	}
	return slices.ContainsFunc(allowed, func(target error) bool { return errors.Is(err, target) })
}

func (l *workload) plan(writes bool) [][]step {
	kinds := readingSteps
	if writes {
		kinds = l.mix
	}
	statements := make([][]step, 1+l.random.IntN(3))
	for i := range statements {
		for range 1 + l.random.IntN(2) {
			statements[i] = append(statements[i], l.randomStep(pick(l.random, kinds...)))
		}
	}
	return statements
}

// readFinal reads every table through its version cell, trying again while the cluster settles.
func (l *workload) readFinal() error {
	c := l.world.NewClient()
	return l.world.Await(c.Go(func(ctx context.Context) error {
		for {
			t := &transaction{load: l, process: c, txn: c.Begin(true), id: -1, descriptors: map[kv.SchemaID]checker.Read{}}
			t.record = checker.Txn{Fresh: true, Began: l.now()}
			var steps []step
			for schema := kv.SchemaID(1); int(schema) <= l.schemas; schema++ {
				for _, kind := range []stepKind{(*transaction).census, (*transaction).expectVersion, (*transaction).scan} {
					steps = append(steps, step{run: kind, schema: schema, end: maxRows})
				}
			}
			err := t.run(ctx, [][]step{steps}, false)
			if c.dead || !errors.Is(err, client.ErrSnapshotTooOld) && !errors.Is(err, client.ErrUnreachable) {
				l.history.Final = t.record
				return err
			}
		}
	}))
}
