package builtin

import (
	"slices"
	"sort"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func defineArrays() {
	defineArrayShapes()
	defineArrayJoins()
	defineArraySearches()
	function("array_to_string(anyarray, text) text stable", arrayToString)
	function("array_to_string(anyarray, text, text) text nonstrict stable", arrayToString)
	function("array_fill(anyelement, int4[]) anyarray nonstrict", arrayFill)
	function("array_fill(anyelement, int4[], int4[]) anyarray nonstrict", arrayFill)
	function("trim_array(anyarray, int4) anyarray", try2(trimArray))
}

func checkedArray(elements []datum) (datum, error) {
	return types.NewArray(elements), types.CheckElements(elements)
}

// withElements returns an array of one dimension that starts where like does.
func withElements(like types.Array, elements []datum) (datum, error) {
	if like.IsPlain() {
		return checkedArray(elements)
	}
	dimension := types.Dimension{Lower: like.Dimensions[0].Lower, Length: len(elements)}
	return types.NewShapedArray(types.Array{Dimensions: []types.Dimension{dimension}, Elements: elements}), types.CheckElements(elements)
}

func dimensionOf(array, number datum) (types.Dimension, bool) {
	dimensions := array.Array().Dimensions
	if number.Int() < 1 || number.Int() > int64(len(dimensions)) {
		return types.Dimension{}, false
	}
	return dimensions[number.Int()-1], true
}

func defineArrayShapes() {
	measure := func(name string, f func(types.Dimension) int) {
		function(name+"(anyarray, int4) int4", pure2(func(array, number datum) datum {
			if dimension, ok := dimensionOf(array, number); ok {
				return newInt(f(dimension))
			}
			return null
		}))
	}
	measure("array_length", func(d types.Dimension) int { return d.Length })
	measure("array_lower", func(d types.Dimension) int { return d.Lower })
	measure("array_upper", types.Dimension.Upper)
	unlessEmpty := func(f func(types.Array) datum) Unary {
		return pure1(func(array datum) datum {
			if len(array.Array().Elements) == 0 {
				return null
			}
			return f(array.Array())
		})
	}
	function("array_ndims(anyarray) int4", unlessEmpty(func(a types.Array) datum { return newInt(len(a.Dimensions)) }))
	function("array_dims(anyarray) text", unlessEmpty(func(a types.Array) datum { return types.NewBytes(a.AppendBounds(nil)) }))
	function("cardinality(anyarray) int4", pure1(func(array datum) int { return len(array.Array().Elements) }))
}

const (
	arrayAndElement = "(anycompatiblearray, anycompatible) anycompatiblearray nonstrict"
	elementAndArray = "(anycompatible, anycompatiblearray) anycompatiblearray nonstrict"
	twoArrays       = "(anycompatiblearray, anycompatiblearray) anycompatiblearray nonstrict"
)

func defineArrayJoins() {
	define := func(name, signature string, join Binary, rule atomicRule) {
		function(name+signature, join).atomic = rule
		operator("||"+signature, join).atomic = rule
	}
	define("array_append", arrayAndElement, arrayAppend, listRule(kv.OpAppend, 0, true))
	define("array_prepend", elementAndArray, arrayPrepend, listRule(kv.OpPrepend, 1, true))
	define("array_cat", twoArrays, arrayConcatenate, atomicAppendArray)
}

func checkOneDimension(a types.Array) error {
	if len(a.Dimensions) > 1 {
		return sqlerr.New(sqlerr.DataException, "argument must be empty or one-dimensional array")
	}
	return nil
}

func arrayAppend(_ *Context, array, element datum) (datum, error) {
	a := array.Array()
	if err := checkOneDimension(a); err != nil {
		return null, err
	}
	return withElements(a, append(slices.Clip(a.Elements), element))
}

func arrayPrepend(_ *Context, element, array datum) (datum, error) {
	a := array.Array()
	if err := checkOneDimension(a); err != nil {
		return null, err
	}
	return withElements(a, append([]datum{element}, a.Elements...))
}

// arrayConcatenate joins along the first dimension. An array of one dimension fewer counts as one item.
func arrayConcatenate(_ *Context, left, right datum) (datum, error) {
	a, b := left.Array(), right.Array()
	switch {
	case len(a.Elements) == 0 && !right.IsNull():
		return right, nil
	case len(b.Elements) == 0:
		return left, nil
	case len(a.Elements)+len(b.Elements) > types.MaxArrayElements:
		return null, types.ArrayTooLarge()
	}
	outer, other := a.Dimensions, b.Dimensions
	if len(other) > len(outer) {
		outer, other = other, outer
	}
	added := 1
	if len(other) == len(outer) {
		added, other = other[0].Length, other[1:]
	}
	if !slices.Equal(outer[1:], other) {
		return null, sqlerr.New(sqlerr.ArraySubscriptError, "cannot concatenate incompatible arrays").
			WithDetail("Arrays with differing dimensions are not compatible for concatenation.")
	}
	dimensions := slices.Clone(outer)
	dimensions[0].Length += added
	elements := slices.Concat(a.Elements, b.Elements)
	return types.NewShapedArray(types.Array{Dimensions: dimensions, Elements: elements}), types.CheckElements(elements)
}

func defineArraySearches() {
	operator("@>(anyarray, anyarray) bool", comparing(arrayContains))
	operator("<@(anyarray, anyarray) bool", comparing(func(t *types.Type, args []datum) (datum, error) {
		return arrayContains(t, []datum{args[1], args[0]})
	}))
	operator("&&(anyarray, anyarray) bool", comparing(func(t *types.Type, args []datum) (datum, error) {
		return types.NewBool(slices.ContainsFunc(args[1].Array().Elements, nonNullMember(t, args[0]))), nil
	}))
	function("array_position(anycompatiblearray, anycompatible) int4 nonstrict", comparing(arrayPosition))
	function("array_position(anycompatiblearray, anycompatible, int4) int4 nonstrict", comparing(arrayPosition))
	function("array_positions(anycompatiblearray, anycompatible) int4[] nonstrict", comparing(arrayPositions))
	function("array_remove"+arrayAndElement, comparing(arrayRemove)).atomic = listRule(kv.OpRemove, 0, true)
	function("array_replace(anycompatiblearray, anycompatible, anycompatible) anycompatiblearray nonstrict", comparing(arrayReplace))
	function("width_bucket(anycompatible, anycompatiblearray) int4", bucketAmong)

	function("set_insert"+arrayAndElement, comparing(func(t *types.Type, args []datum) (datum, error) {
		return setUnion(t, []datum{args[0], types.NewArray([]datum{args[1]})})
	})).atomic = listRule(kv.OpUnion, 0, true)
	function("set_union"+twoArrays, comparing(setUnion)).atomic = listRule(kv.OpUnion, 0, false)
}

// bucketAmong counts the ascending thresholds that a value has reached.
func bucketAmong(call Call) Binary {
	return try2(func(value, thresholds datum) (int, error) {
		bounds := thresholds.Array().Elements
		switch {
		case len(thresholds.Array().Dimensions) > 1:
			return 0, sqlerr.New(sqlerr.ArraySubscriptError, "thresholds must be one-dimensional array")
		case slices.ContainsFunc(bounds, datum.IsNull):
			return 0, sqlerr.New(sqlerr.NullValueNotAllowed, "thresholds array must not contain NULLs")
		}
		return sort.Search(len(bounds), func(i int) bool { return call.Args[0].Compare(bounds[i], value) > 0 }), nil
	})
}

// comparing hands code the element type of its first argument, once that is known to have equality.
func comparing(code func(element *types.Type, args []datum) (datum, error)) func(Call) Nary {
	return func(call Call) Nary {
		element := call.Args[0].Element
		return func(_ *Context, args []datum) (datum, error) {
			if !element.Comparable() {
				return null, notComparable(element)
			}
			return code(element, args)
		}
	}
}

func equalTo(t *types.Type, value datum) func(datum) bool {
	return func(other datum) bool { return t.Compare(value, other) == 0 }
}

// nonNullMember returns the test for equality with an element of array. It sorts a long one.
func nonNullMember(t *types.Type, array datum) func(datum) bool {
	const longestScan = 16
	elements := array.Array().Elements
	if len(elements) <= longestScan {
		return func(d datum) bool { return !d.IsNull() && slices.ContainsFunc(elements, equalTo(t, d)) }
	}
	elements = slices.SortedFunc(slices.Values(elements), t.Compare)
	return func(d datum) bool {
		_, found := slices.BinarySearchFunc(elements, d, t.Compare)
		return found && !d.IsNull()
	}
}

func arrayContains(t *types.Type, args []datum) (datum, error) {
	isMember := nonNullMember(t, args[0])
	return types.NewBool(!slices.ContainsFunc(args[1].Array().Elements, func(d datum) bool { return !isMember(d) })), nil
}

func refuseMultidimensional(action string, a types.Array) error {
	if len(a.Dimensions) > 1 {
		return sqlerr.Unsupported("%s multidimensional arrays", action)
	}
	return nil
}

func arrayPositions(t *types.Type, args []datum) (datum, error) {
	a := args[0].Array()
	if err := refuseMultidimensional("searching for elements in", a); err != nil || args[0].IsNull() {
		return null, err
	}
	var positions []datum
	for i, element := range a.Elements {
		if t.Compare(element, args[1]) == 0 {
			positions = append(positions, newInt(a.Dimensions[0].Lower+i))
		}
	}
	return types.NewArray(positions), nil
}

func arrayPosition(t *types.Type, args []datum) (datum, error) {
	if len(args) > 2 && args[2].IsNull() && !args[0].IsNull() {
		return null, sqlerr.New(sqlerr.NullValueNotAllowed, "initial position must not be null")
	}
	positions, err := arrayPositions(t, args)
	for _, position := range positions.Array().Elements {
		if position.Int() >= optional(args, 2, position).Int() {
			return position, nil
		}
	}
	return null, err
}

func arrayRemove(t *types.Type, args []datum) (datum, error) {
	a := args[0].Array()
	if err := refuseMultidimensional("removing elements from", a); err != nil || args[0].IsNull() {
		return null, err
	}
	return withElements(a, slices.DeleteFunc(slices.Clone(a.Elements), equalTo(t, args[1])))
}

func arrayReplace(t *types.Type, args []datum) (datum, error) {
	if args[0].IsNull() {
		return null, nil
	}
	a := args[0].Array()
	a.Elements = slices.Clone(a.Elements)
	for i, element := range a.Elements {
		if t.Compare(element, args[1]) == 0 {
			a.Elements[i] = args[2]
		}
	}
	return types.NewShapedArray(a), types.CheckElements(a.Elements)
}

// setUnion appends the elements that the first array lacks. A NULL array counts as empty, unless both are.
func setUnion(t *types.Type, args []datum) (datum, error) {
	a := args[0].Array()
	if err := checkOneDimension(a); err != nil || args[1].IsNull() {
		return args[0], err
	}
	elements, present := slices.Clip(a.Elements), map[string]bool{}
	for i, element := range slices.Concat(a.Elements, args[1].Array().Elements) {
		identity := string(t.AppendIdentity(nil, element))
		if i >= len(a.Elements) && !present[identity] {
			elements = append(elements, element)
		}
		present[identity] = true
	}
	return withElements(a, elements)
}

func arrayToString(call Call) Nary {
	element := call.Args[0].Element
	if element == nil { // the catalog's columns of type anyarray
		element = types.Any
	}
	return func(c *Context, args []datum) (datum, error) {
		if args[0].IsNull() || args[1].IsNull() {
			return null, nil
		}
		var joined []byte
		separator, nullText := "", optional(args, 2, null)
		for _, value := range args[0].Array().Elements {
			switch {
			case len(joined) > types.MaxValueSize:
			case !value.IsNull():
				joined, separator = element.AppendText(c.env(), append(joined, separator...), value), args[1].Text()
			case !nullText.IsNull():
				joined, separator = append(append(joined, separator...), nullText.Text()...), args[1].Text()
			}
		}
		return checkedBytes(joined)
	}
}

func arrayFill(_ *Context, args []datum) (datum, error) {
	for _, list := range args[1:] {
		if list.IsNull() || slices.ContainsFunc(list.Array().Elements, datum.IsNull) {
			return null, sqlerr.New(sqlerr.NullValueNotAllowed, "dimension values cannot be null")
		}
		if len(list.Array().Dimensions) > 1 || len(list.Array().Elements) != len(args[1].Array().Elements) {
			return null, sqlerr.New(sqlerr.ArraySubscriptError, "wrong number of array subscripts")
		}
	}
	var dimensions []types.Dimension
	for i, length := range args[1].Array().Elements {
		lower := optional(optional(args, 2, null).Array().Elements, i, newInt(1))
		dimensions = append(dimensions, types.Dimension{Lower: int(lower.Int()), Length: int(length.Int())})
	}
	filled, err := types.FilledArray(dimensions, args[0])
	return types.NewShapedArray(filled), err
}

func trimArray(array datum, count int) (datum, error) {
	first, _ := dimensionOf(array, newInt(1))
	if count < 0 || count > first.Length {
		return null, sqlerr.New(sqlerr.ArraySubscriptError, "number of elements to trim must be between 0 and %d", first.Length)
	}
	return types.NewShapedArray(array.Array().Slice(types.Range{Lower: first.Lower, Upper: first.Upper() - count})), nil
}
