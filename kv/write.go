package kv

import (
	"cmp"
	"slices"
)

// Write is one transaction's change to one key. With Ops it is an update, which runs them in order
// and leaves a missing record missing. Otherwise it replaces the key's contents with Record, and
// so deletes the key if Record is empty.
type Write struct {
	Record Record
	Ops    []Op
}

// IsUpdate reports whether the write's result depends on the record before it.
func (w Write) IsUpdate() bool { return len(w.Ops) > 0 }

// Fields returns what the write may change.
func (w Write) Fields() FieldSet {
	if !w.IsUpdate() {
		return AllFields
	}
	var set FieldSet
	for i := range w.Ops {
		set = set.With(w.Ops[i].Field)
	}
	return set
}

// Apply returns the record that the write makes of old, which it leaves unchanged. Its error is
// an [*OpError].
func (w Write) Apply(old Record) (Record, error) {
	if !w.IsUpdate() {
		return w.Record, nil
	}
	if !old.Exists() {
		return nil, nil
	}
	ops := sortedByField(w.Ops)
	result := StartRecord(make([]byte, 0, len(old)+8*len(ops)))
	for reader := old.Reader(); ; {
		if len(ops) == 0 {
			return append(result, reader.rest...), nil
		}
		field, unchanged := ops[0].Field, reader.rest
		reader.skipTo(field)
		result = append(result, unchanged[:len(unchanged)-len(reader.rest)]...)
		value, present := reader.Seek(field)
		if !present {
			value = ops[0].Default
		}
		for ; len(ops) > 0 && ops[0].Field == field; ops = ops[1:] {
			var err error
			if value, err = ops[0].Apply(value); err != nil {
				return nil, err
			}
		}
		result = result.Append(field, value)
	}
}

// sortedByField keeps the order of the operations on each field.
func sortedByField(ops []Op) []Op {
	for i := 1; i < len(ops); i++ {
		if ops[i].Field < ops[i-1].Field {
			ops = slices.Clone(ops)
			slices.SortStableFunc(ops, func(a, b Op) int { return cmp.Compare(a.Field, b.Field) })
			break
		}
	}
	return ops
}
