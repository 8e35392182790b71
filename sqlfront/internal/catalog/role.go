package catalog

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Role is a user, or a group of them.
type Role struct {
	Header
	Superuser  bool `json:",omitempty"`
	Login      bool `json:",omitempty"`
	CreateDB   bool `json:",omitempty"`
	CreateRole bool `json:",omitempty"`
	// Inherit gives the role the privileges of those that it is a member of.
	Inherit bool `json:",omitempty"`
	// Replication and BypassRLS record what was declared. Neither feature exists.
	Replication bool `json:",omitempty"`
	BypassRLS   bool `json:",omitempty"`

	// Verifier is the password in PostgreSQL's form for SCRAM-SHA-256, or empty for none.
	Verifier string `json:",omitempty"`
	MemberOf []ID   `json:",omitempty"`
}

// databaseOwner stands for whoever owns the current database.
var databaseOwner = &Role{Header: Header{ID: DatabaseOwnerRoleID, Name: "pg_database_owner"}, Inherit: true}

func postgresRole() *Role {
	return &Role{
		Header:    Header{ID: PostgresRoleID, Name: Postgres},
		Superuser: true, Login: true, CreateDB: true, CreateRole: true, Inherit: true, Replication: true, BypassRLS: true,
	}
}

// Role returns the role of that name as it is now, or nil.
func (c *Catalog) Role(ctx context.Context, name string) (role *Role, err error) {
	r := c.newResolver()
	err = r.InTransaction(func() error {
		role, err = r.LookupRole(ctx, name)
		return err
	})
	return role, err
}

// HasPasswords reports whether any role has a password.
func (c *Catalog) HasPasswords(ctx context.Context) (found bool, err error) {
	r := c.newResolver()
	err = r.InTransaction(func() error {
		roles, err := r.Roles(ctx)
		found = slices.ContainsFunc(roles, func(role *Role) bool { return role.Verifier != "" })
		return err
	})
	return found, err
}

// requireSecret keeps a cluster's peer port from being a way round a password.
func (c *Catalog) requireSecret() error {
	err := c.db.RequireSecret()
	if errors.Is(err, acyclic.ErrNoSecret) {
		return &sqlerr.Error{Code: sqlerr.ObjectNotInPrerequisiteState, Message: err.Error(), Cause: err}
	}
	return err
}

// LookupRole returns the role of that name, or nil.
func (r *Resolver) LookupRole(ctx context.Context, name string) (*Role, error) {
	if name == databaseOwner.Name {
		return databaseOwner, nil
	}
	_, object, err := r.direct.named(ctx, nameKey{0, roleClass, name}, false)
	role, _ := object.(*Role)
	return role, err
}

// RoleNamed is LookupRole, but fails if there is none.
func (r *Resolver) RoleNamed(ctx context.Context, name string) (*Role, error) {
	role, err := r.LookupRole(ctx, name)
	if role == nil && err == nil {
		err = sqlerr.New(sqlerr.UndefinedObject, `role "%s" does not exist`, name)
	}
	return role, err
}

// RoleByID returns the role with that id, or nil.
func (r *Resolver) RoleByID(ctx context.Context, id ID) (*Role, error) {
	object, err := r.object(ctx, id)
	role, _ := object.(*Role)
	return role, err
}

// Roles lists the roles.
func (r *Resolver) Roles(ctx context.Context) ([]*Role, error) {
	objects, err := r.children(ctx, 0, roleClass)
	return append(only[*Role](objects), databaseOwner), err
}

// User returns the name of the role whose privileges apply.
func (r *Resolver) User() string { return r.role.Name }

// Role returns the role whose privileges apply, as it was when it was set.
func (r *Resolver) Role() *Role { return r.role }

// SessionRole returns the role that logged in, as it was then.
func (r *Resolver) SessionRole() *Role { return r.login }

// AssumableRole returns a role that the session may take on with SetRole.
func (r *Resolver) AssumableRole(ctx context.Context, name string) (*Role, error) {
	role, err := r.LookupRole(ctx, name)
	if err != nil {
		return nil, err
	}
	if role == nil {
		return nil, sqlerr.New(sqlerr.InvalidParameterValue, `role "%s" does not exist`, name)
	}
	if member, err := r.direct.IsMember(ctx, r.login.ID, role.ID, false); !member {
		return nil, cmp.Or[error](err, sqlerr.New(sqlerr.InsufficientPrivilege, `permission denied to set role "%s"`, name))
	}
	return role, nil
}

// SetRole makes a role from AssumableRole the current one, or with nil the one
// that logged in. It needs no transaction.
func (r *Resolver) SetRole(role *Role) {
	r.role, r.recent = cmp.Or(role, r.login), recent{}
}

// As runs work with another role's privileges.
func (r *Resolver) As(role *Role, work func() error) error {
	own, borrowed := r.role, r.borrowed
	defer func() {
		r.SetRole(own)
		r.borrowed = borrowed
	}()
	r.SetRole(role)
	r.borrowed = true
	return work()
}

// Borrowed reports whether As is running. Its work may be another user's SQL, which must then not
// change the session's settings: they name the role to go back to, and they would outlast it.
func (r *Resolver) Borrowed() bool { return r.borrowed }

// IsMember reports whether a role is, or is a member of, another. A superuser
// is a member of all. With inheriting, only memberships that pass on privileges count.
func (r *Resolver) IsMember(ctx context.Context, member, group ID, inheriting bool) (bool, error) {
	return r.actsAs(ctx, member, inheriting, func(id ID) bool { return id == group })
}

// actsAs reports whether a role is a superuser, or is or belongs to one that
// fits. It reads a role only if its id alone does not settle that, so that most
// transactions need not expect any role's version.
func (r *Resolver) actsAs(ctx context.Context, id ID, inheriting bool, fits func(ID) bool) (bool, error) {
	if id == PostgresRoleID || fits(id) {
		return true, nil
	}
	for reached, i := []ID{id}, 0; i < len(reached); i++ {
		role, err := r.RoleByID(ctx, reached[i])
		if role == nil {
			return false, err
		}
		if fits(role.ID) || i == 0 && role.Superuser {
			return true, nil
		}
		if fits(DatabaseOwnerRoleID) {
			database, err := r.direct.object(ctx, r.database.ID)
			if err != nil || database != nil && database.Head().Owner == role.ID {
				return err == nil, err
			}
		}
		if role.Inherit || !inheriting {
			reached = append(reached, without(role.MemberOf, reached)...)
		}
	}
	return false, nil
}

// IsSuperuser reports whether the current role is a superuser now.
func (r *Resolver) IsSuperuser(ctx context.Context) (bool, error) {
	return r.actsAs(ctx, r.role.ID, true, func(ID) bool { return false })
}

// CheckSuperuser fails unless the current role is a superuser. action completes "permission denied to …".
func (r *Resolver) CheckSuperuser(ctx context.Context, action string) error {
	if superuser, err := r.direct.IsSuperuser(ctx); !superuser {
		return cmp.Or[error](err, sqlerr.New(sqlerr.InsufficientPrivilege, "permission denied to %s", action))
	}
	return nil
}

// logIn gives a new session its role and database.
func (r *Resolver) logIn(ctx context.Context, database, user string) (err error) {
	switch r.login, err = r.LookupRole(ctx, user); {
	case err != nil:
		return err
	case r.login == nil:
		return sqlerr.New(sqlerr.InvalidAuthorizationSpecification, `role "%s" does not exist`, user)
	case !r.login.Login:
		return sqlerr.New(sqlerr.InvalidAuthorizationSpecification, `role "%s" is not permitted to log in`, user)
	}
	r.role = r.login
	if r.database, err = r.LookupDatabase(ctx, database); r.database == nil {
		return cmp.Or[error](err, sqlerr.New(sqlerr.InvalidCatalogName, `database "%s" does not exist`, database))
	}
	if allowed, err := r.direct.Holds(ctx, r.role.ID, r.database, Connect); !allowed {
		return cmp.Or[error](err, sqlerr.New(sqlerr.InsufficientPrivilege, `permission denied for database "%s"`, database).
			WithDetail("User does not have CONNECT privilege."))
	}
	return nil
}
