package pgcatalog

import (
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const (
	defaultTablespace   uint32     = 1663
	utf8Encoding                   = 6
	databaseOwnerRoleID catalog.ID = 6171
	databaseOwnerRole              = "pg_database_owner"
)

var roles = map[string]uint32{catalog.Postgres: uint32(catalog.PostgresRoleID), databaseOwnerRole: uint32(databaseOwnerRoleID)}

var serverTables = []*table{
	{
		id: pgNamespaceID, name: "pg_namespace",
		columns: "oid oid, nspname name, nspowner oid, nspacl _aclitem",
		keys:    keys{"oid": namespaceID, "nspname": namespaceName},
		size:    smallRows,
		rows: func(q *query) {
			for _, namespace := range q.wantedNamespaces() {
				values := row{"oid": oid(namespace.ID), "nspname": text(namespace.Name), "nspowner": oid(roles[namespaceOwner(namespace)])}
				if name := namespaceOwner(namespace); name == databaseOwnerRole || namespace.ID < catalog.FirstUserID {
					values["nspacl"] = array([]string{name + "=UC/" + name, "=U/" + name}, text)
				}
				q.emit(values)
			}
		},
	},
	{
		id: pgDatabaseID, name: "pg_database",
		columns: `oid oid, datname name, datdba oid, encoding int4, datlocprovider char, datistemplate bool, datallowconn bool,
			datconnlimit int4, datfrozenxid xid, datminmxid xid, dattablespace oid, datcollate text, datctype text,
			daticulocale text, datcollversion text, datacl _aclitem`,
		rows: func(q *query) {
			for _, database := range q.databases() {
				q.emit(row{
					"oid": oid(database.ID), "datname": text(database.Name), "datdba": owner, "encoding": integer(utf8Encoding),
					"datlocprovider": text("c"), "datallowconn": boolean(true), "datconnlimit": integer(-1),
					"dattablespace": oid(defaultTablespace), "datcollate": text("C"), "datctype": text("C"),
				})
			}
		},
	},
	{
		id: 2396, name: "pg_shdescription",
		columns: "objoid oid, classoid oid, description text",
		rows: func(q *query) {
			for _, database := range q.databases() {
				if database.Comment != "" {
					q.emit(row{"objoid": oid(database.ID), "classoid": oid(pgDatabaseID), "description": text(database.Comment)})
				}
			}
		},
	},
	{
		id: 1213, name: "pg_tablespace",
		columns: "oid oid, spcname name, spcowner oid, spcacl _aclitem, spcoptions _text",
		rows: func(q *query) {
			q.emit(row{"oid": oid(defaultTablespace), "spcname": text("pg_default"), "spcowner": owner})
		},
	},
	{
		id: 1260, name: "pg_authid",
		columns: `oid oid, rolname name, rolsuper bool, rolinherit bool, rolcreaterole bool, rolcreatedb bool, rolcanlogin bool,
			rolreplication bool, rolbypassrls bool, rolconnlimit int4, rolpassword text, rolvaliduntil timestamptz`,
		rows: eachNamed(roles, roleRow),
	},
	{
		id: 12000, name: "pg_roles",
		columns: `rolname name, rolsuper bool, rolinherit bool, rolcreaterole bool, rolcreatedb bool, rolcanlogin bool, rolreplication bool,
			rolconnlimit int4, rolpassword text, rolvaliduntil timestamptz, rolbypassrls bool, rolconfig _text, oid oid`,
		rows: eachNamed(roles, func(name string, id uint32) row { return roleRow(name, id).with(row{"rolpassword": hiddenPassword}) }),
	},
	{
		id: 12014, name: "pg_user",
		columns: `usename name, usesysid oid, usecreatedb bool, usesuper bool, userepl bool, usebypassrls bool, passwd text,
			valuntil timestamptz, useconfig _text`,
		rows: func(q *query) {
			yes := boolean(true)
			q.emit(row{
				"usename": text(catalog.Postgres), "usesysid": owner, "usecreatedb": yes, "usesuper": yes, "userepl": yes,
				"usebypassrls": yes, "passwd": hiddenPassword,
			})
		},
	},
}

var hiddenPassword = text("********")

func roleRow(name string, id uint32) row {
	isSuperuser := boolean(name == catalog.Postgres)
	return row{
		"oid": oid(id), "rolname": text(name), "rolsuper": isSuperuser, "rolinherit": boolean(true), "rolcreaterole": isSuperuser,
		"rolcreatedb": isSuperuser, "rolcanlogin": isSuperuser, "rolreplication": isSuperuser, "rolbypassrls": isSuperuser,
		"rolconnlimit": integer(-1),
	}
}

func roleName(id uint32) types.Datum {
	for name, roleID := range roles {
		if roleID == id {
			return text(name)
		}
	}
	return types.Null
}

func namespaceOwner(namespace *catalog.Namespace) string {
	return pick(namespace.Name == "public", databaseOwnerRole, catalog.Postgres)
}

func (r *reader) databases() []*catalog.Database {
	databases, err := r.catalog.Databases(r.ctx)
	r.ok(err)
	return databases
}
