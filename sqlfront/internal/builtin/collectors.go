package builtin

import (
	"math"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/memory"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The aggregates here keep their input. They only ever append, so an earlier result stays valid.

func defineCollectors() {
	for _, signature := range each("string_agg(T, T) T", "text", "bytea") {
		aggregate(signature, func(Call) Accumulator { return new(joiner) })
	}
	aggregate("array_agg(anynonarray) anyarray", func(Call) Accumulator { return &collector{finish: checkedArray} })
	aggregate("array_agg(anyarray) anyarray", func(Call) Accumulator { return &collector{finish: stackInputs} })
}

type joiner struct {
	text    []byte
	started bool
}

func (j *joiner) Add(_ *Context, args []datum) error {
	if args[0].IsNull() {
		return nil
	}
	item, separator := args[0].Text(), ""
	if j.started {
		separator = args[1].Text()
	}
	added := len(separator) + len(item)
	if err := types.CheckSize(len(j.text) + added); err != nil {
		return err
	}
	j.text, j.started = append(append(memory.Grow(j.text, added), separator...), item...), true
	return nil
}

func (j *joiner) Result(*Context) (datum, error) {
	if !j.started {
		return null, nil
	}
	return types.NewBytes(j.text), nil
}

// collector gathers its last argument, NULLs included.
type collector struct {
	values []datum
	finish func(values []datum) (datum, error)
}

func (c *collector) Add(_ *Context, args []datum) error {
	if len(c.values) == types.MaxArrayElements {
		return types.ArrayTooLarge()
	}
	c.values = append(memory.Grow(c.values, 1), args[len(args)-1])
	return nil
}

func (c *collector) Result(*Context) (datum, error) {
	if len(c.values) == 0 {
		return null, nil
	}
	if err := types.CheckRoom(types.SizeOf(c.values)); err != nil {
		return null, err
	}
	return c.finish(slices.Clip(c.values))
}

func stackInputs(arrays []datum) (datum, error) {
	switch {
	case slices.ContainsFunc(arrays, datum.IsNull):
		return null, sqlerr.New(sqlerr.NullValueNotAllowed, "cannot accumulate null arrays")
	case len(arrays[0].Array().Elements) == 0:
		return null, sqlerr.New(sqlerr.ArraySubscriptError, "cannot accumulate empty arrays")
	}
	return types.StackArrays(arrays)
}

func defineOrderedSets() {
	percentile := func(signature string, pick func(sorted []datum, fraction float64) (datum, error)) {
		aggregate(signature, func(Call) Accumulator { return &percentiles{pick: pick} }).OrderedSet = true
	}
	percentile("percentile_disc(float8, anyelement) anyelement", discretePercentile)
	percentile("percentile_disc(float8[], anyelement) anyarray", discretePercentile)
	for _, name := range []string{"float8", "interval"} {
		percentile("percentile_cont(float8, "+name+") "+name, continuousPercentile)
		percentile("percentile_cont(float8[], "+name+") "+name+"[]", continuousPercentile)
	}
	aggregate("mode(anyelement) anyelement", func(call Call) Accumulator {
		return &collector{finish: func(sorted []datum) (datum, error) { return mode(call.Args[0], sorted), nil }}
	}).OrderedSet = true
}

// mode returns the first of the most frequent values.
func mode(t *types.Type, sorted []datum) datum {
	best, bestCount, start := null, 0, 0
	for i, value := range sorted {
		if t.Compare(value, sorted[start]) != 0 {
			start = i
		}
		if count := i - start + 1; count > bestCount && !value.IsNull() {
			best, bestCount = sorted[start], count
		}
	}
	return best
}

// percentiles picks from its sorted input at a fraction, or at each of an array of them.
type percentiles struct {
	collector
	fractions datum
	pick      func(sorted []datum, fraction float64) (datum, error)
}

func (p *percentiles) Add(c *Context, args []datum) error {
	if p.fractions = args[0]; args[1].IsNull() {
		return nil
	}
	return p.collector.Add(c, args)
}

func (p *percentiles) Result(*Context) (datum, error) {
	at := func(fraction datum) (datum, error) {
		if f := fraction.Float(); f >= 0 && f <= 1 {
			return p.pick(p.values, f)
		}
		return null, sqlerr.New(sqlerr.NumericValueOutOfRange, "percentile value %g is not between 0 and 1", fraction.Float())
	}
	switch {
	case len(p.values) == 0 || p.fractions.IsNull():
		return null, nil
	case p.fractions.Kind() == types.KindArray:
		return p.fractions.Array().Map(at)
	}
	return at(p.fractions)
}

func discretePercentile(sorted []datum, fraction float64) (datum, error) {
	return sorted[max(int(math.Ceil(fraction*float64(len(sorted))))-1, 0)], nil
}

func continuousPercentile(sorted []datum, fraction float64) (datum, error) {
	whole, part := math.Modf(fraction * float64(len(sorted)-1))
	low := sorted[int(whole)]
	if part == 0 {
		return low, nil
	}
	high := sorted[int(whole)+1]
	if low.Kind() == types.KindFloat {
		return types.NewFloat(low.Float() + float64(part*(high.Float()-low.Float()))), nil
	}
	gap, err := high.Interval().Sub(low.Interval())
	if err == nil {
		gap, err = gap.Mul(part)
	}
	if err != nil {
		return null, err
	}
	return types.IntervalResult(gap.Add(low.Interval()))
}
