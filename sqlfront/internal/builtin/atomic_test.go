package builtin

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// literals holds, for each type, values at and around its edges. NULL is added to each.
var literals = map[string][]string{
	"bool":      {"t", "f"},
	"int2":      {"0", "1", "-1", "32767", "-32768"},
	"int4":      {"0", "1", "-1", "40000", "2147483647", "-2147483648"},
	"int8":      {"0", "-1", "3000000000", "9223372036854775807", "-9223372036854775808"},
	"float4":    {"0", "0.1", "3e38", "-inf", "nan"},
	"float8":    {"0", "0.1", "1e-300", "1e308", "inf", "nan"},
	"numeric":   {"0", "1.5", "-0.005", "999.99", "999.995", "9223372036854775807", "1e30", "inf", "nan"},
	"text":      {"", "a", "é", "ab  ", "abcd"},
	"bytea":     {"", `\x00ff`},
	"timestamp": {"-infinity", "2020-01-01 00:00:00.4", "2020-01-01 00:00:00.5", "2020-01-01 00:00:01"},
	"jsonb":     {"null", "1", `"a"`, "[]", `["a", [1], 2]`, "{}", `{"a": {"b": [1, 2]}, "c": null}`},
	"_int4":     {"{}", "{1,1,-1}", "{NULL,0}", "[0:1]={1,2}", "{{1},{2}}"},
	"_int8":     {"{}", "{0,3000000000}", "{1,NULL}"},
	"_numeric":  {"{}", "{1.50,0}", "{1.5,-0.005}"},
	"_text":     {"{}", "{a}", "{a,b,0}", "{a,b,9}", "{1,0}", "{c,NULL}", "{abcd}", "{{a},{c}}"},
}

// valuesOf returns NULL and the literals that fit t.
func valuesOf(t *types.Type) []datum {
	values := []datum{null}
	for _, text := range literals[strings.Replace(t.Name, "varchar", "text", 1)] {
		if d, err := t.Parse(nil, text); err == nil {
			values = append(values, d)
		}
	}
	return values
}

func modified(t *types.Type, modifiers ...int32) *types.Type {
	t, _ = t.WithModifiers(modifiers...)
	return t
}

var columnTypes = []*types.Type{
	types.Int2, types.Int4, types.Int8, types.Float4, types.Float8, types.Numeric, modified(types.Numeric, 5, 2),
	modified(types.Numeric, 2, -1), types.Text, modified(types.Varchar, 3), types.Bytea, types.JSONB, modified(types.Timestamp, 0),
	types.Int4Array, types.TextArray, types.ArrayOf(modified(types.Varchar, 3)), types.ArrayOf(modified(types.Numeric, 5, 2)),
}

// callsOn returns the calls of f that can take the column at a position, widened as the binder would.
func callsOn(f *Function, column *types.Type, position int) (calls []Call) {
	for _, element := range []*types.Type{types.Int4, types.Int8, types.Numeric, types.Text} {
		instance := func(t *types.Type) *types.Type {
			switch {
			case t.Is(types.AnyCompatible):
				return element
			case t.Is(types.AnyCompatibleArray):
				return types.ArrayOf(element)
			}
			return t
		}
		call := Call{Result: instance(f.Result)}
		for _, arg := range f.Args {
			call.Args = append(call.Args, instance(arg))
		}
		if cast, ok := FindCast(column, call.Args[position]); ok && cast.Context == Implicit && cast.Convert == nil {
			calls = append(calls, call)
		}
		if !f.Result.IsPolymorphic() {
			break
		}
	}
	return calls
}

// eachCombination calls visit with every choice of one value for each type.
func eachCombination(argTypes []*types.Type, chosen []datum, visit func([]datum)) {
	if len(chosen) == len(argTypes) {
		visit(chosen)
		return
	}
	for _, value := range valuesOf(argTypes[len(chosen)]) {
		eachCombination(argTypes, append(chosen, value), visit)
	}
}

func assign(from, column *types.Type, d datum) (datum, error) {
	if cast, _ := Coercion(from, column, false); cast.Convert != nil && !d.IsNull() {
		return cast.Convert(nil, d)
	}
	return d, nil
}

// checkOperation reports whether op applied. If it did, its result must be the plain one.
func checkOperation(t *testing.T, name string, column *types.Type, old datum, op kv.Op, plain datum, plainErr error) bool {
	stored, err := op.Apply(column.ToValue(old))
	if err != nil {
		return false
	}
	if got := column.Format(nil, column.FromValue(stored)); plainErr != nil || got != column.Format(nil, plain) || stored.IsNull() != plain.IsNull() {
		t.Errorf("%s on %s %s with %v %v: atomic %s, plain %s, %v",
			name, column.SQL(), column.Format(nil, old), op.Path, op.Operand, got, column.Format(nil, plain), plainErr)
	}
	return true
}

func checkAtomicCall(t *testing.T, f *Function, call Call, column *types.Type, position int, atomic Atomic) (applied int) {
	argTypes := slices.Clone(call.Args)
	argTypes[position] = column
	eachCombination(argTypes, nil, func(args []datum) {
		plain, err := null, error(nil)
		if !f.Strict || !slices.ContainsFunc(args, datum.IsNull) {
			if plain, err = f.Scalar(call).Eval(nil, args); err == nil {
				plain, err = assign(call.Result, column, plain)
			}
		}
		op, ok := atomic(nil, slices.Delete(slices.Clone(args), position, position+1))
		if ok && checkOperation(t, fmt.Sprint(f.Name, call.Args), column, args[position], op, plain, err) {
			applied++
		}
	})
	return applied
}

func TestAtomicOperationsEqualPlainEvaluation(t *testing.T) {
	for _, f := range slices.Concat(AllOperators(), AllFunctions()) {
		applied := 0
		for _, column := range columnTypes {
			for position := range f.Args {
				atomic, ok := AtomicCall(f, column, position)
				if !ok {
					continue
				}
				for _, call := range callsOn(f, column, position) {
					applied += checkAtomicCall(t, f, call, column, position, atomic)
				}
			}
		}
		if f.atomic != nil && applied == 0 {
			t.Errorf("the atomic form of %s%v never applied", f.Name, f.Args)
		}
	}
}

func TestAtomicExtremaEqualPlainEvaluation(t *testing.T) {
	for _, column := range columnTypes {
		wide := column.WithMod(types.NoMod)
		if widest, ok := map[types.Family]*types.Type{types.FamilyInt: types.Int8, types.FamilyFloat: types.Float8}[column.Family]; ok {
			wide = widest
		}
		for better, least := range map[int]bool{-1: true, 1: false} {
			atomic, ok := AtomicExtremum(least, column)
			if ok == (column.IsArray() || column.Is(types.JSONB)) {
				t.Errorf("AtomicExtremum of %s reports %v", column, ok)
			}
			if !ok {
				continue
			}
			eachCombination([]*types.Type{column, wide, wide}, nil, func(args []datum) {
				best := null
				for _, arg := range args {
					if !arg.IsNull() && (best.IsNull() || wide.Compare(arg, best) == better) {
						best = arg
					}
				}
				plain, err := assign(wide, column, best)
				if op, ok := atomic(nil, args[1:]); !ok || !checkOperation(t, "extremum", column, args[0], op, plain, err) && err == nil {
					t.Errorf("the extremum of %s failed on %s", column.SQL(), column.Format(nil, best))
				}
			})
		}
	}
}
