package builtin

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// awkward is text that means something, often something extreme, to at least one type or function.
var awkward = []string{
	"", " ", "0", "1", "-1", "2", "0.5", "101", "-32768", "2147483647", "-2147483648", "9223372036854775807", "-9223372036854775808",
	"1e308", "1e-308", "nan", "infinity", "-infinity", "t", "f", "a", "é", `\`, "%", "%*s", "(", "(a)|b*", "g", "hex", "NFD", "UTC",
	"day", "epoch", "century", "YYYY-MM-DD HH24 RM DDth", "J", "FM9,990.9PR", "RN", "9.9EEEE", "S9V9", "TH", "FM",
	"4714-11-24 BC", "294276-12-31 23:59:59", "5874897-12-31", "2020-02-29 12:00", "24:00-15", "178000000 years", "-2147483648 days",
	"-2562047788 hours", "0.0.0.0/0", "255.255.255.255", "::1", "null", "[]", `[1, [null, "x"], {"a": {}}]`, `{"a": [1]}`, `"\u0000"`,
	"{}", "{1}", "{NULL}", "{a,0}", "{{1,2},{3,4}}", "[-2147483648:-2147483648]={1}", "[2147483646:2147483646]={1}", "(1,a)",
	"$.**.size()", "strict $[last] ? (@ > -$.a)", `(?<!a)(.)\1`, "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11",
}

func concrete(t *types.Type) *types.Type {
	switch {
	case t.Is(types.AnyEnum):
		return types.NewEnum(20000, 20001, "letter", []types.Label{{Name: "a", Order: 1}})
	case t.Is(types.Record):
		return types.RecordOf([]types.Field{{Name: "a", Type: types.Int4}, {Name: "b", Type: types.Text}})
	case t.Is(types.AnyArray), t.Is(types.AnyCompatibleArray):
		return types.Int4Array
	case t.Family == types.FamilyPseudo:
		return types.Int4
	}
	return t
}

// exercise runs f on args, and formats what it returns.
func exercise(f *Function, call Call, args []datum) (err error) {
	c, result := new(Context), null
	switch {
	case f.Scalar != nil:
		result, err = f.Scalar(call).Eval(c, args)
	case f.Generator != nil:
		var rows Rows
		rows, err = f.Generator(call)(c, args)
		for n := 0; n < 3 && err == nil; n++ {
			result, _, err = rows()
		}
	case f.Aggregate != nil:
		accumulator := f.Aggregate(call)()
		for n := 0; n < 2 && err == nil; n++ {
			err = accumulator.Add(c, args)
		}
		if err == nil {
			result, err = accumulator.Result(c)
		}
	}
	if err == nil {
		call.Result.Format(nil, result)
	}
	return err
}

// needsMore reports whether f needs a session, or types that its signature does not give.
func needsMore(f *Function) bool {
	return f.Volatility == Volatile || f.Hidden || strings.HasPrefix(f.Name, "current_") ||
		slices.Contains([]string{"session_user", "getpgusername", "pg_backend_pid"}, f.Name)
}

func TestExtremeArgumentsGiveAValueOrASQLState(t *testing.T) {
	const trials = 60
	random := rand.New(rand.NewPCG(1, 2))
	pools := map[uint32][]datum{}
	pick := func(typ *types.Type) datum {
		if pools[typ.OID] == nil {
			pools[typ.OID] = []datum{null}
			for _, text := range awkward {
				if d, err := typ.Parse(nil, text); err == nil {
					pools[typ.OID] = append(pools[typ.OID], d)
				}
			}
		}
		return pools[typ.OID][random.IntN(len(pools[typ.OID]))]
	}
	for _, f := range slices.DeleteFunc(slices.Concat(AllFunctions(), AllOperators()), needsMore) {
		call := Call{Result: concrete(f.Result)}
		if f.Result.Fields != nil {
			call.Result = f.Result
		}
		for _, arg := range f.Args {
			call.Args = append(call.Args, concrete(arg))
		}
		for range trials {
			var args []datum
			for _, typ := range call.Args {
				args = append(args, pick(typ))
			}
			if !f.Strict || !slices.ContainsFunc(args, datum.IsNull) {
				checkCall(t, f, call, args)
			}
		}
	}
}

func checkCall(t *testing.T, f *Function, call Call, args []datum) {
	fail := func(problem any) {
		var texts []string
		for i, arg := range args {
			texts = append(texts, call.Args[i].Format(nil, arg))
		}
		t.Errorf("%s%v of %q: %v", f.Name, f.Args, texts, problem)
	}
	defer func() {
		if problem := recover(); problem != nil {
			fail(problem)
		}
	}()
	if err := exercise(f, call, args); err != nil && sqlerr.CodeOf(err) == "" {
		fail(err)
	}
}
