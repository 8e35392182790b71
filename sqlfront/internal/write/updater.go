package write

import (
	"bytes"
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// updater changes one row, field by field. It serves UPDATE and ON CONFLICT.
type updater struct {
	rules
	claim plan.Claim
	old   registers
	// reads fills those of old that the update depends on, and whole fills them all.
	reads, whole table.Codec
	readOrdinals []int

	set, onChange []assignment
	countChanged  bool
	commuting     []commuting
	// replaced are the ordinals of the written columns that do not commute.
	replaced []int

	affected      []*index
	foreignKeys   []*catalog.ForeignKey
	before, after []entry
	ops           []kv.Op
}

func newUpdater(c *exec.Compiler, compiled *target, t *plan.Target, a *plan.Assignments) *updater {
	shape := &a.Shape
	u := &updater{
		claim: shape.Claim, old: registersOf(c, a.Old), readOrdinals: shape.Reads,
		countChanged: a.CountChanged,
		affected:     compiled.indexesOf(shape.Indexes), foreignKeys: shape.ForeignKeys,
		before: make([]entry, len(compiled.indexes)), after: make([]entry, len(compiled.indexes)),
	}
	u.reads, u.whole = compiled.codecOf(u.old, shape.Reads), table.NewCodec(table.SlotsOf(t.Table, a.Old, c.Register))
	for _, ordinal := range shape.Writes {
		if assigned := shape.CommutingAt(ordinal); assigned != nil {
			u.commuting = append(u.commuting, newCommuting(c, assigned, a.Set[ordinal]))
			continue
		}
		u.replaced = append(u.replaced, ordinal)
		if a.Set[ordinal] != nil {
			u.set = append(u.set, assignment{ordinal, c.Expr(a.Set[ordinal])})
		} else if len(a.OnChange) > 0 && a.OnChange[ordinal] != nil {
			u.onChange = append(u.onChange, assignment{ordinal, c.Expr(a.OnChange[ordinal])})
		}
	}
	u.rules = newRules(c, compiled, t, u.replaced, shape.Checks)
	return u
}

// update changes the row whose needed columns are in old, and leaves the new one
// in the registers. It reports false if only changes count and there was none.
func (u *updater) update(key kv.Key) (bool, error) {
	for _, ordinal := range u.readOrdinals {
		*u.row[ordinal] = *u.old[ordinal]
	}
	if err := locateAll(u.affected, u.before, key); err != nil {
		return false, err
	}
	if err := u.assign(u.set); err != nil || u.countChanged && !u.differs() {
		return false, err
	}
	if err := u.assign(u.onChange); err != nil {
		return false, err
	}
	if err := u.validate(key); err != nil {
		return false, err
	}
	if err := locateAll(u.affected, u.after, key); err != nil {
		return false, err
	}
	if err := u.keepReferences(); err != nil {
		return false, err
	}
	if len(u.affected) > 0 && u.affected[0].primary && !bytes.Equal(u.after[0].key, key) {
		return true, u.move(key)
	}
	if err := u.replaceEntries(u.affected, u.before, u.after, key, false); err != nil {
		return false, err
	}
	return true, u.writeFields(key)
}

func (u *updater) differs() bool {
	return len(u.commuting) > 0 || slices.ContainsFunc(u.set, func(a assignment) bool { return u.changed(a.ordinal) })
}

func (u *updater) changed(ordinal int) bool {
	t := u.table.Columns[ordinal].Type
	return !kv.Equal(t.ToValue(*u.old[ordinal]), t.ToValue(*u.row[ordinal]))
}

func (u *updater) validate(key kv.Key) error {
	violation, err := u.enforce()
	if violation == nil {
		return err
	}
	if err := u.completeRow(key); err != nil {
		return err
	}
	return u.withRow(violation)
}

// completeRow reads all of the old row, and fills in the rest of the new one.
func (u *updater) completeRow(key kv.Key) error {
	record, err := u.reserve(u.schema, key, kv.AllFields, plan.Claim{})
	if err != nil {
		return err
	}
	u.whole.Decode(record)
	for ordinal, register := range u.row {
		if !slices.Contains(u.replaced, ordinal) {
			*register = *u.old[ordinal]
		}
	}
	for i := range u.commuting {
		if *u.row[u.commuting[i].ordinal], err = u.commuting[i].plain.Eval(); err != nil {
			return err
		}
	}
	return nil
}

// keepReferences queues the work for the foreign keys, from and to this row, whose values changed.
func (u *updater) keepReferences() error {
	for i, x := range u.affected {
		if !bytes.Equal(u.before[i].key, u.after[i].key) {
			u.keyGone(x, &u.before[i], u.after[i].values)
		}
	}
	for _, key := range u.foreignKeys {
		if slices.ContainsFunc(key.Columns, func(id catalog.ColumnID) bool { return u.changed(u.table.Ordinal(id)) }) {
			if err := u.refer(key, u.valuesOf(key.Columns)); err != nil {
				return err
			}
		}
	}
	return nil
}

// move stores the row under its new primary key. Every entry names the row by that key, so all are rewritten.
func (u *updater) move(key kv.Key) error {
	if err := u.completeRow(key); err != nil {
		return err
	}
	if err := u.checkCommutingNotNull(); err != nil {
		return err
	}
	// The old row takes a turn in the registers, over which the indexes are bound.
	u.swapRows()
	before, after := make([]entry, len(u.indexes)), make([]entry, len(u.indexes))
	err := locateAll(u.indexes, before, nil)
	u.swapRows()
	if err == nil {
		err = locateAll(u.indexes, after, nil)
	}
	if err != nil {
		return err
	}
	return u.replaceEntries(u.indexes, before, after, after[0].key, true)
}

func (u *updater) swapRows() {
	for i := range u.row {
		*u.row[i], *u.old[i] = *u.old[i], *u.row[i]
	}
}

func (u *updater) replaceEntries(indexes []*index, before, after []entry, row kv.Key, moved bool) error {
	for i, x := range indexes {
		same := bytes.Equal(before[i].key, after[i].key)
		if same && !moved {
			continue
		}
		if !same && after[i].unique {
			if err := u.claimUnique(x, &after[i]); err != nil {
				return err
			}
		}
		if err := u.drop(x, &before[i]); err != nil {
			return err
		}
		if err := u.put(x, &after[i], row); err != nil {
			return err
		}
	}
	return nil
}

func (u *updater) setOp(ordinal int, value types.Datum) kv.Op {
	column := u.table.Columns[ordinal]
	return kv.Op{Kind: kv.OpSet, Field: kv.Field(column.ID), Operand: column.Type.ToValue(value)}
}
