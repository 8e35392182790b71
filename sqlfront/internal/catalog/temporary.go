package catalog

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// orphanAge is how long a temporary namespace outlives a process that died.
const orphanAge = time.Hour

func temporaryNamespaceName(id ID) string { return fmt.Sprintf("%s_%d", temporaryName, id) }

// CreationNamespace returns the namespace where an object is to be created: the
// one named, or else the first on the search path. It creates the session's
// temporary namespace if that is the one.
func (r *Resolver) CreationNamespace(ctx context.Context, name string, temporary bool) (*Namespace, error) {
	r = r.direct
	if name == temporaryName || name == "" && (temporary || slices.Index(r.path, temporaryName) == 0) {
		return r.temporaryNamespace(ctx)
	}
	namespace, err := r.namespaceOrFirst(ctx, name)
	switch {
	case err != nil:
		return nil, err
	case namespace.ID < FirstUserID:
		return nil, sqlerr.New(sqlerr.InsufficientPrivilege, "permission denied for schema %s", namespace.Name).
			WithDetail("System catalog modifications are currently disallowed.")
	case namespace.Temporary && namespace.ID != r.temporary:
		return nil, sqlerr.New(sqlerr.InvalidTableDefinition, "cannot create relations in temporary schemas of other sessions")
	case temporary && !namespace.Temporary:
		return nil, sqlerr.New(sqlerr.InvalidTableDefinition, "cannot create temporary relation in non-temporary schema")
	}
	return namespace, r.Check(ctx, namespace, Create)
}

func (r *Resolver) namespaceOrFirst(ctx context.Context, name string) (*Namespace, error) {
	if name != "" {
		return r.Namespace(ctx, name)
	}
	path, err := r.SearchPath(ctx, false)
	if err != nil {
		return nil, err
	}
	if len(path) == 0 {
		return nil, sqlerr.New(sqlerr.InvalidSchemaName, "no schema has been selected to create in")
	}
	return path[0], nil
}

func (r *Resolver) temporaryNamespace(ctx context.Context) (*Namespace, error) {
	namespace, err := r.LookupNamespace(ctx, temporaryName)
	if namespace != nil || err != nil {
		return namespace, err
	}
	if err := r.CheckDatabase(ctx, Temporary); err != nil {
		return nil, err
	}
	if r.temporary == 0 {
		if r.temporary, err = r.NewID(ctx); err != nil {
			return nil, err
		}
		r.catalog.mutex.Lock()
		r.catalog.temporaries[r.temporary] = struct{}{}
		r.catalog.mutex.Unlock()
	}
	header := Header{ID: r.temporary, Parent: r.database.ID, Name: temporaryNamespaceName(r.temporary), Owner: PostgresRoleID}
	namespace = &Namespace{Header: header, Temporary: true}
	if err := r.Put(ctx, namespace); err != nil {
		return nil, err
	}
	return namespace, beat(r.txn, r.temporary)
}

// TemporaryID returns the id that the session's temporary namespace has, or 0.
func (r *Resolver) TemporaryID() ID { return r.temporary }

// checkOutlived keeps an object from using a temporary one that may go before it:
// the end of a session would take a column, and its data, out of a lasting table.
func (r *Resolver) checkOutlived(ctx context.Context, object Object, uses []ID) error {
	for _, id := range uses {
		used, err := r.direct.object(ctx, id)
		if err != nil {
			return err
		}
		if used == nil || used.Head().Parent == 0 || used.Head().Parent == object.Head().Parent {
			continue
		}
		parent, err := r.direct.object(ctx, used.Head().Parent)
		if err != nil {
			return err
		}
		if namespace, ok := parent.(*Namespace); ok && namespace.Temporary {
			return sqlerr.New(sqlerr.FeatureNotSupported, `%s "%s" cannot depend on temporary %s "%s"`,
				Noun(object), object.Head().Name, Noun(used), used.Head().Name)
		}
	}
	return nil
}

// OnCommitTables lists the session's tables that have an ON COMMIT action. It
// reads nothing if the session has never had one.
func (r *Resolver) OnCommitTables(ctx context.Context) ([]*Table, error) {
	if !r.onCommit {
		return nil, nil
	}
	objects, err := r.children(ctx, r.temporary, relationClass)
	return slices.DeleteFunc(only[*Table](objects), func(t *Table) bool { return t.OnCommit == PreserveRows }), err
}

func beat(txn *acyclic.Txn, namespace ID) error {
	return txn.Put(heartbeatSchema, idKey(namespace), kv.NewRecord(kv.Int(int64(namespace)), kv.Int(time.Now().Unix())))
}

func (c *Catalog) dropTemporary(ctx context.Context, id ID) error {
	return c.update(ctx, func(r *Resolver) error {
		namespace, err := r.Object(ctx, id)
		if namespace != nil {
			err = r.DeleteAll(ctx, namespace)
		}
		if err != nil {
			return err
		}
		return r.txn.Delete(heartbeatSchema, idKey(id))
	})
}

// tendTemporaries vouches for this process's temporary namespaces, and drops
// those that nobody has vouched for since before the cutoff.
func (c *Catalog) tendTemporaries(ctx context.Context, cutoff time.Time) error {
	c.mutex.Lock()
	live := maps.Clone(c.temporaries)
	c.mutex.Unlock()

	var orphans []ID
	err := c.db.Update(ctx, func(txn *acyclic.Txn) error {
		orphans = nil
		cursor := txn.Scan(heartbeatSchema, kv.Span{}, acyclic.ScanOptions{Unrecorded: true})
		for cursor.Next(ctx) {
			id := recordID(cursor.Record())
			last, _ := cursor.Record().Get(1)
			if _, ours := live[id]; ours {
				if err := beat(txn, id); err != nil {
					return err
				}
			} else if last.Int() < cutoff.Unix() {
				orphans = append(orphans, id)
			}
		}
		return cursor.Err()
	})
	for _, id := range orphans {
		if err == nil {
			err = c.dropTemporary(ctx, id)
		}
	}
	return err
}
