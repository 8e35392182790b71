package write

import (
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// onConflict is an insert's answer to a row that has one of its unique keys.
type onConflict struct {
	*target
	action   plan.ConflictAction
	arbiters []*index

	// For DoUpdate.
	excluded registers
	where    *exec.Expr
	updater  *updater

	// For DoReplace.
	proposed *rowStore
	scratch  []entry
}

func newOnConflict(c *exec.Compiler, t *target, n *plan.Insert) *onConflict {
	clause := n.OnConflict
	o := &onConflict{target: t, action: clause.Action, arbiters: t.indexes}
	if len(clause.Arbiters) > 0 {
		o.arbiters = t.indexesOf(clause.Arbiters)
	}
	switch clause.Action {
	case plan.DoUpdate:
		o.excluded = registersOf(c, clause.Excluded)
		o.updater = newUpdater(c, t, &n.Target, &clause.Assignments)
		if clause.Where != nil {
			where := c.Expr(clause.Where)
			o.where = &where
		}
	case plan.DoReplace:
		o.proposed, o.scratch = newRowStore(c, n.Row), make([]entry, len(t.indexes))
	}
	return o
}

// shares reports whether the keys of an index need only a shared reservation
// as long as they turn out to exist.
func (o *onConflict) shares(x *index) bool {
	commutes := o.action == plan.DoNothing || o.action == plan.DoUpdate && o.updater.claim.Commuting
	return commutes && slices.Contains(o.arbiters, x)
}

// resolve deals with the rows in the way of the one in the registers, and
// reports whether that one is thereby done with.
func (o *onConflict) resolve(entries []entry, out *results) (bool, error) {
	for {
		holder, err := o.findHolder(entries)
		switch {
		case err != nil:
			return false, err
		case holder == nil:
			return false, o.claimExclusively(entries)
		case o.action == plan.DoNothing:
			return true, nil
		case o.action == plan.DoUpdate:
			return true, o.update(holder, out)
		}
		if err := o.evict(holder); err != nil {
			return false, err
		}
		out.affected++
	}
}

// findHolder returns the key of a row that has one of the arbiters' entries, or nil.
func (o *onConflict) findHolder(entries []entry) (kv.Key, error) {
	for i, x := range o.indexes {
		if !entries[i].unique || !slices.Contains(o.arbiters, x) {
			continue
		}
		fields := kv.AllFields
		if x.primary {
			fields = kv.Existence
		}
		switch record, err := o.read(x.Schema, entries[i].key, fields); {
		case err != nil:
			return nil, err
		case record.Exists() && x.primary:
			return entries[i].key, nil
		case record.Exists():
			return table.RowKey(record), nil
		}
	}
	return nil, nil
}

// claimExclusively queues again for the keys that were shared, as they are to be inserted after all.
func (o *onConflict) claimExclusively(entries []entry) error {
	for i, x := range o.indexes {
		if entries[i].unique && o.shares(x) {
			if _, err := o.reserve(x.Schema, entries[i].key, kv.Existence, plan.Claim{}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (o *onConflict) update(key kv.Key, out *results) error {
	u := o.updater
	if !u.countChanged && o.run.Txn.WrittenSince(o.run.View, o.schema, key) {
		return sqlerr.New(sqlerr.CardinalityViolation, "ON CONFLICT DO UPDATE command cannot affect row a second time").
			WithHint("Ensure that no rows proposed for insertion within the same command have duplicate constrained values.")
	}
	for i, register := range o.excluded {
		*register = *o.row[i]
	}
	record, err := o.reserve(o.schema, key, u.reads.Fields(), u.claim)
	if err != nil {
		return err
	}
	u.reads.Decode(record)
	if o.where != nil {
		if wanted, err := o.where.Eval(); err != nil || !wanted.Bool() {
			return err
		}
	}
	changed, err := u.update(key)
	switch {
	case err != nil:
		return err
	case !u.countChanged:
		out.add(1)
	case changed:
		out.add(2)
	}
	return nil
}

func (o *onConflict) evict(key kv.Key) error {
	record, err := o.reserve(o.schema, key, kv.AllFields, plan.Claim{})
	if err != nil {
		return err
	}
	o.proposed.reset()
	o.proposed.save()
	defer o.proposed.restore(0)
	o.codec.Decode(record)
	return o.remove(key, o.scratch)
}
