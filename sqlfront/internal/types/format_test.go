package types_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// These tests pin how SQL's values become kv's, which is part of storage format 1.

func TestStoredValuesNeverChange(t *testing.T) {
	one, two := kv.Int(1), kv.Int(2)
	for _, test := range []struct {
		t    *types.Type
		text string
		want kv.Value
	}{
		{types.Bool, "t", kv.Bool(true)},
		{types.Float4, "0.1", kv.Float(float64(float32(0.1)))},
		{types.Numeric, "1.50", kv.Decimal(150, 2)},
		{types.BPChar, "a ", kv.String("a ")},
		{types.VarBit, "101", kv.String("101")},
		{types.Date, "2000-01-02", one},
		{types.Date, "infinity", kv.Int(math.MaxInt64)},
		{types.Time, "00:00:00.000001", one},
		{types.TimeTZ, "01:00:00.000001+01", kv.Int(1<<18 + 1<<17 - 3600)},
		{types.TimestampTZ, "2000-01-01 01:00:00.000002+01", two},
		{types.Interval, "1 mon 2 days 3 us", kv.List(one, two, kv.Int(3))},
		{types.UUID, "30313233343536373839616263646566", kv.String("0123456789abcdef")},
		{types.Inet, "10.0.0.1/8", kv.String("\x0a\x00\x00\x01\x08")},
		{types.JSON, "[ 1]", kv.String("[ 1]")},
		{types.JSONB, "[1]", kv.Document(kv.List(kv.Decimal(1, 0)))},
		{mood, "fine", kv.Float(1.5)},
		{types.Int4Array, "{1,NULL}", kv.List(one, kv.Value{})},
		{types.Int4Array, "[2:2]={1}", kv.Document(kv.List(kv.List(two, one), kv.List(one)))},
		{pair, "(,{a})", kv.List(kv.Value{}, kv.List(kv.String("a")))},
	} {
		if got := test.t.ToValue(parse(t, test.t, test.text)); !bytes.Equal(got.Encode(nil), test.want.Encode(nil)) {
			t.Errorf("%s %q is stored as %v, want %v", test.t, test.text, got, test.want)
		}
	}
}

// keyOf builds an ascending key from integers, strings, nested keys and nil.
func keyOf(parts ...any) (key kv.Key) {
	for _, part := range parts {
		switch part := part.(type) {
		case int:
			key = key.AppendInt(int64(part), kv.Order{})
		case string:
			key = key.AppendString(part, kv.Order{})
		case kv.Key:
			key = key.AppendBytes(part, kv.Order{})
		default:
			key = key.AppendNull(kv.Order{})
		}
	}
	return key
}

func TestKeysNeverChange(t *testing.T) {
	for _, test := range []struct {
		t    *types.Type
		text string
		want kv.Key
	}{
		{types.Bool, "t", keyOf(1)},
		{types.BPChar, "a ", keyOf("a")},
		{types.Text.WithCaseInsensitive(true), "Éς", keyOf("éσ")},
		{types.Interval, "1 mon 25:00", keyOf(keyOf(31, 3600_000_000))},
		{types.Inet, "192.0.0.1/3", keyOf("\x04110/\xc0\x00\x00\x01")},
		{types.JSONB, "[]", keyOf("")},
		{types.JSONB, `{"a": [null, "b", true]}`, keyOf(keyOf(5, 1, "a", 4, 3, 0, 0, 1, "b", 3, 1))},
		{types.Int4Array, "[5:6]={7,NULL}", keyOf(keyOf(1, 7, 1, nil, 0, 1, 2, 5))},
		{pair, "(,{})", keyOf(keyOf(1, nil, 1, 0, 0, 0))},
	} {
		if got := test.t.AppendKey(nil, parse(t, test.t, test.text), kv.Order{}); !bytes.Equal(got, test.want) {
			t.Errorf("the key of %s %q is %x, want %x", test.t, test.text, []byte(got), []byte(test.want))
		}
	}
}
