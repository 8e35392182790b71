package ddl

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) createNamespace(s *ast.CreateSchemaStmt) error {
	owner, err := r.assumedRole(cmp.Or(s.Authrole, &ast.RoleSpec{Roletype: ast.RoleSpecType_ROLESPEC_CURRENT_USER}))
	if err != nil {
		return err
	}
	name := cmp.Or(s.Schemaname, owner.Name)
	if err := r.checkNamespaceName(name); err != nil {
		return r.skipping(s.IfNotExists, err)
	}
	if err := r.put(&catalog.Namespace{Header: catalog.Header{ID: r.newID(), Parent: r.catalog.Database().ID, Name: name, Owner: owner.ID}}); err != nil {
		return err
	}
	if err := r.announceNamespace(name); err != nil {
		return err
	}
	return r.catalog.As(owner, func() error { return r.createElements(name, s.SchemaElts) })
}

// checkNamespaceName fails unless the current role may give a namespace that name.
func (r *runner) checkNamespaceName(name string) error {
	if err := r.catalog.CheckDatabase(r.ctx, catalog.Create); err != nil {
		return err
	}
	if strings.HasPrefix(name, "pg_") {
		return sqlerr.New(sqlerr.ReservedName, `unacceptable schema name "%s"`, name).
			WithDetail(`The prefix "pg_" is reserved for system schemas.`)
	}
	existing, err := r.catalog.LookupNamespace(r.ctx, name)
	if existing != nil {
		return sqlerr.New(sqlerr.DuplicateSchema, `schema "%s" already exists`, name)
	}
	return err
}

// createElements runs the statements within a CREATE SCHEMA, with the new
// namespace first on the search path.
func (r *runner) createElements(namespace string, elements []*ast.Node) error {
	defer r.catalog.PrependSearchPath(namespace)()
	elements = slices.Clone(elements)
	slices.SortStableFunc(elements, func(a, b *ast.Node) int { return cmp.Compare(elementRank(a), elementRank(b)) })
	return each(elements, func(element *ast.Node) error {
		command := commandOf(element)
		if command.run == nil {
			return sqlerr.Unsupported("CREATE TRIGGER")
		}
		return command.run(r)
	})
}

// elementRank puts each kind of element after those that it may name.
func elementRank(element *ast.Node) int {
	switch element.Node.(type) {
	case *ast.Node_CreateSeqStmt:
		return 0
	case *ast.Node_CreateStmt:
		return 1
	case *ast.Node_ViewStmt:
		return 2
	}
	return 3
}

// announceNamespace raises every version in the database if the new namespace
// is one that "$user" can mean, as caches take its absence on trust.
func (r *runner) announceNamespace(name string) error {
	if role, err := r.catalog.LookupRole(r.ctx, name); role == nil {
		return err
	}
	namespaces, err := r.catalog.Namespaces(r.ctx)
	if err != nil {
		return err
	}
	return each(namespaces, func(namespace *catalog.Namespace) error {
		if namespace.ID < catalog.FirstUserID || namespace.Temporary {
			return nil
		}
		return r.touchContents(namespace)
	})
}

func (r *runner) touchContents(namespace *catalog.Namespace) error {
	contents, err := r.catalog.Contents(r.ctx, namespace)
	if err != nil {
		return err
	}
	return each(contents, func(object catalog.Object) error { return r.catalog.Touch(r.ctx, object.Head().ID) })
}

// namespace finds a namespace that the current role owns.
func (r *runner) namespace(name string) (*catalog.Namespace, error) {
	namespace, err := r.userNamespace(name)
	if err != nil {
		return nil, err
	}
	return namespace, r.catalog.CheckOwner(r.ctx, namespace)
}

func (r *runner) userNamespace(name string) (*catalog.Namespace, error) {
	namespace, err := r.catalog.Namespace(r.ctx, name)
	if err == nil && (namespace.ID < catalog.FirstUserID || namespace.Temporary) {
		return nil, denied(`permission denied: "%s" is a system schema`, name)
	}
	return namespace, err
}
