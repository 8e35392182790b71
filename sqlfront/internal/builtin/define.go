package builtin

import (
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// The helpers here let each entry of the tables fit on a line. A signature reads
//
//	name([argument] type[...] [= default], …) result [flag…]
//
// where types have their pg_type names, and a result of several columns is
// record<name:type,…>. A function is strict and immutable unless the flags
// nonstrict, stable or volatile say otherwise; hidden and unchecked set the fields of
// those names. A malformed signature is a bug in this package, and panics when it
// initialises.

type datum = types.Datum

var null = types.Null

// code is any shape of scalar implementation. The last sees the call's types.
type code interface {
	Unary | func(*Context, datum) (datum, error) |
		Binary | func(*Context, datum, datum) (datum, error) |
		Nary | func(*Context, []datum) (datum, error) |
		func(Call) Unary | func(Call) Binary | func(Call) Nary
}

func binderOf[F code](implementation F) func(Call) Scalar {
	var scalar Scalar
	switch f := any(implementation).(type) {
	case Unary:
		scalar.Unary = f
	case func(*Context, datum) (datum, error):
		scalar.Unary = f
	case Binary:
		scalar.Binary = f
	case func(*Context, datum, datum) (datum, error):
		scalar.Binary = f
	case Nary:
		scalar.Nary = f
	case func(*Context, []datum) (datum, error):
		scalar.Nary = f
	case func(Call) Unary:
		return func(call Call) Scalar { return Scalar{Unary: f(call)} }
	case func(Call) Binary:
		return func(call Call) Scalar { return Scalar{Binary: f(call)} }
	case func(Call) Nary:
		return func(call Call) Scalar { return Scalar{Nary: f(call)} }
	}
	return func(Call) Scalar { return scalar }
}

// function defines a scalar function. Names joined by | are synonyms.
func function[F code](signature string, implementation F) *Function {
	f := parseSignature(signature)
	f.Scalar = binderOf(implementation)
	return functions.define(f)
}

// operator defines an operator.
func operator[F code](signature string, implementation F) *Function {
	f := parseSignature(signature)
	f.Scalar = binderOf(implementation)
	operators.add(f)
	return f
}

// namedOperator defines an operator, and the function that does the same.
func namedOperator[F code](symbol, name, signature string, implementation F) {
	operator(symbol+signature, implementation)
	function(name+signature, implementation)
}

// aggregate defines an aggregate from the constructor of its accumulators.
func aggregate(signature string, start func(Call) Accumulator) *Function {
	f := parseSignature(signature + " nonstrict")
	f.Aggregate = func(call Call) func() Accumulator { return func() Accumulator { return start(call) } }
	return functions.define(f)
}

// generator defines a set-returning function.
func generator(signature string, start Generator) *Function {
	return typedGenerator(signature, func(Call) Generator { return start })
}

func typedGenerator(signature string, bind func(Call) Generator) *Function {
	f := parseSignature(signature)
	f.Generator = bind
	return functions.define(f)
}

// define adds f under each of its names, and returns the first.
func (t *table) define(f *Function) *Function {
	names := strings.Split(f.Name, "|")
	f.Name = names[0]
	t.add(f)
	for _, name := range names[1:] {
		synonym := *f
		synonym.Name = name
		t.add(&synonym)
	}
	return f
}

func parseSignature(signature string) *Function {
	name, rest, _ := strings.Cut(signature, "(")
	arguments, rest, _ := strings.Cut(rest, ") ")
	words := strings.Fields(rest)
	f := &Function{Name: name, Result: typeNamed(words[0]), Strict: true}
	if arguments != "" {
		for argument := range strings.SplitSeq(arguments, ", ") {
			f.addArgument(argument)
		}
	}
	for _, flag := range words[1:] {
		switch flag {
		case "nonstrict":
			f.Strict = false
		case "stable":
			f.Volatility = Stable
		case "volatile":
			f.Volatility = Volatile
		case "unchecked":
			f.Unchecked = true
		case "hidden":
			f.Hidden = true
		default:
			panic("builtin: unknown flag in " + signature)
		}
	}
	return f
}

func (f *Function) addArgument(argument string) {
	argument, literal, hasDefault := strings.Cut(argument, " = ")
	if name, rest, named := strings.Cut(argument, " "); named {
		f.ArgNames, argument = append(f.ArgNames, name), rest
	}
	argument, f.Variadic = strings.CutSuffix(argument, "...")
	t := typeNamed(argument)
	f.Args = append(f.Args, t)
	if hasDefault {
		value, err := t.Parse(nil, literal)
		if err != nil {
			panic(fmt.Sprintf("builtin: default of %s: %v", f.Name, err))
		}
		f.Defaults = append(f.Defaults, value)
	}
}

func typeNamed(name string) *types.Type {
	if columns, ok := strings.CutPrefix(name, "record<"); ok {
		var fields []types.Field
		for column := range strings.SplitSeq(strings.TrimSuffix(columns, ">"), ",") {
			columnName, typeName, _ := strings.Cut(column, ":")
			fields = append(fields, types.Field{Name: columnName, Type: typeNamed(typeName)})
		}
		return types.RecordOf(fields)
	}
	if element, ok := strings.CutSuffix(name, "[]"); ok {
		name = "_" + element
	}
	t := types.ByName(name)
	if t == nil {
		panic("builtin: unknown type " + name)
	}
	return t
}

// each returns a signature once for each of the type names, which replace its T.
func each(signature string, typeNames ...string) []string {
	signatures := make([]string, len(typeNames))
	for i, name := range typeNames {
		signatures[i] = strings.ReplaceAll(signature, "T", name)
	}
	return signatures
}

// overloads defines one function for several types.
func overloads[F code](signature string, implementation F, typeNames ...string) {
	for _, signature := range each(signature, typeNames...) {
		function(signature, implementation)
	}
}

// native is a Go type that a datum converts to and from.
type native interface {
	bool | int | int64 | float64 | string | []byte | numeric.Number | datetime.Interval | kv.Value | datum
}

// converters returns the accessor and the constructor of a native type.
func converters[T native]() (get func(datum) T, wrap func(T) datum) {
	var getter, wrapper any
	switch any(new(T)).(type) {
	case *bool:
		getter, wrapper = datum.Bool, types.NewBool
	case *int:
		getter, wrapper = func(d datum) int { return int(d.Int()) }, newInt
	case *int64:
		getter, wrapper = datum.Int, types.NewInt
	case *float64:
		getter, wrapper = datum.Float, types.NewFloat
	case *string:
		getter, wrapper = datum.Text, types.NewText
	case *[]byte:
		getter, wrapper = datum.Bytes, types.NewBytes
	case *numeric.Number:
		getter, wrapper = datum.Numeric, types.NewNumeric
	case *datetime.Interval:
		getter, wrapper = datum.Interval, types.NewInterval
	case *kv.Value:
		getter, wrapper = datum.JSON, types.NewJSON
	default:
		getter, wrapper = identity, identity
	}
	return getter.(func(datum) T), wrapper.(func(T) datum)
}

func identity(d datum) datum { return d }

func newInt(i int) datum { return types.NewInt(int64(i)) }

func getter[T native]() func(datum) T {
	get, _ := converters[T]()
	return get
}

func wrapper[T native]() func(T) datum {
	_, wrap := converters[T]()
	return wrap
}

// pure1, pure2 and pure3 adapt Go functions that cannot fail; try1, try2 and try3, those that can.

func pure1[A, R native](f func(A) R) Unary {
	a, wrap := getter[A](), wrapper[R]()
	return func(_ *Context, x datum) (datum, error) { return wrap(f(a(x))), nil }
}

func pure2[A, B, R native](f func(A, B) R) Binary {
	a, b, wrap := getter[A](), getter[B](), wrapper[R]()
	return func(_ *Context, x, y datum) (datum, error) { return wrap(f(a(x), b(y))), nil }
}

func pure3[A, B, C, R native](f func(A, B, C) R) Nary {
	return try3(func(a A, b B, c C) (R, error) { return f(a, b, c), nil })
}

func try1[A, R native](f func(A) (R, error)) Unary {
	a, wrap := getter[A](), wrapper[R]()
	return func(_ *Context, x datum) (datum, error) {
		result, err := f(a(x))
		return wrap(result), err
	}
}

func try2[A, B, R native](f func(A, B) (R, error)) Binary {
	a, b, wrap := getter[A](), getter[B](), wrapper[R]()
	return func(_ *Context, x, y datum) (datum, error) {
		result, err := f(a(x), b(y))
		return wrap(result), err
	}
}

func try3[A, B, C, R native](f func(A, B, C) (R, error)) Nary {
	a, b, c, wrap := getter[A](), getter[B](), getter[C](), wrapper[R]()
	return func(_ *Context, args []datum) (datum, error) {
		result, err := f(a(args[0]), b(args[1]), c(args[2]))
		return wrap(result), err
	}
}

// swapped returns f with its operands exchanged.
func swapped(f Binary) Binary {
	return func(c *Context, a, b datum) (datum, error) { return f(c, b, a) }
}

// constant returns the code of a function whose result never changes.
func constant(value datum) Nary {
	return func(*Context, []datum) (datum, error) { return value, nil }
}

// optional returns args[i], or fallback if the call has fewer arguments.
func optional(args []datum, i int, fallback datum) datum {
	if i < len(args) {
		return args[i]
	}
	return fallback
}
