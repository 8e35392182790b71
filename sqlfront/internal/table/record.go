package table

import (
	"cmp"
	"slices"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Slot pairs a column with the place that holds its value for the current row.
type Slot struct {
	Column *catalog.Column
	Value  *types.Datum
}

// Codec moves some of a table's columns between their slots and a record.
type Codec struct {
	slots  []Slot
	fields kv.FieldSet
}

// NewCodec returns a codec for the slots, which it keeps.
func NewCodec(slots []Slot) Codec {
	slices.SortFunc(slots, func(a, b Slot) int { return cmp.Compare(a.Column.ID, b.Column.ID) })
	codec := Codec{slots: slots, fields: kv.Existence}
	for _, slot := range slots {
		codec.fields = codec.fields.With(kv.Field(slot.Column.ID))
	}
	return codec
}

// Fields returns what a read must name in order to decode.
func (c *Codec) Fields() kv.FieldSet { return c.fields }

// Decode fills the slots from a record.
func (c *Codec) Decode(record kv.Record) {
	reader := record.Reader()
	for _, slot := range c.slots {
		switch value, present := reader.Seek(kv.Field(slot.Column.ID)); {
		case !present:
			*slot.Value = slot.Column.Missing
		case value.Kind() == kv.KindInt: // the commonest, and worth sparing a call
			*slot.Value = types.NewInt(value.Int())
		default:
			*slot.Value = slot.Column.Type.FromValue(value)
		}
	}
}

// Encode builds a record from the slots, in buffer's memory. It stops
// short once the record is too large to be stored.
func (c *Codec) Encode(buffer []byte) kv.Record {
	record := kv.StartRecord(buffer)
	for _, slot := range c.slots {
		if !slot.Value.IsNull() || !slot.Column.Missing.IsNull() {
			record = record.Append(kv.Field(slot.Column.ID), slot.Column.Type.ToValue(*slot.Value))
		}
		if len(record) > acyclic.MaxRecordSize {
			break
		}
	}
	return record
}

// Matches reports whether a record holds just what the slots do.
func (c *Codec) Matches(record kv.Record) bool {
	reader := record.Reader()
	for _, slot := range c.slots {
		value, present := reader.Seek(kv.Field(slot.Column.ID))
		if !present {
			value = slot.Column.Type.ToValue(slot.Column.Missing)
		}
		if !kv.Equal(value, slot.Column.Type.ToValue(*slot.Value)) {
			return false
		}
	}
	return true
}
