package jsonpath

import (
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types/jsontext"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// accessor maps one item to a sequence.
type accessor struct {
	apply func(e *evaluation, item, current kv.Value) ([]kv.Value, error)
	// unwraps makes it apply to an array's elements in lax mode.
	unwraps bool
	// descends marks .**, after which items of any shape are expected.
	descends bool
}

func chain(source node, accessors []accessor) node {
	return node{eval: func(e *evaluation, current kv.Value) ([]kv.Value, error) {
		defer func(lenient bool) { e.lenient = lenient }(e.lenient)
		items, err := source.eval(e, current)
		for _, a := range accessors {
			if err != nil {
				return nil, err
			}
			items, err = a.applyToAll(e, items, current)
			e.lenient = e.lenient || a.descends
		}
		return items, err
	}}
}

func (a accessor) applyToAll(e *evaluation, items []kv.Value, current kv.Value) (results []kv.Value, err error) {
	if a.unwraps {
		items = e.unwrap(items)
	}
	for _, item := range items {
		found, err := a.apply(e, item, current)
		if err == nil {
			err = e.charge(1 + len(found))
		}
		if err != nil {
			return results, err
		}
		results = append(results, found...)
	}
	return results, nil
}

func childrenOf(item kv.Value) []kv.Value {
	children := slices.Collect(item.Elements())
	for _, value := range item.Entries() {
		children = append(children, value)
	}
	return children
}

func member(key string) accessor {
	return accessor{unwraps: true, apply: func(e *evaluation, item, _ kv.Value) ([]kv.Value, error) {
		if value, found := item.Lookup(key); found {
			return one(value)
		}
		return e.misshapen(sqlerr.SQLJSONMemberNotFound, `JSON value is not an object with the key "%s"`, key)
	}}
}

var anyMember = accessor{unwraps: true, apply: func(e *evaluation, item, _ kv.Value) ([]kv.Value, error) {
	if item.Kind() != kv.KindMap {
		return e.misshapen(sqlerr.SQLJSONObjectNotFound, "jsonpath wildcard member accessor can only be applied to an object")
	}
	return childrenOf(item), nil
}}

// descendants is .**{from to to}, where the item itself is at level 0.
func descendants(from, to int) accessor {
	var collect func(found []kv.Value, item kv.Value, level int) []kv.Value
	collect = func(found []kv.Value, item kv.Value, level int) []kv.Value {
		if level >= from {
			found = append(found, item)
		}
		if level < to {
			for _, child := range childrenOf(item) {
				found = collect(found, child, level+1)
			}
		}
		return found
	}
	return accessor{descends: true, apply: func(_ *evaluation, item, _ kv.Value) ([]kv.Value, error) { return collect(nil, item, 0), nil }}
}

// elements returns an array's elements. In lax mode anything else is an array of one.
func (e *evaluation) elements(item, _ kv.Value) ([]kv.Value, error) {
	switch {
	case item.Kind() == kv.KindList:
		return childrenOf(item), nil
	case !e.strict:
		return one(item)
	}
	return e.misshapen(sqlerr.SQLJSONArrayNotFound, "jsonpath array accessor can only be applied to an array")
}

func (e *evaluation) index(n node, current kv.Value) (int, error) {
	items, err := n.eval(e, current)
	if err != nil {
		return 0, err
	}
	if len(items) == 1 && items[0].Kind() == kv.KindDecimal {
		if index, fits := numeric.FromValue(items[0]).Truncate(0).Int64(); fits && index == int64(int32(index)) {
			return int(index), nil
		}
	}
	return 0, sqlerr.New(sqlerr.InvalidSQLJSONSubscript, "jsonpath array subscript is not a single integer")
}

// subscripts selects inclusive ranges of an array.
func subscripts(ranges [][2]node) accessor {
	return accessor{apply: func(e *evaluation, item, current kv.Value) (found []kv.Value, err error) {
		elements, err := e.elements(item, current)
		defer func(last int) { e.last = last }(e.last)
		e.last = len(elements) - 1
		for _, bounds := range ranges {
			var from, to int
			if err == nil {
				from, err = e.index(bounds[0], current)
			}
			if err == nil {
				to, err = e.index(bounds[1], current)
			}
			if err == nil && (from < 0 || from > to || to > e.last) {
				_, err = e.misshapen(sqlerr.InvalidSQLJSONSubscript, "jsonpath array subscript is out of bounds")
			}
			if from, to = max(from, 0), min(to, e.last); err == nil && from <= to {
				found, err = append(found, elements[from:to+1]...), e.charge(to-from)
			}
		}
		return found, err
	}}
}

func filter(condition node) accessor {
	return accessor{unwraps: true, apply: func(e *evaluation, item, _ kv.Value) ([]kv.Value, error) {
		if verdict, err := condition.eval(e, item); err != nil || !verdict[0].Bool() {
			return nil, err
		}
		return one(item)
	}}
}

func numericMethod(name string, f func(numeric.Number) numeric.Number) accessor {
	return accessor{unwraps: true, apply: func(_ *evaluation, item, _ kv.Value) ([]kv.Value, error) {
		if name == "double" && item.Kind() == kv.KindString {
			if n, err := numeric.Parse(item.Text()); err == nil && n.IsFinite() {
				item = numeric.FromFloat(n.Float64(), 64).Value()
			}
		}
		if item.Kind() != kv.KindDecimal || !numeric.FromValue(item).IsFinite() {
			return nil, sqlerr.New(sqlerr.NonNumericSQLJSONItem, "jsonpath item method .%s() can only be applied to a numeric value", name)
		}
		return one(f(numeric.FromValue(item)).Value())
	}}
}

func unchanged(n numeric.Number) numeric.Number { return n }

var methods = map[string]accessor{
	"abs": numericMethod("abs", numeric.Number.Abs), "floor": numericMethod("floor", numeric.Number.Floor),
	"ceiling": numericMethod("ceiling", numeric.Number.Ceil), "double": numericMethod("double", unchanged),
	"type": {apply: func(_ *evaluation, item, _ kv.Value) ([]kv.Value, error) {
		return one(kv.String(jsontext.KindName(item.Kind())))
	}},
	"size": {apply: func(e *evaluation, item, current kv.Value) ([]kv.Value, error) {
		elements, err := e.elements(item, current)
		if e.strict && item.Kind() != kv.KindList {
			return nil, err
		}
		return one(kv.Decimal(int64(len(elements)), 0))
	}},
}
