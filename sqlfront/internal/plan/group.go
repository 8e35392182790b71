package plan

import "github.com/warpsql/warpsql/sqlfront/internal/builtin"

// Aggregate groups its input, and yields only the columns of Keys and Calls, and
// SetIndex. Without keys it yields one row, even for no input.
type Aggregate struct {
	Input Node
	Keys  []Projection
	Calls []AggregateCall

	// Carried are computed from the first row of each group: columns that depend
	// on the keys, as those of a table do on its primary key.
	Carried []Projection

	// Sets, if not nil, lists grouping sets as positions in Keys. Keys outside a
	// row's set are NULL. SetIndex, if not nil, receives the set's position as an
	// integer, from which a Case computes GROUPING().
	Sets     [][]int
	SetIndex *Column
}

// AggregateCall is one aggregate. For count(*), Args is empty.
type AggregateCall struct {
	Column   *Column
	Function *builtin.Function
	Args     []Expr
	Distinct bool
	Filter   Expr
	OrderBy  []SortKey
}

// Window adds the columns of window functions that share a partitioning and an
// order. It sorts its input itself. Stack one for each such pair.
type Window struct {
	Input       Node
	PartitionBy []Expr
	OrderBy     []SortKey
	Calls       []WindowCall
}

// WindowCall is a window function, or an aggregate used as one.
type WindowCall struct {
	Column   *Column
	Function *builtin.Function
	Args     []Expr
	Filter   Expr
	Frame    Frame
}

// FrameMode is the unit of a frame's offsets.
type FrameMode uint8

// The frame modes.
const (
	RangeFrame FrameMode = iota
	RowsFrame
	GroupsFrame
)

// FrameBoundKind says where one end of a frame is.
type FrameBoundKind uint8

// The kinds of frame bound, in order.
const (
	UnboundedPreceding FrameBoundKind = iota
	OffsetPreceding
	CurrentRow
	OffsetFollowing
	UnboundedFollowing
)

// FrameExclusion is a frame's EXCLUDE clause.
type FrameExclusion uint8

// The frame exclusions.
const (
	ExcludeNone FrameExclusion = iota
	ExcludeCurrentRow
	ExcludeGroup
	ExcludeTies
)

// Frame is the set of rows that a window function sees.
type Frame struct {
	Mode       FrameMode
	Start, End FrameBound
	Exclusion  FrameExclusion
}

// DefaultFrame is the frame of a window that names none.
var DefaultFrame = Frame{Start: FrameBound{Kind: UnboundedPreceding}, End: FrameBound{Kind: CurrentRow}}

// FrameBound is one end of a frame.
type FrameBound struct {
	Kind FrameBoundKind

	// Offset is a bigint count of rows or groups. In RANGE mode it is instead the
	// sort key's value at the bound, computed from the current row: `key - offset`
	// for PRECEDING in an ascending order. Key is then the sort key, cast to that type.
	Offset Expr
	Key    Expr
}
