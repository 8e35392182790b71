package kv

import (
	"bytes"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func anyValue(depth int) *rapid.Generator[Value] {
	leaves := append([]*rapid.Generator[Value]{rapid.Just(Value{}), rapid.Map(rapid.Bool(), Bool)}, scalars...)
	if depth == 0 {
		return rapid.OneOf(leaves...)
	}
	parts := rapid.SliceOfN(anyValue(depth-1), 0, 3)
	return rapid.OneOf(append(leaves,
		rapid.Map(parts, func(parts []Value) Value { return List(parts...) }),
		rapid.Map(parts, func(parts []Value) Value { return Set(parts...) }),
		rapid.Map(anyValue(depth-1), func(part Value) Value { return Document(Map(Entry{"k", part})) }),
	)...)
}

func identical(a, b Value) bool { return bytes.Equal(a.Encode(nil), b.Encode(nil)) }

func recordOf(fields map[Field]Value) Record {
	record := NewRecord()
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		record = record.Append(field, fields[field])
	}
	return record
}

func TestRecordsBehaveAsMapsOfFields(t *testing.T) {
	field := rapid.SampledFrom([]Field{0, 1, 2, 61, 62, 200, 65535})
	rapid.Check(t, func(t *rapid.T) {
		model := rapid.MapOfN(field, anyValue(2), 0, 5).Draw(t, "fields")
		var write Write
		old := recordOf(model)
		for range rapid.IntRange(1, 4).Draw(t, "operations") {
			op := Op{Field: field.Draw(t, "field"), Operand: anyValue(1).Draw(t, "operand")}
			write.Ops, model[op.Field] = append(write.Ops, op), op.Operand
		}
		decoded, rest, err := DecodeWrite(append(write.Encode(nil), 7))
		if err != nil || len(rest) != 1 {
			t.Fatalf("the write does not decode: %v", err)
		}
		record := must(decoded.Apply(old))
		if record.Validate() != nil || !maps.EqualFunc(maps.Collect(record.All()), model, identical) {
			t.Fatalf("got %v, want %v", record, model)
		}
		probe := field.Draw(t, "probe")
		want, wantPresent := model[probe]
		if got, present := record.Get(probe); present != wantPresent || !identical(got, want) {
			t.Fatalf("field %d is %v", probe, got)
		}
	})
}

func TestReadingARecordAllocatesNothing(t *testing.T) {
	record := NewRecord(Int(1<<40), String("text"), Decimal(150, 2), Float(1), List(Int(1)))
	fields := 0
	allocations := testing.AllocsPerRun(10, func() {
		for range record.All() {
			fields++
		}
	})
	if allocations != 0 || fields != 55 {
		t.Errorf("%v allocations for %d fields", allocations, fields)
	}
}

func TestAnUpdateLeavesAMissingRecordMissing(t *testing.T) {
	if record := must(Write{Ops: []Op{{Operand: Int(1)}}}.Apply(nil)); record.Exists() {
		t.Errorf("got %v", record)
	}
}

// Whatever decodes must encode to something that decodes alike, and must be safe to use.
func FuzzWrite(f *testing.F) {
	document := must(ParseDocument(`{"a": [1.5, null]}`))
	record := NewRecord(Int(-5), decimalOf("1e30"), document, Set(String("x")))
	f.Add(Write{Record: record}.Encode(nil))
	f.Add(Write{Ops: []Op{
		{Kind: OpAdd, Field: 1, Operand: Decimal(1, 3), Default: Int(0), Bounds: &Bounds{Round: true, Scale: 2, Max: Decimal(9, 0)}},
		{Kind: OpDocumentSet, Field: 2, Operand: document, Path: List(String("a"), String("0"))},
	}}.Encode(nil))
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = Record(data).String()
		write, _, err := DecodeWrite(data)
		if err != nil {
			return
		}
		if again, _, err := DecodeWrite(write.Encode(nil)); err != nil || !bytes.Equal(again.Encode(nil), write.Encode(nil)) {
			t.Fatalf("%v does not survive its encoding: %v", write, err)
		}
		result, err := write.Apply(record)
		if err == nil && result.Validate() != nil || err != nil && AlwaysFit(record, []Write{write, write}) {
			t.Fatalf("%v gives %v, %v", write, result, err)
		}
	})
}
