package builtin

import (
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

var comparisonSymbols = [...]string{
	Equal: "=", NotEqual: "<>", Less: "<", LessOrEqual: "<=", Greater: ">", GreaterOrEqual: ">=",
}

func defineComparisons() {
	// Within a group, any two types compare without a cast.
	for _, group := range [][]string{
		{"bool"}, integerTypes, floatTypes, {"numeric"}, {"oid"}, {"text", "name"}, {"bpchar"}, {"char"},
		{"bytea"}, {"bit"}, {"varbit"}, {"date"}, {"time"}, {"timetz"}, {"timestamp"}, {"timestamptz"},
		{"interval"}, {"uuid"}, {"inet"}, {"jsonb"}, {"oidvector"}, {"tid"}, {"anyenum"}, {"anyarray"}, {"record"},
	} {
		for _, left := range group {
			for _, right := range group {
				for comparison := Equal; comparison <= GreaterOrEqual; comparison++ {
					defineComparison(comparison, left, right)
				}
			}
		}
	}
	// The operators of text_pattern_ops order by bytes, as the others do here.
	for comparison := Less; comparison <= GreaterOrEqual; comparison++ {
		operator("~"+comparisonSymbols[comparison]+"~(text, text) bool",
			pure2(func(a, b string) bool { return comparison.Holds(strings.Compare(a, b)) }))
	}
	for _, name := range []string{"xid", "cid", "aclitem"} {
		defineComparison(Equal, name, name)
	}
	defineComparison(NotEqual, "xid", "xid")
	operator("=(xid, int4) bool", pure2(func(a, b int64) bool { return a == b }))
}

func defineComparison(comparison Comparison, left, right string) {
	signature := fmt.Sprintf("%s(%s, %s) bool", comparisonSymbols[comparison], left, right)
	operator(signature, func(call Call) Binary {
		t := call.comparisonType()
		if !t.Comparable() {
			return func(*Context, datum, datum) (datum, error) { return null, notComparable(t) }
		}
		compare := t.Comparator()
		return func(_ *Context, a, b datum) (datum, error) {
			return types.NewBool(comparison.Holds(compare(a, b))), nil
		}
	}).Comparison = comparison
}

// caseInsensitive reports whether any argument has that collation, which then rules the call.
func (call Call) caseInsensitive() bool {
	for _, t := range call.Args {
		if t.CaseInsensitive {
			return true
		}
	}
	return false
}

// comparisonType returns the type that orders a call's arguments.
func (call Call) comparisonType() *types.Type {
	return call.Args[0].WithCaseInsensitive(call.caseInsensitive())
}
