package builtin

import (
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

func defineSeries() {
	for _, signature := range each("generate_series(T, T) T", "int4", "int8") {
		generator(signature, integerSeries)
	}
	for _, signature := range each("generate_series(T, T, T) T", "int4", "int8") {
		generator(signature, integerSeries)
	}
	generator("generate_series(numeric, numeric) numeric", numericSeries)
	generator("generate_series(numeric, numeric, numeric) numeric", numericSeries)
	generator("generate_series(timestamp, timestamp, interval) timestamp", timeSeries(addToTimestamp))
	generator("generate_series(timestamptz, timestamptz, interval) timestamptz stable", timeSeries(addToInstant))
	generator("generate_subscripts(anyarray, int4) int4", subscriptSeries)
	generator("generate_subscripts(anyarray, int4, bool) int4", subscriptSeries)
	generator("unnest(anyarray) anyelement", func(_ *Context, args []datum) (Rows, error) {
		return RowsOf(args[0].Array().Elements), nil
	})
}

// elementsOf turns a function that returns an array into one that returns its elements.
func elementsOf(bind func(Call) Nary) func(Call) Generator {
	return func(call Call) Generator {
		compute := bind(call)
		return func(c *Context, args []datum) (Rows, error) {
			array, err := compute(c, args)
			return RowsOf(array.Array().Elements), err
		}
	}
}

func zeroStep() error { return invalidParameter("step size cannot equal zero") }

func integerSeries(_ *Context, args []datum) (Rows, error) {
	step := optional(args, 2, newInt(1)).Int()
	if step == 0 {
		return nil, zeroStep()
	}
	return countRows(args[0].Int(), args[1].Int(), step), nil
}

func countRows(next, last, step int64) Rows {
	overflowed := false
	return func() (datum, bool, error) {
		if overflowed || step > 0 && next > last || step < 0 && next < last {
			return null, false, nil
		}
		value := next
		next += step
		overflowed = (next > value) != (step > 0)
		return types.NewInt(value), true, nil
	}
}

func subscriptSeries(_ *Context, args []datum) (Rows, error) {
	dimension, ok := dimensionOf(args[0], args[1])
	if !ok {
		return RowsOf(nil), nil
	}
	if reverse := optional(args, 2, null).Bool(); reverse {
		return countRows(int64(dimension.Upper()), int64(dimension.Lower), -1), nil
	}
	return countRows(int64(dimension.Lower), int64(dimension.Upper()), 1), nil
}

// stepRows adds step to next until it passes last, in the direction of step's sign.
func stepRows(c *Context, t *types.Type, add Binary, next, last, step datum, direction int) (Rows, error) {
	if direction == 0 {
		return nil, zeroStep()
	}
	return func() (value datum, ok bool, err error) {
		if t.Compare(next, last) == direction {
			return null, false, nil
		}
		value = next
		next, err = add(c, next, step)
		return value, err == nil, err
	}, nil
}

func numericSeries(c *Context, args []datum) (Rows, error) {
	for i, arg := range args {
		if !arg.Numeric().IsFinite() {
			return nil, invalidParameter("%s cannot be NaN or infinity", [...]string{"start value", "stop value", "step size"}[i])
		}
	}
	step := optional(args, 2, types.NewNumeric(numeric.FromInt(1)))
	return stepRows(c, types.Numeric, addNumerics, args[0], args[1], step, step.Numeric().Sign())
}

func timeSeries(add Binary) Generator {
	return func(c *Context, args []datum) (Rows, error) {
		return stepRows(c, types.Timestamp, add, args[0], args[1], args[2], args[2].Interval().Compare(interval{}))
	}
}
