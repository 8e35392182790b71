package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// assumedRole finds a role in whose name the current one may act.
func (r *runner) assumedRole(spec *ast.RoleSpec) (*catalog.Role, error) {
	role, err := r.role(spec)
	if err != nil {
		return nil, err
	}
	if member, err := r.catalog.IsMember(r.ctx, r.catalog.Role().ID, role.ID, false); member || err != nil {
		return role, err
	}
	return nil, denied(`must be member of role "%s"`, role.Name)
}

func (r *runner) alterOwner(s *ast.AlterOwnerStmt) (err error) {
	var object catalog.Object
	switch s.ObjectType {
	case ast.ObjectType_OBJECT_DATABASE:
		object, err = r.database(nameParts(s.Object)[0])
	case ast.ObjectType_OBJECT_SCHEMA:
		object, err = r.namespace(nameParts(s.Object)[0])
	case ast.ObjectType_OBJECT_TYPE, ast.ObjectType_OBJECT_DOMAIN:
		object, err = r.userType(nameParts(s.Object), s.ObjectType)
	default:
		err = sqlerr.Unsupported("%s", r.tag)
	}
	if err != nil {
		return err
	}
	return r.giveTo(object, s.Newowner)
}

func (r *runner) giveTo(object catalog.Object, spec *ast.RoleSpec) error {
	role, err := r.assumedRole(spec)
	if err != nil || role.ID == object.Head().Owner {
		return err
	}
	if isOwnedSequence(object) {
		return sqlerr.New(sqlerr.FeatureNotSupported, `cannot change owner of sequence "%s"`, object.Head().Name).
			WithDetail("It is linked to a table, whose owner it shares.")
	}
	if err := r.checkMayGive(object, role); err != nil {
		return err
	}
	objects, err := r.withSequences(object)
	if err != nil {
		return err
	}
	return each(objects, func(object catalog.Object) error { return r.transfer(object, role.ID) })
}

// checkMayGive keeps a change of owner from being a way round the privilege to create.
func (r *runner) checkMayGive(object catalog.Object, to *catalog.Role) error {
	if superuser, err := r.catalog.IsSuperuser(r.ctx); superuser || err != nil {
		return err
	}
	switch object.(type) {
	case *catalog.Database:
		return r.checkCreatesDatabases("change owner of")
	case *catalog.Namespace:
		return r.catalog.CheckDatabase(r.ctx, catalog.Create)
	}
	return r.catalog.As(to, func() error { return r.checkMayCreate(object) })
}

func isOwnedSequence(object catalog.Object) bool {
	table, ok := object.(*catalog.Table)
	return ok && table.Sequence != nil && table.Sequence.OwnerTable != 0
}

// withSequences lists an object and the sequences that its columns own.
func (r *runner) withSequences(object catalog.Object) ([]catalog.Object, error) {
	all := []catalog.Object{object}
	table, ok := object.(*catalog.Table)
	if !ok {
		return all, nil
	}
	for _, c := range table.Columns {
		for _, id := range c.Sequences {
			sequence, err := r.catalog.TableByID(r.ctx, id)
			if err != nil {
				return nil, err
			}
			all = append(all, sequence)
		}
	}
	return all, nil
}

// transfer gives an object a new owner, who also takes over the old one's privileges.
func (r *runner) transfer(object catalog.Object, to catalog.ID) error {
	return r.changeAccess(object, func(object catalog.Object) {
		head := object.Head()
		var merged []catalog.Grant
		for _, grant := range head.Grants {
			if grant.Role == head.Owner {
				grant.Role = to
			}
			if i := slices.IndexFunc(merged, func(g catalog.Grant) bool { return g.Role == grant.Role }); i >= 0 {
				merged[i].Privileges |= grant.Privileges
			} else {
				merged = append(merged, grant)
			}
		}
		head.Owner, head.Grants = to, merged
	})
}

// eachHolding visits the databases, and the objects in this one, that some
// roles own or have privileges on.
func (r *runner) eachHolding(specs []*ast.Node, visit func(role catalog.ID, object catalog.Object) error) error {
	return each(specs, func(spec *ast.Node) error {
		role, err := r.assumedRole(spec.GetRoleSpec())
		if err != nil {
			return err
		}
		if role.ID < catalog.FirstUserID {
			return sqlerr.New(sqlerr.DependentObjectsStillExist, "the objects owned by role %s are required by the database system", role.Name)
		}
		objects, err := r.catalog.Dependents(r.ctx, role.ID)
		if err != nil {
			return err
		}
		return each(objects, func(object catalog.Object) error {
			if here, err := r.isHere(object); !here {
				return err
			}
			return visit(role.ID, object)
		})
	})
}

func (r *runner) isHere(object catalog.Object) (bool, error) {
	switch object.(type) {
	case *catalog.Role:
		return false, nil
	case *catalog.Database:
		return true, nil
	case *catalog.Namespace:
		return object.Head().Parent == r.catalog.Database().ID, nil
	}
	namespace, err := r.catalog.NamespaceByID(r.ctx, object.Head().Parent)
	return err == nil && namespace.Parent == r.catalog.Database().ID, err
}

func (r *runner) reassignOwned(s *ast.ReassignOwnedStmt) error {
	to, err := r.assumedRole(s.Newrole)
	if err != nil {
		return err
	}
	return r.eachHolding(s.Roles, func(role catalog.ID, object catalog.Object) error {
		if object.Head().Owner != role {
			return nil
		}
		return r.transfer(object, to.ID)
	})
}

func (r *runner) dropOwned(s *ast.DropOwnedStmt) error {
	d := r.newDropper()
	var owned []catalog.ID
	err := r.eachHolding(s.Roles, func(role catalog.ID, object catalog.Object) error {
		head := object.Head()
		if head.Owner != role {
			return r.changeAccess(object, func(object catalog.Object) { setGrant(object, role, 0, ^catalog.Privilege(0)) })
		}
		if _, isDatabase := object.(*catalog.Database); !isDatabase && !isOwnedSequence(object) {
			owned, d.named[head.ID] = append(owned, head.ID), true
		}
		return nil
	})
	if err != nil {
		return err
	}
	return d.finish(each(owned, d.dropObject), cascades(s.Behavior), nil)
}
