package ddl

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

// dropPartsUsing drops the parts of a table that use one of the ids.
func (d *dropper) dropPartsUsing(id catalog.ID, ids []catalog.ID, cause string) error {
	table, err := d.catalog.TableByID(d.ctx, id)
	if err != nil {
		return err
	}
	for _, c := range table.Columns {
		switch {
		case slices.Contains(ids, catalog.UserTypeID(c.Type)) || uses(c.Generated, ids):
			d.note(id, d.describeColumn(table, c), cause)
			err = d.dropColumn(id, c.ID)
		case uses(c.Default, ids) || uses(c.OnUpdate, ids):
			d.note(id, "default value for "+d.describeColumn(table, c), cause)
			err = alter(d, id, func(table *catalog.Table) {
				if c := table.ColumnByID(c.ID); c != nil {
					c.Default, c.DefaultID, c.OnUpdate = nil, 0, nil
				}
			})
		}
		if err != nil {
			return err
		}
	}
	if table, err = d.catalog.TableByID(d.ctx, id); err != nil {
		return err
	}
	err = each(table.Indexes, func(index *catalog.Index) error {
		if !slices.ContainsFunc(index.Expressions(), func(e *catalog.Expression) bool { return uses(e, ids) }) {
			return nil
		}
		d.note(id, d.describeIndex(index), cause)
		return d.dropIndex(id, index.ID)
	})
	if err != nil {
		return err
	}
	return d.dropChecksUsing(table, ids, cause)
}

func (d *dropper) dropChecksUsing(owner catalog.Object, ids []catalog.ID, cause string) error {
	return each(catalog.Constraints(owner), func(c catalog.Constraint) error {
		if c.Check == nil || !uses(&c.Check.Expression, ids) {
			return nil
		}
		d.note(owner.Head().ID, constraintPhrase(c.Name, d.describe(owner)), cause)
		return d.dropConstraint(owner.Head().ID, c)
	})
}

// dropConstraint drops a constraint of a table or a domain.
func (d *dropper) dropConstraint(owner catalog.ID, c catalog.Constraint) error {
	switch {
	case c.Index != nil:
		return d.dropIndex(owner, c.Index.ID)
	case c.ForeignKey != nil:
		return d.dropForeignKey(owner, c.ForeignKey)
	}
	isDropped := func(check *catalog.Check) bool { return check.ID == c.ID }
	return alter(d, owner, func(object catalog.Object) {
		switch o := object.(type) {
		case *catalog.Table:
			o.Checks = slices.DeleteFunc(o.Checks, isDropped)
		case *catalog.Type:
			o.Domain.Checks = slices.DeleteFunc(o.Domain.Checks, isDropped)
		}
	})
}

// dropIndex drops an index. Rows that it keyed get a hidden row id.
func (d *dropper) dropIndex(tableID, id catalog.ID) error {
	e, err := d.editTable(tableID)
	if err != nil || e.table.IndexByID(id) == nil {
		return err
	}
	cause := d.describeIndex(e.table.IndexByID(id))
	if err := d.dropReferences(e.table, cause, func(key *catalog.ForeignKey) bool { return key.ParentIndex == id }); err != nil {
		return err
	}
	if e, err = d.editTable(tableID); err != nil {
		return err
	}
	if e.table.Primary().ID != id {
		e.table.Indexes = remove(e.table.Indexes, e.table.IndexByID(id))
		return e.save()
	}
	return e.rewrite(nil, func() error {
		e.table.Indexes = e.table.Secondary()
		e.keyByRowID(0)
		return nil
	})
}

// dropColumn leaves the column's field in the records, where nothing reads it.
func (d *dropper) dropColumn(tableID catalog.ID, id catalog.ColumnID) error {
	table, err := edit[*catalog.Table](d.runner, tableID)
	if err != nil || table.ColumnByID(id) == nil {
		return err
	}
	if err := d.checkRowTypeUnused(table, d.named); err != nil {
		return err
	}
	c := table.ColumnByID(id)
	if err := d.dropReadersOf(table, c); err != nil {
		return err
	}
	if err := d.dropRulesOn(table, c); err != nil {
		return err
	}
	err = alter(d, tableID, func(table *catalog.Table) {
		c := table.ColumnByID(id)
		c.Default, c.Generated = nil, nil
	})
	if err != nil {
		return err
	}
	if err := each(c.Sequences, d.dropObject); err != nil {
		return err
	}
	err = alter(d, tableID, func(table *catalog.Table) { table.Columns = remove(table.Columns, table.ColumnByID(id)) })
	if err != nil {
		return err
	}
	return d.touchUsers(table.RowTypeID)
}

// dropReadersOf drops the views and generated columns that read a column.
func (d *dropper) dropReadersOf(table *catalog.Table, c *catalog.Column) error {
	cause := d.describeColumn(table, c)
	views, err := d.viewsUsing(table, c.ID)
	if err != nil {
		return err
	}
	err = each(views, func(view *catalog.Table) error {
		d.note(view.ID, d.describe(view), cause)
		return d.dropObject(view.ID)
	})
	if err != nil {
		return err
	}
	return each(table.Columns, func(other *catalog.Column) error {
		if other.Generated == nil || !slices.Contains(other.Generated.Columns, c.ID) {
			return nil
		}
		d.note(table.ID, d.describeColumn(table, other), cause)
		return d.dropColumn(table.ID, other.ID)
	})
}

// dropRulesOn drops the constraints and indexes that involve a column. The
// table's own go without saying.
func (d *dropper) dropRulesOn(table *catalog.Table, c *catalog.Column) error {
	err := each(catalog.Constraints(table), func(rule catalog.Constraint) error {
		if rule.Check != nil && slices.Contains(rule.Check.Columns, c.ID) ||
			rule.ForeignKey != nil && slices.Contains(rule.ForeignKey.Columns, c.ID) {
			return d.dropConstraint(table.ID, rule)
		}
		return nil
	})
	if err != nil {
		return err
	}
	err = d.dropReferences(table, d.describeColumn(table, c), func(key *catalog.ForeignKey) bool {
		return slices.Contains(key.ParentColumns, c.ID)
	})
	if err != nil {
		return err
	}
	// Last to first, so that a rewrite for the primary index builds no doomed one.
	for _, index := range slices.Backward(table.Indexes) {
		if slices.Contains(index.Columns(), c.ID) {
			if err := d.dropIndex(table.ID, index.ID); err != nil {
				return err
			}
		}
	}
	return nil
}
