package catalog

import (
	"context"
	"encoding/json"
	"strings"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// stored is the encoding of a descriptor, as JSON. One pointer is set.
//
// The names of the descriptors' fields, and the numbers of their constants, are
// thereby part of the stored format. It grows by fields that are omitted when
// empty. A release refuses a descriptor with a field that it does not know, as
// it would otherwise disregard the field, and lose it with the next change.
type stored struct {
	Database  *Database  `json:",omitempty"`
	Namespace *Namespace `json:",omitempty"`
	Table     *Table     `json:",omitempty"`
	Type      *Type      `json:",omitempty"`
	Role      *Role      `json:",omitempty"`

	// Types has one item for each column, or one for a domain's base.
	Types []storedType `json:",omitempty"`
}

type storedType struct {
	OID             uint32
	Mod             int32
	CaseInsensitive bool `json:",omitempty"`
	// Missing is a record whose one field is the column's Missing.
	Missing kv.Record `json:",omitempty"`
}

func storeType(t *types.Type, missing types.Datum) storedType {
	s := storedType{OID: t.OID, Mod: t.Mod, CaseInsensitive: t.CaseInsensitive}
	if !missing.IsNull() {
		s.Missing = kv.NewRecord(t.ToValue(missing))
	}
	return s
}

func encode(object Object) ([]byte, error) {
	var s stored
	switch o := object.(type) {
	case *Database:
		s.Database = o
	case *Role:
		s.Role = o
	case *Namespace:
		s.Namespace = o
	case *Table:
		s.Table = o
		for _, column := range o.Columns {
			s.Types = append(s.Types, storeType(column.Type, column.Missing))
		}
	case *Type:
		s.Type = o
		if o.Domain != nil {
			s.Types = append(s.Types, storeType(o.Domain.Base, types.Null))
		}
	}
	return json.Marshal(s)
}

// decode returns a new copy of a descriptor. It builds the user's types into
// it, which is why a change to a type must put everything that uses it again.
func (r *Resolver) decode(ctx context.Context, id ID, encoded string) (Object, error) {
	var s stored
	decoder := json.NewDecoder(strings.NewReader(encoded))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&s); err != nil {
		return nil, damaged(id).WithDetail("%v", err).WithHint("A later release of WarpSQL may have written it.")
	}
	resolved := make([]*types.Type, len(s.Types))
	for i, stored := range s.Types {
		t, err := r.direct.TypeByOID(ctx, stored.OID)
		if err != nil {
			return nil, err
		}
		if t == nil {
			return nil, damaged(id)
		}
		if t.Base == nil {
			t = t.WithMod(stored.Mod).WithCaseInsensitive(stored.CaseInsensitive)
		}
		resolved[i] = t
	}
	switch {
	case s.Database != nil:
		return s.Database, nil
	case s.Role != nil:
		return s.Role, nil
	case s.Namespace != nil:
		return s.Namespace, nil
	case s.Table != nil && len(resolved) == len(s.Table.Columns):
		for i, column := range s.Table.Columns {
			column.Type = resolved[i]
			if value, present := s.Types[i].Missing.Get(0); present {
				column.Missing = column.Type.FromValue(value)
			}
		}
		if source := r.catalog.system.SequenceSource; s.Table.Kind == KindSequence && source != nil {
			s.Table.Source = source(s.Table)
		}
		return s.Table, nil
	case s.Type != nil && s.Type.Domain == nil:
		s.Type.Value = enumType(s.Type)
		return s.Type, nil
	case s.Type != nil && len(resolved) == 1:
		s.Type.Domain.Base = resolved[0]
		s.Type.Value = types.NewDomain(uint32(id), uint32(s.Type.ArrayID), s.Type.Name, resolved[0])
		return s.Type, nil
	}
	return nil, damaged(id)
}

func enumType(t *Type) *types.Type {
	labels := make([]types.Label, len(t.Labels))
	for i, label := range t.Labels {
		labels[i] = types.Label{Name: label.Name, Order: label.Order}
	}
	return types.NewEnum(uint32(t.ID), uint32(t.ArrayID), t.Name, labels)
}

func damaged(id ID) *sqlerr.Error {
	return sqlerr.New(sqlerr.DataCorrupted, "the catalog's entry for object %d is damaged", id)
}
