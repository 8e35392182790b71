package catalog

import (
	"context"
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
)

// Databases lists the databases. Like every listing, it reads the direct way
// and is in order of id.
func (r *Resolver) Databases(ctx context.Context) ([]*Database, error) {
	objects, err := r.children(ctx, 0, databaseClass)
	return only[*Database](objects), err
}

// Namespaces lists the namespaces of the session's database, the system's first.
func (r *Resolver) Namespaces(ctx context.Context) ([]*Namespace, error) {
	objects, err := r.children(ctx, r.database.ID, namespaceClass)
	system := []Object{r.catalog.system.object(PGCatalogID), r.catalog.system.object(InformationSchemaID)}
	return only[*Namespace](append(system, objects...)), err
}

// Contents lists the relations and types in a namespace.
func (r *Resolver) Contents(ctx context.Context, namespace *Namespace) ([]Object, error) {
	if namespace.ID >= FirstUserID {
		return r.children(ctx, namespace.ID, relationClass, typeClass)
	}
	var objects []Object
	for _, table := range r.catalog.system.Tables {
		if table.Parent == namespace.ID {
			objects = append(objects, table.Descriptor())
		}
	}
	return objects, nil
}

// TablesOf lists the stored tables of a database.
func (r *Resolver) TablesOf(ctx context.Context, database *Database) ([]*Table, error) {
	namespaces, err := r.children(ctx, database.ID, namespaceClass)
	if err != nil {
		return nil, err
	}
	var tables []*Table
	for _, namespace := range namespaces {
		relations, err := r.children(ctx, namespace.Head().ID, relationClass)
		if err != nil {
			return nil, err
		}
		tables = append(tables, only[*Table](relations)...)
	}
	return slices.DeleteFunc(tables, func(t *Table) bool { return t.Kind != KindTable }), nil
}

// Named lists the objects in a namespace that have a name, or that own an index
// or a constraint which has it.
func (r *Resolver) Named(ctx context.Context, namespace *Namespace, name string) ([]Object, error) {
	if namespace.ID < FirstUserID {
		if id := r.catalog.system.names[nameKey{namespace.ID, relationClass, name}]; id != 0 {
			return []Object{r.catalog.system.object(id)}, nil
		}
		return nil, nil
	}
	var ids []ID
	for _, class := range []class{relationClass, typeClass, constraintClass} {
		found, err := r.scanIDs(ctx, nameSchema, nameKey{namespace.ID, class, name}.key())
		if err != nil {
			return nil, err
		}
		ids = append(ids, found...)
	}
	return r.objects(ctx, ids)
}

// RelationExists reports whether a relation or an index in a namespace has a name.
func (r *Resolver) RelationExists(ctx context.Context, namespace ID, name string) (bool, error) {
	record, err := r.get(ctx, nameSchema, nameKey{namespace, relationClass, name}.key())
	return record.Exists(), err
}

// ConstraintsNamed returns the ids of the constraints in a namespace that have a name.
func (r *Resolver) ConstraintsNamed(ctx context.Context, namespace ID, name string) ([]ID, error) {
	return r.scan(ctx, nameSchema, nameKey{namespace, constraintClass, name}.key(), namedID)
}

// Dependents lists the objects that use an object, or name a role. Foreign
// keys and owned sequences are not among them: the descriptors list those.
func (r *Resolver) Dependents(ctx context.Context, id ID) ([]Object, error) {
	ids, err := r.scanIDs(ctx, dependentSchema, idKey(id))
	if err != nil {
		return nil, err
	}
	return r.objects(ctx, ids)
}

func (r *Resolver) children(ctx context.Context, parent ID, classes ...class) ([]Object, error) {
	var ids []ID
	for _, class := range classes {
		found, err := r.scanIDs(ctx, nameSchema, classKey(parent, class))
		if err != nil {
			return nil, err
		}
		ids = append(ids, found...)
	}
	return r.objects(ctx, ids)
}

func (r *Resolver) scanIDs(ctx context.Context, schema kv.SchemaID, prefix kv.Key) ([]ID, error) {
	return r.scan(ctx, schema, prefix, recordID)
}

func (r *Resolver) scan(ctx context.Context, schema kv.SchemaID, prefix kv.Key, idOf func(kv.Record) ID) ([]ID, error) {
	var ids []ID
	cursor := r.txn.Scan(schema, kv.PrefixSpan(prefix), acyclic.ScanOptions{})
	for cursor.Next(ctx) {
		ids = append(ids, idOf(cursor.Record()))
	}
	return ids, cursor.Err()
}

// objects returns the objects with some ids, each once.
func (r *Resolver) objects(ctx context.Context, ids []ID) ([]Object, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	var keys []kv.Key
	for _, id := range distinct(ids) {
		keys = append(keys, idKey(id))
	}
	records, err := r.txn.GetMany(ctx, objectSchema, keys, acyclic.ReadOptions{})
	if err != nil {
		return nil, err
	}
	objects := make([]Object, len(records))
	for i, record := range records {
		e, err := r.entryOf(ctx, record)
		if err != nil {
			return nil, err
		}
		objects[i] = e.object
	}
	return objects, nil
}

func only[T Object](objects []Object) []T {
	var matching []T
	for _, object := range objects {
		if t, ok := object.(T); ok {
			matching = append(matching, t)
		}
	}
	return matching
}
