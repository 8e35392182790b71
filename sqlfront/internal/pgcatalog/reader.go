package pgcatalog

import (
	"context"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Session is what a builtin.Context's session must offer this package.
type Session interface {
	Resolver() *catalog.Resolver
}

// reader reads the catalog for one call. It keeps the first error, and its
// methods then give empty answers, so that describing an object need not check
// each step.
type reader struct {
	ctx       context.Context
	functions *builtin.Context
	catalog   *catalog.Resolver
	err       error

	namespaceNames map[catalog.ID]string
}

func newReader(c *builtin.Context) *reader {
	return &reader{ctx: c.Statement, functions: c, catalog: c.Session.(Session).Resolver().Direct()}
}

// ok keeps an error, and reports whether all is well so far.
func (r *reader) ok(err error) bool {
	if r.err == nil {
		r.err = err
	}
	return r.err == nil
}

func (r *reader) binding() bind.Env { return bind.Env{Resolver: r.catalog, Values: &r.functions.Env} }

// object returns the object that has or owns an id in this database, or nil.
func (r *reader) object(id catalog.ID) catalog.Object {
	if id == 0 {
		return nil
	}
	object, err := r.catalog.Object(r.ctx, id)
	if !r.ok(err) || object == nil {
		return nil
	}
	switch object := object.(type) {
	case *catalog.Database, *catalog.Role:
		return object
	case *catalog.Namespace:
		if object.ID >= catalog.FirstUserID && object.Parent != r.catalog.Database().ID {
			return nil
		}
	default:
		if r.namespaceName(object.Head().Parent) == "" {
			return nil
		}
	}
	return object
}

// table returns the relation that has or owns an id, or nil.
func (r *reader) table(id catalog.ID) *catalog.Table {
	table, _ := r.object(id).(*catalog.Table)
	return table
}

// relation returns what has an id in pg_class: a relation, or an index and its table.
func (r *reader) relation(id catalog.ID) (*catalog.Table, *catalog.Index) {
	table := r.table(id)
	if table == nil || table.ID == id {
		return table, nil
	}
	if index := table.IndexByID(id); index != nil {
		return table, index
	}
	return nil, nil
}

func (r *reader) namespaceName(id catalog.ID) string {
	name, known := r.namespaceNames[id]
	if !known {
		if namespace, ok := r.object(id).(*catalog.Namespace); ok {
			name = namespace.Name
		}
		if r.namespaceNames == nil {
			r.namespaceNames = map[catalog.ID]string{}
		}
		r.namespaceNames[id] = name
	}
	return name
}

func (r *reader) namespaces() []*catalog.Namespace {
	namespaces, err := r.catalog.Namespaces(r.ctx)
	r.ok(err)
	return namespaces
}

// nameOf names a relation, an index or a type, qualified if asked or needed.
func (r *reader) nameOf(id catalog.ID, qualify bool) catalog.Name {
	name, err := r.catalog.NameOf(r.ctx, id, qualify)
	r.ok(err)
	return name
}

func (r *reader) typeByOID(oid uint32) *types.Type {
	t, err := r.catalog.TypeByOID(r.ctx, oid)
	r.ok(err)
	return t
}

// typeNamespace returns the id of the namespace that a type is in.
func (r *reader) typeNamespace(t *types.Type) catalog.ID {
	if id := catalog.UserTypeID(t); id != 0 {
		if object := r.object(id); object != nil {
			return object.Head().Parent
		}
	}
	return catalog.PGCatalogID
}

func (r *reader) position(sequence *catalog.Table) catalog.Position {
	position, err := r.catalog.Catalog().Position(r.ctx, sequence.Sequence)
	r.ok(err)
	return position
}

// lastValue returns the last value that a sequence gave, or NULL if it has given
// none or the current role may not know.
func (r *reader) lastValue(sequence *catalog.Table) types.Datum {
	if !r.holds(r.catalog.Role().ID, sequence, catalog.Select|catalog.Usage) {
		return types.Null
	}
	if position := r.position(sequence); position.Called {
		return integer(position.Last)
	}
	return types.Null
}

func (r *reader) databaseName() types.Datum { return text(r.catalog.Database().Name) }

// indexesOf lists the indexes that SQL can name.
func indexesOf(table *catalog.Table) []*catalog.Index {
	if len(table.Indexes) > 0 && table.Primary().Hidden {
		return table.Secondary()
	}
	return table.Indexes
}
