package builtin

import (
	"fmt"
	"slices"
	"testing"
)

func TestOverloadsAreDistinct(t *testing.T) {
	for _, table := range [][]*Function{AllFunctions(), AllOperators()} {
		seen := map[string]bool{}
		for _, f := range table {
			signature := fmt.Sprint(f.Name, f.Args, f.Variadic)
			if seen[signature] {
				t.Errorf("%s is defined twice", signature)
			}
			seen[signature] = true
			if f.ArgNames != nil && len(f.ArgNames) != len(f.Args) {
				t.Errorf("%s names only some of its arguments", signature)
			}
		}
	}
}

func TestOIDsStayBelowThoseOfUserObjects(t *testing.T) {
	const firstUserOID = 16384
	if functions.nextOID > AllOperators()[0].OID || operators.nextOID > firstUserOID {
		t.Errorf("functions reach OID %d and operators %d", functions.nextOID, operators.nextOID)
	}
}

func TestRemovingEqualsNeverAdding(t *testing.T) {
	for _, test := range []struct {
		name, typeName string
		texts          []string
		removable      bool
	}{
		{"count", "any", []string{"1", "", "2"}, true},
		{"sum", "int4", []string{"-7", "", "2", ""}, true},
		{"avg", "int8", []string{"9223372036854775807", "1", "2"}, true},
		{"sum", "numeric", []string{"1.50", "", "2.25", ""}, true},
		{"sum", "numeric", []string{"1.555", "2"}, false},
		{"sum", "numeric", []string{"NaN", "2"}, false},
	} {
		i := slices.IndexFunc(Functions(test.name), func(f *Function) bool { return len(f.Args) == 1 && f.Args[0].Name == test.typeName })
		f := Functions(test.name)[i]
		var rows [][]datum
		for _, text := range test.texts {
			d, _ := concrete(f.Args[0]).Parse(nil, text)
			if text == "" {
				d = null
			}
			rows = append(rows, []datum{d})
		}
		moving := accumulate(t, f, rows)
		for ; len(rows) > 0; rows = rows[1:] {
			if removed := moving.(interface{ Remove([]datum) bool }).Remove(rows[0]); removed != test.removable {
				t.Errorf("%s of %q: Remove reports %v", test.name, test.texts, removed)
			} else if !removed {
				break
			}
			got, _ := moving.Result(nil)
			if want, _ := accumulate(t, f, rows[1:]).Result(nil); f.Result.Format(nil, got) != f.Result.Format(nil, want) {
				t.Errorf("%s of the last %d of %q is %s", test.name, len(rows)-1, test.texts, f.Result.Format(nil, got))
			}
		}
	}
}

func accumulate(t *testing.T, f *Function, rows [][]datum) Accumulator {
	accumulator := f.Aggregate(Call{Args: f.Args, Result: f.Result})()
	for _, row := range rows {
		if err := accumulator.Add(nil, row); err != nil {
			t.Fatal(err)
		}
	}
	return accumulator
}
