package builtin

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// table holds overloads by name, in order of registration.
type table struct {
	nextOID uint32
	all     []*Function
	byName  map[string][]*Function
}

// The OIDs lie above those of PostgreSQL's types and catalogs, and below 16384,
// where users' objects begin.
var (
	functions = table{nextOID: 7000, byName: map[string][]*Function{}}
	operators = table{nextOID: 10000, byName: map[string][]*Function{}}
)

func (t *table) add(overloads ...*Function) {
	for _, f := range overloads {
		f.OID = t.nextOID
		if f.Variadic && f.Scalar != nil && !f.Hidden {
			f.Spread = spreading(f)
		}
		t.nextOID++
		t.all = append(t.all, f)
		t.byName[f.Name] = append(t.byName[f.Name], f)
	}
}

// spreading returns the form of a variadic function that takes an array in place of its last arguments.
func spreading(f *Function) *Function {
	last := len(f.Args) - 1
	array := types.AnyArray
	if f.Args[last].Family != types.FamilyPseudo {
		array = types.ArrayOf(f.Args[last])
	}
	overload := *f
	overload.Args, overload.Variadic, overload.Spreads = append(slices.Clone(f.Args[:last]), array), false, true
	overload.Scalar = binderOf(func(call Call) Nary {
		return func(c *Context, args []datum) (datum, error) {
			elements := args[last].Array().Elements
			if args[last].IsNull() || f.Strict && slices.ContainsFunc(elements, datum.IsNull) {
				return null, nil
			}
			argTypes := slices.Concat(call.Args[:last], slices.Repeat([]*types.Type{call.Args[last].Element}, len(elements)))
			return f.Scalar(Call{Args: argTypes, Result: call.Result}).Eval(c, slices.Concat(args[:last], elements))
		}
	})
	return &overload
}

// Register adds functions to pg_catalog. Call it only while packages initialise.
func Register(overloads ...*Function) { functions.add(overloads...) }

// Functions returns the overloads of a function of any kind. count(*) is the
// overload of count with no arguments.
func Functions(name string) []*Function { return functions.byName[name] }

// Operators returns the overloads of an operator, prefix ones included.
// Inequality is "<>"; LIKE and ILIKE are "~~" and "~~*".
func Operators(name string) []*Function { return operators.byName[name] }

// AllFunctions lists every function, for pg_proc.
func AllFunctions() []*Function { return functions.all }

// AllOperators lists every operator, for pg_operator.
func AllOperators() []*Function { return operators.all }

func init() {
	defineCasts()
	defineComparisons()
	defineArithmetic()
	defineMath()
	defineStrings()
	defineMatching()
	defineFormatting()
	defineReaders()
	defineBytes()
	defineDates()
	defineTemplates()
	defineArrays()
	defineSubscripts()
	defineJSON()
	defineNetworks()
	defineEnums()
	defineSeries()
	defineAggregates()
	defineCollectors()
	defineStatistics()
	defineOrderedSets()
	defineWindows()
	defineSessionFunctions()
}
