// Package table maps a table's rows onto keys and records, and reads them.
//
// A row is one key of its table's schema: the primary key's values in an
// order-preserving encoding. Keys are never decoded, so every column, in the
// key or not, is a field of the record, numbered by its [catalog.ColumnID]. A
// field that is absent has its column's Missing value.
//
// An index is a schema of its own. An entry's key is the indexed values, followed
// by the row's key unless they are unique by themselves. Its record is the row's key.
package table
