package kv

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"pgregory.net/rapid"
)

func decimalOf(text string) Value {
	d, _, err := apd.NewFromString(text)
	return BigDecimal(must(d, err))
}

var (
	anyInt   = rapid.Map(rapid.Int64(), Int)
	anyFloat = rapid.Map(rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Inf(1), math.Inf(-1), math.Copysign(0, -1)})), Float)
	// anyDecimal favours few digits, so that equal numbers with different scales meet.
	anyDecimal = rapid.Map(rapid.StringMatching(`-?[019]{1,3}(\.[019]{1,3})?|-?[0-9]{1,25}(\.[0-9]{1,25})?(e-?[0-9]{1,3})?|NaN|-?Infinity`), decimalOf)
	anyString  = rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]byte{0, 1, 'a', 0xfe, 0xff}), 0, 70), Bytes)
	scalars    = []*rapid.Generator[Value]{anyInt, anyFloat, anyDecimal, anyString}
)

func appendElement(key Key, value Value, order Order) Key {
	switch value.Kind() {
	case KindInt:
		return key.AppendInt(value.Int(), order)
	case KindFloat:
		return key.AppendFloat(value.Float(), order)
	case KindDecimal:
		return key.AppendDecimal(value.BigDecimal(new(apd.Decimal)), order)
	case KindString:
		return key.AppendBytes([]byte(value.Text()), order)
	default:
		return key.AppendNull(order)
	}
}

func compareElements(a, b Value, order Order) int {
	if a.IsNull() || b.IsNull() {
		if order.NullsFirst {
			return cmp.Compare(a.Kind(), b.Kind())
		}
		return cmp.Compare(b.Kind(), a.Kind())
	}
	if order.Descending {
		return Compare(b, a)
	}
	return Compare(a, b)
}

func TestKeysSortAsTheirTuplesAndDecode(t *testing.T) {
	for range 20 {
		rapid.Check(t, func(t *rapid.T) {
			var left, right Key
			var tuple []Value
			want := 0
			for range rapid.IntRange(1, 3).Draw(t, "length") {
				kind := rapid.SampledFrom(scalars).Draw(t, "kind")
				element := rapid.OneOf(kind, kind, kind, rapid.Just(Value{}))
				order := rapid.Make[Order]().Draw(t, "order")
				a := element.Draw(t, "a")
				b := rapid.OneOf(element, rapid.Just(a)).Draw(t, "b")
				left, right, tuple = appendElement(left, a, order), appendElement(right, b, order), append(tuple, a)
				want = cmp.Or(want, compareElements(a, b, order))
			}
			if got := bytes.Compare(left, right); got != want {
				t.Fatalf("%v against %v gives %d, want %d", left, right, got, want)
			}
			if decoded, ok := left.Values(); !ok || !slices.EqualFunc(decoded, tuple, Equal) {
				t.Fatalf("%v decodes as %v", tuple, decoded)
			}
		})
	}
}

func TestKeysPrint(t *testing.T) {
	tuple := Key{}.AppendInt(-7, Order{Descending: true}).AppendString("a\"b", Order{}).AppendNull(Order{}).AppendDecimal(apd.New(1500, -3), Order{})
	for got, want := range map[string]string{tuple.String(): `(-7, "a\"b", null, 1.5)`, Key("text").String(): `"text"`, Key("\x00raw").String(): `"\x00raw"`} {
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestSpans(t *testing.T) {
	key := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]byte{0, 1, 0xff}), 0, 3), func(b []byte) Key { return b })
	rapid.Check(t, func(t *rapid.T) {
		a, b := Span{key.Draw(t, ""), key.Draw(t, "")}, Span{key.Draw(t, ""), key.Draw(t, "")}
		probe := key.Draw(t, "probe")
		both := a.Contains(probe) && b.Contains(probe)
		if a.Intersect(b).Contains(probe) != both || both && !a.Overlaps(b) {
			t.Fatal("the intersection is wrong")
		}
		if PrefixSpan(a.Start).Contains(probe) != bytes.HasPrefix(probe, a.Start) {
			t.Fatal("the prefix span is wrong")
		}
	})
}

// Any bytes must print, and those that decode must come back from their values.
func FuzzKey(f *testing.F) {
	f.Add([]byte(Key{}.AppendDecimal(apd.New(-15, -1), Order{}).AppendString("a\x00", Order{Descending: true}).AppendInt(-300, Order{}).AppendFloat(0.5, Order{})))
	f.Fuzz(func(t *testing.T, data []byte) {
		values, ok := Key(data).Values()
		var rebuilt Key
		for _, value := range values {
			rebuilt = appendElement(rebuilt, value, Order{})
		}
		if again, _ := rebuilt.Values(); Key(data).String() == "" || ok && !slices.EqualFunc(values, again, Equal) {
			t.Fatalf("%x decodes as %v, and that as %v", data, values, again)
		}
	})
}
