package write

import (
	"cmp"
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
)

// Backfill gives a new, empty index an entry for each row of its table.
func Backfill(env exec.Env, t *plan.Target, index *catalog.Index) error {
	program, err := exec.Compile(&plan.Statement{Root: &backfillNode{target: t, index: index}}, Compile)
	if err != nil {
		return err
	}
	rows, err := program.Run(env)
	if err == nil {
		rows.Close()
	}
	return err
}

// backfillNode is a whole plan, which the optimizer never sees.
type backfillNode struct {
	plan.Feed
	target *plan.Target
	index  *catalog.Index
}

type backfill struct {
	target
	index *index
	reads table.Codec
}

func newBackfill(c *exec.Compiler, n *backfillNode) *backfill {
	t := n.target
	op := &backfill{
		target: target{run: c.Run(), table: t.Table, schema: kv.SchemaID(t.Table.Primary().Storage), row: registersOf(c, t.Row)},
		index:  newIndex(c, t, n.index),
	}
	var ordinals []int
	for ordinal, column := range t.Table.Columns {
		if slices.Contains(n.index.Columns(), column.ID) {
			ordinals = append(ordinals, ordinal)
		}
	}
	op.reads = op.codecOf(op.row, ordinals)
	return op
}

// Open implements exec.Operator.
func (op *backfill) Open() error {
	list, err := op.gather()
	if err != nil {
		return err
	}
	list.sort()
	for i, e := range list.entries {
		// The index is empty, so a duplicate can only be of a key that is written here.
		if i > 0 && list.clash(list.entries[i-1], e) {
			return op.refuse(list.row(e))
		}
		op.buffer = table.EntryRecord(op.buffer, list.row(e))
		if err := cmp.Or(op.run.Txn.Put(op.index.Schema, list.key(e), op.buffer), op.run.Tick()); err != nil {
			return err
		}
	}
	return nil
}

// gather stops once it has more than a transaction may write, which then refuses them.
func (op *backfill) gather() (*entryList, error) {
	var e entry
	list := &entryList{}
	cursor := op.run.Txn.Scan(op.schema, kv.Span{}, acyclic.ScanOptions{Fields: op.reads.Fields()})
	for len(list.bytes) <= acyclic.MaxWriteSize && cursor.Next(op.run.Context()) {
		row := cursor.Key()
		op.reads.Decode(cursor.Record())
		switch err := op.index.locate(&e, row); {
		case err != nil:
			return nil, err
		case !e.present:
		case e.unique:
			list.add(e.key, row, len(e.key))
		case op.index.Constrains(e.values):
			list.add(e.key, row, len(e.key)-len(row))
		default:
			list.add(e.key, row, 0)
		}
	}
	return list, cursor.Err()
}

// refuse returns the error for a row whose indexed values another has too.
func (op *backfill) refuse(row kv.Key) error {
	record, err := op.read(op.schema, row, op.reads.Fields())
	if err != nil {
		return err
	}
	var e entry
	op.reads.Decode(record)
	if err := op.index.locate(&e, row); err != nil {
		return err
	}
	return op.cannotIndex(op.index, e.values)
}

// Next implements exec.Operator.
func (op *backfill) Next() (bool, error) { return false, nil }
