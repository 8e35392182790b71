package builtin

import (
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineWindows() {
	window("row_number() int8", func(w Window) (datum, error) { return newInt(w.Current() + 1), nil })
	ranking("rank() int8", func(start, _, _, _ int) datum { return newInt(start + 1) })
	ranking("dense_rank() int8", func(_, _, group, _ int) datum { return newInt(group + 1) })
	ranking("percent_rank() float8", func(start, _, _, size int) datum {
		return types.NewFloat(float64(start) / float64(max(size-1, 1)))
	})
	ranking("cume_dist() float8", func(_, end, _, size int) datum { return types.NewFloat(float64(end) / float64(size)) })
	window("ntile(int4) int4", ntile)
	for arguments, signature := range []string{
		"(anyelement) anyelement", "(anyelement, int4) anyelement", "(anycompatible, int4, anycompatible) anycompatible",
	} {
		window("lag"+signature, neighbour(-1, arguments+1))
		window("lead"+signature, neighbour(1, arguments+1))
	}
	window("first_value(anyelement) anyelement", func(w Window) (datum, error) { return frameValue(w, 0), nil })
	window("last_value(anyelement) anyelement", func(w Window) (datum, error) { return frameValue(w, -1), nil })
	window("nth_value(anyelement, int4) anyelement", nthValue)
}

func window(signature string, compute WindowFunc) {
	f := parseSignature(signature + " nonstrict")
	f.Window = func(Call) WindowFunc { return compute }
	functions.add(f)
}

func ranking(signature string, rank func(peersStart, peersEnd, group, size int) datum) {
	window(signature, func(w Window) (datum, error) {
		start, end, group := w.Peers()
		return rank(start, end, group, w.Size()), nil
	})
}

// ntile gives the first buckets one row more than the rest.
func ntile(w Window) (datum, error) {
	count := w.Arg(0, 0)
	if count.IsNull() {
		return null, nil
	}
	if count.Int() < 1 {
		return null, sqlerr.New(sqlerr.InvalidArgumentForNtileFunction, "argument of ntile must be greater than zero")
	}
	small, larger := w.Size()/int(count.Int()), w.Size()%int(count.Int())
	if w.Current() < larger*(small+1) {
		return newInt(w.Current()/(small+1) + 1), nil
	}
	return newInt((w.Current()-larger)/small + 1), nil
}

// neighbour is lag or lead, whose arguments are a value, an offset and a default.
func neighbour(direction, argumentCount int) WindowFunc {
	return func(w Window) (datum, error) {
		offset := newInt(1)
		if argumentCount > 1 {
			offset = w.Arg(w.Current(), 1)
		}
		switch row := w.Current() + direction*int(offset.Int()); {
		case offset.IsNull():
		case row >= 0 && row < w.Size():
			return w.Arg(row, 0), nil
		case argumentCount > 2:
			return w.Arg(w.Current(), 2), nil
		}
		return null, nil
	}
}

func frameValue(w Window, n int) datum {
	if row, ok := w.FrameRow(n); ok {
		return w.Arg(row, 0)
	}
	return null
}

func nthValue(w Window) (datum, error) {
	n := w.Arg(w.Current(), 1)
	switch {
	case n.IsNull():
		return null, nil
	case n.Int() < 1:
		return null, sqlerr.New(sqlerr.InvalidArgumentForNthValueFunction, "argument of nth_value must be greater than zero")
	}
	return frameValue(w, int(n.Int())-1), nil
}
