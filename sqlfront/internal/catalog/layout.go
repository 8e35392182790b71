package catalog

import (
	"slices"

	"github.com/warpsql/warpsql/kv"
)

// The system schemas, with the key and the record of each.
const (
	// (id) → (id of the owning object, its encoding). The row of an index,
	// constraint or other part of an object has only the first field.
	objectSchema kv.SchemaID = 101 + iota
	// (parent, class, name) → (id of the owning object, id). A constraint's
	// key ends in its id, as several in one namespace may share a name.
	nameSchema
	// (id, id of a descriptor that uses it) → (that id)
	dependentSchema
	// (counter) → a sequence's position
	counterSchema
	// (storage) → (storage), for storage that waits to be swept
	garbageSchema
	// (table) → (table, its encoded statistics)
	statisticsSchema
	// (temporary namespace) → (namespace, when its session was last known to live)
	heartbeatSchema
)

// class is a space of names within a parent.
type class uint8

const (
	databaseClass class = iota + 1
	namespaceClass
	relationClass
	typeClass
	constraintClass
	roleClass
)

type nameKey struct {
	parent ID
	class  class
	name   string
}

// naming is one row of nameSchema.
type naming struct {
	nameKey
	id ID
}

func idKey(id ID) kv.Key { return kv.Key(nil).AppendInt(int64(id), kv.Order{}) }

func idRecord(id ID) kv.Record { return kv.NewRecord(kv.Int(int64(id))) }

// recordID returns the id in a record's first field, or 0 for no record.
func recordID(record kv.Record) ID {
	value, _ := record.Get(0)
	return ID(value.Int())
}

// namedID returns the id that has the name in a row of nameSchema, or 0 for no row.
func namedID(record kv.Record) ID {
	value, _ := record.Get(1)
	return ID(value.Int())
}

func classKey(parent ID, class class) kv.Key {
	return idKey(parent).AppendInt(int64(class), kv.Order{})
}

func (k nameKey) key() kv.Key {
	return classKey(k.parent, k.class).AppendString(k.name, kv.Order{})
}

func (n naming) key() kv.Key {
	if n.class == constraintClass {
		return n.nameKey.key().AppendInt(int64(n.id), kv.Order{})
	}
	return n.nameKey.key()
}

func dependentKey(used, dependent ID) kv.Key {
	return idKey(used).AppendInt(int64(dependent), kv.Order{})
}

// namesOf lists the names that an object takes. Like the functions below, it
// accepts nil, for an object that does not exist.
func namesOf(object Object) []naming {
	var names []naming
	add := func(class class, name string, id ID) {
		names = append(names, naming{nameKey{object.Head().Parent, class, name}, id})
	}
	switch o := object.(type) {
	case *Database:
		add(databaseClass, o.Name, o.ID)
	case *Role:
		add(roleClass, o.Name, o.ID)
	case *Namespace:
		add(namespaceClass, o.Name, o.ID)
	case *Type:
		add(typeClass, o.Name, o.ID)
	case *Table:
		add(relationClass, o.Name, o.ID)
		if o.RowTypeID != 0 {
			add(typeClass, o.Name, o.RowTypeID)
		}
		for _, index := range o.Indexes {
			if !index.Hidden {
				add(relationClass, index.Name, index.ID)
			}
		}
	}
	for _, constraint := range Constraints(object) {
		add(constraintClass, constraint.Name, constraint.ID)
	}
	return names
}

// partsOf lists the other ids that lead to an object.
func partsOf(object Object) []ID {
	var parts []ID
	switch o := object.(type) {
	case *Type:
		parts = append(parts, o.ArrayID)
	case *Table:
		parts = append(storageOf(o), o.RowTypeID, o.ArrayTypeID)
		for _, index := range o.Indexes {
			parts = append(parts, index.ID)
		}
		for _, column := range o.Columns {
			parts = append(parts, column.DefaultID)
		}
	}
	for _, constraint := range Constraints(object) {
		parts = append(parts, constraint.ID)
	}
	return slices.DeleteFunc(distinct(parts), func(id ID) bool { return id == 0 || id == object.Head().ID })
}

// storageOf lists the schemas that hold an object's data.
func storageOf(object Object) []ID {
	var storage []ID
	if table, ok := object.(*Table); ok {
		for _, index := range table.Indexes {
			storage = append(storage, index.Storage)
		}
	}
	return storage
}

// cellsOf lists the schemas that carry an object's version. Databases and
// namespaces have none: a change to one that matters changes its contents too.
func cellsOf(object Object) []kv.SchemaID {
	switch object.(type) {
	case nil, *Database, *Namespace:
		return nil
	}
	storage := storageOf(object)
	if len(storage) == 0 {
		storage = []ID{object.Head().ID}
	}
	cells := make([]kv.SchemaID, len(storage))
	for i, id := range storage {
		cells[i] = kv.SchemaID(id)
	}
	return cells
}

// usesOf lists the user's objects that a descriptor names: in its types and SQL,
// as its owner, and in its grants.
func usesOf(object Object) []ID {
	if object == nil {
		return nil
	}
	uses := []ID{object.Head().Owner}
	for _, grant := range object.Head().Grants {
		uses = append(uses, grant.Role)
	}
	switch o := object.(type) {
	case *Role:
		uses = append(uses, o.MemberOf...)
	case *Type:
		if o.Domain != nil {
			uses = append(uses, UserTypeID(o.Domain.Base))
		}
	case *Table:
		for _, column := range o.Columns {
			uses = append(uses, UserTypeID(column.Type))
		}
		if o.View != nil {
			for _, use := range o.View.Uses {
				uses = append(uses, use.Object)
			}
		}
	}
	for _, expression := range Expressions(object) {
		uses = append(uses, expression.Uses...)
	}
	return slices.DeleteFunc(distinct(uses), func(id ID) bool { return id < FirstUserID || id == object.Head().ID })
}

func distinct(ids []ID) []ID {
	slices.Sort(ids)
	return slices.Compact(ids)
}

// without returns the items of a that are not in b.
func without[T comparable](a, b []T) []T {
	return slices.DeleteFunc(slices.Clone(a), func(item T) bool { return slices.Contains(b, item) })
}
