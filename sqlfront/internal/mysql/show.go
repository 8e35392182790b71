package mysql

import (
	"cmp"
	"fmt"
	"strings"

	tidb "github.com/pingcap/tidb/pkg/parser/ast"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
)

// show makes a query of information_schema.
func (t *translator) show(n *tidb.ShowStmt) *ast.SelectStmt {
	table, columns := shownColumns(n)
	database, name := text(n.DBName), text("")
	switch {
	case n.Table != nil:
		database, name = text(cmp.Or(n.DBName, n.Table.Schema.O)), text(n.Table.Name.O)
	case n.DBName == "":
		database = call("current_schema")
	}
	function := &ast.RangeFunction{Functions: []*ast.Node{list(call(listingPrefix+table, database, name))}}
	s := &ast.SelectStmt{FromClause: []*ast.Node{{Node: &ast.Node_RangeFunction{RangeFunction: function}}}}
	for _, pair := range columns {
		source, heading, _ := strings.Cut(pair, "=")
		s.TargetList = append(s.TargetList, target(heading, column(source)))
	}

	first := column(s.TargetList[0].GetResTarget().Name)
	s = selectAllFrom(s)
	switch {
	case n.Pattern != nil:
		s.WhereClause = t.like(first, n.Pattern)
	case n.Column != nil:
		s.WhereClause = operator("~~", first, text(n.Column.Name.O))
	default:
		s.WhereClause = t.expr(n.Where)
	}
	return s
}

// shownColumns gives the table behind a SHOW, and each column as source=Heading.
func shownColumns(n *tidb.ShowStmt) (table string, columns []string) {
	split := strings.Fields
	switch n.Tp {
	case tidb.ShowDatabases:
		return "schemata", split("SCHEMA_NAME=Database")
	case tidb.ShowTables:
		columns = []string{"TABLE_NAME=Tables_in_" + cmp.Or(n.DBName, "public")}
		if n.Full {
			columns = append(columns, "TABLE_TYPE=Table_type")
		}
		return "tables", columns
	case tidb.ShowColumns:
		if n.Full {
			return "columns", split(`COLUMN_NAME=Field COLUMN_TYPE=Type COLLATION_NAME=Collation IS_NULLABLE=Null COLUMN_KEY=Key
				COLUMN_DEFAULT=Default EXTRA=Extra PRIVILEGES=Privileges COLUMN_COMMENT=Comment`)
		}
		return "columns", split("COLUMN_NAME=Field COLUMN_TYPE=Type IS_NULLABLE=Null COLUMN_KEY=Key COLUMN_DEFAULT=Default EXTRA=Extra")
	case tidb.ShowIndex:
		return "statistics", split(`TABLE_NAME=Table NON_UNIQUE=Non_unique INDEX_NAME=Key_name SEQ_IN_INDEX=Seq_in_index
			COLUMN_NAME=Column_name COLLATION=Collation CARDINALITY=Cardinality SUB_PART=Sub_part PACKED=Packed NULLABLE=Null
			INDEX_TYPE=Index_type COMMENT=Comment INDEX_COMMENT=Index_comment IS_VISIBLE=Visible EXPRESSION=Expression`)
	case tidb.ShowCreateTable:
		return "definitions", []string{"TABLE_NAME=Table", "DEFINITION=Create Table"}
	case tidb.ShowTableStatus:
		return "tables", split(`TABLE_NAME=Name ENGINE=Engine VERSION=Version ROW_FORMAT=Row_format TABLE_ROWS=Rows
			AVG_ROW_LENGTH=Avg_row_length DATA_LENGTH=Data_length MAX_DATA_LENGTH=Max_data_length INDEX_LENGTH=Index_length
			DATA_FREE=Data_free AUTO_INCREMENT=Auto_increment CREATE_TIME=Create_time UPDATE_TIME=Update_time CHECK_TIME=Check_time
			TABLE_COLLATION=Collation CHECKSUM=Checksum CREATE_OPTIONS=Create_options TABLE_COMMENT=Comment`)
	case tidb.ShowTriggers:
		return "triggers", split(`TRIGGER_NAME=Trigger EVENT_MANIPULATION=Event EVENT_OBJECT_TABLE=Table ACTION_STATEMENT=Statement
			ACTION_TIMING=Timing CREATED=Created SQL_MODE=sql_mode DEFINER=Definer`)
	case tidb.ShowCollation:
		return "collations", split(`COLLATION_NAME=Collation CHARACTER_SET_NAME=Charset ID=Id IS_DEFAULT=Default IS_COMPILED=Compiled
			SORTLEN=Sortlen PAD_ATTRIBUTE=Pad_attribute`)
	case tidb.ShowCharset:
		return "character_sets", []string{"CHARACTER_SET_NAME=Charset", "DESCRIPTION=Description", "DEFAULT_COLLATE_NAME=Default collation", "MAXLEN=Maxlen"}
	case tidb.ShowVariables:
		return "session_variables", split("VARIABLE_NAME=Variable_name VARIABLE_VALUE=Value")
	case tidb.ShowWarnings, tidb.ShowErrors:
		refuseIf(n.CountWarningsOrErrors, "SHOW COUNT(*)")
		return "warnings", split("LEVEL=Level CODE=Code MESSAGE=Message")
	}
	refuseNode(n, 3)
	return "", nil
}

func init() {
	// What MySQL would warn of is here either an error or passes without remark.
	defineTable("warnings", "LEVEL CODE# MESSAGE", func(*listing) {})
	defineTable("definitions", "TABLE_NAME! DEFINITION", func(l *listing) {
		for _, table := range l.tables {
			refuseIf(table.Kind != catalog.KindTable, "SHOW CREATE TABLE of anything but a table")
			l.add(table.Name, l.createTable(table))
		}
	})
}

func (l *listing) createTable(table *catalog.Table) string {
	lines := mapped(table.Visible(), func(c *catalog.Column) string { return columnLine(table, c) })
	for _, index := range shownIndexes(table) {
		lines = append(lines, indexLine(table, index))
	}
	for _, key := range table.ForeignKeys {
		lines = append(lines, l.foreignKeyLine(table, key))
	}
	for _, check := range declaredChecks(table) {
		lines = append(lines, fmt.Sprintf("CONSTRAINT %s CHECK (%s)", quoteName(check.Name), printStored(check.SQL)))
	}
	options := "ENGINE=InnoDB"
	if next := l.nextID(table); next > 1 {
		options += fmt.Sprintf(" AUTO_INCREMENT=%d", next)
	}
	options += " DEFAULT CHARSET=utf8mb4 COLLATE=" + cmp.Or(table.Collation, defaultCollation)
	if table.Comment != "" {
		options += " COMMENT=" + quoteText(table.Comment)
	}
	kind := pick(table.Temporary, "TEMPORARY TABLE", "TABLE")
	return fmt.Sprintf("CREATE %s %s (\n  %s\n) %s", kind, quoteName(table.Name), strings.Join(lines, ",\n  "), options)
}

func columnLine(table *catalog.Table, c *catalog.Column) string {
	declared := declaredType(c)
	parts := []string{quoteName(c.Name), strings.ReplaceAll(declared, `\`, `\\`)}
	add := func(present bool, words ...string) {
		if present {
			parts = append(parts, words...)
		}
	}
	collation := collationOf(c.Type)
	add(collation != "" && collation != cmp.Or(table.Collation, defaultCollation), "COLLATE", collation)
	if c.Generated != nil {
		add(true, "GENERATED ALWAYS AS ("+printStored(c.Generated.SQL)+") STORED")
	}
	add(c.NotNull, "NOT NULL")
	add(!c.NotNull && strings.HasPrefix(declared, "timestamp"), "NULL")
	switch initial, kind := defaultOf(c); {
	case kind == constantDefault:
		add(true, "DEFAULT", quoteText(initial))
	case kind == expressionDefault && strings.HasPrefix(initial, "CURRENT_TIMESTAMP"):
		add(true, "DEFAULT", initial)
	case kind == expressionDefault:
		add(true, "DEFAULT ("+initial+")")
	default:
		add(!c.NotNull && c.Generated == nil && !strings.HasSuffix(declared, "text") && !strings.HasSuffix(declared, "blob"), "DEFAULT NULL")
	}
	if c.OnUpdate != nil {
		add(true, "ON UPDATE", printStored(c.OnUpdate.SQL))
	}
	add(isAutoIncrement(c), "AUTO_INCREMENT")
	add(c.Comment != "", "COMMENT", quoteText(c.Comment))
	return strings.Join(parts, " ")
}

func indexLine(table *catalog.Table, index *catalog.Index) string {
	keys := strings.Join(mapped(index.Keys, func(key catalog.IndexKey) string {
		direction := pick(key.Descending, " DESC", "")
		if key.Expression != nil {
			return "(" + printStored(key.Expression.SQL) + ")" + direction
		}
		return quoteName(table.ColumnByID(key.Column).Name) + direction
	}), ",")
	if index.Constraint == catalog.PrimaryKeyConstraint {
		return "PRIMARY KEY (" + keys + ")"
	}
	line := fmt.Sprintf("%sKEY %s (%s)", pick(index.Unique, "UNIQUE ", ""), quoteName(indexName(index)), keys)
	if index.Comment != "" {
		line += " COMMENT " + quoteText(index.Comment)
	}
	return line
}

func (l *listing) foreignKeyLine(table *catalog.Table, key *catalog.ForeignKey) string {
	parent := must(l.resolver().TableByID(l.ctx, key.Parent))
	parentName := quoteName(parent.Name)
	if parent.Parent != table.Parent {
		parentName = quoteName(l.databaseOf(parent)) + "." + parentName
	}
	quoted := func(names []string) string { return strings.Join(mapped(names, quoteName), ", ") }
	line := fmt.Sprintf("CONSTRAINT %s FOREIGN KEY (%s) REFERENCES %s (%s)",
		quoteName(key.Name), quoted(table.ColumnNames(key.Columns)), parentName, quoted(parent.ColumnNames(key.ParentColumns)))
	if key.OnDelete != catalog.NoAction {
		line += " ON DELETE " + key.OnDelete.String()
	}
	if key.OnUpdate != catalog.NoAction {
		line += " ON UPDATE " + key.OnUpdate.String()
	}
	return line
}
