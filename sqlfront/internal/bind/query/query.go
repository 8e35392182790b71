// Package query describes a query in the shape in which it was written, with
// its names resolved and its expressions typed. The binder builds one beside
// each plan, and package deparse prints it: a plan alone has lost too much of
// the clauses to be printed as SQL.
package query

import (
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Query is a SELECT, or a set operation if Set is not nil, or a VALUES list if
// Values is not. Targets names the result's columns in all three.
type Query struct {
	With      []*CTE
	Recursive bool

	Set    *SetOperation
	Values [][]plan.Expr

	Distinct      bool
	DistinctOn    []plan.Expr
	Targets       []Target
	From          []FromItem
	Where         plan.Expr
	GroupBy       []Grouping
	GroupDistinct bool
	Having        plan.Expr
	Windows       []*Window

	OrderBy       []plan.SortKey
	Offset, Limit plan.Expr
	WithTies      bool

	// Locking holds the clauses such as FOR UPDATE.
	Locking []Locking
}

// Target is one column of a result.
type Target struct {
	Name string
	Expr plan.Expr
}

// CTE is one query of a WITH clause.
type CTE struct {
	Name    string
	Aliases []string
	// Materialization is "MATERIALIZED", "NOT MATERIALIZED" or empty.
	Materialization string
	Query           *Query
}

// SetOperation is UNION, INTERSECT or EXCEPT.
type SetOperation struct {
	Kind        plan.SetKind
	All         bool
	Left, Right *Query
}

// GroupingKind says what an item of GROUP BY is.
type GroupingKind uint8

// The kinds of item. A List is parenthesized, and may be empty.
const (
	Single GroupingKind = iota
	List
	Rollup
	Cube
	Sets
)

// Grouping is an item of GROUP BY: Expr if it is Single, otherwise Items.
type Grouping struct {
	Kind  GroupingKind
	Expr  plan.Expr
	Items []Grouping
}

// Window is the definition of a window, complete even if it is based on another.
type Window struct {
	Name        string
	PartitionBy []plan.Expr
	OrderBy     []plan.SortKey

	// Frame is nil if none was written. Its offsets are as written too.
	Frame   *plan.Frame
	Between bool
}

// Locking is a clause such as FOR UPDATE OF t NOWAIT.
type Locking struct {
	Strength string
	Of       []*Relation
	Wait     string
}

// FromItem is a *Relation or a *Join.
type FromItem interface{ fromItem() }

func (*Relation) fromItem() {}
func (*Join) fromItem()     {}

// Relation is anything in FROM that has a name and columns.
type Relation struct {
	Name    string
	Aliased bool
	Columns []string
	// Renamed counts the leading columns that the alias names.
	Renamed int

	// One of these is set.
	Table     *catalog.Table
	CTE       *CTE
	Subquery  *Query
	Functions []Function
	Join      *Join

	Lateral    bool
	Ordinality bool
}

// Function is a call in FROM, with its column definition list if it has one.
type Function struct {
	Call        plan.Expr
	Definitions []types.Field
}

// Join is an explicit join. With neither On nor Using it is a cross join.
type Join struct {
	Kind        plan.JoinKind
	Left, Right FromItem
	On          plan.Expr
	Using       []UsingColumn
}

// UsingColumn is one column of USING, with the value that it has on each side.
type UsingColumn struct {
	Name        string
	Left, Right plan.Expr
}
