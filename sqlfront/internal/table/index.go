package table

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// Index builds the keys of an index, which may be the primary one.
type Index struct {
	*catalog.Index
	Schema kv.SchemaID
	// Types has the type of each part of the key.
	Types []*types.Type
}

// NewIndex returns the layout of one of t's indexes. bound must cover it if it has expressions.
func NewIndex(t *catalog.Table, index *catalog.Index, bound []plan.IndexExpressions) Index {
	x := Index{Index: index, Schema: kv.SchemaID(index.Storage), Types: make([]*types.Type, len(index.Keys))}
	for i, key := range index.Keys {
		if key.Expression == nil {
			x.Types[i] = t.ColumnByID(key.Column).Type
		} else {
			x.Types[i] = ExpressionsOf(index, bound).Keys[i].ResultType()
		}
	}
	return x
}

// ExpressionsOf picks an index's SQL from a list. A plain index has none.
func ExpressionsOf(index *catalog.Index, bound []plan.IndexExpressions) plan.IndexExpressions {
	for _, expressions := range bound {
		if expressions.Index.ID == index.ID {
			return expressions
		}
	}
	return plan.IndexExpressions{Index: index}
}

// AppendPart appends the value of the key's part at a position.
func (x *Index) AppendPart(key kv.Key, position int, value types.Datum) kv.Key {
	part := &x.Keys[position]
	return x.Types[position].AppendKey(key, value, kv.Order{Descending: part.Descending, NullsFirst: part.NullsFirst})
}

// AppendValues appends the values of the key's leading parts.
func (x *Index) AppendValues(key kv.Key, values []types.Datum) kv.Key {
	for position, value := range values {
		key = x.AppendPart(key, position, value)
	}
	return key
}

// Constrains reports whether the index allows only one row with these values.
func (x *Index) Constrains(values []types.Datum) bool {
	return x.Unique && (x.NullsNotDistinct || !types.HasNull(values))
}

// Identifies reports whether these values are a whole key, without the row's after them.
func (x *Index) Identifies(values []types.Datum) bool { return !x.Deferrable && x.Constrains(values) }

// EntryRecord builds, in buffer's memory, the record of an entry for the row with that key.
func EntryRecord(buffer []byte, row kv.Key) kv.Record {
	return kv.StartRecord(buffer).Append(0, kv.Bytes(row))
}

// RowKey returns the key of the row that an entry stands for.
func RowKey(entry kv.Record) kv.Key {
	value, _ := entry.Get(0)
	return types.NewText(value.Text()).Bytes()
}
