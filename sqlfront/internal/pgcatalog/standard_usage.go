package pgcatalog

import (
	"cmp"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

const (
	tableNameColumns = "table_catalog name, table_schema name, table_name name"
	viewUseColumns   = "view_catalog name, view_schema name, view_name name, " + tableNameColumns

	tableGrantColumns  = "grantor name, grantee name, " + tableNameColumns + ", privilege_type varchar, is_grantable varchar, with_hierarchy varchar"
	columnGrantColumns = "grantor name, grantee name, " + tableNameColumns + ", column_name name, privilege_type varchar, is_grantable varchar"
	usageGrantColumns  = `grantor name, grantee name, object_catalog name, object_schema name, object_name name, object_type varchar,
		privilege_type varchar, is_grantable varchar`
)

var (
	byViewName   = keys{"view_schema": namespaceName, "view_name": objectName}
	byObjectName = keys{"object_schema": namespaceName, "object_name": objectName}
)

// standardUsageTables are those of information_schema that tell what uses what, and who may.
var standardUsageTables = []*table{
	{
		id: 13478, name: "view_table_usage", columns: viewUseColumns, keys: byViewName,
		rows: eachViewUse(func(q *query, _ *catalog.Table, _ catalog.Use, values row) { q.emit(values) }),
	},
	{
		id: 13468, name: "view_column_usage", columns: viewUseColumns + ", column_name name", keys: byViewName,
		rows: eachViewUse(func(q *query, used *catalog.Table, use catalog.Use, values row) {
			for _, name := range used.ColumnNames(use.Columns) {
				q.emit(values.with(row{"column_name": text(name)}))
			}
		}),
	},
	{
		id: 13290, name: "column_udt_usage", keys: byTableName,
		columns: "udt_catalog name, udt_schema name, udt_name name, " + tableNameColumns + ", column_name name",
		rows: eachStandardColumn(func(q *query, t *catalog.Table, c *catalog.Column) {
			q.emit(q.namedColumn(t, c).with(q.namedType("udt", cmp.Or(c.Type.Base, c.Type))))
		}),
	},
	{
		id: 13280, name: "column_domain_usage", keys: byTableName,
		columns: "domain_catalog name, domain_schema name, domain_name name, " + tableNameColumns + ", column_name name",
		rows: eachStandardColumn(func(q *query, t *catalog.Table, c *catalog.Column) {
			if c.Type.Base != nil {
				q.emit(q.namedColumn(t, c).with(q.namedType("domain", c.Type)))
			}
		}),
	},
	{id: 13416, name: "table_privileges", columns: tableGrantColumns, keys: byTableName, rows: tableGrants},
	{id: 13421, name: "role_table_grants", columns: tableGrantColumns, keys: byTableName, rows: tableGrants},
	{id: 13285, name: "column_privileges", columns: columnGrantColumns, keys: byTableName, rows: columnGrants},
	{id: 13344, name: "role_column_grants", columns: columnGrantColumns, keys: byTableName, rows: columnGrants},
	{id: 13454, name: "usage_privileges", columns: usageGrantColumns, keys: byObjectName, rows: usageGrants},
	{id: 13459, name: "role_usage_grants", columns: usageGrantColumns, keys: byObjectName, rows: usageGrants},
	{
		id: 13325, name: "enabled_roles", columns: "role_name name",
		rows: eachRole(func(q *query, role *catalog.Role) {
			if q.isMember(q.catalog.Role().ID, role.ID, true) {
				q.emit(row{"role_name": text(role.Name)})
			}
		}),
	},
	{
		id: 13236, name: "applicable_roles", columns: "grantee name, role_name name, is_grantable varchar",
		rows: eachRole(func(q *query, role *catalog.Role) {
			if q.isMember(q.catalog.Role().ID, role.ID, true) {
				for _, group := range role.MemberOf {
					q.emit(row{"grantee": text(role.Name), "role_name": text(q.roleName(group)), "is_grantable": no})
				}
			}
		}),
	},
}

func (r *reader) namedColumn(t *catalog.Table, c *catalog.Column) row {
	return r.named("table", t, t.Name).with(row{"column_name": text(c.Name)})
}

// eachViewUse returns a rows function that visits the relations which views read,
// each with the columns that name the two.
func eachViewUse(visit func(q *query, used *catalog.Table, use catalog.Use, values row)) func(*query) {
	return eachStandard("v", func(q *query, t *catalog.Table) {
		if t.View == nil {
			return
		}
		for _, use := range t.View.Uses {
			if used, _ := q.relation(use.Object); used != nil && used.Kind != catalog.KindSequence {
				visit(q, used, use, q.named("view", t, t.Name).with(q.named("table", used, used.Name)))
			}
		}
	})
}

// grantRows returns the columns that tell of each of some privileges on a relation.
func (r *reader) grantRows(t *catalog.Table, shown catalog.Privilege) (rows []row) {
	for _, grant := range catalog.GrantsOf(t) {
		for _, privilege := range (grant.Privileges & shown).Names() {
			rows = append(rows, row{
				"grantor": r.ownerName(t), "grantee": text(cmp.Or(r.roleName(grant.Role), "PUBLIC")),
				"privilege_type": text(privilege), "is_grantable": yesOrNo(grant.Role == t.Owner),
			})
		}
	}
	return rows
}

var (
	tableGrants = eachStandard("rv", func(q *query, t *catalog.Table) {
		for _, values := range q.grantRows(t, ^catalog.Privilege(0)) {
			q.emit(values.with(q.named("table", t, t.Name)).with(row{"with_hierarchy": yesOrNo(values["privilege_type"].Text() == "SELECT")}))
		}
	})

	columnGrants = eachStandardColumn(func(q *query, t *catalog.Table, c *catalog.Column) {
		for _, values := range q.grantRows(t, catalog.Insert|catalog.Select|catalog.Update|catalog.References) {
			q.emit(values.with(q.namedColumn(t, c)))
		}
	})

	usageGrants = eachStandard("S", func(q *query, t *catalog.Table) {
		for _, values := range q.grantRows(t, catalog.Usage) {
			q.emit(values.with(q.named("object", t, t.Name)).with(row{"object_type": text("SEQUENCE")}))
		}
	})
)
