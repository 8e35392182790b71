package kv

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cockroachdb/apd/v3"
	"pgregory.net/rapid"
)

func document(text string) Value { return must(ParseDocument(text)) }

func texts(parts ...string) Value {
	var values []Value
	for _, part := range parts {
		values = append(values, String(part))
	}
	return List(values...)
}

var (
	null     = Value{}
	smallint = &Bounds{Min: Int(math.MinInt16), Max: Int(math.MaxInt16)}
	money    = &Bounds{Round: true, Scale: 2, Min: Decimal(-9999, 2), Max: Decimal(9999, 2)}
)

func TestOperations(t *testing.T) {
	set := func(value string, path ...string) Op {
		return Op{Kind: OpDocumentSet, Operand: document(value), Path: texts(path...)}
	}
	cases := []struct {
		value Value
		op    Op
		want  string
		err   error
	}{
		{value: Int(1), op: Op{Kind: OpAdd, Operand: Int(2)}, want: "3"},
		{value: null, op: Op{Kind: OpAdd, Operand: Int(2)}, want: "null"},
		{value: null, op: Op{Kind: OpAdd, Operand: Int(2), Bounds: &Bounds{NotNull: true}}, err: ErrNull},
		{value: Int(math.MinInt64), op: Op{Kind: OpAdd, Operand: Int(-1)}, err: ErrOutOfRange},
		{value: Int(32767), op: Op{Kind: OpAdd, Operand: Int(1), Bounds: smallint}, err: ErrOutOfRange},
		{value: Int(1), op: Op{Kind: OpAdd, Operand: Float(1)}, err: ErrWrongKind},
		{value: Float(1e308), op: Op{Kind: OpAdd, Operand: Float(1e308)}, err: ErrOutOfRange},
		{value: Float(3e38), op: Op{Kind: OpAdd, Operand: Float(3e38), Bounds: &Bounds{Single: true}}, err: ErrOutOfRange},
		{value: Float(1 << 24), op: Op{Kind: OpAdd, Operand: Float(1), Bounds: &Bounds{Single: true}}, want: "1.6777216e+07"},
		{value: decimalOf("1.50"), op: Op{Kind: OpAdd, Operand: decimalOf("-1.5")}, want: "0.00"},
		{value: decimalOf("-1.00"), op: Op{Kind: OpAdd, Operand: decimalOf("-0.005"), Bounds: money}, want: "-1.01"},
		{value: decimalOf("99.99"), op: Op{Kind: OpAdd, Operand: decimalOf("0.005"), Bounds: money}, err: ErrOutOfRange},
		{value: decimalOf("NaN"), op: Op{Kind: OpAdd, Operand: decimalOf("1"), Bounds: money}, want: "NaN"},
		{value: decimalOf("Infinity"), op: Op{Kind: OpAdd, Operand: decimalOf("-Infinity")}, want: "NaN"},
		{value: decimalOf("149"), op: Op{Kind: OpAdd, Operand: decimalOf("1"), Bounds: &Bounds{Round: true, Scale: -2}}, want: "200"},
		{value: null, op: Op{Kind: OpMax, Operand: Int(2)}, want: "2"},
		{value: decimalOf("1.0"), op: Op{Kind: OpMax, Operand: decimalOf("1.00")}, want: "1.0"},
		{value: Float(math.NaN()), op: Op{Kind: OpMin, Operand: Float(5)}, want: "5"},
		{value: String("é"), op: Op{Kind: OpAppend, Operand: String("b  "), Bounds: &Bounds{Length: 3}}, want: `"éb "`},
		{value: String("é"), op: Op{Kind: OpPrepend, Operand: String("abc"), Bounds: &Bounds{Length: 3}}, err: ErrTooLong},
		{value: null, op: Op{Kind: OpAppend, Operand: String("b")}, want: "null"},
		{value: null, op: Op{Kind: OpAppend, Operand: List(null)}, want: "[null]"},
		{value: List(Int(1), null, Int(2), null), op: Op{Kind: OpRemove, Operand: List(null)}, want: "[1, 2]"},
		{value: texts("b", "b"), op: Op{Kind: OpUnion, Operand: texts("c", "a", "b", "c")}, want: `["b", "b", "c", "a"]`},
		{value: Set(Int(3), Int(1)), op: Op{Kind: OpUnion, Operand: List(Int(2), Int(3))}, want: "[1, 2, 3]"},
		{value: Set(Int(3), Int(1)), op: Op{Kind: OpIntersect, Operand: Set(Int(2), Int(3))}, want: "[3]"},
		{value: Map(Entry{"aa", Int(1)}, Entry{"b", Int(1)}), op: Op{Kind: OpAppend, Operand: Map(Entry{"aa", Int(2)})}, want: `{"b": 1, "aa": 2}`},
		{value: Map(Entry{"a", Int(1)}), op: Op{Kind: OpRemove, Operand: texts("a")}, want: "{}"},
		{value: document(`{"a":1,"b":2}`), op: Op{Kind: OpAppend, Operand: document(`{"a":null}`)}, want: `{"a": null, "b": 2}`},
		{value: document(`{"a":1e2}`), op: Op{Kind: OpAppend, Operand: document(`"\n"`)}, want: `[{"a": 100}, "\n"]`},
		{value: document(`{"a":[1,2]}`), op: set(`0`, "a", "-1"), want: `{"a": [1, 0]}`},
		{value: document(`{"a":[1,2]}`), op: set(`0`, "a", "-9"), want: `{"a": [0, 1, 2]}`},
		{value: document(`{"a":[1,2]}`), op: set(`0`, "b", "c"), want: `{"a": [1, 2]}`},
		{value: document(`{"a":[1,2]}`), op: set(`0`, "a", "x"), err: ErrBadPath},
		{value: document(`1`), op: set(`0`, "a"), err: ErrBadPath},
		{value: document(`{}`), op: Op{Kind: OpDocumentReplace, Operand: document(`1`), Path: texts("a")}, want: `{}`},
		{value: document(`["a",1,"a",null]`), op: Op{Kind: OpDocumentRemove, Operand: List(String("a"), null)}, want: `[1, null]`},
		{value: document(`[1,2,3]`), op: Op{Kind: OpDocumentRemove, Operand: Int(-1)}, want: `[1, 2]`},
		{value: document(`{}`), op: Op{Kind: OpDocumentRemove, Operand: Int(0)}, err: ErrBadPath},
		{value: document(`[{"a":1}]`), op: Op{Kind: OpDocumentRemovePath, Path: texts("0", "a")}, want: `[{}]`},
	}
	for _, test := range cases {
		got, err := test.op.Apply(test.value)
		if !errors.Is(err, test.err) || err == nil && got.String() != test.want {
			t.Errorf("%+v on %v: got %v, %v; want %s, %v", test.op, test.value, got, err, test.want, test.err)
		}
	}
}

func TestDocumentsAreBoundedInDepth(t *testing.T) {
	if _, err := ParseDocument(strings.Repeat("[", MaxDepth+1) + strings.Repeat("]", MaxDepth+1)); !errors.Is(err, ErrTooLong) {
		t.Errorf("got %v", err)
	}
}

func TestDecimalSumsAgreeWithApd(t *testing.T) {
	finite := anyDecimal.Filter(func(v Value) bool { return v.BigDecimal(new(apd.Decimal)).Form == apd.Finite })
	rapid.Check(t, func(t *rapid.T) {
		a, b, scale := finite.Draw(t, "a"), finite.Draw(t, "b"), rapid.Int32Range(0, 20).Draw(t, "scale")
		var want apd.Decimal
		must(apd.BaseContext.Add(&want, a.BigDecimal(new(apd.Decimal)), b.BigDecimal(new(apd.Decimal))))
		must(apd.BaseContext.WithPrecision(5000).Quantize(&want, &want, -scale))
		op := Op{Kind: OpAdd, Operand: b, Bounds: &Bounds{Round: true, Scale: scale}}
		if got := must(op.Apply(a)); got.String() != BigDecimal(&want).String() {
			t.Fatalf("got %v, want %v", got, &want)
		}
	})
}

// fitsInEveryOrder is the definition that AlwaysFit must not overstep.
func fitsInEveryOrder(record Record, writes []Write) bool {
	for i, write := range writes {
		next, err := write.Apply(record)
		if err != nil || !fitsInEveryOrder(next, slices.Delete(slices.Clone(writes), i, i+1)) {
			return false
		}
	}
	return true
}

func TestAlwaysFitIsSound(t *testing.T) {
	documents := []Value{document(`{}`), document(`{"a":{}}`), document(`{"a":[]}`), document(`{"b":1}`), document(`[]`), document(`1`)}
	families := []struct {
		values []Value
		kinds  []OpKind
		bounds *Bounds
	}{
		{[]Value{Int(0), Int(1), Int(-9000), Int(16000), Int(32000), Int(math.MaxInt64)}, []OpKind{OpAdd, OpMin, OpMax}, smallint},
		{[]Value{Decimal(5, 3), Decimal(-5, 3), Decimal(9997, 2), Decimal(-9998, 2), Decimal(1, 2), decimalOf("NaN"), Decimal(0, 1<<20)}, []OpKind{OpAdd, OpMax}, money},
		{[]Value{Float(1), Float(-1), Float(2e38), Float(1e-50), Float(1e308)}, []OpKind{OpAdd, OpMin}, &Bounds{Single: true}},
		{[]Value{String(""), String("a"), String("abc")}, []OpKind{OpAppend, OpPrepend, OpMax}, &Bounds{Length: 7}},
		{[]Value{List(), texts("a"), Set(String("a")), Map(Entry{"a", null})}, []OpKind{OpAppend, OpRemove, OpUnion, OpIntersect}, &Bounds{NotNull: true}},
		{append(documents, documents[1], String("a")), []OpKind{OpAppend, OpDocumentSet, OpDocumentRemove, OpDocumentRemovePath}, nil},
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, family := range families {
		accepted, values, kinds := 0, append(family.values, null), append(family.kinds, OpSet)
		for range 20_000 {
			writes := make([]Write, 2+random.IntN(3))
			for i := range writes {
				if random.IntN(10) == 0 {
					writes[i].Record = NewRecord(pick(random, values...))
					continue
				}
				writes[i].Ops = []Op{{
					Kind: pick(random, kinds...), Operand: pick(random, values...), Bounds: pick(random, family.bounds, nil),
					Path: pick(random, texts("a"), texts("a", "b"), texts("a", "0")),
				}}
			}
			if current := NewRecord(pick(random, values...)); AlwaysFit(current, writes) {
				if accepted++; !fitsInEveryOrder(current, writes) {
					t.Fatalf("%+v may fail on %v", writes, current)
				}
			}
		}
		if accepted < 500 {
			t.Errorf("only %d mixtures of operations %v were let through", accepted, family.kinds)
		}
	}
}

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func TestAlwaysFitLetsEverydayWritersOverlap(t *testing.T) {
	current := NewRecord(Int(0), Decimal(0, 2), String(""), List(), document(`{"tags":[]}`))
	write := Write{Ops: []Op{
		{Kind: OpAdd, Field: 0, Operand: Int(500), Bounds: smallint},
		{Kind: OpAdd, Field: 1, Operand: Decimal(-1005, 3), Bounds: money},
		{Kind: OpAppend, Field: 2, Operand: String("x")},
		{Kind: OpAppend, Field: 3, Operand: texts("x")},
		{Kind: OpDocumentSet, Field: 4, Operand: document(`1`), Path: texts("seen")},
		{Kind: OpAdd, Field: 5, Operand: Float(0.5), Default: Float(0)},
	}}
	if !AlwaysFit(current, slices.Repeat([]Write{write}, 65)) || AlwaysFit(current, slices.Repeat([]Write{write}, 66)) {
		t.Error("exactly 65 writers should fit")
	}
}
