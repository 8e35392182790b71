package builtin

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/datetime"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

func defineAggregates() {
	aggregate("count() int8", func(Call) Accumulator { return new(counter) })
	aggregate("count(any) int8", func(Call) Accumulator { return new(counter) })
	defineSums()
	for _, signature := range each("(T) T",
		"int2", "int4", "int8", "oid", "float4", "float8", "numeric", "text", "bpchar", "date", "time", "timetz",
		"timestamp", "timestamptz", "interval", "inet", "anyenum", "anyarray") {
		aggregate("min"+signature, func(call Call) Accumulator { return &extremum{t: call.Args[0], better: -1} })
		aggregate("max"+signature, func(call Call) Accumulator { return &extremum{t: call.Args[0], better: 1} })
	}
	aggregate("bool_and|every(bool) bool", folding(pure2(func(a, b bool) bool { return a && b })))
	aggregate("bit_and(bit) bit", folding(andBits))
	aggregate("bit_or(bit) bit", folding(orBits))
	aggregate("bit_xor(bit) bit", folding(xorBits))
	aggregate("bool_or(bool) bool", folding(pure2(func(a, b bool) bool { return a || b })))
	for _, signature := range each("(T) T", integerTypes...) {
		aggregate("bit_and"+signature, folding(pure2(func(a, b int64) int64 { return a & b })))
		aggregate("bit_or"+signature, folding(pure2(func(a, b int64) int64 { return a | b })))
		aggregate("bit_xor"+signature, folding(pure2(func(a, b int64) int64 { return a ^ b })))
	}
}

func defineSums() {
	addIntervals, addDoubles := try2(datetime.Interval.Add), addFloats(types.Float8)
	aggregate("sum(int2) int8", func(Call) Accumulator { return new(integerSum) })
	aggregate("sum(int4) int8", func(Call) Accumulator { return new(integerSum) })
	aggregate("sum(int8) numeric", func(Call) Accumulator { return new(exactSum) })
	aggregate("sum(numeric) numeric", func(Call) Accumulator { return new(exactSum) })
	aggregate("sum(float4) float4", folding(addFloats(types.Float4)))
	aggregate("sum(float8) float8", folding(addDoubles))
	aggregate("sum(interval) interval", folding(addIntervals))
	for _, signature := range each("avg(T) numeric", "int2", "int4", "int8", "numeric") {
		aggregate(signature, func(Call) Accumulator { return &exactSum{average: true} })
	}
	for _, signature := range each("avg(T) float8", floatTypes...) {
		aggregate(signature, averaging(addDoubles, pure2(func(sum float64, count int64) float64 { return sum / float64(count) })))
	}
	aggregate("avg(interval) interval", averaging(addIntervals,
		try2(func(sum datetime.Interval, count int64) (datetime.Interval, error) { return sum.Div(float64(count)) })))
}

// counter counts the rows whose arguments, if any, are not NULL.
type counter int64

func (n *counter) Add(_ *Context, args []datum) error {
	for _, arg := range args {
		if arg.IsNull() {
			return nil
		}
	}
	*n++
	return nil
}

func (n *counter) Remove(args []datum) bool {
	if !slices.ContainsFunc(args, datum.IsNull) {
		*n--
	}
	return true
}

func (n *counter) Result(*Context) (datum, error) { return types.NewInt(int64(*n)), nil }

// integerSum sums integers that are narrower than its result.
type integerSum struct{ sum, count int64 }

func (s *integerSum) Add(_ *Context, args []datum) error {
	if args[0].IsNull() {
		return nil
	}
	sum := s.sum + args[0].Int()
	if (sum > s.sum) != (args[0].Int() > 0) {
		return outOfRange(types.Int8)
	}
	s.sum, s.count = sum, s.count+1
	return nil
}

func (s *integerSum) Remove(args []datum) bool {
	if !args[0].IsNull() {
		s.sum, s.count = s.sum-args[0].Int(), s.count-1
	}
	return true
}

func (s *integerSum) Result(*Context) (datum, error) {
	if s.count == 0 {
		return null, nil
	}
	return types.NewInt(s.sum), nil
}

// fold combines the values that are not NULL, and may finish by dividing by their count.
type fold struct {
	combine, divide Binary
	value           datum
	count           int64
}

func folding(combine Binary) func(Call) Accumulator { return averaging(combine, nil) }

func averaging(add, divide Binary) func(Call) Accumulator {
	return func(Call) Accumulator { return &fold{combine: add, divide: divide} }
}

func (f *fold) Add(c *Context, args []datum) (err error) {
	switch {
	case args[0].IsNull():
		return nil
	case f.count == 0:
		f.value = args[0]
	default:
		f.value, err = f.combine(c, f.value, args[0])
	}
	f.count++
	return err
}

func (f *fold) Result(c *Context) (datum, error) {
	if f.divide == nil || f.count == 0 {
		return f.value, nil
	}
	return f.divide(c, f.value, types.NewInt(f.count))
}

// exactNumber returns an integer or a numeric as a number.
func exactNumber(d datum) numeric.Number {
	if d.Kind() == types.KindInt {
		return numeric.FromInt(d.Int())
	}
	return d.Numeric()
}

// exactSum sums or averages integers or numerics without overflow.
type exactSum struct {
	sum     numeric.Number
	count   int64
	average bool
	// mixed is set once the values differ in scale, so that the sum's would depend on which of them remain.
	mixed bool
}

func (s *exactSum) Add(_ *Context, args []datum) (err error) {
	if !args[0].IsNull() {
		value := exactNumber(args[0])
		s.mixed = s.mixed || s.count > 0 && value.Scale() != s.sum.Scale()
		s.sum, err = numeric.Add(s.sum, value)
		s.count++
	}
	return err
}

func (s *exactSum) Remove(args []datum) bool {
	if args[0].IsNull() {
		return true
	}
	if s.mixed || !s.sum.IsFinite() {
		return false
	}
	rest, err := numeric.Sub(s.sum, exactNumber(args[0]))
	if s.sum, s.count = rest, s.count-1; s.count == 0 {
		s.sum = numeric.Number{}
	}
	return err == nil
}

func (s *exactSum) Result(*Context) (datum, error) {
	switch {
	case s.count == 0:
		return null, nil
	case s.average:
		return types.NumericResult(numeric.Div(s.sum, numeric.FromInt(s.count)))
	}
	return types.NewNumeric(s.sum), nil
}

// extremum keeps the least or the greatest value; of equal ones, the last.
type extremum struct {
	t      *types.Type
	better int
	value  datum
}

func (e *extremum) Add(_ *Context, args []datum) error {
	if !args[0].IsNull() && (e.value.IsNull() || e.t.Compare(args[0], e.value) != -e.better) {
		e.value = args[0]
	}
	return nil
}

func (e *extremum) Result(*Context) (datum, error) { return e.value, nil }
