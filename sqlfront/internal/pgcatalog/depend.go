package pgcatalog

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

var dependencyTables = []*table{
	{
		id: 2608, name: "pg_depend",
		columns: "classid oid, objid oid, objsubid int4, refclassid oid, refobjid oid, refobjsubid int4, deptype char",
		keys:    keys{"objid": objectID, "refobjid": ownKey},
		rows: func(q *query) {
			for _, object := range dependingObjects(q) {
				switch o := object.(type) {
				case *catalog.Table:
					if o.Kind != catalog.KindVirtual {
						q.relationDependencies(o)
					}
				case *catalog.Type:
					q.typeDependencies(o)
				}
			}
		},
	},
	{
		id: 2609, name: "pg_description",
		columns: "objoid oid, classoid oid, objsubid int4, description text",
		keys:    keys{"objoid": objectID},
		rows: func(q *query) {
			objects := q.objects()
			if q.wanted("objoid") == nil {
				objects = append(objects, mapped(q.namespaces(), func(n *catalog.Namespace) catalog.Object { return n })...)
			}
			for _, object := range objects {
				eachComment(object, func(on address, comment string) {
					if on.class != pgDatabaseID && on.class != pgAuthidID {
						q.emit(row{"objoid": oid(on.id), "classoid": oid(on.class), "objsubid": integer(on.column), "description": text(comment)})
					}
				})
			}
		},
	},
}

// address names a row of a catalog, or a column of the relation that it describes.
type address struct {
	class, id catalog.ID
	column    int16
}

func relationAt(id catalog.ID) address { return address{pgClassID, id, 0} }
func typeAt(id catalog.ID) address     { return address{pgTypeID, id, 0} }

func columnAt(t *catalog.Table, id catalog.ColumnID) address {
	return address{pgClassID, t.ID, t.ColumnByID(id).Number}
}

// addressOf returns the address that a statement means by an object's name.
func addressOf(object catalog.Object) address {
	switch o := object.(type) {
	case *catalog.Database:
		return address{pgDatabaseID, o.ID, 0}
	case *catalog.Role:
		return address{pgAuthidID, o.ID, 0}
	case *catalog.Namespace:
		return address{pgNamespaceID, o.ID, 0}
	case *catalog.Table:
		return pick(o.Kind == catalog.KindComposite, typeAt(o.RowTypeID), relationAt(o.ID))
	}
	return typeAt(object.Head().ID)
}

// eachComment visits the comments on an object and on its parts.
func eachComment(object catalog.Object, visit func(on address, comment string)) {
	offer := func(on address, comment string) {
		if comment != "" {
			visit(on, comment)
		}
	}
	offer(addressOf(object), object.Head().Comment)
	for _, c := range catalog.Constraints(object) {
		offer(address{pgConstraintID, c.ID, 0}, *c.Comment())
	}
	if t, ok := object.(*catalog.Table); ok {
		for _, c := range t.Visible() {
			offer(address{pgClassID, t.ID, c.Number}, c.Comment)
		}
		for _, index := range indexesOf(t) {
			offer(relationAt(index.ID), index.Comment)
		}
	}
}

// The kinds of dependency: one that stops a DROP, one that goes with it, and
// one that is part of the other object.
const (
	normal    = "n"
	automatic = "a"
	internal  = "i"
)

// dependingObjects returns the objects whose rows of pg_depend the query can want.
func dependingObjects(q *query) []catalog.Object {
	if q.wanted("objid") != nil || q.wanted("refobjid") == nil {
		return q.objects()
	}
	var objects []catalog.Object
	for _, referenced := range q.wanted("refobjid") {
		object := q.object(catalog.ID(referenced.OID()))
		ids := []catalog.ID{catalog.ID(referenced.OID())}
		switch o := object.(type) {
		case nil:
			continue
		case *catalog.Namespace:
			return q.objects()
		case *catalog.Table:
			ids = append(ids, o.RowTypeID)
			objects = append(objects, q.children(o)...)
			for _, c := range o.Columns {
				objects = append(objects, mapped(c.Sequences, q.object)...)
			}
		}
		for _, id := range append(ids, object.Head().ID) {
			dependents, err := q.catalog.Dependents(q.ctx, id)
			q.ok(err)
			objects = append(objects, dependents...)
		}
		objects = append(objects, object)
	}
	return distinct(objects)
}

func (q *query) depends(from, on address, kind string) {
	if on.id >= catalog.FirstUserID {
		q.emit(row{
			"classid": oid(from.class), "objid": oid(from.id), "objsubid": integer(from.column),
			"refclassid": oid(on.class), "refobjid": oid(on.id), "refobjsubid": integer(on.column), "deptype": text(kind),
		})
	}
}

func (q *query) dependsOnColumns(from address, t *catalog.Table, columns []catalog.ColumnID, kind string) {
	for _, id := range slices.Compact(slices.Sorted(slices.Values(columns))) {
		q.depends(from, columnAt(t, id), kind)
	}
}

// dependsOnUse records the use of a relation or a type.
func (q *query) dependsOnUse(from address, id catalog.ID) {
	t, _ := q.relation(id)
	q.depends(from, pick(t != nil, relationAt(id), typeAt(id)), normal)
}

func (q *query) dependsOnUses(from address, e *catalog.Expression) {
	if e != nil {
		for _, id := range e.Uses {
			q.dependsOnUse(from, id)
		}
	}
}

func (q *query) typeDependencies(t *catalog.Type) {
	self := typeAt(t.ID)
	q.depends(self, address{pgNamespaceID, t.Parent, 0}, normal)
	q.depends(typeAt(t.ArrayID), self, internal)
	if t.Domain == nil {
		return
	}
	q.depends(self, typeAt(catalog.ID(t.Domain.Base.OID)), normal)
	q.dependsOnUses(self, t.Domain.Default)
	for _, check := range t.Domain.Checks {
		from := address{pgConstraintID, check.ID, 0}
		q.depends(from, self, automatic)
		q.dependsOnUses(from, &check.Expression)
	}
}

func (q *query) relationDependencies(t *catalog.Table) {
	self := relationAt(t.ID)
	q.depends(addressOf(t), address{pgNamespaceID, t.Parent, 0}, normal)
	switch {
	case t.Kind == catalog.KindComposite:
		q.depends(self, typeAt(t.RowTypeID), internal)
	case t.RowTypeID != 0:
		q.depends(typeAt(t.RowTypeID), self, internal)
	}
	q.depends(typeAt(t.ArrayTypeID), typeAt(t.RowTypeID), internal)
	for _, c := range t.Visible() {
		q.depends(columnAt(t, c.ID), typeAt(catalog.ID(c.Type.OID)), normal)
		if value := defaultOf(c); value != nil {
			from := address{pgAttrdefID, c.DefaultID, 0}
			q.depends(from, columnAt(t, c.ID), pick(c.Generated != nil, internal, automatic))
			q.dependsOnColumns(from, t, value.Columns, normal)
			q.dependsOnUses(from, value)
		}
	}
	q.indexDependencies(t)
	q.constraintDependencies(t)
	if t.View != nil {
		q.viewDependencies(t)
	}
	if s := t.Sequence; s != nil && s.OwnerTable != 0 {
		if table := q.table(s.OwnerTable); table != nil {
			q.depends(self, columnAt(table, s.OwnerColumn), pick(table.ColumnByID(s.OwnerColumn).IdentitySequence() == t.ID, internal, automatic))
		}
	}
}

func (q *query) indexDependencies(t *catalog.Table) {
	for _, index := range indexesOf(t) {
		from := relationAt(index.ID)
		if index.Constraint != catalog.NoConstraint {
			q.depends(from, address{pgConstraintID, index.ConstraintID, 0}, internal)
			continue
		}
		if len(index.Expressions()) > 0 {
			q.depends(from, relationAt(t.ID), automatic)
		}
		q.dependsOnColumns(from, t, index.Columns(), automatic)
		for _, e := range index.Expressions() {
			q.dependsOnUses(from, e)
		}
	}
}

func (q *query) constraintDependencies(t *catalog.Table) {
	for _, c := range catalog.Constraints(t) {
		from := address{pgConstraintID, c.ID, 0}
		q.dependsOnColumns(from, t, constrainedColumns(c), automatic)
		if c.Check != nil {
			q.dependsOnUses(from, &c.Check.Expression)
		}
		if key := c.ForeignKey; key != nil {
			q.depends(from, relationAt(key.ParentIndex), normal)
			if parent := q.table(key.Parent); parent != nil {
				q.dependsOnColumns(from, parent, key.ParentColumns, normal)
			}
		}
	}
}

func (q *query) viewDependencies(view *catalog.Table) {
	rule := address{pgRewriteID, view.ID, 0}
	q.depends(rule, relationAt(view.ID), internal)
	for _, use := range view.View.Uses {
		if used := q.table(use.Object); used != nil && len(use.Columns) > 0 {
			q.dependsOnColumns(rule, used, use.Columns, normal)
		} else {
			q.dependsOnUse(rule, use.Object)
		}
	}
}
