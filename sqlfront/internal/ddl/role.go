package ddl

import (
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// role finds the role that a statement means.
func (r *runner) role(spec *ast.RoleSpec) (*catalog.Role, error) {
	switch spec.Roletype {
	case ast.RoleSpecType_ROLESPEC_CSTRING:
		return r.catalog.RoleNamed(r.ctx, spec.Rolename)
	case ast.RoleSpecType_ROLESPEC_PUBLIC:
		return r.catalog.RoleNamed(r.ctx, "public")
	case ast.RoleSpecType_ROLESPEC_SESSION_USER:
		return r.current(r.catalog.SessionRole())
	}
	return r.current(r.catalog.Role())
}

// current returns a role as it is now.
func (r *runner) current(role *catalog.Role) (*catalog.Role, error) {
	now, err := r.catalog.RoleByID(r.ctx, role.ID)
	if now == nil && err == nil {
		err = sqlerr.New(sqlerr.UndefinedObject, `role "%s" does not exist`, role.Name)
	}
	return now, err
}

// header returns the header of a new object that the current role owns.
func (r *runner) header(parent catalog.ID, name string) catalog.Header {
	return catalog.Header{ID: r.newID(), Parent: parent, Name: name, Owner: r.catalog.Role().ID}
}

func denied(format string, args ...any) error {
	return sqlerr.New(sqlerr.InsufficientPrivilege, format, args...)
}

// checkManages fails unless the current role may create, change or drop a role
// with these attributes.
func (r *runner) checkManages(role *catalog.Role, verb string) error {
	me, err := r.current(r.catalog.Role())
	switch {
	case err != nil:
		return err
	case role.ID == catalog.DatabaseOwnerRoleID:
		return errReservedRole(role.Name)
	case me.Superuser:
		return nil
	case role.Superuser || role.Replication || role.BypassRLS:
		return denied("must be superuser to %s superusers", verb)
	case !me.CreateRole:
		return denied("permission denied to %s role", verb)
	}
	return nil
}

func errReservedRole(name string) error {
	return sqlerr.New(sqlerr.ReservedName, `role name "%s" is reserved`, name)
}

func (r *runner) createRole(s *ast.CreateRoleStmt) error {
	if strings.HasPrefix(s.Role, "pg_") {
		return errReservedRole(s.Role)
	}
	role := &catalog.Role{Header: catalog.Header{ID: r.newID(), Name: s.Role}, Inherit: true, Login: s.StmtType == ast.RoleStmtType_ROLESTMT_USER}
	if err := r.applyRoleOptions(role, s.Options); err != nil {
		return err
	}
	if err := r.checkManages(role, "create"); err != nil {
		return err
	}
	if err := r.put(role); err != nil {
		return err
	}
	return r.applyMemberships(role, s.Options, true)
}

func (r *runner) alterRole(s *ast.AlterRoleStmt) error {
	role, err := r.role(s.Role)
	if err != nil {
		return err
	}
	onlyOwnPassword := role.ID == r.catalog.Role().ID && len(s.Options) == 1 && s.Options[0].GetDefElem().Defname == "password"
	check := func(role *catalog.Role) error {
		if onlyOwnPassword {
			return nil
		}
		return r.checkManages(role, "alter")
	}
	if err := check(role); err != nil {
		return err
	}
	err = change(r, role.ID, func(role *catalog.Role) error {
		if err := r.applyRoleOptions(role, s.Options); err != nil {
			return err
		}
		if role.ID == catalog.PostgresRoleID && !role.Superuser {
			return sqlerr.Unsupported("taking SUPERUSER from %s", role.Name)
		}
		return check(role)
	})
	if err != nil {
		return err
	}
	return r.applyMemberships(role, s.Options, s.Action >= 0)
}

func (r *runner) applyRoleOptions(role *catalog.Role, options []*ast.Node) error {
	flags := map[string]*bool{
		"superuser": &role.Superuser, "canlogin": &role.Login, "createdb": &role.CreateDB, "createrole": &role.CreateRole,
		"inherit": &role.Inherit, "isreplication": &role.Replication, "bypassrls": &role.BypassRLS,
	}
	seen := map[string]bool{}
	return each(options, func(node *ast.Node) (err error) {
		option := node.GetDefElem()
		name, value := option.Defname, optionText(option)
		if seen[name] {
			return r.at(option.Location, errRedundantOptions())
		}
		switch seen[name] = true; {
		case flags[name] != nil:
			*flags[name] = optionIsOn(option)
		case name == "password" && option.Arg == nil:
			role.Verifier = ""
		case name == "password":
			if role.Verifier, err = catalog.NewVerifier(value); value == "" {
				r.notice(sqlerr.New(sqlerr.SuccessfulCompletion, "empty string is not a valid password, clearing password"))
			}
		case name == "connectionlimit" && value != "-1":
			err = sqlerr.Unsupported("CONNECTION LIMIT on a role")
		case name == "validUntil" && value != "infinity":
			err = sqlerr.Unsupported("VALID UNTIL")
		case name == "adminmembers":
			err = sqlerr.Unsupported("the ADMIN option")
		}
		return err
	})
}

func errRedundantOptions() *sqlerr.Error {
	return sqlerr.New(sqlerr.SyntaxError, "conflicting or redundant options")
}

// applyMemberships applies the options IN ROLE and ROLE.
func (r *runner) applyMemberships(role *catalog.Role, options []*ast.Node, join bool) error {
	return each(options, func(node *ast.Node) error {
		option := node.GetDefElem()
		return each(option.Arg.GetList().GetItems(), func(item *ast.Node) error {
			other, err := r.role(item.GetRoleSpec())
			switch {
			case err != nil:
				return err
			case option.Defname == "addroleto":
				return r.setMembership(role, other, join)
			}
			return r.setMembership(other, role, join)
		})
	})
}

func (r *runner) grantRole(s *ast.GrantRoleStmt) error {
	if len(s.Opt) > 0 || s.Grantor != nil && s.Grantor.Rolename != catalog.Postgres {
		return sqlerr.Unsupported("an option or a grantor in %s", r.tag)
	}
	return each(s.GrantedRoles, func(granted *ast.Node) error {
		group, err := r.catalog.RoleNamed(r.ctx, granted.GetAccessPriv().PrivName)
		if err != nil {
			return err
		}
		return each(s.GranteeRoles, func(grantee *ast.Node) error {
			member, err := r.role(grantee.GetRoleSpec())
			if err != nil {
				return err
			}
			return r.setMembership(member, group, s.IsGrant)
		})
	})
}

func (r *runner) setMembership(member, group *catalog.Role, join bool) error {
	if member.ID == catalog.DatabaseOwnerRoleID {
		return errReservedRole(member.Name)
	}
	above, err := r.withGroups(group)
	if err != nil {
		return err
	}
	// A member can become any role above it, so whoever admits it must manage them all.
	if err := each(above, func(role *catalog.Role) error { return r.checkManages(role, "alter") }); err != nil {
		return err
	}
	if join && slices.ContainsFunc(above, func(role *catalog.Role) bool { return role.ID == member.ID }) {
		return sqlerr.New(sqlerr.InvalidGrantOperation, `role "%s" is a member of role "%s"`, group.Name, member.Name)
	}
	return change(r, member.ID, func(member *catalog.Role) error {
		if member.MemberOf = remove(member.MemberOf, group.ID); join {
			member.MemberOf = append(member.MemberOf, group.ID)
		}
		return nil
	})
}

// withGroups lists a role and all that it belongs to, at any depth.
func (r *runner) withGroups(role *catalog.Role) ([]*catalog.Role, error) {
	all := []*catalog.Role{role}
	for i := 0; i < len(all); i++ {
		for _, id := range all[i].MemberOf {
			group, err := r.catalog.RoleByID(r.ctx, id)
			if err != nil {
				return nil, err
			}
			if !slices.Contains(all, group) {
				all = append(all, group)
			}
		}
	}
	return all, nil
}

// checkRemovable guards dropping and renaming a role.
func (r *runner) checkRemovable(role *catalog.Role, verb string) error {
	switch err := r.checkManages(role, verb); {
	case err != nil:
		return err
	case role.ID == r.catalog.Role().ID || role.ID == r.catalog.SessionRole().ID:
		return sqlerr.New(sqlerr.ObjectInUse, "cannot %s the current user", verb)
	case role.ID == catalog.PostgresRoleID:
		return sqlerr.New(sqlerr.DependentObjectsStillExist, "cannot %s role %s because it is required by the database system", verb, role.Name)
	}
	return nil
}

func (r *runner) renameRole(from, to string) error {
	role, err := r.catalog.RoleNamed(r.ctx, from)
	if err != nil {
		return err
	}
	if strings.HasPrefix(to, "pg_") {
		return errReservedRole(to)
	}
	if err := r.checkRemovable(role, "rename"); err != nil {
		return err
	}
	return change(r, role.ID, func(role *catalog.Role) error {
		role.Name = to
		return nil
	})
}

func (r *runner) dropRoles(s *ast.DropRoleStmt) error {
	return each(s.Roles, func(node *ast.Node) error {
		role, err := r.role(node.GetRoleSpec())
		if err != nil {
			return r.skipping(s.MissingOk, err)
		}
		if err := r.checkRemovable(role, "drop"); err != nil {
			return err
		}
		return r.dropRole(role.ID)
	})
}

func (r *runner) dropRole(id catalog.ID) error {
	role, err := edit[*catalog.Role](r, id)
	if err != nil {
		return err
	}
	dependents, err := r.catalog.Dependents(r.ctx, id)
	if err != nil {
		return err
	}
	var reasons []string
	for _, object := range dependents {
		head := object.Head()
		if member, ok := object.(*catalog.Role); ok {
			err = r.setMembership(member, role, false)
		} else if head.Owner == id {
			reasons = append(reasons, "owner of "+catalog.Noun(object)+" "+head.Name)
		} else {
			reasons = append(reasons, "privileges for "+catalog.Noun(object)+" "+head.Name)
		}
		if err != nil {
			return err
		}
	}
	if len(reasons) > 0 {
		return sqlerr.New(sqlerr.DependentObjectsStillExist, `role "%s" cannot be dropped because some objects depend on it`, role.Name).
			WithDetail("%s", strings.Join(reasons[:min(len(reasons), maxReported)], "\n"))
	}
	return r.catalog.Delete(r.ctx, role)
}
