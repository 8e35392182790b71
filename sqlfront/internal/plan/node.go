package plan

// Statement is a whole plan: a query, or a write with its RETURNING list.
type Statement struct {
	Root Node

	// Output lists the result's columns, among Root's. It may repeat one, and is
	// empty for a write without RETURNING.
	Output []*Column

	// Columns made every column of the tree; the optimizer adds more.
	Columns *ColumnAllocator
}

// Node is an operator that produces rows.
type Node interface {
	// Inputs points to the node's children, so that a pass can replace them.
	Inputs() []*Node

	// Expressions points to the node's own expressions. Nil ones may be among them.
	Expressions() []*Expr

	// Output lists the columns that the node's parent may read.
	Output() []*Column
}

// Extension is a node that the optimizer and the executor know only through this
// interface, such as a write. It runs even if nothing uses its output; no filter
// or limit moves across it; and its inputs are optimized like any query.
type Extension interface {
	Node

	// Require is called once, after the inputs have their physical form, with
	// those of the node's output columns that are used. It may drop the work for
	// the others. It returns the columns of its inputs that it reads or passes
	// on, beyond those that its Expressions read.
	Require(used ColumnSet) []*Column

	// Describe gives EXPLAIN a title and lines of detail. It prints expressions with format.
	Describe(format func(Expr) string) (title string, details []string)
}

// Streaming is an Extension that passes on rows of its only input, in their
// order and as they are asked for, as locking does. A Limit above it then sets
// the batch size of the scan below it.
type Streaming interface {
	Extension
	Streams()
}

// Projection computes one column.
type Projection struct {
	Column *Column
	Expr   Expr
}

// SortKey is one item of an ORDER BY. NullsFirst is final: the binder has applied the default.
type SortKey struct {
	Expr       Expr
	Descending bool
	NullsFirst bool
}

// KeyExprs returns the expressions of sort keys.
func KeyExprs(keys []SortKey) []Expr {
	exprs := make([]Expr, len(keys))
	for i, key := range keys {
		exprs[i] = key.Expr
	}
	return exprs
}

// Filter passes the rows for which Condition is true.
type Filter struct {
	Input     Node
	Condition Expr

	// Gate is set by the optimizer where Condition reads no column of Input. It
	// is then tested once, and if it fails, Input does not run.
	Gate bool
}

// Project adds computed columns to its input's, in order: an item may read earlier ones.
type Project struct {
	Input Node
	Items []Projection
}

// JoinKind says which rows a join yields.
type JoinKind uint8

// The kinds of join. Semi and anti joins yield only the left side's columns.
const (
	InnerJoin JoinKind = iota
	LeftJoin
	RightJoin
	FullJoin
	SemiJoin
	AntiJoin
)

// Filters reports whether the join only passes or drops left rows, so that one match settles each.
func (k JoinKind) Filters() bool { return k == SemiJoin || k == AntiJoin }

// JoinMethod says how a join finds the right rows for a left one.
type JoinMethod uint8

// The join methods.
const (
	// NestedLoop runs the right side again for each left row. It is also the index join.
	NestedLoop JoinMethod = iota
	// HashJoin runs the right side once, into a table keyed by RightKeys, if there are any.
	HashJoin
	// LookupJoin has a Scan of one whole primary key on its right side, perhaps
	// under a Filter, and fetches the rows for many left rows in one request.
	LookupJoin
)

// Join combines two inputs. Right may read Left's columns (LATERAL), except in
// right and full joins. A nil On is true.
type Join struct {
	Kind        JoinKind
	Left, Right Node
	On          Expr

	// Set by the optimizer. A hash join's keys are equalities taken out of On.
	Method              JoinMethod
	LeftKeys, RightKeys []Expr

	// Unordered lets a hash join read all of Left before it yields a row, and yield
	// them in any order. Otherwise a join keeps the order of Left.
	Unordered bool
}

// Sort orders its input. Rows with equal keys keep their order.
type Sort struct {
	Input Node
	Keys  []SortKey
}

// Limit skips Offset rows and then passes at most Count. Both are bigint, and
// may be nil or NULL for none.
type Limit struct {
	Input         Node
	Count, Offset Expr

	// Ties, for FETCH … WITH TIES, holds the expressions that Input is sorted by.
	Ties []Expr
}

// Distinct passes the first row for each value of On, in its input's order.
// DISTINCT ON is a Distinct above a Sort.
type Distinct struct {
	Input Node
	On    []Expr
}

// SetKind is a set operation.
type SetKind uint8

// The set operations.
const (
	Union SetKind = iota
	Intersect
	Except
)

// Branch is an input together with the values that it contributes, which have
// been cast to the types of the columns that receive them.
type Branch struct {
	Input  Node
	Values []Expr
}

// SetOperation is UNION, INTERSECT or EXCEPT.
type SetOperation struct {
	Kind        SetKind
	All         bool
	Left, Right Branch
	Columns     []*Column
}

// With makes common table expressions available to CTEScans in Input and in
// later CTEs. One that writes runs to completion, even if nothing reads it.
type With struct {
	CTEs  []*CTE
	Input Node
}

// CTE is a query whose rows are computed at most once for each run of its With,
// as far as they are needed. The optimizer inlines one that has a single reader,
// no writes and no volatile function, unless it is Materialized.
type CTE struct {
	Name string
	Branch
	Materialized bool
}

// CTEScan reads a CTE's values into Columns.
type CTEScan struct {
	CTE     *CTE
	Columns []*Column
}

// RecursiveUnion is the body of a recursive CTE. It yields Initial's rows, and
// then Step's, which reads the rows of the round before through a WorkScan,
// until a round yields none.
type RecursiveUnion struct {
	All           bool
	Initial, Step Branch
	Columns       []*Column
}

// WorkScan reads the previous round of the enclosing Union into Columns.
type WorkScan struct {
	Union   *RecursiveUnion
	Columns []*Column
}
