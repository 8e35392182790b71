package pgcatalog

import (
	"fmt"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const constraintNameColumns = "constraint_catalog name, constraint_schema name, constraint_name name"

var byConstraintName = keys{"constraint_schema": namespaceName, "constraint_name": objectName}

// byTableOrConstraint suits a table whose constraints are all on the table that it names.
var byTableOrConstraint = keys{"table_schema": namespaceName, "table_name": objectName, "constraint_schema": namespaceName, "constraint_name": objectName}

var standardConstraintTables = []*table{
	{
		id: 13411, name: "table_constraints",
		columns: constraintNameColumns + `, table_catalog name, table_schema name, table_name name, constraint_type varchar,
			is_deferrable varchar, initially_deferred varchar, enforced varchar, nulls_distinct varchar`,
		keys: byTableOrConstraint,
		rows: eachConstraint("cfpun", func(q *query, t *catalog.Table, c catalog.Constraint, values row) {
			kind := map[string]string{"c": "CHECK", "f": "FOREIGN KEY", "p": "PRIMARY KEY", "u": "UNIQUE"}[constraintKind(c)]
			if constraintKind(c) == "u" {
				values["nulls_distinct"] = yesOrNo(!c.Index.NullsNotDistinct)
			}
			q.emit(values.with(q.named("table", t, t.Name)).with(row{
				"constraint_type": text(kind), "is_deferrable": yesOrNo(c.Deferral().Deferrable),
				"initially_deferred": yesOrNo(c.Deferral().InitiallyDeferred), "enforced": yesOrNo(true),
			}))
		}),
	},
	{
		id: 13329, name: "key_column_usage",
		columns: constraintNameColumns + `, table_catalog name, table_schema name, table_name name, column_name name,
			ordinal_position int4, position_in_unique_constraint int4`,
		keys: byTableOrConstraint,
		rows: eachConstraint("fpu", func(q *query, t *catalog.Table, c catalog.Constraint, values row) {
			values.with(q.named("table", t, t.Name))
			_, index := q.referenced(t, c)
			for i, name := range t.ColumnNames(constrainedColumns(c)) {
				if key := c.ForeignKey; key != nil && index != nil {
					values["position_in_unique_constraint"] = integer(slices.Index(index.KeyColumns(), key.ParentColumns[i]) + 1)
				}
				q.emit(values.with(row{"column_name": text(name), "ordinal_position": integer(i + 1)}))
			}
		}),
	},
	{
		id: 13339, name: "referential_constraints",
		columns: constraintNameColumns + `, unique_constraint_catalog name, unique_constraint_schema name,
			unique_constraint_name name, match_option varchar, update_rule varchar, delete_rule varchar`,
		keys: byConstraintName,
		rows: eachConstraint("f", func(q *query, t *catalog.Table, c catalog.Constraint, values row) {
			if parent, index := q.referenced(t, c); index != nil && index.Constraint != catalog.NoConstraint {
				values.with(q.named("unique_constraint", parent, index.Name))
			}
			key := c.ForeignKey
			q.emit(values.with(row{
				"match_option": text(pick(key.MatchFull, "FULL", "NONE")),
				"update_rule":  text(key.OnUpdate.String()), "delete_rule": text(key.OnDelete.String()),
			}))
		}),
	},
	{
		id: 13300, name: "constraint_column_usage",
		columns: "table_catalog name, table_schema name, table_name name, column_name name, " + constraintNameColumns,
		keys:    byConstraintName,
		rows: eachConstraint("cfpu", func(q *query, t *catalog.Table, c catalog.Constraint, values row) {
			used, _ := q.referenced(t, c)
			columns := constrainedColumns(c)
			if c.ForeignKey != nil {
				columns = c.ForeignKey.ParentColumns
			}
			if used != nil {
				for _, name := range used.ColumnNames(slices.Sorted(slices.Values(columns))) {
					q.emit(values.with(q.named("table", used, used.Name)).with(row{"column_name": text(name)}))
				}
			}
		}),
	},
	{
		id: 13305, name: "constraint_table_usage",
		columns: "table_catalog name, table_schema name, table_name name, " + constraintNameColumns,
		keys:    byConstraintName,
		rows: eachConstraint("fpu", func(q *query, t *catalog.Table, c catalog.Constraint, values row) {
			if used, _ := q.referenced(t, c); used != nil {
				q.emit(values.with(q.named("table", used, used.Name)))
			}
		}),
	},
	{
		id: 13260, name: "check_constraints",
		columns: constraintNameColumns + ", check_clause varchar",
		keys:    byConstraintName,
		rows: func(q *query) {
			emit := func(owner catalog.Object, c catalog.Constraint, values row) {
				q.emit(values.with(row{"check_clause": q.ifUsed("check_clause", func() types.Datum {
					if c.ID == 0 {
						return text(c.Check.SQL)
					}
					return text("(" + q.checkCondition(owner, c.Check, false) + ")")
				})}))
			}
			eachConstraint("cn", func(_ *query, t *catalog.Table, c catalog.Constraint, values row) { emit(t, c, values) })(q)
			eachDomainCheck(q, func(t *catalog.Type, c catalog.Constraint) { emit(t, c, q.named("constraint", t, c.Name)) })
		},
	},
	{
		id: 13310, name: "domain_constraints",
		columns: constraintNameColumns + ", domain_catalog name, domain_schema name, domain_name name, is_deferrable varchar, initially_deferred varchar",
		keys:    byConstraintName,
		rows: func(q *query) {
			eachDomainCheck(q, func(t *catalog.Type, c catalog.Constraint) {
				q.emit(q.named("constraint", t, c.Name).with(q.named("domain", t, t.Name)).with(row{"is_deferrable": no, "initially_deferred": no}))
			})
		},
	},
}

// eachConstraint returns a rows function that visits the tables' constraints of
// some kinds, each with the columns that name it. Kind n is NOT NULL, which the
// standard shows as a check; it has no id.
func eachConstraint(kinds string, visit func(*query, *catalog.Table, catalog.Constraint, row)) func(*query) {
	has := func(kind string) bool { return slices.Contains([]byte(kinds), kind[0]) }
	return eachStandard("r", func(q *query, t *catalog.Table) {
		for _, c := range constraintsOf(t) {
			if has(constraintKind(c)) {
				visit(q, t, c, q.named("constraint", t, c.Name))
			}
		}
		for _, column := range t.Visible() {
			if column.NotNull && has("n") && t.Kind == catalog.KindTable {
				check := &catalog.Check{Expression: catalog.Expression{SQL: column.Name + " IS NOT NULL"}}
				name := fmt.Sprintf(notNullName, t.Parent, t.ID, column.Number)
				visit(q, t, catalog.Constraint{Name: name, Check: check}, q.named("constraint", t, name))
			}
		}
	})
}

// notNullName makes a NOT NULL's name of its namespace, table and column.
const notNullName = "%d_%d_%d_not_null"

// notNullTable returns the table in a name that notNullName made, or 0.
func notNullTable(name string) (table catalog.ID) {
	var namespace, column int
	if _, err := fmt.Sscanf(name, notNullName, &namespace, &table, &column); err != nil {
		return 0
	}
	return table
}

func eachDomainCheck(q *query, visit func(*catalog.Type, catalog.Constraint)) {
	for _, object := range q.objects() {
		if t, ok := object.(*catalog.Type); ok {
			for _, c := range catalog.Constraints(t) {
				visit(t, c)
			}
		}
	}
}

// referenced returns the table and index that a constraint's values are looked up in.
func (r *reader) referenced(t *catalog.Table, c catalog.Constraint) (*catalog.Table, *catalog.Index) {
	if c.ForeignKey == nil {
		return t, c.Index
	}
	return r.relation(c.ForeignKey.ParentIndex)
}
