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
	// keys are those of claims: the batch's unique entries in one index.
	keys   []kv.Key
	claims []*entry
	// claimed is the view when the batch's keys were claimed.
	claimed acyclic.View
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

// claimKeys reads the batch's unique keys, with a request for each index, so
// that the rows can then be checked one by one without any.
func (op *insert) claimKeys() error {
	op.claimed = op.run.Txn.View()
	for i, x := range op.indexes {
		rows := op.proposed.rows
		if x.primary && op.rowID != nil {
			// Nobody else has these ids. One is reserved only to queue behind a change to the table.
			rows = 1
		}
		op.keys, op.claims = op.keys[:0], op.claims[:0]
		for row := range rows {
			if e := &op.entriesOf(row)[i]; e.unique {
				op.keys, op.claims = append(op.keys, e.key), append(op.claims, e)
			}
		}
		if err := op.claim(x); err != nil {
			return err
		}
	}
	return nil
}

// claim notes which of op.keys are taken. A bulk load reserves only its first
// batch, to queue behind a change to the table. Whoever else inserts one of its
// keys could as well have come first and failed it, so a queue would save nothing.
func (op *insert) claim(x *index) error {
	if len(op.keys) == 0 {
		return nil
	}
	if op.rewriting || op.conflict == nil && op.affected > 0 {
		holders, err := op.run.Txn.GetMany(op.run.Context(), x.Schema, op.keys, acyclic.ReadOptions{Fields: kv.Existence, Once: true})
		for i, holder := range holders {
			op.claims[i].taken = holder.Exists()
		}
		return err
	}
	claim := plan.Claim{Commuting: op.conflict != nil && op.conflict.shares(x)}
	holders, err := latest(op.run).Reserve(op.run.Context(), x.Schema, op.keys, kv.Existence, claim)
	for i, holder := range holders {
		op.claims[i].taken = holder.Record.Exists()
	}
	return err
}

// isTaken reports whether a claimed key is another row's by now.
func (op *insert) isTaken(x *index, e *entry) (bool, error) {
	if op.conflict == nil {
		return e.taken || op.run.Txn.WrittenSince(op.claimed, x.Schema, e.key), nil
	}
	holder, err := op.read(x.Schema, e.key, kv.Existence)
	return holder.Exists(), err
}

func (op *insert) store(entries []entry) error {
	for i, x := range op.indexes {
		if e := &entries[i]; e.unique && (!x.primary || op.rowID == nil) {
			if taken, err := op.isTaken(x, e); err != nil {
				return err
			} else if taken {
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
