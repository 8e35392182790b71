package catalog

import (
	"context"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Names with a meaning of their own in a search path.
const (
	pgCatalogName = "pg_catalog"
	temporaryName = "pg_temp"
	userName      = "$user"
)

// Table returns the table, view, sequence or virtual table of that name.
func (r *Resolver) Table(ctx context.Context, name Name) (*Table, error) {
	table, index, err := r.LookupRelation(ctx, name)
	switch {
	case err != nil:
		return nil, err
	case table == nil:
		return nil, sqlerr.New(sqlerr.UndefinedTable, `relation "%s" does not exist`, name)
	case index != nil:
		return nil, sqlerr.New(sqlerr.WrongObjectType, `"%s" is an index`, name.Object)
	case table.Kind == KindComposite:
		return nil, sqlerr.New(sqlerr.WrongObjectType, `"%s" is a composite type`, name.Object)
	}
	return table, nil
}

// LookupRelation returns the relation of that name, or nil. For an index, it
// returns the index and its table.
func (r *Resolver) LookupRelation(ctx context.Context, name Name) (*Table, *Index, error) {
	id, object, err := r.resolve(ctx, relationClass, name)
	r.record(lookup{class: relationClass, name: name, object: object})
	table, _ := object.(*Table)
	if table == nil || id == table.ID {
		return table, nil, err
	}
	return table, table.IndexByID(id), err
}

// TableByID returns the relation with that id, or the table of that index.
func (r *Resolver) TableByID(ctx context.Context, id ID) (*Table, error) {
	object, err := r.Object(ctx, id)
	table, ok := object.(*Table)
	if err == nil && !ok {
		err = sqlerr.New(sqlerr.UndefinedTable, "could not open relation with OID %d", id)
	}
	return table, err
}

// Type returns the type of that name: a built-in one, an enum, a domain, a
// relation's row type or an array type. The name is that of pg_type.
func (r *Resolver) Type(ctx context.Context, name Name) (*types.Type, error) {
	t, err := r.LookupType(ctx, name)
	if t == nil && err == nil {
		err = sqlerr.New(sqlerr.UndefinedObject, `type "%s" does not exist`, name)
	}
	return t, err
}

// LookupType is Type, but returns nil if there is none.
func (r *Resolver) LookupType(ctx context.Context, name Name) (*types.Type, error) {
	if name.Namespace == "" || name.Namespace == pgCatalogName {
		if t := types.ByName(name.Object); t != nil {
			return t, nil
		}
	}
	id, object, err := r.resolve(ctx, typeClass, name)
	r.record(lookup{class: typeClass, name: name, object: object})
	if object != nil || err != nil {
		return typeWithin(object, id), err
	}
	element, isArray := strings.CutPrefix(name.Object, "_")
	if !isArray {
		return nil, nil
	}
	t, err := r.LookupType(ctx, Name{name.Namespace, element})
	if t == nil || t.Base == nil && t.IsArray() {
		return nil, err
	}
	return types.ArrayOf(t), nil
}

// TypeByOID returns the type with that OID, or nil.
func (r *Resolver) TypeByOID(ctx context.Context, oid uint32) (*types.Type, error) {
	if t := types.ByOID(oid); t != nil {
		return t, nil
	}
	object, err := r.Object(ctx, ID(oid))
	return typeWithin(object, ID(oid)), err
}

func typeWithin(object Object, id ID) *types.Type {
	switch o := object.(type) {
	case *Type:
		switch id {
		case o.ID:
			return o.Value
		case o.ArrayID:
			return types.ArrayOf(o.Value)
		}
	case *Table:
		switch id {
		case o.RowTypeID:
			return o.RowType()
		case o.ArrayTypeID:
			return types.ArrayOf(o.RowType())
		}
	}
	return nil
}

// Domain returns the constraints and default of t, or nil if it is no domain.
// Those of a domain beneath it are under t.Base.
func (r *Resolver) Domain(ctx context.Context, t *types.Type) (*Domain, error) {
	if t.Base == nil {
		return nil, nil
	}
	object, err := r.Object(ctx, ID(t.OID))
	if descriptor, ok := object.(*Type); ok {
		return descriptor.Domain, nil
	}
	if err == nil {
		err = sqlerr.New(sqlerr.UndefinedObject, `type "%s" does not exist`, t.Name)
	}
	return nil, err
}

// Namespace returns the namespace of that name.
func (r *Resolver) Namespace(ctx context.Context, name string) (*Namespace, error) {
	namespace, err := r.LookupNamespace(ctx, name)
	if namespace == nil && err == nil {
		err = sqlerr.New(sqlerr.InvalidSchemaName, `schema "%s" does not exist`, name)
	}
	return namespace, err
}

// LookupNamespace is Namespace, but returns nil if there is none.
func (r *Resolver) LookupNamespace(ctx context.Context, name string) (*Namespace, error) {
	return r.namespace(ctx, name, false)
}

func (r *Resolver) namespace(ctx context.Context, name string, trustFree bool) (*Namespace, error) {
	if namespace := r.catalog.system.namespaces[name]; namespace != nil {
		return namespace, nil
	}
	if name == temporaryName {
		if r.temporary == 0 {
			return nil, nil
		}
		name, trustFree = temporaryNamespaceName(r.temporary), true
	}
	_, object, err := r.named(ctx, nameKey{r.database.ID, namespaceClass, name}, trustFree)
	namespace, _ := object.(*Namespace)
	return namespace, err
}

// NamespaceByID returns the namespace with that id.
func (r *Resolver) NamespaceByID(ctx context.Context, id ID) (*Namespace, error) {
	object, err := r.object(ctx, id)
	namespace, ok := object.(*Namespace)
	if err == nil && !ok {
		err = sqlerr.New(sqlerr.InvalidSchemaName, "schema with OID %d does not exist", id)
	}
	return namespace, err
}

// NameOf returns the name of a relation, an index or a type, by any of the
// OIDs that pg_class and pg_type hold. The namespace is left out if the search
// path finds the object without it, unless qualify is set. The name is empty if
// there is no such object. An array type is named by its element.
func (r *Resolver) NameOf(ctx context.Context, id ID, qualify bool) (Name, error) {
	object, err := r.Object(ctx, id)
	if object == nil {
		return Name{}, err
	}
	head := object.Head()
	class, name := relationClass, head.Name
	if typeWithin(object, id) != nil {
		class = typeClass
	} else if table, ok := object.(*Table); !ok {
		return Name{}, nil
	} else if id != table.ID {
		index := table.IndexByID(id)
		if index == nil || index.Hidden {
			return Name{}, nil
		}
		name = index.Name
	}
	if !qualify && (class == relationClass || types.ByName(name) == nil) {
		_, found, err := r.resolve(ctx, class, Name{Object: name})
		if err != nil || found != nil && found.Head().ID == head.ID {
			return Name{Object: name}, err
		}
	}
	namespace, err := r.NamespaceByID(ctx, head.Parent)
	if err != nil {
		return Name{}, err
	}
	if namespace.ID == r.temporary {
		return Name{temporaryName, name}, nil
	}
	return Name{namespace.Name, name}, nil
}
