package plan

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Scan reads a stored table.
type Scan struct {
	Table *catalog.Table
	Alias string

	// Columns parallels Table.Columns. The optimizer sets those that are not
	// used to nil, and only the others are read, as conflicts are by field.
	Columns []*Column

	// Key, if not nil, receives the row's encoded key as bytea.
	Key *Column

	// Indexes holds the bound SQL of the table's partial and expression indexes.
	// The optimizer ignores such an index if it is missing here.
	Indexes []IndexExpressions

	// Access is set by the optimizer.
	Access Access

	// A write or lock above the scan sets these. With Claim, a lookup by whole
	// keys reserves its rows. Unrecorded leaves the scan out of validation.
	Claim      *Claim
	Unrecorded bool
}

// LookupScan returns the Scan that n is, or directly filters, if it reads the
// table's own keys with one value for each key column. Otherwise it returns nil.
func LookupScan(n Node) *Scan {
	if filter, ok := n.(*Filter); ok && !filter.Gate {
		n = filter.Input
	}
	scan, ok := n.(*Scan)
	if !ok || scan.Access.Index != nil || len(scan.Access.Prefix) != len(scan.Table.Primary().Keys) {
		return nil
	}
	for _, match := range scan.Access.Prefix {
		if len(match.Values) != 1 {
			return nil
		}
	}
	return scan
}

// IndexExpressions is the SQL of an index, bound over a Scan's columns.
type IndexExpressions struct {
	Index *catalog.Index

	// Keys parallels the index's key, with nil for plain columns. It may be empty.
	Keys []Expr

	// Predicate is nil unless the index is partial.
	Predicate Expr
}

// Access says which entries of which index a Scan reads; its zero value is the
// whole table. It is exact: no filter checks its conditions again. Its
// expressions read no column of the Scan, and are evaluated when it starts.
type Access struct {
	// Index is nil for the table's own keys.
	Index *catalog.Index

	// Prefix constrains the leading key columns, one each.
	Prefix []KeyMatch

	// Lower and Upper bound the key column after those, in the order of its
	// type, whatever its direction in the index. Either one excludes NULLs.
	Lower, Upper Bound

	// NotNull excludes NULLs from that column even without a bound.
	NotNull bool

	// Reverse reads against the index's order.
	Reverse bool
}

// KeyMatch lists the values that one key column may have: Values, or the
// elements of Array. NULL matches nothing, unless MatchNull is set.
type KeyMatch struct {
	Values    []Expr
	Array     Expr
	MatchNull bool
}

// Bound is one end of a range. A nil Value is no bound; a NULL one matches nothing.
type Bound struct {
	Value     Expr
	Inclusive bool
	// Then narrows an inclusive bound by values of the next key columns, as in (a, b) >= (1, 2).
	// It is not exact where there are NULLs, so a filter must check that comparison again.
	Then []Expr
}

// Values returns Value and Then, or nothing if there is no bound.
func (b Bound) Values() []Expr {
	if b.Value == nil {
		return nil
	}
	return append([]Expr{b.Value}, b.Then...)
}

// VirtualTable is a table whose rows are computed, like those of pg_catalog. It
// must also implement exec.VirtualSource, which produces them.
type VirtualTable interface {
	// Name is the table's name, for EXPLAIN.
	Name() string

	// Estimate guesses the number of rows, if the columns at the given positions
	// are matched. It must be lower than Estimate(nil) only where Rows makes use
	// of the match, as the table is then read once for each outer row.
	Estimate(matched []int) float64
}

// VirtualScan reads a virtual table.
type VirtualScan struct {
	Table VirtualTable
	Alias string

	// Columns has one entry for each of the table's. The optimizer sets the unused ones to nil.
	Columns []*Column

	// Matches is set by the optimizer. Like an Access, it is exact.
	Matches []ColumnMatch
}

// ColumnMatch says that Column, which is at Position, must equal one of some values.
type ColumnMatch struct {
	Column   *Column
	Position int
	KeyMatch
}

// Values yields one row for each list of expressions. One empty row is the FROM
// of a SELECT that has none.
type Values struct {
	Columns []*Column
	Rows    [][]Expr
}

// SingleRow returns a node that yields one row without columns.
func SingleRow() *Values { return &Values{Rows: [][]Expr{nil}} }

// Expand calls set-returning functions for each input row, and yields a row for
// each of their results, side by side, padding the shorter ones with NULLs. It
// serves the select list, and above SingleRow, functions in FROM and ROWS FROM.
type Expand struct {
	Input Node
	Calls []SetCall

	// Ordinality, if not nil, counts the results for each input row from 1, as bigint.
	Ordinality *Column
}

// SetCall is a call of a set-returning function.
type SetCall struct {
	Function *builtin.Function
	Args     []Expr

	// Type is the type of each result.
	Type *types.Type

	// Column receives each result. Fields of a row are taken by a Project above.
	Column *Column
}
