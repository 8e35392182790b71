package types

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
)

// Comparable reports whether t has equality and an order; json has neither.
func (t *Type) Comparable() bool {
	switch t.Family {
	case FamilyArray:
		return t.Element.Comparable()
	case FamilyRow:
		return !slices.ContainsFunc(t.Fields, func(f Field) bool { return !f.Type.Comparable() })
	}
	return t.Family != FamilyJSON && t.OID != oidVoid && t.OID != oidJSONPath
}

// Compare orders two values of t's family. NULL equals NULL and sorts last.
func (t *Type) Compare(a, b Datum) int {
	if a.IsNull() || b.IsNull() {
		return int(NewBool(a.IsNull()).Int() - NewBool(b.IsNull()).Int())
	}
	switch t.Family {
	case FamilyText, FamilyBPChar:
		if t.CaseInsensitive {
			return compareFolded(t.significant(a), t.significant(b))
		}
		return strings.Compare(t.significant(a), t.significant(b))
	case FamilyArray:
		return t.compareArrays(a.Array(), b.Array())
	case FamilyRow:
		return t.compareRows(a.Row(), b.Row())
	case FamilyPseudo:
		return compareUntyped(a, b)
	}
	return comparators[t.Family](a, b)
}

// Comparator returns Compare specialised for t, for values that are not NULL.
func (t *Type) Comparator() func(a, b Datum) int {
	if compare := comparators[t.Family]; compare != nil && !t.CaseInsensitive {
		return compare
	}
	return t.Compare
}

// comparators covers the families whose order depends on nothing else in the type.
var comparators = [familyCount]func(a, b Datum) int{
	FamilyBool: compareInts, FamilyInt: compareInts, FamilyOID: compareInts,
	FamilyDate: compareInts, FamilyTime: compareInts, FamilyTimeTZ: compareInts,
	FamilyTimestamp: compareInts, FamilyTimestampTZ: compareInts,
	FamilyFloat: compareFloats, FamilyEnum: compareFloats,
	FamilyText: compareBytes, FamilyBytea: compareBytes, FamilyBit: compareBytes,
	FamilyUUID: compareBytes, FamilyJSON: compareBytes,
	FamilyNumeric:  func(a, b Datum) int { return numeric.Compare(a.Numeric(), b.Numeric()) },
	FamilyInterval: func(a, b Datum) int { return a.Interval().Compare(b.Interval()) },
	FamilyInet: func(a, b Datum) int {
		return bytes.Compare(appendNetworkOrder(nil, a.Network()), appendNetworkOrder(nil, b.Network()))
	},
	FamilyJSONB: func(a, b Datum) int { return bytes.Compare(documentKey(a.JSON()), documentKey(b.JSON())) },
}

func compareInts(a, b Datum) int  { return cmp.Compare(a.Int(), b.Int()) }
func compareBytes(a, b Datum) int { return strings.Compare(a.Text(), b.Text()) }

// compareFloats negates both sides, which turns cmp's lowest NaN into the highest.
func compareFloats(a, b Datum) int { return cmp.Compare(-b.Float(), -a.Float()) }

func compareUntyped(a, b Datum) int {
	if a.Kind() != b.Kind() {
		return cmp.Compare(a.Kind(), b.Kind())
	}
	return typeOfKind(a).Compare(a, b)
}

// significant returns the part of a text value that comparisons see.
func (t *Type) significant(d Datum) string {
	if t.Family == FamilyBPChar {
		return strings.TrimRight(d.Text(), " ")
	}
	return d.Text()
}

func foldRune(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }

// Fold returns text as the case-insensitive collation sees it.
func Fold(text string) string { return strings.Map(foldRune, text) }

func compareFolded(a, b string) int {
	for a != "" && b != "" {
		x, xSize := utf8.DecodeRuneInString(a)
		y, ySize := utf8.DecodeRuneInString(b)
		if x != y && foldRune(x) != foldRune(y) {
			return cmp.Compare(foldRune(x), foldRune(y))
		}
		a, b = a[xSize:], b[ySize:]
	}
	return cmp.Compare(len(a), len(b))
}

func (t *Type) compareArrays(a, b Array) int {
	if order := slices.CompareFunc(a.Elements, b.Elements, t.Element.Compare); order != 0 {
		return order
	}
	return cmp.Or(
		cmp.Compare(len(a.Dimensions), len(b.Dimensions)),
		slices.CompareFunc(a.Dimensions, b.Dimensions, func(x, y Dimension) int { return cmp.Compare(x.Length, y.Length) }),
		slices.CompareFunc(a.Dimensions, b.Dimensions, func(x, y Dimension) int { return cmp.Compare(x.Lower, y.Lower) }))
}

func (t *Type) compareRows(a, b []Datum) int {
	for i := range min(len(a), len(b)) {
		// Two anonymous records may differ in their fields' types.
		if x, y := a[i].Kind(), b[i].Kind(); x != y && x != KindNull && y != KindNull {
			return cmp.Compare(x, y)
		}
		if order := t.fieldType(i, a[i]).Compare(a[i], b[i]); order != 0 {
			return order
		}
	}
	return cmp.Compare(len(a), len(b))
}

// The hashes are keyed, so that nobody can choose values that collide.
var (
	hashSeed = maphash.MakeSeed()
	hashKey  = maphash.String(hashSeed, "")
)

func mix(seed, value uint64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(bits.RotateLeft64(seed, 29)^value^hashKey, odd)
	high, low = bits.Mul64(high^low, odd)
	return high ^ low
}

// Hash mixes d, which may be NULL, into seed. Values that Compare equal hash
// alike. Hashes differ between processes.
func (t *Type) Hash(seed uint64, d Datum) uint64 {
	switch d.Kind() {
	case KindNull:
		return mix(seed, math.MaxUint64/3)
	case KindBool, KindInt:
		return mix(seed, d.word)
	case KindNumeric:
		if coefficient, scale, ok := d.Numeric().Trim().Compact(); ok {
			return mix(mix(seed, uint64(scale)), uint64(coefficient))
		}
	case KindString:
		if !t.CaseInsensitive {
			return mix(seed, maphash.String(hashSeed, t.significant(d)))
		}
	case KindFloat:
		if f := d.Float(); f != 0 && !math.IsNaN(f) {
			return mix(seed, d.word)
		}
	}
	return mix(seed, maphash.Bytes(hashSeed, t.AppendIdentity(nil, d)))
}

// AppendIdentity appends bytes that are equal exactly when the values Compare
// equal, NULL included. Concatenated, they make a map key for a row.
func (t *Type) AppendIdentity(buffer []byte, d Datum) []byte {
	return t.AppendKey(buffer, d, kv.Order{})
}
