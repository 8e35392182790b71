package pgcatalog

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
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
	{
		id: 12014, name: "pg_user",
		columns: `usename name, usesysid oid, usecreatedb bool, usesuper bool, userepl bool, usebypassrls bool, passwd text,
			valuntil timestamptz, useconfig _text`,
		rows: eachRole(func(q *query, role *catalog.Role) {
			if role.Login {
				q.emit(row{
					"usename": text(role.Name), "usesysid": oid(role.ID), "usecreatedb": boolean(role.CreateDB), "usesuper": boolean(role.Superuser),
					"userepl": boolean(role.Replication), "usebypassrls": boolean(role.BypassRLS), "passwd": text(hiddenPassword),
				})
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

// eachGrant returns the rows function of information_schema's tables of privileges.
var eachGrant = eachStandard("rv", func(q *query, t *catalog.Table) {
	for _, grant := range catalog.GrantsOf(t) {
		for _, privilege := range grant.Privileges.Names() {
			q.emit(q.named("table", t, t.Name).with(row{
				"grantor": q.ownerName(t), "grantee": text(cmp.Or(q.roleName(grant.Role), "PUBLIC")), "privilege_type": text(privilege),
				"is_grantable": yesOrNo(grant.Role == t.Owner), "with_hierarchy": yesOrNo(privilege == "SELECT"),
			}))
		}
	}
})

func definePrivileges() {
	define(func(r *reader, a arguments) types.Datum {
		return text(cmp.Or(r.roleName(a.id(0)), fmt.Sprintf("unknown (OID=%d)", a.id(0))))
	}, "pg_get_userbyid(oid) name")

	define(func(r *reader, a arguments) types.Datum {
		header := catalog.Header{Owner: a.id(1)}
		example, known := map[string]catalog.Object{
			"r": &catalog.Table{Header: header}, "s": &catalog.Table{Header: header, Kind: catalog.KindSequence},
			"n": &catalog.Namespace{Header: header}, "d": &catalog.Database{Header: header}, "T": &catalog.Type{Header: header},
		}[a[0].Text()]
		if !known {
			return types.NewArray(nil)
		}
		return r.aclOf(catalog.GrantsOf(example), header.Owner)
	}, "acldefault(char, oid) _aclitem")

	for _, name := range []string{"table", "sequence", "any_column"} {
		defineInquiry("has_"+name+"_privilege", "", byRegType(types.RegClass), hasPrivilege)
	}
	defineInquiry("has_column_privilege", "text, ", byRegType(types.RegClass), hasPrivilege)
	defineInquiry("has_column_privilege", "int2, ", byRegType(types.RegClass), hasPrivilege)
	defineInquiry("has_schema_privilege", "", func(r *reader, name string) catalog.ID {
		return byRegType(types.RegNamespace)(r, syntax.QuoteIdentifier(name))
	}, hasPrivilege)
	defineInquiry("has_database_privilege", "", (*reader).databaseID, hasPrivilege)
	defineInquiry("pg_has_role", "", (*reader).roleID, func(r *reader, role, group catalog.ID, kind string) types.Datum {
		member, err := r.catalog.IsMember(r.ctx, role, group, strings.EqualFold(kind, "usage"))
		return boolean(r.ok(err) && member)
	})
	// Everyone may use every type and call every function.
	always := func(*reader, catalog.ID, catalog.ID, string) types.Datum { return boolean(true) }
	defineInquiry("has_type_privilege", "", byRegType(types.RegType), always)
	defineInquiry("has_function_privilege", "", byRegType(types.RegProcedure), always)
}

func byRegType(regType *types.Type) func(*reader, string) catalog.ID {
	return func(r *reader, name string) catalog.ID {
		id, err := r.objectID(regType, name)
		r.ok(err)
		return catalog.ID(id)
	}
}

// defineInquiry registers a function of an optional role, an object, maybe a
// column, and some privileges. The first two may each be a name or an OID.
func defineInquiry(name, column string, find func(*reader, string) catalog.ID, answer func(r *reader, role, object catalog.ID, privileges string) types.Datum) {
	for _, role := range []string{"", "name, ", "oid, "} {
		code := func(r *reader, a arguments) types.Datum {
			id := func(argument types.Datum, find func(*reader, string) catalog.ID) catalog.ID {
				if argument.Kind() == types.KindString {
					return find(r, argument.Text())
				}
				return catalog.ID(argument.OID())
			}
			asked := r.catalog.Role().ID
			if role != "" {
				asked, a = id(a[0], (*reader).granteeID), a[1:]
			}
			return answer(r, asked, id(a[0], find), a[len(a)-1].Text())
		}
		define(code, name+"("+role+"text, "+column+"text) bool", name+"("+role+"oid, "+column+"text) bool")
	}
}

func (r *reader) granteeID(name string) catalog.ID {
	if name == "public" {
		return catalog.Public
	}
	return r.roleID(name)
}

func hasPrivilege(r *reader, role, id catalog.ID, list string) types.Datum {
	object := r.object(id)
	if object == nil {
		return types.Null
	}
	all, _ := catalog.PrivilegesOf(object)
	for name := range strings.SplitSeq(list, ",") {
		name, toGrant := strings.CutSuffix(strings.ToUpper(strings.TrimSpace(name)), " WITH GRANT OPTION")
		privilege := catalog.ParsePrivilege(name)
		if privilege == 0 {
			r.ok(sqlerr.New(sqlerr.InvalidParameterValue, `unrecognized privilege type: "%s"`, name))
		}
		if toGrant {
			if owns, err := r.catalog.IsMember(r.ctx, role, object.Head().Owner, true); r.ok(err) && owns {
				return boolean(true)
			}
		} else if r.holds(role, object, privilege&all) {
			return boolean(true)
		}
	}
	return boolean(false)
}
