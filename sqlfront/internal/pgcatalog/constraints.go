package pgcatalog

import (
	"cmp"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

var constraintTables = []*table{{
	id: pgConstraintID, name: "pg_constraint",
	columns: `oid oid, conname name, connamespace oid, contype char, condeferrable bool, condeferred bool, convalidated bool,
		conrelid oid, contypid oid, conindid oid, conparentid oid, confrelid oid, confupdtype char, confdeltype char,
		confmatchtype char, conislocal bool, coninhcount int4, connoinherit bool, conkey _int2, confkey _int2, conpfeqop _oid,
		conppeqop _oid, conffeqop _oid, confdelsetcols _int2, conexclop _oid, conbin pg_node_tree`,
	keys: keys{
		"oid": objectID, "conrelid": ownKey, "contypid": ownKey, "conindid": ownKey, "confrelid": ownKey,
		"conname": objectName, "connamespace": namespaceID,
	},
	rows: func(q *query) {
		for _, object := range constraintOwners(q) {
			for _, c := range constraintsOf(object) {
				q.emit(q.constraintRow(object, c))
			}
		}
	},
}}

// constraintOwners narrows a read by a column that holds an id. Each is 0 in
// the rows that it does not apply to, and 0 leads to no object.
func constraintOwners(q *query) []catalog.Object {
	for _, column := range []string{"conrelid", "contypid", "confrelid", "conindid"} {
		ids := q.wanted(column)
		if ids == nil || q.wants(column, integer(0)) {
			continue
		}
		var owners []catalog.Object
		for _, id := range ids {
			object := q.object(catalog.ID(id.OID()))
			owners = append(owners, object)
			if table, ok := object.(*catalog.Table); ok && (column == "confrelid" || column == "conindid") {
				owners = append(owners, q.children(table)...)
			}
		}
		return distinct(owners)
	}
	return q.objects()
}

// children returns the tables whose foreign keys refer to a table.
func (r *reader) children(parent *catalog.Table) []catalog.Object {
	return mapped(parent.ReferencedBy, func(reference catalog.Reference) catalog.Object { return r.object(reference.Child) })
}

// constraintsOf lists an object's constraints in order of creation.
func constraintsOf(object catalog.Object) []catalog.Constraint {
	constraints := catalog.Constraints(object)
	slices.SortFunc(constraints, func(a, b catalog.Constraint) int { return cmp.Compare(a.ID, b.ID) })
	return constraints
}

// constraintKind returns pg_constraint.contype.
func constraintKind(c catalog.Constraint) string {
	switch {
	case c.Check != nil:
		return "c"
	case c.ForeignKey != nil:
		return "f"
	}
	return pick(c.Index.Constraint == catalog.PrimaryKeyConstraint, "p", "u")
}

// constrainedColumns returns the columns of its own table that a constraint is on.
func constrainedColumns(c catalog.Constraint) []catalog.ColumnID {
	switch {
	case c.Check != nil:
		return c.Check.Columns
	case c.ForeignKey != nil:
		return c.ForeignKey.Columns
	}
	return c.Index.KeyColumns()
}

func isValidated(c catalog.Constraint) bool {
	return (c.Check == nil || !c.Check.NotValid) && (c.ForeignKey == nil || !c.ForeignKey.NotValid)
}

func numbersArray(t *catalog.Table, ids []catalog.ColumnID) types.Datum {
	return array(columnNumbers(t, ids), func(number types.Datum) types.Datum { return number })
}

func (r *reader) constraintRow(object catalog.Object, c catalog.Constraint) row {
	values := row{
		"oid": oid(c.ID), "conname": text(c.Name), "connamespace": oid(object.Head().Parent), "contype": text(constraintKind(c)),
		"condeferrable": boolean(c.Deferral().Deferrable), "condeferred": boolean(c.Deferral().InitiallyDeferred),
		"convalidated": boolean(isValidated(c)), "conislocal": boolean(true), "connoinherit": boolean(c.Check == nil || c.Check.NoInherit),
		"confupdtype": text(" "), "confdeltype": text(" "), "confmatchtype": text(" "),
	}
	t, onTable := object.(*catalog.Table)
	if onTable {
		values.with(row{"conrelid": oid(t.ID), "conkey": numbersArray(t, constrainedColumns(c))})
	} else {
		values["contypid"] = oid(object.Head().ID)
	}
	switch key := c.ForeignKey; {
	case c.Check != nil:
		values["conbin"] = text(c.Check.SQL)
	case c.Index != nil:
		values["conindid"] = oid(c.Index.ID)
	default:
		actions := [...]string{"a", "r", "c", "n", "d"}
		values.with(row{
			"conindid": oid(key.ParentIndex), "confrelid": oid(key.Parent), "confupdtype": text(actions[key.OnUpdate]),
			"confdeltype": text(actions[key.OnDelete]), "confmatchtype": text(pick(key.MatchFull, "f", "s")),
			"confdelsetcols": numbersArray(t, key.OnDeleteColumns),
		})
		if parent := r.table(key.Parent); parent != nil {
			values["confkey"] = numbersArray(parent, key.ParentColumns)
		}
	}
	return values
}
