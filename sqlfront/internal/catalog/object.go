package catalog

import "github.com/warpsql/warpsql/sqlfront/internal/types"

// ID identifies an object. It is the object's OID, and names its version cell.
type ID uint32

// The objects that have the same id in every store, as they do in PostgreSQL.
const (
	PostgresRoleID      ID = 10
	PostgresDatabaseID  ID = 5
	DatabaseOwnerRoleID ID = 6171
	PGCatalogID         ID = 11
	InformationSchemaID ID = 13000

	// FirstUserID is the lowest id given to an object that a user creates.
	FirstUserID ID = 16384
)

// Header is what all descriptors have in common.
type Header struct {
	ID ID
	// Parent is the namespace of a table or type, and the database of a namespace.
	Parent ID
	Name   string
	// Version rises with every transaction that changes the descriptor.
	Version uint64
	Comment string `json:",omitempty"`

	Owner ID `json:",omitempty"`
	// Grants is nil while the object has its initial ones: see [GrantsOf].
	Grants []Grant `json:",omitempty"`
}

// Head returns the header itself, so that each descriptor is an [Object].
func (h *Header) Head() *Header { return h }

// Object is a *Database, *Namespace, *Table, *Type or *Role.
type Object interface {
	Head() *Header
}

// Database is a set of namespaces. A session sees only one.
type Database struct {
	Header
}

// Namespace is what SQL calls a schema.
type Namespace struct {
	Header
	// Temporary marks the namespace of one session's temporary objects.
	Temporary bool `json:",omitempty"`

	// MySQL's dialect: the default collation of new tables, and the foreign keys
	// whose parent is yet to be created here.
	Collation string       `json:",omitempty"`
	Awaited   []AwaitedKey `json:",omitempty"`
}

// AwaitedKey is a foreign key that takes effect once a table has its parent's name.
type AwaitedKey struct {
	Child              ID
	Name               string
	Columns            []ColumnID
	Parent             string
	ParentColumns      []string
	OnUpdate, OnDelete Action
}

// Type is an enum or a domain.
type Type struct {
	Header
	// ArrayID is the OID of the array type over this one.
	ArrayID ID

	// Labels are an enum's values, in their order.
	Labels []Label `json:",omitempty"`
	// Domain is nil for an enum.
	Domain *Domain `json:",omitempty"`

	// Value is the type as expressions and columns use it.
	Value *types.Type `json:"-"`
}

// Label is one value of an enum.
type Label struct {
	ID   ID
	Name string
	// Order sorts the labels. It never changes, so that a label can be added
	// between two others or renamed without touching any row.
	Order float64
}

// Domain is a base type with constraints.
type Domain struct {
	Base      *types.Type `json:"-"`
	Collation string      `json:",omitempty"`
	NotNull   bool        `json:",omitempty"`
	Default   *Expression `json:",omitempty"`
	// Checks refer to the value as VALUE.
	Checks []*Check `json:",omitempty"`
}

// Expression is a stored scalar expression, which is bound on each use.
type Expression struct {
	// SQL has every name qualified, so that no search path changes its meaning.
	SQL string
	// Columns are those of the owning table that it reads.
	Columns []ColumnID `json:",omitempty"`
	// Uses lists the sequences, other relations and types that it names.
	Uses []ID `json:",omitempty"`
}
