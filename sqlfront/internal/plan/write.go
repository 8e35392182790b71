package plan

import (
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Target is the table that a statement writes, with the table's own SQL bound.
type Target struct {
	Table *catalog.Table
	Alias string

	// Row parallels Table.Columns, and holds the row as it is written or
	// deleted. RETURNING is a Project over it.
	Row []*Column

	// Generated parallels Row, with nil for ordinary columns. It may be empty.
	// These three are bound over Row.
	Generated []Expr
	Checks    []NamedCheck
	// Indexes covers every partial or expression index.
	Indexes []IndexExpressions
}

// Insert adds a row for each row of Input. It yields Row.
type Insert struct {
	Target
	Input Node

	// Values parallels Row, with defaults filled in and casts applied. It has
	// nil for NULL, for a generated column and for the hidden row id.
	Values []Expr

	OnConflict *OnConflict

	// Rewriting marks the copy of a table into storage that nobody else can see
	// yet. Nothing is reserved, and foreign keys are not checked.
	Rewriting bool

	// Returned is set by Require: the output columns that are used.
	Returned []*Column
}

// ConflictAction is what an insert does about a row that has one of its unique keys.
type ConflictAction uint8

// The conflict actions.
const (
	DoNothing ConflictAction = iota
	DoUpdate
	// DoReplace deletes the rows in the way, as MySQL's REPLACE does.
	DoReplace
)

// OnConflict is an insert's ON CONFLICT clause.
type OnConflict struct {
	Action ConflictAction
	// Arbiters are the unique indexes that the action is for; empty means all.
	Arbiters []*catalog.Index

	// The rest is for DoUpdate. Excluded parallels Row and holds the proposed
	// row. Assignments and Where may read it and Old, both of which the node produces.
	Excluded []*Column
	Assignments
	Where Expr
}

// Assignments turn an existing row into a new one.
type Assignments struct {
	// Old parallels the target's Row, and holds the existing row.
	Old []*Column
	// Set parallels Old, with casts applied, and nil for a column that is left alone.
	Set []Expr

	// MySQL's meanings. With CountChanged, a row that stays the same is not
	// counted, and a conflicting row that changes counts twice and may be changed
	// again. OnChange parallels Old or is empty, and is assigned if the row changes.
	CountChanged bool
	OnChange     []Expr

	// Shape is set by Require.
	Shape UpdateShape
}

// Update changes the row that each row of Input names, once at most. It yields
// Row, and Input's columns.
type Update struct {
	Target
	Input Node
	// Key and Old are the Key and the Columns of the table's Scan within Input.
	Key *Column
	Assignments

	// Returned is set by Require: the output columns that are used.
	Returned []*Column
}

// Delete removes the row that each row of Input names. It yields Row, and Input's columns.
type Delete struct {
	Target
	Input Node
	// Key and Old are the Key and the Columns of the table's Scan within Input.
	Key *Column
	Old []*Column

	// Set by Require: the output columns that are used, and the ordinals of the
	// columns that are read from each row.
	Returned []*Column
	Reads    []int
}

// Feed yields the rows that a COPY reads from its client.
type Feed struct {
	Columns []*Column
	// Read fills in the next row, and reports whether there was one.
	Read func(row []types.Datum) (bool, error)
}

// Lock is FOR UPDATE or FOR SHARE. It goes above any Sort and below any Limit.
type Lock struct {
	Input  Node
	Tables []LockedTable
}

// LockedTable names the rows of one table that a Lock reserves.
type LockedTable struct {
	Table *catalog.Table
	// Key and Columns are those of the table's Scan within Input. A NULL key,
	// from an outer join, locks nothing.
	Key     *Column
	Columns []*Column
	Claim
}

// Claim says how rows are reserved. Its zero value is exclusive, and waits.
type Claim struct {
	// Shared admits other readers, and Commuting other atomic operations.
	Shared, Commuting bool

	NoWait     bool
	SkipLocked bool
}
