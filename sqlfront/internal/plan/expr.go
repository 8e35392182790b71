package plan

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Expr is a typed scalar expression. The binder has made every conversion explicit.
type Expr interface {
	ResultType() *types.Type
}

// Const is a constant, possibly NULL.
type Const struct {
	Value types.Datum
	Type  *types.Type
}

// Param is a statement's parameter; Index is 0 for $1.
type Param struct {
	Index int
	Type  *types.Type
}

// Call applies a scalar function, or the function behind an operator. Comparisons
// by a type's own order should be a Compare, which alone can use indexes and hashing.
type Call struct {
	Function *builtin.Function
	Args     []Expr
	Type     *types.Type

	// Operator is the operator's symbol, or empty for a function call.
	Operator string
}

// Cast converts its argument to Type, and applies Type's modifier.
type Cast struct {
	Arg  Expr
	Type *types.Type

	// Explicit is true for CAST and ::, which truncate text where an assignment fails.
	Explicit bool
}

// CompareOp is a comparison operator.
type CompareOp uint8

// The comparison operators. The last two treat NULL as a value.
const (
	Equal CompareOp = iota
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
	IsDistinct
	IsNotDistinct
)

// String returns the operator as SQL spells it.
func (op CompareOp) String() string {
	return [...]string{"=", "<>", "<", "<=", ">", ">=", "IS DISTINCT FROM", "IS NOT DISTINCT FROM"}[op]
}

// Commuted returns the operator that gives the same result with its sides swapped.
func (op CompareOp) Commuted() CompareOp {
	return [...]CompareOp{Equal, NotEqual, Greater, GreaterOrEqual, Less, LessOrEqual, IsDistinct, IsNotDistinct}[op]
}

// Negated returns the operator whose result is NOT op's.
func (op CompareOp) Negated() CompareOp {
	return [...]CompareOp{NotEqual, Equal, GreaterOrEqual, Greater, LessOrEqual, Less, IsNotDistinct, IsDistinct}[op]
}

// Compare compares two values of one type, in that type's order. The optimizer
// sees through the casts that widen a column to it.
type Compare struct {
	Op          CompareOp
	Left, Right Expr
}

// RowCompare is (a, b) < (c, d) with any operator. The lists pair up in type.
type RowCompare struct {
	Op          CompareOp
	Left, Right []Expr
}

// And is true if all its arguments are, which are evaluated from the left.
type And struct{ Args []Expr }

// Or is true if any of its arguments is, which are evaluated from the left.
type Or struct{ Args []Expr }

// Not negates a boolean.
type Not struct{ Arg Expr }

// IsNull is IS NULL, or with Negated IS NOT NULL. For a row type it asks about
// every field, as SQL does. IS TRUE and its kin are a Compare with IsNotDistinct.
type IsNull struct {
	Arg     Expr
	Negated bool
}

// In is Arg IN (List), all of one type. NOT IN is a Not around it.
type In struct {
	Arg  Expr
	List []Expr
}

// Quantified is `x op ANY (array)`, or with All, `x op ALL (array)`. Test is
// `x op Element`, and is evaluated with Element holding each element in turn.
type Quantified struct {
	Array   Expr
	Element *Column
	Test    Expr
	All     bool
}

// Case is a searched CASE; the simple form is a Let around one. Else may be nil.
type Case struct {
	Whens []When
	Else  Expr
	Type  *types.Type
}

// When is one branch of a Case.
type When struct{ Condition, Result Expr }

// Coalesce is its first argument that is not NULL. Later ones are not evaluated.
type Coalesce struct {
	Args []Expr
	Type *types.Type
}

// Extremum is GREATEST, or with Least, LEAST. It ignores NULLs.
type Extremum struct {
	Args  []Expr
	Least bool
	Type  *types.Type
}

// Let evaluates Value once, into Column, and then Body, which reads it. It
// serves simple CASE, NULLIF, and whatever else mentions one value twice.
type Let struct {
	Column *Column
	Value  Expr
	Body   Expr
}

// Array is ARRAY[…]. With Nested, the elements are arrays of Type, and make one more dimension.
type Array struct {
	Elements []Expr
	Nested   bool
	Type     *types.Type
}

// Row is ROW(…), or a reference to a whole row.
type Row struct {
	Fields []Expr
	Type   *types.Type
}

// Field selects a field of a row value, counting from 0.
type Field struct {
	Arg   Expr
	Index int
	Type  *types.Type
}

// DomainCheck is Arg as a value of the domain Type, or fails. Each check reads
// the value from Value.
type DomainCheck struct {
	Arg     Expr
	Value   *Column
	NotNull bool
	Checks  []NamedCheck
	Type    *types.Type
}

// NamedCheck is a constraint, which is violated if its condition is false.
type NamedCheck struct {
	Name      string
	Condition Expr
}

// SubqueryKind says how a subquery's rows become a value.
type SubqueryKind uint8

// The kinds of subquery. `x op ALL (…)` is NOT (NOT (x op y) ANY (…)).
const (
	// ScalarSubquery is Value for the only row, or NULL for none.
	ScalarSubquery SubqueryKind = iota
	// ExistsSubquery is true if there is a row. It has no Value.
	ExistsSubquery
	// AnySubquery is the OR of Value over the rows: the test `x op y`, which
	// reads both the enclosing query's columns and Input's.
	AnySubquery
	// ArraySubquery is the array of Value over the rows.
	ArraySubquery
)

// Subquery evaluates Value for the rows of Input, which may read columns of the
// enclosing queries.
type Subquery struct {
	Kind  SubqueryKind
	Input Node
	Value Expr
	Type  *types.Type
}

// ResultType implements Expr.
func (e *Column) ResultType() *types.Type      { return e.Type }
func (e *Const) ResultType() *types.Type       { return e.Type }
func (e *Param) ResultType() *types.Type       { return e.Type }
func (e *Call) ResultType() *types.Type        { return e.Type }
func (e *Cast) ResultType() *types.Type        { return e.Type }
func (e *Compare) ResultType() *types.Type     { return types.Bool }
func (e *RowCompare) ResultType() *types.Type  { return types.Bool }
func (e *And) ResultType() *types.Type         { return types.Bool }
func (e *Or) ResultType() *types.Type          { return types.Bool }
func (e *Not) ResultType() *types.Type         { return types.Bool }
func (e *IsNull) ResultType() *types.Type      { return types.Bool }
func (e *In) ResultType() *types.Type          { return types.Bool }
func (e *Quantified) ResultType() *types.Type  { return types.Bool }
func (e *Case) ResultType() *types.Type        { return e.Type }
func (e *Coalesce) ResultType() *types.Type    { return e.Type }
func (e *Extremum) ResultType() *types.Type    { return e.Type }
func (e *Let) ResultType() *types.Type         { return e.Body.ResultType() }
func (e *Array) ResultType() *types.Type       { return e.Type }
func (e *Row) ResultType() *types.Type         { return e.Type }
func (e *Field) ResultType() *types.Type       { return e.Type }
func (e *DomainCheck) ResultType() *types.Type { return e.Type }
func (e *Subquery) ResultType() *types.Type    { return e.Type }
