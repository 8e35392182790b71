package differential

import (
	"fmt"
	"testing"
)

// testPlantedRow shows that the random statements notice one wrong value in each table.
func (p pair) testPlantedRow(t *testing.T) {
	_, g := p.load(t, 1)
	for i := range tableCount {
		run(t, p.subject, fmt.Sprintf("UPDATE t%d SET c = coalesce(c + 1, 0) WHERE id = 0", i))
	}
	if _, differences := p.compareRandom(t, g); len(differences) == 0 {
		t.Error("no statement showed the changed rows")
	}
}

// testPlantedAnswers shows that each kind of difference between two answers is reported.
func (p pair) testPlantedAnswers(t *testing.T) {
	for _, planted := range []struct{ what, subject, oracle string }{
		{"value", "SELECT 1", "SELECT 2"},
		{"type", "SELECT 1", "SELECT 1::bigint"},
		{"scale", "SELECT 1.0", "SELECT 1.00"},
		{"NULL", "SELECT NULL::text", "SELECT 'NULL'::text"},
		{"division into columns", "SELECT 'a|b', 'c' AS d", "SELECT 'a', 'b|c' AS d"},
		{"duplicate", "VALUES (1), (1), (2)", "VALUES (1), (2), (2)"},
		{"missing row", "SELECT 1 WHERE false", "SELECT 1"},
		{"order", "VALUES (1), (2)", "VALUES (2), (1)"},
		{"failure", "SELECT 1 / 0", "SELECT 1"},
		{"success", "SELECT 1", "SELECT 1 / 0"},
		{"error code", "SELECT 1 / 0", "SELECT 2147483647 + 1"},
	} {
		run(t, p.subject, "CREATE VIEW planted AS "+planted.subject)
		run(t, p.oracle, "CREATE VIEW planted AS "+planted.oracle)
		for _, simple := range []bool{false, true} {
			s := statement{sql: "SELECT * FROM planted", ordered: planted.what == "order", simple: simple}
			if _, difference := p.compare(t, s); difference == "" {
				t.Errorf("another %s went unnoticed (simple protocol: %t)", planted.what, simple)
			}
		}
		p.must(t, "DROP VIEW planted")
	}
}
