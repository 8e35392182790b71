package catalog

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Kind says what sort of relation a [Table] describes.
type Kind uint8

// The kinds of relation.
const (
	KindTable Kind = iota
	KindView
	KindSequence
	// KindVirtual is a system table whose rows are computed when it is read.
	KindVirtual
	// KindComposite is a row type that has no table.
	KindComposite
)

// String returns the word that SQL uses for the kind.
func (k Kind) String() string {
	return [...]string{"table", "view", "sequence", "table", "type"}[k]
}

// Table describes a relation that has columns: a table, view, sequence or
// virtual table.
type Table struct {
	Header
	Kind Kind `json:",omitempty"`
	// RowTypeID and ArrayTypeID are the OIDs of the relation's row type and of
	// the array type over that.
	RowTypeID   ID `json:",omitempty"`
	ArrayTypeID ID `json:",omitempty"`

	Temporary bool     `json:",omitempty"`
	OnCommit  OnCommit `json:",omitempty"`
	// Unlogged and Options record what was declared. They change nothing:
	// every table is durable, and none has pages to fill or vacuum.
	Unlogged bool     `json:",omitempty"`
	Options  []string `json:",omitempty"`

	// Columns holds the live columns in order, then the hidden row id, if any.
	// A column's position here is its ordinal.
	Columns []*Column
	// LastColumnID and LastNumber are the highest ever given to a column.
	LastColumnID ColumnID
	LastNumber   int16

	// Indexes[0] keys the rows themselves; the others are secondary. Only
	// KindTable has indexes.
	Indexes     []*Index      `json:",omitempty"`
	Checks      []*Check      `json:",omitempty"`
	ForeignKeys []*ForeignKey `json:",omitempty"`
	// ReferencedBy lists the foreign keys that point here, the table's own included.
	ReferencedBy []Reference `json:",omitempty"`

	// TriggersDisabled suspends the foreign keys on both sides, for writes to this table.
	TriggersDisabled bool `json:",omitempty"`

	// Collation is MySQL's default for the columns that are added later.
	Collation string `json:",omitempty"`

	// View is set for a view, and for the KindTable that stores a materialized one.
	View     *View     `json:",omitempty"`
	Sequence *Sequence `json:",omitempty"`
	Source   Source    `json:"-"`

	// Statistics is nil until the table is analyzed.
	Statistics *Statistics `json:"-"`
}

// Source computes the rows of a virtual table. It is a plan.VirtualTable.
type Source interface {
	Name() string
	Estimate(matched []int) float64
}

// OnCommit is what becomes of a temporary table when a transaction commits.
type OnCommit uint8

// The ON COMMIT actions.
const (
	PreserveRows OnCommit = iota
	DeleteRows
	DropTable
)

// ColumnID is the number of a column's field in the row's record. It starts
// from 1, never changes and is never reused within a table.
type ColumnID uint16

// Column describes a column.
type Column struct {
	ID ColumnID
	// Number is pg_attribute's attnum: dropped columns leave gaps, and a hidden
	// column has 0.
	Number  int16
	Name    string
	Type    *types.Type `json:"-"`
	NotNull bool        `json:",omitempty"`
	// Hidden marks the row id of a table that has no primary key: a bigint that
	// [Catalog.NextRowID] supplies and that SQL cannot name.
	Hidden bool `json:",omitempty"`

	// Default is nil if there is none. An identity column's calls nextval.
	Default *Expression `json:",omitempty"`
	// Generated computes a stored generated column.
	Generated *Expression `json:",omitempty"`
	// DefaultID is the OID of Default or Generated in pg_attrdef.
	DefaultID ID       `json:",omitempty"`
	Identity  Identity `json:",omitempty"`
	// Sequences are those that the column owns: its serial's or identity's first.
	Sequences []ID `json:",omitempty"`

	// Missing is the column's value in a record that lacks its field, which is
	// one written before the column was added.
	Missing types.Datum `json:"-"`

	Collation string `json:",omitempty"`
	Comment   string `json:",omitempty"`

	// MySQL's dialect: the type as it was declared, AUTO_INCREMENT, and the
	// value assigned when an UPDATE changes the row.
	DeclaredType  string      `json:",omitempty"`
	AutoIncrement bool        `json:",omitempty"`
	OnUpdate      *Expression `json:",omitempty"`
}

// IdentitySequence returns the sequence of an identity column, and 0 for any other.
func (c *Column) IdentitySequence() ID {
	if c.Identity == NotIdentity {
		return 0
	}
	return c.Sequences[0]
}

// Identity says whether a column is GENERATED AS IDENTITY.
type Identity uint8

// The kinds of identity column.
const (
	NotIdentity Identity = iota
	IdentityByDefault
	IdentityAlways
)

// View is the query behind a view, whose columns are those of its [Table].
type View struct {
	// SQL has every name qualified and every * expanded.
	SQL string
	// Uses lists the relations and types that the query names.
	Uses []Use `json:",omitempty"`
	// Unpopulated marks a materialized view that cannot be read until it is refreshed.
	Unpopulated bool `json:",omitempty"`
}

// Use is a view's dependence on an object, and on these columns of it.
type Use struct {
	Object  ID
	Columns []ColumnID `json:",omitempty"`
}

// Sequence holds a sequence's parameters. Its position is kept apart, outside
// every transaction.
type Sequence struct {
	// Counter names the position. RESTART takes a new one, which makes it
	// transactional.
	Counter ID
	// First is the value that a new counter gives first.
	First int64

	// Bits is the width of its type: 16, 32 or 64.
	Bits                       int
	Start, Increment, Min, Max int64
	Cache                      int64
	Cycle                      bool `json:",omitempty"`

	// OwnerTable and OwnerColumn name the column that it is dropped with.
	OwnerTable  ID       `json:",omitempty"`
	OwnerColumn ColumnID `json:",omitempty"`
}

// Type returns the type of the sequence's values.
func (s *Sequence) Type() *types.Type {
	switch s.Bits {
	case 16:
		return types.Int2
	case 32:
		return types.Int4
	}
	return types.Int8
}

// Statistics are the planner's estimates, as of the last ANALYZE.
type Statistics struct {
	Rows float64
	// Distinct estimates the number of distinct values in each column.
	Distinct map[ColumnID]float64 `json:",omitempty"`
}

// IsMaterialized reports whether the table holds the rows of a materialized view.
func (t *Table) IsMaterialized() bool { return t.Kind == KindTable && t.View != nil }

// Primary returns the index that keys the rows. Its Storage holds them.
func (t *Table) Primary() *Index { return t.Indexes[0] }

// Secondary returns the indexes other than the primary one.
func (t *Table) Secondary() []*Index {
	if len(t.Indexes) == 0 {
		return nil
	}
	return t.Indexes[1:]
}

// PrimaryKey returns the index of the declared primary key, or nil. It is the
// primary index unless the key is deferrable.
func (t *Table) PrimaryKey() *Index {
	return find(t.Indexes, func(x *Index) bool { return x.Constraint == PrimaryKeyConstraint })
}

// Visible returns the columns that SQL can name.
func (t *Table) Visible() []*Column {
	if n := len(t.Columns); n > 0 && t.Columns[n-1].Hidden {
		return t.Columns[: n-1 : n-1]
	}
	return t.Columns
}

// Column returns the visible column of that name, or nil.
func (t *Table) Column(name string) *Column {
	return find(t.Visible(), func(c *Column) bool { return c.Name == name })
}

// ColumnByID returns the column with that id, or nil.
func (t *Table) ColumnByID(id ColumnID) *Column {
	return find(t.Columns, func(c *Column) bool { return c.ID == id })
}

// Ordinal returns the position in Columns of the column with that id, or -1.
func (t *Table) Ordinal(id ColumnID) int {
	return slices.IndexFunc(t.Columns, func(c *Column) bool { return c.ID == id })
}

// ColumnNames returns the names of the columns with those ids.
func (t *Table) ColumnNames(ids []ColumnID) []string {
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = t.ColumnByID(id).Name
	}
	return names
}

// Index returns the index of that name, or nil.
func (t *Table) Index(name string) *Index {
	return find(t.Indexes, func(x *Index) bool { return x.Name == name && !x.Hidden })
}

// IndexByID returns the index with that id, or nil.
func (t *Table) IndexByID(id ID) *Index {
	return find(t.Indexes, func(x *Index) bool { return x.ID == id })
}

// ForeignKeyByID returns the table's own foreign key with that id, or nil.
func (t *Table) ForeignKeyByID(id ID) *ForeignKey {
	return find(t.ForeignKeys, func(k *ForeignKey) bool { return k.ID == id })
}

// RowType returns the type of a whole row.
func (t *Table) RowType() *types.Type {
	fields := make([]types.Field, len(t.Visible()))
	for i, c := range t.Visible() {
		fields[i] = types.Field{Name: c.Name, Type: c.Type}
	}
	return types.NewComposite(uint32(t.RowTypeID), uint32(t.ArrayTypeID), t.Name, fields)
}

// AddColumn gives c its id and number, and puts it after the visible columns.
func (t *Table) AddColumn(c *Column) {
	t.LastColumnID++
	c.ID = t.LastColumnID
	if !c.Hidden {
		t.LastNumber++
		c.Number = t.LastNumber
	}
	t.Columns = slices.Insert(t.Columns, len(t.Visible()), c)
}

// find returns the first item that matches, or nil.
func find[T any](items []*T, match func(*T) bool) *T {
	if i := slices.IndexFunc(items, match); i >= 0 {
		return items[i]
	}
	return nil
}
