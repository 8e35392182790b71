package builtin

import (
	"fmt"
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
