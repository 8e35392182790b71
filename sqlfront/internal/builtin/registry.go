package builtin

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
		t.nextOID++
		t.all = append(t.all, f)
		t.byName[f.Name] = append(t.byName[f.Name], f)
	}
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
