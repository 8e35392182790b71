package pgcatalog

import (
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

var byTableName = keys{"table_schema": namespaceName, "table_name": objectName}

// standardTables are those of information_schema, but for constraints, uses and privileges.
var standardTables = []*table{
	{
		id: 13382, name: "schemata",
		columns: `catalog_name name, schema_name name, schema_owner name, default_character_set_catalog name,
			default_character_set_schema name, default_character_set_name name, sql_path varchar`,
		keys: keys{"schema_name": namespaceName},
		size: smallRows,
		rows: func(q *query) {
			for _, namespace := range q.wantedNamespaces() {
				q.emit(row{"catalog_name": q.databaseName(), "schema_name": text(namespace.Name), "schema_owner": q.ownerName(namespace)})
			}
		},
	},
	{
		id: 13425, name: "tables",
		columns: `table_catalog name, table_schema name, table_name name, table_type varchar, self_referencing_column_name name,
			reference_generation varchar, user_defined_type_catalog name, user_defined_type_schema name, user_defined_type_name name,
			is_insertable_into varchar, is_typed varchar, commit_action varchar`,
		keys: byTableName,
		rows: eachStandard("rv", func(q *query, t *catalog.Table) {
			kind := pick(t.Temporary, "LOCAL TEMPORARY", pick(relationKind(t) == "v", "VIEW", "BASE TABLE"))
			q.emit(q.named("table", t, t.Name).with(row{"table_type": text(kind), "is_insertable_into": yesOrNo(t.Kind == catalog.KindTable), "is_typed": no}))
		}),
	},
	{
		id: 13295, name: "columns",
		columns: `table_catalog name, table_schema name, table_name name, column_name name, ordinal_position int4,
			column_default varchar, is_nullable varchar, data_type varchar, character_maximum_length int4, character_octet_length int4,
			numeric_precision int4, numeric_precision_radix int4, numeric_scale int4, datetime_precision int4, interval_type varchar,
			interval_precision int4, character_set_catalog name, character_set_schema name, character_set_name name,
			collation_catalog name, collation_schema name, collation_name name, domain_catalog name, domain_schema name,
			domain_name name, udt_catalog name, udt_schema name, udt_name name, scope_catalog name, scope_schema name, scope_name name,
			maximum_cardinality int4, dtd_identifier name, is_self_referencing varchar, is_identity varchar,
			identity_generation varchar, identity_start varchar, identity_increment varchar, identity_maximum varchar,
			identity_minimum varchar, identity_cycle varchar, is_generated varchar, generation_expression varchar, is_updatable varchar`,
		keys: byTableName,
		rows: eachStandardColumn(func(q *query, t *catalog.Table, c *catalog.Column) { q.emit(standardColumnRow(q, t, c)) }),
	},
	{
		id: 13483, name: "views",
		columns: `table_catalog name, table_schema name, table_name name, view_definition varchar, check_option varchar,
			is_updatable varchar, is_insertable_into varchar, is_trigger_updatable varchar, is_trigger_deletable varchar,
			is_trigger_insertable_into varchar`,
		keys: byTableName,
		rows: eachStandard("v", func(q *query, t *catalog.Table) {
			q.emit(q.named("table", t, t.Name).with(row{
				"view_definition": q.ifUsed("view_definition", func() types.Datum { return q.viewDefinition(t, false) }),
				"check_option":    text("NONE"), "is_updatable": no, "is_insertable_into": no, "is_trigger_updatable": no,
				"is_trigger_deletable": no, "is_trigger_insertable_into": no,
			}))
		}),
	},
	{
		id: 13386, name: "sequences",
		columns: `sequence_catalog name, sequence_schema name, sequence_name name, data_type varchar, numeric_precision int4,
			numeric_precision_radix int4, numeric_scale int4, start_value varchar, minimum_value varchar, maximum_value varchar,
			increment varchar, cycle_option varchar`,
		keys: keys{"sequence_schema": namespaceName, "sequence_name": objectName},
		rows: eachStandard("S", func(q *query, t *catalog.Table) {
			s := t.Sequence
			if table := q.table(s.OwnerTable); table != nil && table.ColumnByID(s.OwnerColumn).IdentitySequence() == t.ID {
				return
			}
			q.emit(q.named("sequence", t, t.Name).with(measures(s.Type())).with(row{
				"data_type": text(s.Type().String()), "start_value": digits(s.Start), "minimum_value": digits(s.Min),
				"maximum_value": digits(s.Max), "increment": digits(s.Increment), "cycle_option": yesOrNo(s.Cycle),
			}))
		}),
	},
	{
		id: 13320, name: "domains",
		columns: "domain_catalog name, domain_schema name, domain_name name, " + domainTypeColumns,
		keys:    keys{"domain_schema": namespaceName, "domain_name": objectName},
		rows: func(q *query) {
			for _, object := range q.objects() {
				if t, ok := object.(*catalog.Type); ok && t.Domain != nil {
					q.emit(q.named("domain", t, t.Name).with(q.standardType(t.Domain.Base, t.Domain.Collation)).with(row{
						"domain_default": q.expressionIfUsed("domain_default", t.Domain.Default, nil), "dtd_identifier": text("1"),
					}))
				}
			}
		},
	},
	{
		id: 13245, name: "attributes",
		columns: `udt_catalog name, udt_schema name, udt_name name, attribute_name name, ordinal_position int4, attribute_default varchar,
			is_nullable varchar, ` + typeColumns + `, attribute_udt_catalog name, attribute_udt_schema name, attribute_udt_name name, ` +
			scopeColumns + ", is_derived_reference_attribute varchar",
		keys: keys{"udt_schema": namespaceName, "udt_name": objectName},
		rows: eachOfKind("c", func(q *query, t *catalog.Table) {
			for _, c := range t.Columns {
				q.emit(q.standardType(c.Type, c.Collation).with(q.namedType("attribute_udt", c.Type)).with(q.named("udt", t, t.Name)).with(row{
					"attribute_name": text(c.Name), "ordinal_position": integer(c.Number), "is_nullable": yesOrNo(true),
					"dtd_identifier": digits(int64(c.Number)), "is_derived_reference_attribute": no,
				}))
			}
		}),
	},
	{
		id: 13493, name: "element_types",
		columns: "object_catalog name, object_schema name, object_name name, object_type varchar, collection_type_identifier name, " + domainTypeColumns,
		keys:    byObjectName,
		rows: eachStandardColumn(func(q *query, t *catalog.Table, c *catalog.Column) {
			if c.Type.Base == nil && c.Type.IsArray() {
				number := digits(int64(c.Number))
				q.emit(q.named("object", t, t.Name).with(q.standardType(c.Type.Element, c.Collation)).with(row{
					"object_type": text("TABLE"), "collection_type_identifier": number, "dtd_identifier": text("a" + number.Text()),
				}))
			}
		}),
	},
	{
		id: 13227, name: "information_schema_catalog_name", columns: "catalog_name name",
		rows: func(q *query) { q.emit(row{"catalog_name": q.databaseName()}) },
	},
	{
		id: 13250, name: "character_sets",
		columns: `character_set_catalog name, character_set_schema name, character_set_name name, character_repertoire name,
			form_of_use name, default_collate_catalog name, default_collate_schema name, default_collate_name name`,
		rows: func(q *query) {
			q.emit(q.named("default_collate", inPGCatalog, "C").with(row{
				"character_set_name": text("UTF8"), "character_repertoire": text("UCS"), "form_of_use": text("UTF8"),
			}))
		},
	},
	{
		id: 13265, name: "collations", columns: "collation_catalog name, collation_schema name, collation_name name, pad_attribute varchar",
		rows: func(q *query) {
			eachNamed(collations, func(name string, _ uint32) row {
				return q.named("collation", inPGCatalog, name).with(row{"pad_attribute": text("NO PAD")})
			})(q)
		},
	},
}

// The columns with which several tables describe a type.
const (
	typeColumns = `data_type varchar, character_maximum_length int4, character_octet_length int4, character_set_catalog name,
		character_set_schema name, character_set_name name, collation_catalog name, collation_schema name, collation_name name,
		numeric_precision int4, numeric_precision_radix int4, numeric_scale int4, datetime_precision int4, interval_type varchar,
		interval_precision int4`
	scopeColumns      = "scope_catalog name, scope_schema name, scope_name name, maximum_cardinality int4, dtd_identifier name"
	domainTypeColumns = typeColumns + ", domain_default varchar, udt_catalog name, udt_schema name, udt_name name, " + scopeColumns
)

// inPGCatalog stands for any object that is built in.
var inPGCatalog = &catalog.Header{Parent: catalog.PGCatalogID, Owner: catalog.PostgresRoleID}

var no = yesOrNo(false)

func yesOrNo(b bool) types.Datum { return text(pick(b, "YES", "NO")) }

func digits(n int64) types.Datum { return text(strconv.FormatInt(n, 10)) }

// eachStandard is eachOfKind without other sessions' temporary relations, and
// without those on which the current role has no privilege.
func eachStandard(kinds string, visit func(*query, *catalog.Table)) func(*query) {
	return eachOfKind(kinds, func(q *query, t *catalog.Table) {
		if all, _ := catalog.PrivilegesOf(t); (!t.Temporary || t.Parent == q.catalog.TemporaryID()) && q.holds(q.catalog.Role().ID, t, all) {
			visit(q, t)
		}
	})
}

func eachStandardColumn(visit func(*query, *catalog.Table, *catalog.Column)) func(*query) {
	return eachStandard("rv", func(q *query, t *catalog.Table) {
		for _, c := range t.Visible() {
			visit(q, t, c)
		}
	})
}

// named returns the three columns that name something in an object's namespace.
func (r *reader) named(prefix string, object catalog.Object, name string) row {
	return row{prefix + "_catalog": r.databaseName(), prefix + "_schema": r.schemaOf(object), prefix + "_name": text(name)}
}

func (r *reader) namedType(prefix string, t *types.Type) row {
	return r.named(prefix, &catalog.Header{Parent: r.typeNamespace(t)}, t.Name)
}

func (q *query) expressionIfUsed(column string, e *catalog.Expression, t *catalog.Table) types.Datum {
	if e == nil {
		return types.Null
	}
	return q.ifUsed(column, func() types.Datum { return text(q.expression(e.SQL, t, false)) })
}

func standardColumnRow(q *query, t *catalog.Table, c *catalog.Column) row {
	values := q.named("table", t, t.Name).with(row{
		"column_name": text(c.Name), "ordinal_position": integer(c.Number), "is_nullable": yesOrNo(!c.NotNull),
		"dtd_identifier": digits(int64(c.Number)), "is_self_referencing": no, "is_identity": no, "identity_cycle": no,
		"is_generated": text(pick(c.Generated != nil, "ALWAYS", "NEVER")), "is_updatable": yesOrNo(t.Kind == catalog.KindTable),
		"generation_expression": q.expressionIfUsed("generation_expression", c.Generated, t),
	})
	if c.Type.Base == nil {
		values.with(q.standardType(c.Type, c.Collation))
	} else {
		values.with(q.standardType(c.Type.Base, c.Collation)).with(q.namedType("domain", c.Type))
		if domain, err := q.catalog.Domain(q.ctx, c.Type); q.ok(err) && domain.NotNull {
			values["is_nullable"] = no
		}
	}
	sequence := q.table(c.IdentitySequence())
	if sequence == nil {
		return values.with(row{"column_default": q.expressionIfUsed("column_default", c.Default, nil)})
	}
	s := sequence.Sequence
	return values.with(row{
		"is_identity": yesOrNo(true), "identity_generation": text(pick(c.Identity == catalog.IdentityAlways, "ALWAYS", "BY DEFAULT")),
		"identity_start": digits(s.Start), "identity_increment": digits(s.Increment), "identity_maximum": digits(s.Max),
		"identity_minimum": digits(s.Min), "identity_cycle": yesOrNo(s.Cycle),
	})
}

// standardType returns the columns that describe a type.
func (r *reader) standardType(t *types.Type, collation string) row {
	name := t.String()
	if t.Base == nil && t.IsArray() {
		name = "ARRAY"
	} else if catalog.UserTypeID(t) != 0 {
		name = "USER-DEFINED"
	}
	values := r.namedType("udt", t).with(measures(t)).with(row{"data_type": text(name)})
	if collation != "" {
		values.with(r.named("collation", inPGCatalog, collation))
	}
	return values
}

// measures returns the columns that give a type's length, precision and scale.
func measures(t *types.Type) row {
	const maxCharacterBytes, maxTextBytes, fullSecondDigits = 4, 1 << 30, 6
	modifiers := t.Modifiers()
	modifier := func(i int, otherwise types.Datum) types.Datum {
		if i < len(modifiers) {
			return integer(modifiers[i])
		}
		return otherwise
	}
	number := func(precision types.Datum, radix int, scale types.Datum) row {
		return row{"numeric_precision": precision, "numeric_precision_radix": integer(radix), "numeric_scale": scale}
	}
	if t.Base != nil {
		return nil
	}
	switch t.Family {
	case types.FamilyText, types.FamilyBPChar:
		if t.Is(types.Text) || t.Is(types.Varchar) || t.Is(types.BPChar) {
			length := modifier(0, types.Null)
			octets := pick(length.IsNull(), maxTextBytes, maxCharacterBytes*length.Int())
			return row{"character_maximum_length": length, "character_octet_length": integer(octets)}
		}
	case types.FamilyBit:
		return row{"character_maximum_length": modifier(0, types.Null)}
	case types.FamilyInt:
		return number(integer(8*t.Length), 2, integer(0))
	case types.FamilyFloat:
		return number(integer(pick(t.Length == 4, 24, 53)), 2, types.Null)
	case types.FamilyNumeric:
		return number(modifier(0, types.Null), 10, modifier(1, types.Null))
	case types.FamilyDate:
		return row{"datetime_precision": integer(0)}
	case types.FamilyTime, types.FamilyTimeTZ, types.FamilyTimestamp, types.FamilyTimestampTZ:
		return row{"datetime_precision": modifier(0, integer(fullSecondDigits))}
	case types.FamilyInterval:
		_, fields, _ := strings.Cut(t.SQL(), " ")
		precision := modifier(1, integer(fullSecondDigits))
		return row{"datetime_precision": integer(min(precision.Int(), fullSecondDigits)), "interval_type": optional(strings.ToUpper(fields))}
	}
	return nil
}
