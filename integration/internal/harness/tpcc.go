package harness

import (
	"database/sql"
	"testing"

	"github.com/warpsql/warpsql/tpcc"
)

// BrokenConditions returns the numbers of TPC-C's consistency conditions that the data violates.
func BrokenConditions(t testing.TB, db *sql.DB) (numbers []int) {
	t.Helper()
	conditions, err := tpcc.Check(t.Context(), db)
	if err != nil {
		t.Fatal(err)
	}
	for _, condition := range conditions {
		if condition.Violations > 0 {
			numbers = append(numbers, condition.Number)
		}
	}
	return numbers
}

// CheckTPCC fails the test unless every consistency condition holds.
func CheckTPCC(t testing.TB, db *sql.DB) {
	t.Helper()
	if broken := BrokenConditions(t, db); broken != nil {
		t.Errorf("TPC-C's consistency conditions %v fail", broken)
	}
}
