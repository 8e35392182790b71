package types

import (
	"math"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// The bounds on one array.
const (
	MaxDimensions    = 6
	MaxArrayElements = 1 << 24
	// maxArraySize is in bytes. Elements may share memory that printing or storing them will not.
	maxArraySize = 2 * MaxValueSize
)

// Array is an array's shape and its elements in row-major order.
// The empty array has no dimensions.
type Array struct {
	Dimensions []Dimension
	Elements   []Datum
}

// Dimension is the range of one subscript.
type Dimension struct{ Lower, Length int }

// Upper returns the last valid subscript.
func (d Dimension) Upper() int { return d.Lower + d.Length - 1 }

// Range is the inclusive bounds of a slice in one dimension.
type Range struct{ Lower, Upper int }

// Unbounded is the slice [:]. Its fields stand for an omitted bound.
var Unbounded = Range{Lower: math.MinInt, Upper: math.MaxInt}

// elementCount checks a shape against the bounds, and returns its size.
func elementCount(dimensions []Dimension) (int, error) {
	if len(dimensions) > MaxDimensions {
		return 0, tooManyDimensions(len(dimensions))
	}
	count := min(len(dimensions), 1)
	for _, dimension := range dimensions {
		if dimension.Length < 0 || dimension.Length > MaxArrayElements || count*dimension.Length > MaxArrayElements {
			return 0, ArrayTooLarge()
		}
		if dimension.Upper() >= math.MaxInt32 {
			return 0, sqlerr.New(sqlerr.ProgramLimitExceeded, "array lower bound is too large: %d", dimension.Lower)
		}
		count *= dimension.Length
	}
	return count, nil
}

func tooManyDimensions(count int) error {
	return sqlerr.New(sqlerr.ProgramLimitExceeded,
		"number of array dimensions (%d) exceeds the maximum allowed (%d)", count, MaxDimensions)
}

// ArrayTooLarge is the error for an array of more than MaxArrayElements.
func ArrayTooLarge() error {
	return sqlerr.New(sqlerr.ProgramLimitExceeded, "array size exceeds the maximum allowed (%d)", MaxArrayElements)
}

func arrayTooBulky() error {
	return sqlerr.New(sqlerr.ProgramLimitExceeded, "array size exceeds the maximum allowed (%d bytes)", maxArraySize)
}

// CheckElements refuses more elements than one array may hold, in number or in bytes.
func CheckElements(elements []Datum) error {
	if len(elements) > MaxArrayElements {
		return ArrayTooLarge()
	}
	size := 0
	for _, element := range elements {
		if size += element.Size(); size > maxArraySize {
			return arrayTooBulky()
		}
	}
	return CheckRoom(size)
}

// FilledArray returns an array of the given shape with value in every place.
func FilledArray(dimensions []Dimension, value Datum) (Array, error) {
	count, err := elementCount(dimensions)
	if err != nil {
		return Array{}, err
	}
	if count*value.Size() > maxArraySize {
		return Array{}, arrayTooBulky()
	}
	return Array{Dimensions: dimensions, Elements: slices.Repeat([]Datum{value}, count)}, nil
}

// StackArrays builds ARRAY[a, b, …] from arrays of one shape.
func StackArrays(arrays []Datum) (Datum, error) {
	if len(arrays) == 0 {
		return NewArray(nil), nil
	}
	inner := arrays[0].Array().Dimensions
	dimensions := append([]Dimension{{Lower: 1, Length: len(arrays)}}, inner...)
	if _, err := elementCount(dimensions); err != nil {
		return Null, err
	}
	var elements []Datum
	for _, array := range arrays {
		if !slices.Equal(array.Array().Dimensions, inner) {
			return Null, sqlerr.New(sqlerr.ArraySubscriptError,
				"multidimensional arrays must have array expressions with matching dimensions")
		}
		elements = append(elements, array.Array().Elements...)
	}
	return NewShapedArray(Array{Dimensions: dimensions, Elements: elements}), CheckElements(elements)
}

// Map returns the array of the same shape with f applied to each element that is not NULL.
func (a Array) Map(f func(Datum) (Datum, error)) (Datum, error) {
	elements := make([]Datum, len(a.Elements))
	for i, element := range a.Elements {
		if element.IsNull() {
			continue
		}
		var err error
		if elements[i], err = f(element); err != nil {
			return Null, err
		}
	}
	return NewShapedArray(Array{Dimensions: a.Dimensions, Elements: elements}), nil
}

// offset locates an element, or returns -1.
func (a Array) offset(subscripts []int) int {
	if len(subscripts) != len(a.Dimensions) {
		return -1
	}
	offset := 0
	for i, dimension := range a.Dimensions {
		if subscripts[i] < dimension.Lower || subscripts[i] > dimension.Upper() {
			return -1
		}
		offset = offset*dimension.Length + subscripts[i] - dimension.Lower
	}
	return offset
}

// At returns a[i][j]…, which is NULL outside the array.
func (a Array) At(subscripts ...int) Datum {
	if offset := a.offset(subscripts); offset >= 0 && len(a.Elements) > 0 {
		return a.Elements[offset]
	}
	return Null
}

// Slice returns a[l:u]…, indexed from 1.
func (a Array) Slice(ranges ...Range) Array {
	if len(ranges) > len(a.Dimensions) {
		return Array{}
	}
	box := slices.Clone(a.Dimensions)
	for i, r := range ranges {
		lower, upper := max(r.Lower, box[i].Lower), min(r.Upper, box[i].Upper())
		if lower > upper {
			return Array{}
		}
		box[i] = Dimension{Lower: lower, Length: upper - lower + 1}
	}
	var elements []Datum
	a.visit(box, 0, 0, func(offset int) { elements = append(elements, a.Elements[offset]) })
	for i := range box {
		box[i].Lower = 1
	}
	return Array{Dimensions: box, Elements: elements}
}

// visit calls f with the offset of each element inside box, in row-major order.
func (a Array) visit(box []Dimension, depth, offset int, f func(offset int)) {
	if depth == len(box) {
		f(offset)
		return
	}
	first := offset*a.Dimensions[depth].Length + box[depth].Lower - a.Dimensions[depth].Lower
	for i := range box[depth].Length {
		a.visit(box, depth+1, first+i, f)
	}
}

// Set returns a copy of a with a[i][j]… = value. One dimension grows as needed.
func (a Array) Set(value Datum, subscripts ...int) (Array, error) {
	if len(a.Dimensions) > 0 && len(subscripts) != len(a.Dimensions) {
		return Array{}, wrongSubscriptCount()
	}
	ranges := make([]Range, len(subscripts))
	for i, subscript := range subscripts {
		ranges[i] = Range{Lower: subscript, Upper: subscript}
	}
	return a.SetSlice(Array{Elements: []Datum{value}}, ranges...)
}

// SetSlice returns a copy of a with a[l:u]… = source.
func (a Array) SetSlice(source Array, ranges ...Range) (Array, error) {
	box, err := a.assignedBox(ranges)
	if err != nil {
		return Array{}, err
	}
	count, err := elementCount(box)
	if err != nil {
		return Array{}, err
	}
	if len(source.Elements) < count {
		return Array{}, sqlerr.New(sqlerr.ArraySubscriptError, "source array too small")
	}
	result, err := a.grownTo(box)
	if err != nil {
		return Array{}, err
	}
	next := 0
	result.visit(box, 0, 0, func(offset int) {
		result.Elements[offset] = source.Elements[next]
		next++
	})
	return result, nil
}

func wrongSubscriptCount() error {
	return sqlerr.New(sqlerr.ArraySubscriptError, "wrong number of array subscripts")
}

// assignedBox fills in the bounds that an assignment's slice omits.
func (a Array) assignedBox(ranges []Range) ([]Dimension, error) {
	empty := len(a.Dimensions) == 0
	if !empty && len(ranges) > len(a.Dimensions) {
		return nil, wrongSubscriptCount()
	}
	box := make([]Dimension, max(len(ranges), len(a.Dimensions)))
	copy(box, a.Dimensions)
	for i, r := range ranges {
		if empty && (r.Lower == Unbounded.Lower || r.Upper == Unbounded.Upper) {
			return nil, sqlerr.New(sqlerr.ArraySubscriptError, "array slice subscript must provide both boundaries")
		}
		if r.Lower == Unbounded.Lower {
			r.Lower = box[i].Lower
		}
		if r.Upper == Unbounded.Upper {
			r.Upper = box[i].Upper()
		}
		if r.Lower > r.Upper {
			return nil, sqlerr.New(sqlerr.ArraySubscriptError, "upper bound cannot be less than lower bound")
		}
		box[i] = Dimension{Lower: r.Lower, Length: r.Upper - r.Lower + 1}
	}
	return box, nil
}

// grownTo returns a copy of a that covers box.
func (a Array) grownTo(box []Dimension) (Array, error) {
	switch len(a.Dimensions) {
	case 0:
		return FilledArray(box, Null)
	case 1:
		old := a.Dimensions[0]
		lower, upper := min(old.Lower, box[0].Lower), max(old.Upper(), box[0].Upper())
		grown, err := FilledArray([]Dimension{{Lower: lower, Length: upper - lower + 1}}, Null)
		if err == nil {
			copy(grown.Elements[old.Lower-lower:], a.Elements)
		}
		return grown, err
	}
	for i, dimension := range a.Dimensions {
		if box[i].Lower < dimension.Lower || box[i].Upper() > dimension.Upper() {
			return Array{}, sqlerr.New(sqlerr.ArraySubscriptError, "array subscript out of range")
		}
	}
	return Array{Dimensions: a.Dimensions, Elements: slices.Clone(a.Elements)}, nil
}
