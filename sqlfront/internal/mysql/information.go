package mysql

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

const catalogName = "def"

func init() {
	defineTable("schemata", "CATALOG_NAME SCHEMA_NAME! DEFAULT_CHARACTER_SET_NAME DEFAULT_COLLATION_NAME SQL_PATH", func(l *listing) {
		for _, namespace := range l.databases() {
			l.add(catalogName, namespace.Name, "utf8mb4", cmp.Or(namespace.Collation, defaultCollation), nil)
		}
	})
	defineTable("tables", `TABLE_CATALOG TABLE_SCHEMA! TABLE_NAME! TABLE_TYPE ENGINE VERSION# ROW_FORMAT TABLE_ROWS#
		AUTO_INCREMENT# TABLE_COLLATION CREATE_OPTIONS TABLE_COMMENT AVG_ROW_LENGTH# DATA_LENGTH# MAX_DATA_LENGTH# INDEX_LENGTH#
		DATA_FREE# CREATE_TIME UPDATE_TIME CHECK_TIME CHECKSUM#`, listTables)
	defineTable("engines", "ENGINE SUPPORT COMMENT TRANSACTIONS XA SAVEPOINTS", func(l *listing) {
		l.add("InnoDB", "DEFAULT", "WarpSQL", "YES", "NO", "YES")
	})
	// These cannot exist here.
	defineTable("triggers", `TRIGGER_CATALOG TRIGGER_SCHEMA! TRIGGER_NAME EVENT_MANIPULATION EVENT_OBJECT_CATALOG EVENT_OBJECT_SCHEMA!
		EVENT_OBJECT_TABLE! ACTION_ORDER# ACTION_STATEMENT ACTION_ORIENTATION ACTION_TIMING CREATED SQL_MODE DEFINER
		CHARACTER_SET_CLIENT COLLATION_CONNECTION DATABASE_COLLATION`, func(*listing) {})
	defineTable("routines", `SPECIFIC_NAME ROUTINE_CATALOG ROUTINE_SCHEMA! ROUTINE_NAME ROUTINE_TYPE DATA_TYPE DTD_IDENTIFIER
		ROUTINE_BODY ROUTINE_DEFINITION IS_DETERMINISTIC SQL_DATA_ACCESS SECURITY_TYPE ROUTINE_COMMENT DEFINER`, func(*listing) {})
	defineTable("views", "TABLE_CATALOG TABLE_SCHEMA! TABLE_NAME! VIEW_DEFINITION CHECK_OPTION IS_UPDATABLE", func(l *listing) {
		for database, table := range l.tables {
			if table.Kind == catalog.KindView {
				l.add(catalogName, database, table.Name, table.View.SQL, "NONE", "NO")
			}
		}
	})
	defineTable("columns", `TABLE_CATALOG TABLE_SCHEMA! TABLE_NAME! COLUMN_NAME ORDINAL_POSITION# COLUMN_DEFAULT IS_NULLABLE DATA_TYPE
		CHARACTER_MAXIMUM_LENGTH# CHARACTER_OCTET_LENGTH# NUMERIC_PRECISION# NUMERIC_SCALE# DATETIME_PRECISION# CHARACTER_SET_NAME
		COLLATION_NAME COLUMN_TYPE COLUMN_KEY EXTRA PRIVILEGES COLUMN_COMMENT GENERATION_EXPRESSION`, listColumns)
	defineTable("statistics", `TABLE_CATALOG TABLE_SCHEMA! TABLE_NAME! NON_UNIQUE# INDEX_SCHEMA! INDEX_NAME SEQ_IN_INDEX# COLUMN_NAME
		COLLATION CARDINALITY# SUB_PART# PACKED NULLABLE INDEX_TYPE COMMENT INDEX_COMMENT IS_VISIBLE EXPRESSION`, listIndexes)
	const constraint = "CONSTRAINT_CATALOG CONSTRAINT_SCHEMA! CONSTRAINT_NAME "
	defineTable("table_constraints", constraint+"TABLE_SCHEMA! TABLE_NAME! CONSTRAINT_TYPE ENFORCED", listConstraints)
	defineTable("key_column_usage", constraint+`TABLE_CATALOG TABLE_SCHEMA! TABLE_NAME! COLUMN_NAME ORDINAL_POSITION#
		POSITION_IN_UNIQUE_CONSTRAINT# REFERENCED_TABLE_SCHEMA! REFERENCED_TABLE_NAME! REFERENCED_COLUMN_NAME`, listKeyColumns)
	defineTable("referential_constraints", constraint+`UNIQUE_CONSTRAINT_CATALOG UNIQUE_CONSTRAINT_SCHEMA! UNIQUE_CONSTRAINT_NAME
		MATCH_OPTION UPDATE_RULE DELETE_RULE TABLE_NAME! REFERENCED_TABLE_NAME!`, listForeignKeys)
	defineTable("check_constraints", constraint+"CHECK_CLAUSE", func(l *listing) {
		for database, table := range l.tables {
			for _, check := range declaredChecks(table) {
				l.add(catalogName, database, check.Name, printStored(check.SQL))
			}
		}
	})
}

func listTables(l *listing) {
	for database, table := range l.tables {
		if table.Kind == catalog.KindView {
			l.add(catalogName, database, table.Name, "VIEW", nil, nil, nil, nil, nil, nil, nil, "VIEW")
			continue
		}
		rows, next := 0, l.nextID(table)
		if table.Statistics != nil {
			rows = int(table.Statistics.Rows)
		}
		l.add(catalogName, database, table.Name, "BASE TABLE", "InnoDB", 10, "Dynamic", rows, optional(next > 0, next),
			cmp.Or(table.Collation, defaultCollation), "", table.Comment)
	}
}

// nextID is the next value of a table's AUTO_INCREMENT, or 0 if it has none.
func (l *listing) nextID(table *catalog.Table) int64 {
	c := find(table.Columns, isAutoIncrement)
	if c == nil {
		return 0
	}
	sequence := must(l.resolver().TableByID(l.ctx, c.Sequences[0]))
	position := must(l.resolver().Catalog().Position(l.ctx, sequence.Sequence))
	if position.Called {
		return position.Last + 1
	}
	return position.Last
}

var numericPrecisions = map[string]int{"tinyint": 3, "smallint": 5, "mediumint": 7, "int": 10, "bigint": 19, "float": 12, "double": 22}

// measures holds what information_schema tells of a type's size: an int or nil each.
type measures struct{ characters, bytes, precision, scale, fraction any }

func measure(declared string) (name string, m measures) {
	const bytesPerCharacter = 4
	parts := strings.FieldsFunc(declared, func(r rune) bool { return strings.ContainsRune("(), ", r) })
	number := func(i int) int {
		n, _ := strconv.Atoi(append(parts, "", "")[i]) // an absent one is 0
		return n
	}
	switch name = parts[0]; name {
	case "char", "varchar":
		m.characters, m.bytes = number(1), bytesPerCharacter*number(1)
	case "binary", "varbinary":
		m.characters, m.bytes = number(1), number(1)
	case "decimal":
		m.precision, m.scale = number(1), number(2)
	case "float", "double":
		m.precision = numericPrecisions[name]
	case "datetime", "timestamp", "time":
		m.fraction = number(1)
	case "tinyint", "smallint", "mediumint", "int", "bigint":
		if m.precision, m.scale = numericPrecisions[name], 0; declared == "bigint unsigned" {
			m.precision = 20
		}
	}
	for _, size := range largeTypes {
		if name == size.prefix+"text" || name == size.prefix+"blob" {
			m.characters, m.bytes = size.bytes, size.bytes
		}
	}
	return name, m
}

func listColumns(l *listing) {
	for database, table := range l.tables {
		for i, c := range table.Visible() {
			declared, collation, generation := declaredType(c), collationOf(c.Type), ""
			name, m := measure(declared)
			if c.Generated != nil {
				generation = printStored(c.Generated.SQL)
			}
			initial, kind := defaultOf(c)
			l.add(catalogName, database, table.Name, c.Name, i+1, optional(kind != noDefault, initial), pick(c.NotNull, "NO", "YES"), name,
				m.characters, m.bytes, m.precision, m.scale, m.fraction, optional(collation != "", "utf8mb4"), optional(collation != "", collation),
				declared, columnKey(table, c), columnExtra(c), "select,insert,update,references", c.Comment, generation)
		}
	}
}

func columnKey(table *catalog.Table, c *catalog.Column) (key string) {
	for _, index := range shownIndexes(table) {
		switch columns := index.KeyColumns(); {
		case index.Constraint == catalog.PrimaryKeyConstraint && slices.Contains(columns, c.ID):
			return "PRI"
		case columns[0] == c.ID && index.Unique && len(columns) == 1:
			return "UNI"
		case columns[0] == c.ID:
			key = "MUL"
		}
	}
	return key
}

func columnExtra(c *catalog.Column) string {
	var extras []string
	switch _, kind := defaultOf(c); {
	case isAutoIncrement(c):
		extras = append(extras, "auto_increment")
	case c.Generated != nil:
		extras = append(extras, "STORED GENERATED")
	case kind == expressionDefault:
		extras = append(extras, "DEFAULT_GENERATED")
	}
	if c.OnUpdate != nil {
		extras = append(extras, "on update "+printStored(c.OnUpdate.SQL))
	}
	return strings.Join(extras, " ")
}

// shownIndexes lists the primary key, the unique keys and then the others.
func shownIndexes(table *catalog.Table) (shown []*catalog.Index) {
	for _, unique := range []bool{true, false} {
		for _, index := range table.Indexes {
			if !index.Hidden && index.Unique == unique {
				shown = append(shown, index)
			}
		}
	}
	return shown
}

func listIndexes(l *listing) {
	for database, table := range l.tables {
		for _, index := range shownIndexes(table) {
			for i, key := range index.Keys {
				var name, expression any
				nullable := "YES"
				if c := table.ColumnByID(key.Column); c == nil {
					expression = printStored(key.Expression.SQL)
				} else if name = c.Name; c.NotNull {
					nullable = ""
				}
				l.add(catalogName, database, table.Name, pick(index.Unique, 0, 1), database, indexName(index), i+1, name,
					pick(key.Descending, "D", "A"), nil, nil, nil, nullable, "BTREE", "", index.Comment, "YES", expression)
			}
		}
	}
}

// declaredChecks leaves out those that stand for a type's bounds.
func declaredChecks(table *catalog.Table) []*catalog.Check {
	return slices.DeleteFunc(slices.Clone(table.Checks), func(check *catalog.Check) bool {
		_, kind := TypeCheck(check.Name)
		return kind != ""
	})
}

func listConstraints(l *listing) {
	for database, table := range l.tables {
		add := func(name, kind string) { l.add(catalogName, database, name, database, table.Name, kind, "YES") }
		for _, index := range shownIndexes(table) {
			if index.Constraint == catalog.PrimaryKeyConstraint {
				add(primaryName, "PRIMARY KEY")
			} else if index.Unique {
				add(indexName(index), "UNIQUE")
			}
		}
		for _, key := range table.ForeignKeys {
			add(key.Name, "FOREIGN KEY")
		}
		for _, check := range declaredChecks(table) {
			add(check.Name, "CHECK")
		}
	}
}

func listKeyColumns(l *listing) {
	for database, table := range l.tables {
		for _, index := range shownIndexes(table) {
			for i, key := range index.Keys {
				if c := table.ColumnByID(key.Column); c != nil && index.Unique {
					l.add(catalogName, database, indexName(index), catalogName, database, table.Name, c.Name, i+1, nil, nil, nil, nil)
				}
			}
		}
		for _, key := range table.ForeignKeys {
			parent := must(l.resolver().TableByID(l.ctx, key.Parent))
			for i, name := range table.ColumnNames(key.Columns) {
				l.add(catalogName, database, key.Name, catalogName, database, table.Name, name, i+1,
					i+1, l.databaseOf(parent), parent.Name, parent.ColumnByID(key.ParentColumns[i]).Name)
			}
		}
	}
}

func listForeignKeys(l *listing) {
	for database, table := range l.tables {
		for _, key := range table.ForeignKeys {
			parent := must(l.resolver().TableByID(l.ctx, key.Parent))
			l.add(catalogName, database, key.Name, catalogName, l.databaseOf(parent), indexName(parent.IndexByID(key.ParentIndex)),
				"NONE", key.OnUpdate.String(), key.OnDelete.String(), table.Name, parent.Name)
		}
	}
}
