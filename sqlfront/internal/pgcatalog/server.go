package pgcatalog

import (
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	defaultTablespace uint32 = 1663
	utf8Encoding      int64  = 6
)

var serverTables = []*table{
	{
		id: pgNamespaceID, name: "pg_namespace",
		columns: "oid oid, nspname name, nspowner oid, nspacl _aclitem",
		keys:    keys{"oid": namespaceID, "nspname": namespaceName},
		size:    smallRows,
		rows: func(q *query) {
			for _, namespace := range q.wantedNamespaces() {
				q.emit(row{"oid": oid(namespace.ID), "nspname": text(namespace.Name), "nspowner": oid(namespace.Owner), "nspacl": q.acl(namespace)})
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
					"oid": oid(database.ID), "datname": text(database.Name), "datdba": oid(database.Owner), "datacl": q.acl(database), "encoding": integer(utf8Encoding),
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
			describe := func(on address, comment string) {
				q.emit(row{"objoid": oid(on.id), "classoid": oid(on.class), "description": text(comment)})
			}
			for _, database := range q.databases() {
				eachComment(database, describe)
			}
			for _, role := range q.roles() {
				eachComment(role, describe)
			}
		},
	},
	{
		id: 1213, name: "pg_tablespace",
		columns: "oid oid, spcname name, spcowner oid, spcacl _aclitem, spcoptions _text",
		rows: func(q *query) {
			q.emit(row{"oid": oid(defaultTablespace), "spcname": text("pg_default"), "spcowner": builtinOwner})
		},
	},
}

func (r *reader) databaseID(name string) catalog.ID {
	database, err := r.catalog.LookupDatabase(r.ctx, name)
	if !r.ok(err) || database == nil {
		r.ok(sqlerr.New(sqlerr.InvalidCatalogName, `database "%s" does not exist`, name))
		return 0
	}
	return database.ID
}

func (r *reader) databases() []*catalog.Database {
	databases, err := r.catalog.Databases(r.ctx)
	r.ok(err)
	return databases
}
