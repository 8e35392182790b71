package catalog

// Index describes an index, and the primary key or unique constraint that it
// enforces, if any. The two share their name.
type Index struct {
	ID   ID
	Name string
	// Storage is the schema that holds the entries; for the primary index, the
	// rows. TRUNCATE and rewrites replace it.
	Storage ID
	// Hidden marks the primary index over a hidden row id.
	Hidden bool `json:",omitempty"`

	// Keys of a primary index are plain, ascending columns.
	Keys []IndexKey
	// Include lists the columns of an INCLUDE clause.
	Include []ColumnID `json:",omitempty"`
	// Predicate is nil unless the index is partial.
	Predicate *Expression `json:",omitempty"`

	Unique           bool `json:",omitempty"`
	NullsNotDistinct bool `json:",omitempty"`

	Constraint   IndexConstraint `json:",omitempty"`
	ConstraintID ID              `json:",omitempty"`
	// A deferrable unique index may hold duplicates until it is checked. It is
	// never the primary index.
	Deferral

	// Method is the declared access method; empty means btree. An index of
	// another method is ordered all the same.
	Method            string   `json:",omitempty"`
	Options           []string `json:",omitempty"`
	Comment           string   `json:",omitempty"`
	ConstraintComment string   `json:",omitempty"`
}

// IndexConstraint is the kind of constraint that an index stands for.
type IndexConstraint uint8

// The constraints that an index can stand for.
const (
	NoConstraint IndexConstraint = iota
	PrimaryKeyConstraint
	UniqueConstraint
)

// IndexKey is one part of an index's key: a column or an expression.
type IndexKey struct {
	// Column is 0 for an expression.
	Column     ColumnID    `json:",omitempty"`
	Expression *Expression `json:",omitempty"`
	Descending bool        `json:",omitempty"`
	NullsFirst bool        `json:",omitempty"`

	// Name is the name of the index's own column in pg_attribute.
	Name string `json:",omitempty"`
	// OperatorClass and Collation are as declared. All that are accepted order
	// values as the default does.
	OperatorClass string `json:",omitempty"`
	Collation     string `json:",omitempty"`
}

// KeyColumns returns the column of each key, with 0 for an expression.
func (x *Index) KeyColumns() []ColumnID {
	columns := make([]ColumnID, len(x.Keys))
	for i, key := range x.Keys {
		columns[i] = key.Column
	}
	return columns
}

// Columns returns every column that the index's entries depend on, through
// keys, expressions, INCLUDE or the predicate. It may repeat one.
func (x *Index) Columns() []ColumnID {
	var columns []ColumnID
	for _, key := range x.Keys {
		if key.Expression != nil {
			columns = append(columns, key.Expression.Columns...)
		} else {
			columns = append(columns, key.Column)
		}
	}
	if x.Predicate != nil {
		columns = append(columns, x.Predicate.Columns...)
	}
	return append(columns, x.Include...)
}

// Deferral says when a constraint is checked.
type Deferral struct {
	Deferrable        bool `json:",omitempty"`
	InitiallyDeferred bool `json:",omitempty"`
}

// Check is a CHECK constraint of a table or domain.
type Check struct {
	ID   ID
	Name string
	Expression
	// NotValid means that older rows may violate it. New ones may not.
	NotValid  bool   `json:",omitempty"`
	NoInherit bool   `json:",omitempty"`
	Comment   string `json:",omitempty"`
}

// ForeignKey is a foreign key, kept with the table that refers: the child.
type ForeignKey struct {
	ID      ID
	Name    string
	Columns []ColumnID

	Parent ID
	// ParentColumns pairs with Columns. ParentIndex is the parent's unique
	// index on just those columns, which may order them differently.
	ParentColumns []ColumnID
	ParentIndex   ID

	MatchFull bool   `json:",omitempty"`
	OnUpdate  Action `json:",omitempty"`
	OnDelete  Action `json:",omitempty"`
	// OnDeleteColumns limits ON DELETE SET NULL or SET DEFAULT; empty means all.
	OnDeleteColumns []ColumnID `json:",omitempty"`
	Deferral
	// NotValid means that older rows may violate it. New ones may not.
	NotValid bool   `json:",omitempty"`
	Comment  string `json:",omitempty"`
}

// Reference is a foreign key as its parent sees it.
type Reference struct {
	Child      ID
	ForeignKey ID
}

// Action is what a foreign key does when the parent's key goes away.
type Action uint8

// The referential actions.
const (
	NoAction Action = iota
	Restrict
	Cascade
	SetNull
	SetDefault
)

// String returns the action as SQL spells it.
func (a Action) String() string {
	return [...]string{"NO ACTION", "RESTRICT", "CASCADE", "SET NULL", "SET DEFAULT"}[a]
}
