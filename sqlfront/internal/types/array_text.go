package types

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// arrayParser reads [1:2]={a,"b c"} and its like.
type arrayParser struct {
	env      *Env
	element  *Type
	literal  string
	rest     string
	lengths  []int // of each dimension, or -1 until its first list ends
	elements []Datum
}

func (t *Type) parseArray(env *Env, text string) (Datum, error) {
	if t.isVector() {
		return t.parseVector(env, text)
	}
	p := arrayParser{env: env, element: t.Element, literal: text, rest: text}
	declared, err := p.readBounds()
	if err != nil {
		return Null, err
	}
	if !p.skip("{") {
		return Null, p.malformed(`Array value must start with "{" or dimension information.`)
	}
	if err := p.readList(0); err != nil {
		return Null, err
	}
	if p.skip(""); p.rest != "" {
		return Null, p.malformed("Junk after closing right brace.")
	}
	dimensions := make([]Dimension, len(p.lengths))
	for i, length := range p.lengths {
		dimensions[i] = Dimension{Lower: 1, Length: length}
	}
	if declared != nil {
		if !slices.EqualFunc(declared, dimensions, func(a, b Dimension) bool { return a.Length == b.Length }) {
			return Null, p.malformed("Specified array dimensions do not match array contents.")
		}
		dimensions = declared
	}
	_, err = elementCount(dimensions)
	return NewShapedArray(Array{Dimensions: dimensions, Elements: p.elements}), err
}

func (t *Type) parseVector(env *Env, text string) (Datum, error) {
	var elements []Datum
	for word := range strings.FieldsSeq(text) {
		if len(elements) == MaxArrayElements {
			return Null, ArrayTooLarge()
		}
		element, err := t.Element.parse(env, word)
		if err != nil {
			return Null, err
		}
		elements = append(elements, element)
	}
	return NewVector(elements), nil
}

// NewVector returns an int2vector or an oidvector, which is indexed from 0.
func NewVector(elements []Datum) Datum {
	return NewShapedArray(Array{Dimensions: []Dimension{{Length: len(elements)}}, Elements: elements})
}

func (p *arrayParser) malformed(detail string) error {
	return sqlerr.New(sqlerr.InvalidTextRepresentation, `malformed array literal: "%s"`, p.literal).WithDetail("%s", detail)
}

// skip passes white space, then token if it is next.
func (p *arrayParser) skip(token string) (found bool) {
	p.rest, found = strings.CutPrefix(strings.TrimLeft(p.rest, Whitespace), token)
	return found
}

func (p *arrayParser) readBounds() ([]Dimension, error) {
	var dimensions []Dimension
	for p.skip("[") {
		bounds, rest, closed := strings.Cut(p.rest, "]")
		first, second, hasLower := strings.Cut(bounds, ":")
		if !hasLower {
			first, second = "1", first
		}
		lower, lowerErr := strconv.ParseInt(first, 10, 32)
		upper, upperErr := strconv.ParseInt(second, 10, 32)
		if !closed || lowerErr != nil || upperErr != nil {
			return nil, p.malformed(`"[" must introduce explicitly-specified array dimensions.`)
		}
		if upper < lower {
			return nil, sqlerr.New(sqlerr.ArraySubscriptError, "upper bound cannot be less than lower bound")
		}
		dimensions, p.rest = append(dimensions, Dimension{Lower: int(lower), Length: int(upper - lower + 1)}), rest
	}
	if dimensions != nil && !p.skip("=") {
		return nil, p.malformed(`Missing "=" after array dimensions.`)
	}
	return dimensions, nil
}

// readList reads up to the brace that closes a list at some depth.
func (p *arrayParser) readList(depth int) error {
	if depth == MaxDimensions {
		return tooManyDimensions(depth + 1)
	}
	if depth == len(p.lengths) {
		if len(p.elements) > 0 {
			return p.malformed(`Unexpected "{" character.`)
		}
		p.lengths = append(p.lengths, -1)
	}
	length := 0
	for ; !p.skip("}"); length++ {
		var err error
		switch {
		case p.rest == "":
			err = p.malformed("Unexpected end of input.")
		case length > 0 && !p.skip(","):
			err = p.malformed("Unexpected array element.")
		case p.skip("{"):
			err = p.readList(depth + 1)
		case depth+1 < len(p.lengths):
			err = p.malformed("Unexpected array element.")
		default:
			err = p.readElement()
		}
		if err != nil {
			return err
		}
	}
	if depth > 0 && length == 0 {
		return p.malformed(`Unexpected "}" character.`)
	}
	if p.lengths[depth] >= 0 && p.lengths[depth] != length {
		return p.malformed("Multidimensional arrays must have sub-arrays with matching dimensions.")
	}
	p.lengths[depth] = length
	return nil
}

func (p *arrayParser) readElement() error {
	if len(p.elements) == MaxArrayElements {
		return ArrayTooLarge()
	}
	quoted := p.skip(`"`)
	stops := `,{}"`
	if quoted {
		stops = `"`
	}
	var text []byte
	escapedLength := 0 // white space up to the last escape is kept
	for ; p.rest != "" && strings.IndexByte(stops, p.rest[0]) < 0; p.rest = p.rest[1:] {
		if p.rest[0] == '\\' && len(p.rest) > 1 {
			p.rest, escapedLength = p.rest[1:], len(text)+1
		}
		text = append(text, p.rest[0])
	}
	switch {
	case p.rest == "":
		return p.malformed("Unexpected end of input.")
	case quoted:
		p.rest = p.rest[1:]
	case len(text) == 0:
		return p.malformed(fmt.Sprintf(`Unexpected "%c" character.`, p.rest[0]))
	default:
		text = text[:max(escapedLength, len(bytes.TrimRight(text, Whitespace)))]
		if escapedLength == 0 && bytes.EqualFold(text, []byte("null")) {
			p.elements = append(p.elements, Null)
			return nil
		}
	}
	element, err := p.element.Parse(p.env, NewBytes(text).Text())
	p.elements = append(p.elements, element)
	return err
}

// AppendBounds appends the shape as array_dims prints it.
func (a Array) AppendBounds(buffer []byte) []byte {
	for _, dimension := range a.Dimensions {
		buffer = fmt.Appendf(buffer, "[%d:%d]", dimension.Lower, dimension.Upper())
	}
	return buffer
}

// Subarrays splits an array of several dimensions along its first.
func (a Array) Subarrays() []Array {
	subarrays := make([]Array, 0, a.Dimensions[0].Length)
	for elements := range slices.Chunk(a.Elements, len(a.Elements)/cap(subarrays)) {
		subarrays = append(subarrays, Array{Dimensions: a.Dimensions[1:], Elements: elements})
	}
	return subarrays
}

func (t *Type) appendArray(env *Env, buffer []byte, a Array) []byte {
	if t.Underlying().isVector() {
		for i, element := range a.Elements {
			if i > 0 {
				buffer = append(buffer, ' ')
			}
			buffer = t.Element.AppendText(env, buffer, element)
		}
		return buffer
	}
	if slices.ContainsFunc(a.Dimensions, func(d Dimension) bool { return d.Lower != 1 }) {
		buffer = append(a.AppendBounds(buffer), '=')
	}
	return t.appendList(env, buffer, a)
}

func (t *Type) appendList(env *Env, buffer []byte, a Array) []byte {
	buffer = append(buffer, '{')
	if len(a.Dimensions) > 1 {
		for _, subarray := range a.Subarrays() {
			buffer = append(t.appendList(env, buffer, subarray), ',')
		}
	} else {
		for _, element := range a.Elements {
			buffer = append(t.Element.appendElement(env, buffer, element), ',')
		}
	}
	return append(bytes.TrimSuffix(buffer, []byte(",")), '}')
}

func (t *Type) appendElement(env *Env, buffer []byte, element Datum) []byte {
	if element.IsNull() {
		return append(buffer, "NULL"...)
	}
	start := len(buffer)
	buffer = t.AppendText(env, buffer, element)
	if text := buffer[start:]; len(text) == 0 || bytes.ContainsAny(text, `{},"\`+Whitespace) || bytes.EqualFold(text, []byte("null")) {
		return quoteTail(buffer, start, '\\')
	}
	return buffer
}

// quoteTail puts buffer[start:] in double quotes, with escape before each quote in it.
//
// Each level of nested rows doubles the escapes, so text past MaxValueSize,
// which nobody can receive, is not escaped further.
func quoteTail(buffer []byte, start int, escape byte) []byte {
	if len(buffer)-start > MaxValueSize {
		return buffer
	}
	text := string(buffer[start:])
	buffer = append(buffer[:start], '"')
	for _, c := range []byte(text) {
		switch c {
		case '"':
			buffer = append(buffer, escape)
		case '\\':
			buffer = append(buffer, c)
		}
		buffer = append(buffer, c)
	}
	return append(buffer, '"')
}
