package types

import "slices"

// Type is a SQL type with its modifier and collation. Two values of *Type may
// describe one type, so compare them with Is or Identical, never with ==.
type Type struct {
	OID uint32
	// Name is pg_type.typname, such as "int4" or "_text". String gives SQL's spelling.
	Name string
	// Family is shared by a domain and its base type.
	Family    Family
	Category  Category
	Preferred bool
	// Length is pg_type.typlen: bytes in the binary format, or negative if variable.
	Length int16
	// ArrayOID identifies the array of this type, or is 0 if there is none.
	ArrayOID uint32

	// Mod is PostgreSQL's encoded type modifier, or NoMod. An array's is its element's.
	Mod int32
	// CaseInsensitive makes text compare, hash and index without regard to case.
	CaseInsensitive bool

	// Element is set for arrays and for domains over them.
	Element *Type
	// Base is set for domains. Their NOT NULL and CHECK constraints are the catalog's.
	Base *Type
	// Fields are a row type's. They are nil for Record, whose shape is unknown.
	Fields []Field
	// Labels are an enum's, in ascending Order.
	Labels []Label
}

// NoMod is the modifier of a type that has none.
const NoMod int32 = -1

// Field is one column of a row type.
type Field struct {
	Name string
	Type *Type
}

// Label is one value of an enum. Rows and keys store its Order, which therefore
// never changes; a label added between two others takes an Order between theirs.
type Label struct {
	Name  string
	Order float64
}

// Family groups the types whose datums are interchangeable: they have one
// representation, order, hash and key encoding.
type Family uint8

// The families.
const (
	FamilyPseudo Family = iota // polymorphic types, which have no values
	FamilyBool
	FamilyInt
	FamilyOID // oid, the reg* types, xid and cid
	FamilyFloat
	FamilyNumeric
	FamilyText   // text, varchar, name, "char", unknown, void and the catalog's opaque types
	FamilyBPChar // char(n), whose trailing spaces do not count
	FamilyBytea
	FamilyBit
	FamilyDate
	FamilyTime
	FamilyTimeTZ
	FamilyTimestamp
	FamilyTimestampTZ
	FamilyInterval
	FamilyUUID
	FamilyInet
	FamilyJSON
	FamilyJSONB
	FamilyEnum
	FamilyArray
	FamilyRow
	familyCount
)

// Category is pg_type.typcategory, which guides overload resolution.
type Category byte

// The categories.
const (
	CategoryArray     Category = 'A'
	CategoryBoolean   Category = 'B'
	CategoryComposite Category = 'C'
	CategoryDateTime  Category = 'D'
	CategoryEnum      Category = 'E'
	CategoryNetwork   Category = 'I'
	CategoryNumeric   Category = 'N'
	CategoryPseudo    Category = 'P'
	CategoryString    Category = 'S'
	CategoryTimespan  Category = 'T'
	CategoryUser      Category = 'U'
	CategoryBitString Category = 'V'
	CategoryUnknown   Category = 'X'
	CategoryInternal  Category = 'Z'
)

// NewEnum returns an enum type.
func NewEnum(oid, arrayOID uint32, name string, labels []Label) *Type {
	return &Type{
		OID: oid, ArrayOID: arrayOID, Name: name, Labels: labels,
		Family: FamilyEnum, Category: CategoryEnum, Length: 4, Mod: NoMod,
	}
}

// NewDomain returns a domain over base, whose modifier it enforces.
func NewDomain(oid, arrayOID uint32, name string, base *Type) *Type {
	domain := *base
	domain.OID, domain.ArrayOID, domain.Name = oid, arrayOID, name
	domain.Base, domain.Mod, domain.Preferred = base, NoMod, false
	return &domain
}

// NewComposite returns a named row type, such as a table's.
func NewComposite(oid, arrayOID uint32, name string, fields []Field) *Type {
	return &Type{
		OID: oid, ArrayOID: arrayOID, Name: name, Fields: fields,
		Family: FamilyRow, Category: CategoryComposite, Length: -1, Mod: NoMod,
	}
}

// RecordOf returns the anonymous row type with the given fields.
func RecordOf(fields []Field) *Type {
	record := *Record
	record.Fields = fields
	return &record
}

// ArrayOf returns the type of arrays of element, of any number of dimensions.
// Given an array type it returns that type.
func ArrayOf(element *Type) *Type {
	if element.Family == FamilyArray && element.Base == nil && !element.isVector() {
		return element
	}
	return &Type{
		OID: element.ArrayOID, Name: "_" + element.Name, Element: element,
		Family: FamilyArray, Category: CategoryArray, Length: -1, Mod: element.Mod,
	}
}

// Is reports whether t and other are one type, whatever their modifiers and collations.
func (t *Type) Is(other *Type) bool { return t.OID == other.OID }

// SameShape is Is, which also looks into anonymous records, as all of those have one OID.
func (t *Type) SameShape(other *Type) bool {
	switch {
	case !t.Is(other):
		return false
	case t.IsArray():
		return t.Element.SameShape(other.Element)
	case t.Is(Record):
		return slices.EqualFunc(t.Fields, other.Fields, func(a, b Field) bool {
			return a.Type.SameShape(b.Type) || a.Type.Family == FamilyText && b.Type.Family == FamilyText
		})
	}
	return true
}

// Identical is SameShape, with equal modifiers and collations too.
func (t *Type) Identical(other *Type) bool {
	return t.SameShape(other) && t.Mod == other.Mod && t.CaseInsensitive == other.CaseInsensitive
}

// Underlying returns t without its domains.
func (t *Type) Underlying() *Type {
	for t.Base != nil {
		t = t.Base
	}
	return t
}

// IsArray reports whether t's values are arrays.
func (t *Type) IsArray() bool { return t.Family == FamilyArray }

// IsPolymorphic reports whether t is anyelement, anyarray, anycompatible or one of their kin.
// Any, which ties no arguments together, is not.
func (t *Type) IsPolymorphic() bool {
	switch t.OID {
	case AnyElement.OID, AnyArray.OID, AnyNonArray.OID, AnyEnum.OID,
		AnyCompatible.OID, AnyCompatibleArray.OID, AnyCompatibleNonArray.OID:
		return true
	}
	return false
}

// IsCollatable reports whether t takes a COLLATE clause.
func (t *Type) IsCollatable() bool {
	if t.IsArray() {
		return t.Element.IsCollatable()
	}
	return t.Category == CategoryString
}

func (t *Type) isVector() bool { return t.OID == oidInt2Vector || t.OID == oidOIDVector }

// WithMod returns t with an encoded modifier, or with none for NoMod.
func (t *Type) WithMod(mod int32) *Type {
	if t.Mod == mod {
		return t
	}
	modified := *t
	modified.Mod = mod
	if t.IsArray() && t.Base == nil {
		modified.Element = t.Element.WithMod(mod)
	}
	return &modified
}

// WithCaseInsensitive returns t under the case-insensitive collation, or under "C".
func (t *Type) WithCaseInsensitive(on bool) *Type {
	if t.CaseInsensitive == on || t.Category != CategoryString {
		return t
	}
	collated := *t
	collated.CaseInsensitive = on
	return &collated
}

// labelOf returns the name of an enum's value.
func (t *Type) labelOf(d Datum) string {
	for _, label := range t.Labels {
		if label.Order == d.Float() {
			return label.Name
		}
	}
	return ""
}
