package types_test

import (
	"bytes"
	"cmp"
	"slices"
	"testing"
	"time"
	"unsafe"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/types/numeric"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func TestOrderKeysAndHashesAgree(t *testing.T) {
	for _, s := range samples {
		var values []types.Datum
		var ranks []int
		for rank, group := range s.groups {
			for _, text := range group {
				values, ranks = append(values, parse(t, s.t, text)), append(ranks, rank)
			}
		}
		values, ranks = append(values, types.Null), append(ranks, len(s.groups))
		descending := kv.Order{Descending: true, NullsFirst: true}
		for i, a := range values {
			for j, b := range values {
				want := cmp.Compare(ranks[i], ranks[j])
				got := []int{
					s.t.Compare(a, b),
					bytes.Compare(s.t.AppendKey(nil, a, kv.Order{}), s.t.AppendKey(nil, b, kv.Order{})),
					bytes.Compare(s.t.AppendKey(nil, b, descending), s.t.AppendKey(nil, a, descending)),
				}
				if !slices.Equal(got, []int{want, want, want}) || (s.t.Hash(1, a) == s.t.Hash(1, b)) != (want == 0) {
					t.Errorf("%s: %s against %s gives %v, want %d and hashes to match", s.t, s.t.Format(nil, a), s.t.Format(nil, b), got, want)
				}
			}
		}
	}
}

// checkRoundTrips sends a value through each of its formats.
func checkRoundTrips(t *testing.T, typ *types.Type, d types.Datum) {
	text := typ.Format(nil, d)
	fromBinary, err := typ.ParseBinary(typ.AppendBinary(nil, d))
	if err != nil {
		t.Fatalf("%s %q in binary: %v", typ, text, err)
	}
	stored, _, err := kv.DecodeValue(typ.ToValue(d).Encode(nil))
	if err != nil {
		t.Fatalf("%s %q as stored: %v", typ, text, err)
	}
	for format, back := range map[string]types.Datum{"text": parse(t, typ, text), "binary": fromBinary, "stored": typ.FromValue(stored)} {
		if typ.Format(nil, back) != text || typ.Compare(back, d) != 0 {
			t.Errorf("%s %q comes back from its %s form as %q", typ, text, format, typ.Format(nil, back))
		}
	}
}

func TestEveryFormatRoundTrips(t *testing.T) {
	for _, s := range samples {
		for _, text := range slices.Concat(s.groups...) {
			d := parse(t, s.t, text)
			checkRoundTrips(t, s.t, d)
			if back, err := s.t.FromGo(nil, s.t.ToGo(nil, d)); err != nil || s.t.Compare(back, d) != 0 {
				t.Errorf("%s %q comes back from Go as %q, %v", s.t, text, s.t.Format(nil, back), err)
			}
		}
	}
}

// FuzzLiterals checks that text either fails with a SQLSTATE, or gives a value that survives every format.
func FuzzLiterals(f *testing.F) {
	for i, s := range samples {
		for _, text := range slices.Concat(s.groups...) {
			f.Add(uint8(i), text)
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		typ := samples[int(which)%len(samples)].t
		if d, err := typ.Parse(nil, text); err == nil {
			checkRoundTrips(t, typ, d)
		} else if sqlerr.CodeOf(err) == "" {
			t.Errorf("%s %q fails without a SQLSTATE: %v", typ, text, err)
		}
	})
}

// FuzzBinaryFormats is FuzzLiterals for parameters in the binary format.
func FuzzBinaryFormats(f *testing.F) {
	for i, s := range samples {
		for _, text := range slices.Concat(s.groups...) {
			f.Add(uint8(i), s.t.AppendBinary(nil, parse(f, s.t, text)))
		}
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) {
		typ := samples[int(which)%len(samples)].t
		if d, err := typ.ParseBinary(data); err == nil {
			checkRoundTrips(t, typ, d)
		} else if sqlerr.CodeOf(err) == "" {
			t.Errorf("%s %x fails without a SQLSTATE: %v", typ, data, err)
		}
	})
}

func TestGoValuesConvert(t *testing.T) {
	noon := time.Date(2020, 1, 2, 12, 0, 0, 1999, time.FixedZone("", 2*3600))
	for _, test := range []struct {
		t     *types.Type
		value any
		want  string
	}{
		{types.TimestampTZ, noon, "2020-01-02 10:00:00.000001+00"},
		{types.Timestamp, noon, "2020-01-02 12:00:00.000001"},
		{types.Date, time.Time{}, "0001-01-01"},
		{types.Interval, int64(90 * time.Minute), "01:30:00"},
		{types.Numeric, 0.1, "0.1"},
		{types.Bytea, []byte{}, `\x`},
		{types.Int4Array, [][]int{{1, 2}, {3, 4}}, "{{1,2},{3,4}}"},
		{types.TextArray, []any{"a b", nil}, `{"a b",NULL}`},
		{types.Int2, int64(40000), "22003"},
		{types.Int4, 1.5, "22P02"},
		{types.Text, "\xff", "22021"},
		{types.Int4, []int{1}, "42804"},
	} {
		d, err := test.t.FromGo(nil, test.value)
		got := string(sqlerr.CodeOf(err))
		if err == nil {
			got = test.t.Format(nil, d)
		}
		if got != test.want {
			t.Errorf("%v as %s is %s, want %s", test.value, test.t, got, test.want)
		}
	}
}

func TestEverydayValuesCostNoAllocation(t *testing.T) {
	if size, words := unsafe.Sizeof(types.Datum{}), unsafe.Sizeof(uint64(0)); size > 2*words {
		t.Errorf("a Datum takes %d bytes", size)
	}
	price, _ := types.Numeric.WithModifiers(12, 2)
	buffer := make([]byte, 0, 256)
	allocations := testing.AllocsPerRun(10, func() {
		product, _ := numeric.Mul(price.FromValue(kv.Decimal(1999, 2)).Numeric(), numeric.New(1075, 3))
		rounded, _ := price.Constrain(types.NewNumeric(product), false)
		stored := price.FromValue(price.ToValue(rounded))
		out := price.AppendBinary(price.AppendText(nil, buffer, rounded), rounded)
		out = types.Timestamp.AppendText(nil, out, types.NewInt(int64(price.Hash(0, stored)>>8)))
		types.Text.AppendKey(types.Int4.AppendKey(out, types.NewInt(7), kv.Order{}), types.NewText("name"), kv.Order{})
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestEverydayInputCostsNoAllocation(t *testing.T) {
	price, _ := types.Numeric.WithModifiers(12, 2)
	name, _ := types.Varchar.WithModifiers(10)
	buffer := make([]byte, 0, 256)
	for _, test := range []struct {
		t    *types.Type
		text string
	}{
		{types.Int4, "-12"}, {types.Bool, "true"}, {types.Float8, "0.25"}, {price, "19.999"}, {price, "30000"}, {name, "héllo"},
		{types.Date, "2024-02-29"}, {types.Timestamp, "2024-02-29 10:11:12.5"}, {types.TimestampTZ, "2024-02-29T10:11:12Z"},
	} {
		allocations := testing.AllocsPerRun(10, func() {
			d, _ := test.t.Parse(nil, test.text)
			test.t.AppendKey(test.t.AppendText(nil, buffer, d), d, kv.Order{})
			if test.t != name { // whose bytes have to be copied
				_, _ = test.t.ParseBinary(test.t.AppendBinary(buffer, d))
			}
		})
		if allocations != 0 {
			t.Errorf("%s %q takes %v allocations", test.t, test.text, allocations)
		}
	}
}

func TestMisreadingADatumPanics(t *testing.T) {
	for name, misread := range map[string]func(){
		"integer as text": func() { types.NewInt(1 << 40).Text() },
		"integer as row":  func() { types.NewInt(9<<56 | 1).Row() },
		"text as array":   func() { types.NewText("some text").Array() },
		"text as numeric": func() { types.NewText("some text").Numeric() },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			misread()
		})
	}
}
