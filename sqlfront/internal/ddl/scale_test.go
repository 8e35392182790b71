package ddl_test

import (
	"fmt"
	"regexp"
	"strconv"
	"testing"
)

func createTables(c client, count int) {
	for i := range count {
		c.run(fmt.Sprintf("CREATE TABLE t%d (id serial PRIMARY KEY, a int NOT NULL, b text UNIQUE)", i))
	}
}

// introspections each describe the table t7, in the ways that tools do.
var introspections = []string{
	`SELECT c.oid, n.nspname FROM pg_class c LEFT JOIN pg_namespace n ON n.oid = c.relnamespace
		WHERE c.relname OPERATOR(pg_catalog.~) '^(t7)$' COLLATE pg_catalog.default AND pg_table_is_visible(c.oid)`,
	`SELECT attname, format_type(atttypid, atttypmod), pg_get_expr(adbin, adrelid), col_description(attrelid, attnum), typname
		FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum JOIN pg_type t ON t.oid = atttypid
		WHERE attrelid = 't7'::regclass AND attnum > 0`,
	`SELECT i.relname, pg_get_indexdef(i.oid) FROM pg_class t JOIN pg_index ON indrelid = t.oid JOIN pg_class i ON i.oid = indexrelid
		JOIN pg_namespace n ON n.oid = t.relnamespace WHERE t.relname = 't7' AND nspname = ANY (current_schemas(false))`,
	`SELECT conname, pg_get_constraintdef(c.oid) FROM pg_constraint c JOIN pg_class t ON t.oid = conrelid WHERE relname = 't7'`,
	`SELECT column_name, column_default FROM information_schema.columns WHERE table_schema = current_schema() AND table_name = 't7'`,
	`SELECT c.column_name, constraint_type FROM information_schema.table_constraints tc
		JOIN information_schema.constraint_column_usage ccu USING (constraint_schema, constraint_name)
		JOIN information_schema.columns c ON c.table_schema = tc.constraint_schema AND c.table_name = tc.table_name AND c.column_name = ccu.column_name
		WHERE c.table_schema = current_schema() AND c.table_name = 't7'`,
	`SELECT objid::regclass FROM pg_depend JOIN pg_class s ON s.oid = objid AND relkind = 'S' WHERE refobjid = 't7'::regclass`,
}

var keysRead = regexp.MustCompile(`(?i)keys read: (\d+)`)

func TestDescribingOneTableDoesNotReadTheOthers(t *testing.T) {
	const tables = 200
	c := connect(t, newStore(t))
	createTables(c, tables)
	for _, query := range introspections {
		plan := c.run("EXPLAIN ANALYZE " + query)
		match := keysRead.FindStringSubmatch(plan)
		if match == nil {
			t.Fatalf("no count of keys in: %s", plan)
		}
		if read, _ := strconv.Atoi(match[1]); read >= tables || c.run(query) == "" {
			t.Errorf("%s\nread %d keys, or found nothing:\n%s", query, read, plan)
		}
	}
}

func BenchmarkCreate1000Tables(b *testing.B) {
	for b.Loop() {
		createTables(connect(b, newStore(b)), 1000)
	}
}

func BenchmarkDescribeOneOf1000Tables(b *testing.B) {
	c := connect(b, newStore(b))
	createTables(c, 1000)
	for b.Loop() {
		for _, query := range introspections {
			c.run(query)
		}
	}
}
