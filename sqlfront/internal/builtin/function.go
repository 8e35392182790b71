package builtin

import "github.com/warpsql/warpsql/sqlfront/internal/types"

// Function is one overload of a function or an operator. Exactly one of Scalar,
// Aggregate, Window and Generator is set. Each takes the types of one call site
// and returns code that any number of sessions may run at once.
type Function struct {
	// OID is assigned on registration.
	OID  uint32
	Name string
	// Args may be polymorphic, types.Any, or types.Record for any row type.
	// A prefix operator has one.
	Args []*types.Type
	// ArgNames serve named notation. They are nil if the function has none.
	ArgNames []string
	// Defaults are the values of the last len(Defaults) arguments. The binder supplies them.
	Defaults []types.Datum
	// Variadic lets the last of Args, an element type, occur once or more. The
	// implementation receives each occurrence as an argument of its own.
	Variadic bool
	// Spread is the overload that a call with VARIADIC uses, if there is one.
	Spread *Function
	// Spreads marks such an overload: its last argument is an array of the occurrences.
	Spreads bool

	// Result may be polymorphic. For several output columns it is a types.RecordOf,
	// and it is types.Record itself if the call must bring a column definition list.
	Result *types.Type
	// ResultName names a generator's only output column, if the function's name does not.
	ResultName string

	// Strict means that the caller must not run a scalar or a generator on a NULL
	// argument: the result is NULL, or no rows. Aggregates and window functions
	// receive every row and skip NULLs themselves.
	Strict     bool
	Volatility Volatility
	// Comparison marks the operators that agree with Compare, Hash and the key
	// encoding of their operands' types, which are of one family.
	Comparison Comparison
	// OrderedSet marks an aggregate called with WITHIN GROUP. Its last argument is
	// the ordered one: rows must reach the accumulator sorted by it.
	OrderedSet bool
	// Unchecked means that it builds rows without regard to the domains of their fields.
	Unchecked bool
	// Hidden keeps a function out of pg_catalog.
	Hidden bool

	Scalar    func(Call) Scalar
	Aggregate func(Call) func() Accumulator
	Window    func(Call) WindowFunc
	Generator func(Call) Generator

	// atomic is set if the function, applied to a column, may equal one of kv's operations.
	atomic atomicRule
}

// Call is the actual types at one call site, after the binder's casts.
type Call struct {
	Args   []*types.Type
	Result *types.Type
}

// Volatility is pg_proc.provolatile, in ascending order.
type Volatility uint8

// The volatilities.
const (
	Immutable Volatility = iota // may be folded into a cached plan
	Stable                      // constant within a statement
	Volatile
)

// Comparison is the meaning of a comparison operator.
type Comparison uint8

// The comparisons.
const (
	NotComparison Comparison = iota
	Equal
	NotEqual
	Less
	LessOrEqual
	Greater
	GreaterOrEqual
)

// Holds reports whether the comparison is true of two values that Compare to order.
func (c Comparison) Holds(order int) bool {
	switch c {
	case Equal:
		return order == 0
	case NotEqual:
		return order != 0
	case Less:
		return order < 0
	case LessOrEqual:
		return order <= 0
	case Greater:
		return order > 0
	default:
		return order >= 0
	}
}

// Unary computes a value from one argument.
type Unary func(c *Context, a types.Datum) (types.Datum, error)

// Binary computes a value from two arguments.
type Binary func(c *Context, a, b types.Datum) (types.Datum, error)

// Nary computes a value from any number of arguments. It neither keeps nor changes args.
type Nary func(c *Context, args []types.Datum) (types.Datum, error)

// Scalar is the code of a scalar function: exactly one field is set. Unary and
// Binary spare the caller a slice.
type Scalar struct {
	Unary  Unary
	Binary Binary
	Nary   Nary
}

// Eval runs s in whichever shape it has.
func (s Scalar) Eval(c *Context, args []types.Datum) (types.Datum, error) {
	switch {
	case s.Unary != nil:
		return s.Unary(c, args[0])
	case s.Binary != nil:
		return s.Binary(c, args[0], args[1])
	default:
		return s.Nary(c, args)
	}
}

// Fixed is the Function.Scalar of code that does not depend on the call's types.
func Fixed(code Nary) func(Call) Scalar {
	return func(Call) Scalar { return Scalar{Nary: code} }
}

// Accumulator is the state of an aggregate over one group. For a moving frame, it may also have
//
//	Remove(args []types.Datum) bool
//
// which undoes the Add of args, or reports that it cannot do so exactly and is of no more use.
type Accumulator interface {
	// Add takes one row's arguments. It does not keep the slice.
	Add(c *Context, args []types.Datum) error
	// Result is the aggregate of the rows so far. More may be added afterwards.
	Result(c *Context) (types.Datum, error)
}

// WindowFunc computes a window function for the current row of a partition.
type WindowFunc func(w Window) (types.Datum, error)

// Window is a sorted partition with a current row. Rows are numbered from 0.
type Window interface {
	Size() int
	Current() int
	// Peers returns the rows [start, end) that sort with the current one, and
	// how many groups of peers precede them.
	Peers() (start, end, group int)
	// FrameRow returns the frame's nth row, counted from 0, or from its end if n is negative.
	FrameRow(n int) (row int, ok bool)
	// Arg returns one of the function's arguments, evaluated on a row.
	Arg(row, index int) types.Datum
}

// Generator starts a set-returning function. It does not keep args.
type Generator func(c *Context, args []types.Datum) (Rows, error)

// Rows yields a generator's next value, which is a row if its result type is a row type.
type Rows func() (value types.Datum, ok bool, err error)

// RowsOf yields the given values.
func RowsOf(values []types.Datum) Rows {
	return func() (types.Datum, bool, error) {
		if len(values) == 0 {
			return types.Null, false, nil
		}
		value := values[0]
		values = values[1:]
		return value, true, nil
	}
}
