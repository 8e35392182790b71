package types_test

import (
	"testing"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// sample lists literals of a type in ascending order. Those in one group are equal.
type sample struct {
	t      *types.Type
	groups [][]string
}

var (
	mood = types.NewEnum(20000, 20001, "mood", []types.Label{{Name: "sad", Order: 1}, {Name: "fine", Order: 1.5}, {Name: "happy", Order: 2}})
	pair = types.NewComposite(20002, 20003, "pair", []types.Field{{Name: "n", Type: types.Numeric}, {Name: "a", Type: types.TextArray}})
)

var samples = []sample{
	{types.Bool, [][]string{{"f", "no"}, {"t"}}},
	{types.Int2, [][]string{{"-32768"}, {"0"}, {"32767"}}},
	{types.Int8, [][]string{{"-9223372036854775808"}, {"-1"}, {"0"}, {"256"}, {"9223372036854775807"}}},
	{types.OID, [][]string{{"0"}, {"4294967295", "-1"}}},
	{types.Float4, [][]string{{"-inf"}, {"0", "-0"}, {"0.1"}, {"3e38"}, {"nan"}}},
	{types.Float8, [][]string{{"-inf"}, {"-1e300"}, {"0", "-0"}, {"5e-324"}, {"inf"}, {"nan"}}},
	{types.Numeric, [][]string{
		{"-inf"}, {"-1e40"}, {"-9223372036854775808"}, {"-0.00001"}, {"0", "0.000", "0e-80"}, {"1e-80"},
		{"10", "10.0", "10.0000000000000000000000"}, {"10000.0001"}, {"9223372036854775808"}, {"inf"}, {"nan"},
	}},
	{types.Text, [][]string{{""}, {"A"}, {"a"}, {"a "}, {"é"}}},
	{types.Text.WithCaseInsensitive(true), [][]string{{"_"}, {"a", "A"}, {"aB", "Ab"}, {"é", "É"}}},
	{types.BPChar, [][]string{{"", " "}, {"a", "a  "}, {"a\t"}}},
	{types.Char, [][]string{{""}, {"r", "row"}}},
	{types.Bytea, [][]string{{""}, {`\x00`}, {`\x0000`}, {`\xff`}}},
	{types.VarBit, [][]string{{""}, {"0"}, {"011111111"}, {"1"}}},
	{types.Date, [][]string{{"-infinity"}, {"4714-11-24 BC"}, {"1999-12-31"}, {"5874897-12-31"}, {"infinity"}}},
	{types.Time, [][]string{{"00:00"}, {"12:00:00.000001"}, {"24:00"}}},
	{types.TimeTZ, [][]string{{"00:00+15:59"}, {"10:00+02"}, {"08:00+00"}, {"24:00-15:59"}}},
	{types.Timestamp, [][]string{{"-infinity"}, {"0001-12-31 23:59:59.5 BC"}, {"294276-12-31 23:59:59.999999"}, {"infinity"}}},
	{types.TimestampTZ, [][]string{{"1970-01-01 00:00Z", "1969-12-31 19:00 EST"}, {"2038-01-19T03:14:08Z"}}},
	{types.Interval, [][]string{{"-178000000 years"}, {"-1 us"}, {"0", "1 day -24:00"}, {"1 mon", "30 days", "720:00"}, {"2562047788 hours"}}},
	{types.UUID, [][]string{{"00000000000000000000000000000000"}, {"a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"}}},
	{types.Inet, [][]string{{"10.0.0.0/8"}, {"10.9.0.0/8"}, {"10.0.0.1"}, {"::/0"}, {"::ffff:1.2.3.4"}}},
	{types.CIDR, [][]string{{"10/8", "10.0.0.0/8"}, {"2001:db8::/32"}}},
	{types.JSONB, [][]string{
		{"[]"}, {"null"}, {`"a\n"`}, {"1", "1.0"}, {"1e30"}, {"true"}, {"[9]"}, {"[1, [2]]"}, {"{}"}, {`{"a": 1, "b": 2}`, `{"b": 2.0, "a": 1}`},
	}},
	{mood, [][]string{{"sad"}, {"fine"}, {"happy"}}},
	{types.Int4Array, [][]string{{"{}"}, {"[0:0]={1}"}, {"{1}"}, {"{1,2}"}, {"{{1,2}}"}, {"{{1},{2}}"}, {"{1,NULL}"}, {"{NULL}"}}},
	{types.Int2Vector, [][]string{{""}, {"1 2"}}},
	{pair, [][]string{{`(1,{})`, `(1.0,{})`}, {`(1,"{""a b"",NULL}")`}, {"(1,)"}, {"(,)"}}},
	{types.ArrayOf(pair), [][]string{{"{}"}, {`{"(1,{a})"}`}, {`{"(2,)",NULL}`}}},
}

func parse(t testing.TB, typ *types.Type, text string) types.Datum {
	t.Helper()
	d, err := typ.Parse(nil, text)
	if err != nil {
		t.Fatalf("%s %q: %v", typ, text, err)
	}
	return d
}
