package write

import (
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// target writes the row in its registers to a table and its indexes.
type target struct {
	run    *exec.Run
	table  *catalog.Table
	schema kv.SchemaID
	row    registers
	codec  table.Codec
	// indexes parallels the table's, the primary one first.
	indexes []*index

	buffer []byte
}

func newTarget(c *exec.Compiler, t *plan.Target) *target {
	compiled := &target{
		run: c.Run(), table: t.Table, schema: kv.SchemaID(t.Table.Primary().Storage),
		row:   registersOf(c, t.Row),
		codec: table.NewCodec(table.SlotsOf(t.Table, t.Row, c.Register)),
	}
	for _, described := range t.Table.Indexes {
		compiled.indexes = append(compiled.indexes, newIndex(c, t, described))
	}
	return compiled
}

// codecOf returns a codec that fills those of the registers that have the given ordinals.
func (t *target) codecOf(row registers, ordinals []int) table.Codec {
	slots := make([]table.Slot, len(ordinals))
	for i, ordinal := range ordinals {
		slots[i] = table.Slot{Column: t.table.Columns[ordinal], Value: row[ordinal]}
	}
	return table.NewCodec(slots)
}

func (t *target) indexesOf(described []*catalog.Index) (indexes []*index) {
	for _, x := range t.indexes {
		if slices.ContainsFunc(described, func(other *catalog.Index) bool { return other.ID == x.ID }) {
			indexes = append(indexes, x)
		}
	}
	return indexes
}

func (t *target) valuesOf(columns []catalog.ColumnID) []types.Datum {
	values := make([]types.Datum, len(columns))
	for i, id := range columns {
		values[i] = *t.row[t.table.Ordinal(id)]
	}
	return values
}

// read returns the newest record of a key, as this transaction has left it.
func (t *target) read(schema kv.SchemaID, key kv.Key, fields kv.FieldSet) (kv.Record, error) {
	return t.run.Txn.Get(t.run.Context(), schema, key, acyclic.ReadOptions{Fields: fields})
}

// reserve is read for a key that is about to be written.
func (t *target) reserve(schema kv.SchemaID, key kv.Key, fields kv.FieldSet, claim plan.Claim) (kv.Record, error) {
	reserved, err := latest(t.run).Reserve(t.run.Context(), schema, []kv.Key{key}, fields, claim)
	if err != nil {
		return nil, err
	}
	return reserved[0].Record, nil
}

// claimUnique reserves a unique entry's key, and fails if another row has it.
func (t *target) claimUnique(x *index, e *entry) error {
	holder, err := t.reserve(x.Schema, e.key, kv.Existence, plan.Claim{})
	if err == nil && holder.Exists() {
		return t.uniqueViolation(x, e.values)
	}
	return err
}

// put stores an entry, which for the primary index is the row itself.
func (t *target) put(x *index, e *entry, row kv.Key) error {
	switch {
	case !e.present:
		return nil
	case x.primary:
		t.buffer = t.codec.Encode(t.buffer)
	default:
		t.buffer = table.EntryRecord(t.buffer, row)
	}
	if x.Deferrable && x.Constrains(e.values) {
		t.queue(task{kind: checkUnique, object: x.ID, values: slices.Clone(e.values)})
	}
	return t.run.Txn.Put(x.Schema, e.key, t.buffer)
}

func (t *target) drop(x *index, e *entry) error {
	if !e.present {
		return nil
	}
	return t.run.Txn.Delete(x.Schema, e.key)
}

// remove deletes a row, whose indexed columns are in the registers. It uses entries as scratch.
func (t *target) remove(key kv.Key, entries []entry) error {
	for i, x := range t.indexes {
		if x.primary && len(t.table.ReferencedBy) == 0 {
			continue // Its columns may not have been read.
		}
		if err := x.locate(&entries[i], key); err != nil {
			return err
		}
		t.keyGone(x, &entries[i], nil)
		if !x.primary {
			if err := t.drop(x, &entries[i]); err != nil {
				return err
			}
		}
	}
	return t.run.Txn.Delete(t.schema, key)
}

func (t *target) queue(work task) {
	work.table, work.storage = t.table.ID, t.table.Primary().Storage
	sessionOf(t.run).Pending().add(work)
}

// keyGone queues the referential actions for a key that was deleted, or replaced by another.
func (t *target) keyGone(x *index, old *entry, replacement []types.Datum) {
	if len(t.table.ReferencedBy) > 0 && old.unique && !types.HasNull(old.values) {
		t.queue(task{kind: releaseKey, object: x.ID, values: slices.Clone(old.values), replacement: slices.Clone(replacement)})
	}
}

// refer queues the check that a foreign key's values have their parent.
func (t *target) refer(key *catalog.ForeignKey, values []types.Datum) error {
	if !types.HasNull(values) {
		t.queue(task{kind: checkChild, object: key.ID, values: values})
	} else if key.MatchFull && slices.ContainsFunc(values, func(v types.Datum) bool { return !v.IsNull() }) {
		return childViolation(t.table, key).WithDetail("MATCH FULL does not allow mixing of null and nonnull key values.")
	}
	return nil
}
