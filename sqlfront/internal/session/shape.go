package session

import (
	"reflect"
	"slices"
	"time"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Column describes a column of a result.
type Column struct {
	Name         string
	TypeOID      uint32
	TypeName     string
	TypeSize     int16
	TypeModifier int32
	GoType       reflect.Type
	TableOID     uint32
	Number       int16
}

// shape is the columns of a result. A statement without a result has a nil shape.
type shape struct {
	columns []Column
	types   []*types.Type
	// usesCatalog is set if printing a value may take the catalog.
	usesCatalog bool
}

func newShape() *shape { return &shape{columns: []Column{}} }

func textShape(names ...string) *shape {
	s := newShape()
	for _, name := range names {
		s.add(Column{Name: name}, types.Text)
	}
	return s
}

// add describes a domain by its base type, as PostgreSQL does.
func (s *shape) add(column Column, t *types.Type) {
	base := t.Underlying()
	column.TypeOID, column.TypeName, column.TypeSize, column.TypeModifier = base.OID, base.Name, base.Length, base.Mod
	column.GoType = goType(base)
	s.columns, s.types = append(s.columns, column), append(s.types, t)
	s.usesCatalog = s.usesCatalog || namesObjects(base)
}

func (s *shape) described() []Column {
	if s == nil {
		return nil
	}
	return s.columns
}

// matches reports whether a client that knows one shape can read rows of the other.
func (s *shape) matches(other *shape) bool {
	return s == other || s != nil && other != nil && slices.EqualFunc(s.columns, other.columns, func(a, b Column) bool {
		return a.Name == b.Name && a.TypeOID == b.TypeOID && a.TypeModifier == b.TypeModifier
	})
}

// namesObjects reports whether t's text may hold the name of an object, as regclass's does.
func namesObjects(t *types.Type) bool {
	switch t.Family {
	case types.FamilyOID:
		return !t.Is(types.OID)
	case types.FamilyArray:
		return t.Element != nil && namesObjects(t.Element)
	case types.FamilyRow:
		return slices.ContainsFunc(t.Fields, func(field types.Field) bool { return namesObjects(field.Type) })
	}
	return false
}

// usesCatalog reports whether reading a value of type t depends on the catalog.
func usesCatalog(t *types.Type) bool {
	return catalog.ID(t.OID) >= catalog.FirstUserID || namesObjects(t)
}

// goType is the type of the values that ToGo returns for t.
func goType(t *types.Type) reflect.Type {
	switch t.Family {
	case types.FamilyBool:
		return reflect.TypeFor[bool]()
	case types.FamilyInt:
		return reflect.TypeFor[int64]()
	case types.FamilyFloat:
		return reflect.TypeFor[float64]()
	case types.FamilyDate, types.FamilyTimestamp, types.FamilyTimestampTZ:
		return reflect.TypeFor[time.Time]()
	case types.FamilyBytea, types.FamilyJSON, types.FamilyJSONB:
		return reflect.TypeFor[[]byte]()
	}
	if t.Is(types.OID) {
		return reflect.TypeFor[int64]()
	}
	return reflect.TypeFor[string]()
}
