package pgcatalog

import (
	"regexp"
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const (
	pgAuthidID     catalog.ID = 1260
	hiddenPassword            = "********"
)

var roleTables = []*table{
	{
		id: pgAuthidID, name: "pg_authid", private: true,
		columns: `oid oid, rolname name, rolsuper bool, rolinherit bool, rolcreaterole bool, rolcreatedb bool, rolcanlogin bool,
			rolreplication bool, rolbypassrls bool, rolconnlimit int4, rolpassword text, rolvaliduntil timestamptz`,
		rows: eachRole(func(q *query, role *catalog.Role) {
			q.emit(roleRow(role).with(row{"rolpassword": optional(role.Verifier)}))
		}),
	},
	{
		id: 12000, name: "pg_roles",
		columns: `rolname name, rolsuper bool, rolinherit bool, rolcreaterole bool, rolcreatedb bool, rolcanlogin bool, rolreplication bool,
			rolconnlimit int4, rolpassword text, rolvaliduntil timestamptz, rolbypassrls bool, rolconfig _text, oid oid`,
		rows: eachRole(func(q *query, role *catalog.Role) {
			q.emit(roleRow(role).with(row{"rolpassword": text(hiddenPassword)}))
		}),
	},
	{id: 12014, name: "pg_user", columns: userColumns, rows: eachUser(func(*catalog.Role) string { return hiddenPassword })},
	{id: 12005, name: "pg_shadow", private: true, columns: userColumns, rows: eachUser(func(role *catalog.Role) string { return role.Verifier })},
	{
		id: 12010, name: "pg_group", columns: "groname name, grosysid oid, grolist _oid",
		rows: eachRole(func(q *query, group *catalog.Role) {
			if !group.Login {
				members := slices.DeleteFunc(q.roles(), func(role *catalog.Role) bool { return !slices.Contains(role.MemberOf, group.ID) })
				ids := mapped(members, func(role *catalog.Role) types.Datum { return oid(role.ID) })
				q.emit(row{"groname": text(group.Name), "grosysid": oid(group.ID), "grolist": types.NewArray(ids)})
			}
		}),
	},
	{
		// pg_dump leaves out the grants that are listed here.
		id: 3394, name: "pg_init_privs",
		columns: "objoid oid, classoid oid, objsubid int4, privtype char, initprivs _aclitem",
		rows: func(q *query) {
			namespace := q.object(catalog.PGCatalogID).(*catalog.Namespace)
			tables, err := q.catalog.Contents(q.ctx, namespace)
			q.ok(err)
			for _, object := range append(tables, namespace) {
				on := addressOf(object)
				q.emit(row{"objoid": oid(on.id), "classoid": oid(on.class), "privtype": text("i"), "initprivs": q.acl(object)})
			}
		},
	},
	{
		id: 1261, name: "pg_auth_members",
		columns: "roleid oid, member oid, grantor oid, admin_option bool",
		rows: eachRole(func(q *query, role *catalog.Role) {
			for _, group := range role.MemberOf {
				q.emit(row{"roleid": oid(group), "member": oid(role.ID), "grantor": builtinOwner})
			}
		}),
	},
}

func (r *reader) roles() []*catalog.Role {
	roles, err := r.catalog.Roles(r.ctx)
	r.ok(err)
	return roles
}

func eachRole(visit func(*query, *catalog.Role)) func(*query) {
	return func(q *query) {
		for _, role := range q.roles() {
			visit(q, role)
		}
	}
}

const userColumns = `usename name, usesysid oid, usecreatedb bool, usesuper bool, userepl bool, usebypassrls bool, passwd text,
	valuntil timestamptz, useconfig _text`

func eachUser(password func(*catalog.Role) string) func(*query) {
	return eachRole(func(q *query, role *catalog.Role) {
		if role.Login {
			q.emit(row{
				"usename": text(role.Name), "usesysid": oid(role.ID), "usecreatedb": boolean(role.CreateDB), "usesuper": boolean(role.Superuser),
				"userepl": boolean(role.Replication), "usebypassrls": boolean(role.BypassRLS), "passwd": optional(password(role)),
			})
		}
	})
}

func roleRow(role *catalog.Role) row {
	return row{
		"oid": oid(role.ID), "rolname": text(role.Name), "rolsuper": boolean(role.Superuser), "rolinherit": boolean(role.Inherit),
		"rolcreaterole": boolean(role.CreateRole), "rolcreatedb": boolean(role.CreateDB), "rolcanlogin": boolean(role.Login),
		"rolreplication": boolean(role.Replication), "rolbypassrls": boolean(role.BypassRLS), "rolconnlimit": integer(-1),
	}
}

// roleName returns "" if there is no such role.
func (r *reader) roleName(id catalog.ID) string {
	if role, ok := r.object(id).(*catalog.Role); ok {
		return role.Name
	}
	return ""
}

func (r *reader) ownerName(object catalog.Object) types.Datum {
	return text(r.roleName(object.Head().Owner))
}

func (r *reader) roleID(name string) catalog.ID {
	role, err := r.catalog.RoleNamed(r.ctx, name)
	if !r.ok(err) {
		return 0
	}
	return role.ID
}

func (r *reader) holds(role catalog.ID, object catalog.Object, wanted catalog.Privilege) bool {
	holds, err := r.catalog.Holds(r.ctx, role, object, wanted)
	return r.ok(err) && holds
}

func (r *reader) isMember(role, group catalog.ID, inheriting bool) bool {
	member, err := r.catalog.IsMember(r.ctx, role, group, inheriting)
	return r.ok(err) && member
}

// acl returns an object's ACL, which is NULL until its grants are changed.
func (r *reader) acl(object catalog.Object) types.Datum {
	if object.Head().Grants == nil {
		return types.Null
	}
	return r.aclOf(object.Head().Grants, object.Head().Owner)
}

var plainInACL = regexp.MustCompile(`^\w*$`)

func (r *reader) aclOf(grants []catalog.Grant, owner catalog.ID) types.Datum {
	spell := func(role catalog.ID) string {
		name := r.roleName(role)
		return pick(plainInACL.MatchString(name), name, `"`+strings.ReplaceAll(name, `"`, `""`)+`"`)
	}
	var items []types.Datum
	for _, grant := range grants {
		if grant.Privileges != 0 {
			items = append(items, text(spell(grant.Role)+"="+grant.Privileges.Letters()+"/"+spell(owner)))
		}
	}
	return types.NewArray(items)
}
