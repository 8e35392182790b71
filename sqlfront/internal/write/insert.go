package write

import (
	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

type insert struct {
	results
	rules
	input     exec.Operator
	values    []assignment
	rowID     *types.Datum
	rewriting bool
	conflict  *onConflict

	// proposed holds a batch of checked rows, and entries their entries, row after row.
	proposed *rowStore
	entries  []entry
	keys     []kv.Key
}

func newInsert(c *exec.Compiler, n *plan.Insert) *insert {
	t := newTarget(c, &n.Target)
	op := &insert{
		results: results{returned: newRowStore(c, n.Returned)},
		input:   c.Node(n.Input), rewriting: n.Rewriting, proposed: newRowStore(c, n.Row),
	}
	ordinals := make([]int, len(n.Row))
	for i, column := range n.Table.Columns {
		ordinals[i] = i
		op.values = append(op.values, assignment{i, c.Expr(n.Values[i])})
		if column.Hidden && n.Values[i] == nil {
			op.rowID = t.row[i]
		}
	}
	op.rules = newRules(c, t, &n.Target, ordinals, n.Checks)
	if n.OnConflict != nil {
		op.conflict = newOnConflict(c, t, n)
	}
	return op
}

// Open implements exec.Operator.
func (op *insert) Open() error {
	op.start()
	op.proposed.reset()
	return inBatches(op.input, op.propose, op.flush)
}

func (op *insert) entriesOf(row int) []entry {
	return op.entries[row*len(op.indexes):][:len(op.indexes)]
}

func (op *insert) propose() error {
	if err := op.assign(op.values); err != nil {
		return err
	}
	if op.rowID != nil {
		id, err := sessionOf(op.run).Resolver().Catalog().NextRowID(op.run.Context())
		if err != nil {
			return err
		}
		*op.rowID = types.NewInt(id)
	}
	if violation, err := op.enforce(); err != nil {
		return err
	} else if violation != nil {
		return op.withRow(violation)
	}
	row := op.proposed.rows
	if len(op.entries) == row*len(op.indexes) {
		op.entries = append(op.entries, make([]entry, len(op.indexes))...)
	}
	op.proposed.save()
	return locateAll(op.indexes, op.entriesOf(row), nil)
}

func (op *insert) flush() error {
	defer op.proposed.reset()
	if err := op.claimKeys(); err != nil {
		return err
	}
	for row := range op.proposed.rows {
		op.proposed.restore(row)
		entries := op.entriesOf(row)
		if op.conflict != nil {
			if resolved, err := op.conflict.resolve(entries, &op.results); err != nil {
				return err
			} else if resolved {
				continue
			}
		}
		if err := op.store(entries); err != nil {
			return err
		}
		op.add(1)
	}
	return nil
}

// claimKeys reserves and reads the batch's unique keys, with a request for each
// index, so that the rows can then be checked one by one without any.
func (op *insert) claimKeys() (err error) {
	for i, x := range op.indexes {
		rows := op.proposed.rows
		if x.primary && op.rowID != nil {
			// Nobody else has these ids. One is reserved only to queue behind a change to the table.
			rows = 1
		}
		op.keys = op.keys[:0]
		for row := range rows {
			if e := &op.entriesOf(row)[i]; e.unique {
				op.keys = append(op.keys, e.key)
			}
		}
		switch {
		case len(op.keys) == 0:
		case op.rewriting:
			_, err = op.run.Txn.GetMany(op.run.Context(), x.Schema, op.keys, acyclic.ReadOptions{Fields: kv.Existence})
		default:
			claim := plan.Claim{Commuting: op.conflict != nil && op.conflict.shares(x)}
			_, err = latest(op.run).Reserve(op.run.Context(), x.Schema, op.keys, kv.Existence, claim)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (op *insert) store(entries []entry) error {
	for i, x := range op.indexes {
		if e := &entries[i]; e.unique && (!x.primary || op.rowID == nil) {
			if holder, err := op.read(x.Schema, e.key, kv.Existence); err != nil {
				return err
			} else if holder.Exists() {
				return op.duplicate(x, e)
			}
		}
	}
	for i, x := range op.indexes {
		if err := op.put(x, &entries[i], entries[0].key); err != nil {
			return err
		}
	}
	if op.rewriting {
		return nil
	}
	for _, key := range op.table.ForeignKeys {
		if err := op.refer(key, op.valuesOf(key.Columns)); err != nil {
			return err
		}
	}
	return nil
}

func (op *insert) duplicate(x *index, e *entry) error {
	if op.rewriting {
		return op.cannotIndex(x, e.values)
	}
	return op.uniqueViolation(x, e.values)
}
