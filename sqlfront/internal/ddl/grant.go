package ddl

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func grantWord(isGrant bool) string {
	if isGrant {
		return "GRANT"
	}
	return "REVOKE"
}

func (r *runner) grant(s *ast.GrantStmt) error {
	switch {
	case s.GrantOption:
		return sqlerr.Unsupported("GRANT OPTION")
	case s.Grantor != nil:
		return sqlerr.Unsupported("GRANTED BY")
	}
	var grantees []catalog.ID
	for _, node := range s.Grantees {
		id := catalog.Public
		if spec := node.GetRoleSpec(); spec.Roletype != ast.RoleSpecType_ROLESPEC_PUBLIC {
			role, err := r.role(spec)
			if err != nil {
				return err
			}
			id = role.ID
		}
		grantees = append(grantees, id)
	}
	return each(s.Objects, func(name *ast.Node) error {
		objects, err := r.grantedObjects(s, name)
		if err != nil {
			return err
		}
		return each(objects, func(object catalog.Object) error { return r.grantOn(object, s, grantees) })
	})
}

// grantedObjects finds what one name in a GRANT stands for.
func (r *runner) grantedObjects(s *ast.GrantStmt, name *ast.Node) ([]catalog.Object, error) {
	var object catalog.Object
	var err error
	switch kind := s.Objtype; {
	case kind == ast.ObjectType_OBJECT_DATABASE:
		object, err = r.database(nameParts(name)[0])
	case kind == ast.ObjectType_OBJECT_SCHEMA:
		object, err = r.namespace(nameParts(name)[0])
	case kind != ast.ObjectType_OBJECT_TABLE && kind != ast.ObjectType_OBJECT_SEQUENCE:
		if s.Targtype == ast.GrantTargetType_ACL_TARGET_ALL_IN_SCHEMA {
			_, err := r.userNamespace(nameParts(name)[0])
			return nil, err // it can hold no routines
		}
		err = sqlerr.Unsupported("%s ON %s", r.tag, objectWord(kind))
	case s.Targtype == ast.GrantTargetType_ACL_TARGET_ALL_IN_SCHEMA:
		return r.relationsIn(nameParts(name)[0], kind == ast.ObjectType_OBJECT_SEQUENCE)
	default:
		table, index, err := r.relationAt(name.GetRangeVar())
		if err != nil {
			return nil, err
		}
		if actual := kindOf(table, index); actual != kind && (kind == ast.ObjectType_OBJECT_SEQUENCE || index != nil || actual == ast.ObjectType_OBJECT_TYPE) {
			return nil, wrongKind(name.GetRangeVar().Relname, kind)
		}
		object = table
	}
	return []catalog.Object{object}, err
}

// relationsIn lists a namespace's sequences, or else its tables and views.
func (r *runner) relationsIn(name string, sequences bool) ([]catalog.Object, error) {
	namespace, err := r.userNamespace(name)
	if err != nil {
		return nil, err
	}
	contents, err := r.catalog.Contents(r.ctx, namespace)
	return slices.DeleteFunc(contents, func(object catalog.Object) bool {
		table, ok := object.(*catalog.Table)
		return !ok || table.Kind == catalog.KindComposite || (table.Kind == catalog.KindSequence) != sequences
	}), err
}

func (r *runner) grantOn(object catalog.Object, s *ast.GrantStmt, grantees []catalog.ID) error {
	privileges, err := namedPrivileges(object, s.Privileges)
	if err != nil {
		return err
	}
	if err := r.catalog.CheckOwner(r.ctx, object); err != nil {
		return err
	}
	return r.changeAccess(object, func(object catalog.Object) {
		for _, grantee := range grantees {
			if s.IsGrant {
				setGrant(object, grantee, privileges, 0)
			} else {
				setGrant(object, grantee, 0, privileges)
			}
		}
	})
}

func namedPrivileges(object catalog.Object, nodes []*ast.Node) (catalog.Privilege, error) {
	all, _ := catalog.PrivilegesOf(object)
	if len(nodes) == 0 {
		return all, nil
	}
	var named catalog.Privilege
	for _, node := range nodes {
		n := node.GetAccessPriv()
		switch privilege := catalog.ParsePrivilege(n.PrivName); {
		case len(n.Cols) > 0:
			return 0, sqlerr.Unsupported("a privilege on columns")
		case privilege == 0:
			return 0, sqlerr.New(sqlerr.SyntaxError, `unrecognized privilege type "%s"`, n.PrivName)
		case privilege&all == 0:
			return 0, sqlerr.New(sqlerr.InvalidGrantOperation, "invalid privilege type %s for %s", strings.ToUpper(n.PrivName), catalog.Noun(object))
		default:
			named |= privilege
		}
	}
	return named, nil
}

// setGrant adds and removes a role's privileges. The owner keeps its item even
// if that is empty, as no items at all would mean the initial grants.
func setGrant(object catalog.Object, role catalog.ID, added, removed catalog.Privilege) {
	head, grants := object.Head(), catalog.GrantsOf(object)
	i := slices.IndexFunc(grants, func(g catalog.Grant) bool { return g.Role == role })
	if i < 0 {
		i, grants = len(grants), append(grants, catalog.Grant{Role: role})
	}
	grants[i].Privileges = (grants[i].Privileges | added) &^ removed
	head.Grants = slices.DeleteFunc(grants, func(g catalog.Grant) bool { return g.Privileges == 0 && g.Role != head.Owner })
}

// changeAccess changes an object's owner or grants. A namespace has no version
// for other nodes to check, so if anyone loses its use, its contents get new ones.
func (r *runner) changeAccess(object catalog.Object, apply func(catalog.Object)) error {
	var narrowed bool
	err := change(r, object.Head().ID, func(object catalog.Object) error {
		before := slices.Clone(catalog.GrantsOf(object))
		apply(object)
		narrowed = slices.ContainsFunc(before, func(old catalog.Grant) bool {
			return old.Privileges&catalog.Usage != 0 && !slices.ContainsFunc(catalog.GrantsOf(object), func(g catalog.Grant) bool {
				return g.Role == old.Role && g.Privileges&catalog.Usage != 0
			})
		})
		return nil
	})
	if namespace, ok := object.(*catalog.Namespace); ok && narrowed && err == nil {
		return r.touchContents(namespace)
	}
	return err
}
