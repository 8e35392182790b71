package pgcatalog

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// What the planner is told of a table's size: the whole of it, one namespace's
// share, and one object's.
const (
	wholeRows     = 2000
	namespaceRows = 800
	objectRows    = 4
	smallRows     = 5
)

// table is a virtual table.
type table struct {
	id   catalog.ID
	name string
	// columns lists names and types, as in "oid oid, relname name".
	columns string
	// keys says what a value of each column that can narrow a read stands for.
	keys keys
	// private keeps the table from all but superusers.
	private bool
	// size, unless 0, guesses the rows of a table whose keys are unique.
	size float64
	// rows emits the rows, or at least those that the query wants. It is nil for
	// a table that is always empty.
	rows func(*query)

	positions map[string]int
	blank     []types.Datum
}

type keys map[string]key

// key is what a column's value tells about the objects behind a row.
type key uint8

const (
	// objectID and objectName are of the object, or of an index, constraint,
	// default or type that it owns.
	objectID key = iota + 1
	objectName
	namespaceID
	namespaceName
	// ownKey is a column that the table's rows function looks up by itself.
	ownKey
)

// firstViewID is where PostgreSQL's true catalogs end and its views begin. In a
// true catalog, a column of fixed size is never NULL.
const firstViewID = 10000

// System returns the virtual tables, for catalog.Open.
var System = sync.OnceValue(func() catalog.System {
	system := catalog.System{SequenceSource: func(sequence *catalog.Table) catalog.Source { return sequenceSource{sequence} }}
	for _, t := range slices.Concat(relationTables, constraintTables, typeTables, dependencyTables,
		serverTables, roleTables, routineTables, viewTables, statisticsTables, sessionTables, lockTables, operationTables, emptyTables) {
		system.Tables = append(system.Tables, t.in(catalog.PGCatalogID))
	}
	for _, t := range slices.Concat(standardTables, standardConstraintTables, standardUsageTables, emptyStandardTables) {
		system.Tables = append(system.Tables, t.in(catalog.InformationSchemaID))
	}
	return system
})

func (t *table) in(namespace catalog.ID) catalog.SystemTable {
	describe := sync.OnceValue(func() *catalog.Table { return t.describe(namespace) })
	return catalog.SystemTable{ID: t.id, Parent: namespace, Name: t.name, Descriptor: describe}
}

func (t *table) describe(namespace catalog.ID) *catalog.Table {
	descriptor := &catalog.Table{Header: catalog.Header{ID: t.id, Parent: namespace, Name: t.name}, Kind: catalog.KindVirtual, Source: t}
	descriptor.Owner = catalog.PostgresRoleID
	if descriptor.Grants = catalog.GrantsOf(descriptor); !t.private {
		descriptor.Grants = append(descriptor.Grants, catalog.Grant{Role: catalog.Public, Privileges: catalog.Select})
	}
	t.positions = map[string]int{}
	for declaration := range strings.SplitSeq(t.columns, ",") {
		words := strings.Fields(declaration)
		c := &catalog.Column{Name: words[0], Type: types.ByName(words[1])}
		var blank types.Datum
		if t.id < firstViewID {
			blank = zeroOf(c.Type)
		}
		c.NotNull = !blank.IsNull()
		t.positions[c.Name], t.blank = len(t.blank), append(t.blank, blank)
		descriptor.AddColumn(c)
	}
	return descriptor
}

func zeroOf(t *types.Type) types.Datum {
	switch {
	case t.Family == types.FamilyBool:
		return types.NewBool(false)
	case t.Family == types.FamilyInt || t.Family == types.FamilyOID:
		return types.NewInt(0)
	case t.Family == types.FamilyFloat:
		return types.NewFloat(0)
	case t.Is(types.Char) || t.Is(types.Name):
		return types.NewText("")
	}
	return types.Null
}

// Name implements plan.VirtualTable.
func (t *table) Name() string { return t.name }

// Estimate implements plan.VirtualTable.
func (t *table) Estimate(matched []int) float64 {
	if len(t.keys) == 0 {
		return smallRows
	}
	rows := cmp.Or(t.size, wholeRows)
	for name, kind := range t.keys {
		switch {
		case !slices.Contains(matched, t.positions[name]):
		case t.size > 0:
			return 1
		case kind == namespaceID || kind == namespaceName:
			rows = min(rows, namespaceRows)
		default:
			rows = objectRows
		}
	}
	return rows
}

// Rows implements exec.VirtualSource.
func (t *table) Rows(c *builtin.Context, request exec.VirtualRequest) ([][]types.Datum, error) {
	if t.rows == nil {
		return nil, nil
	}
	q := &query{reader: newReader(c), source: t, request: request}
	t.rows(q)
	return q.rows, q.err
}

// sequenceSource gives a sequence its one row.
type sequenceSource struct{ sequence *catalog.Table }

func (s sequenceSource) Name() string           { return s.sequence.Name }
func (s sequenceSource) Estimate([]int) float64 { return 1 }

func (s sequenceSource) Rows(c *builtin.Context, _ exec.VirtualRequest) ([][]types.Datum, error) {
	r := newReader(c)
	position := r.position(s.sequence)
	return [][]types.Datum{{integer(position.Last), integer(0), boolean(position.Called)}}, r.err
}
