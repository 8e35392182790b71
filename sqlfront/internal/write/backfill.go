package write

import (
	"bytes"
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
	var e entry
	// The index is empty, so a duplicate can only be of a key that is written here.
	taken := map[string]struct{}{}
	cursor := op.run.Txn.Scan(op.schema, kv.Span{}, acyclic.ScanOptions{Fields: op.reads.Fields()})
	for cursor.Next(op.run.Context()) {
		op.reads.Decode(cursor.Record())
		if err := op.index.locate(&e, cursor.Key()); err != nil {
			return err
		}
		if !e.present {
			continue
		}
		if op.index.Constrains(e.values) {
			values := e.key
			if !e.unique {
				values = bytes.TrimSuffix(values, cursor.Key())
			}
			if _, duplicate := taken[string(values)]; duplicate {
				return op.cannotIndex(op.index, e.values)
			}
			taken[string(values)] = struct{}{}
		}
		op.buffer = table.EntryRecord(op.buffer, cursor.Key())
		if err := op.run.Txn.Put(op.index.Schema, e.key, op.buffer); err != nil {
			return err
		}
	}
	return cursor.Err()
}

// Next implements exec.Operator.
func (op *backfill) Next() (bool, error) { return false, nil }
