package pgcatalog

import (
	"cmp"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// defineSizes counts the bytes of keys and records, before compression.
func defineSizes() {
	size := func(parts func(*catalog.Table) []*catalog.Index) func(*reader, arguments) types.Datum {
		return func(r *reader, a arguments) types.Datum {
			switch t, index := r.relation(a.id(0)); {
			case t == nil:
				return types.Null
			case index != nil && index != t.Primary():
				return integer(r.sizeOf(index))
			case index != nil || t.Kind != catalog.KindTable:
				return integer(0)
			default:
				return integer(r.sizeOf(parts(t)...))
			}
		}
	}
	rowsSize := size(func(t *catalog.Table) []*catalog.Index { return t.Indexes[:1] })
	define(rowsSize, "pg_table_size(regclass) int8", "pg_relation_size(regclass) int8")
	define(func(r *reader, a arguments) types.Datum {
		if a[1].Text() != "main" {
			return integer(0) // there are no other forks
		}
		return rowsSize(r, a)
	}, "pg_relation_size(regclass, text) int8")
	define(size((*catalog.Table).Secondary), "pg_indexes_size(regclass) int8")
	define(size(func(t *catalog.Table) []*catalog.Index { return t.Indexes }), "pg_total_relation_size(regclass) int8")

	define(func(r *reader, a arguments) types.Datum {
		for _, database := range r.databases() {
			if a[0].Kind() == types.KindString && a[0].Text() == database.Name || a[0].Kind() == types.KindInt && a.id(0) == database.ID {
				tables, err := r.catalog.TablesOf(r.ctx, database)
				if !r.ok(cmp.Or(err, r.catalog.Check(r.ctx, database, catalog.Connect))) {
					return types.Null
				}
				var total int64
				for _, t := range tables {
					total += r.sizeOf(t.Indexes...)
				}
				return integer(total)
			}
		}
		return types.Null
	}, "pg_database_size(name) int8", "pg_database_size(oid) int8")
}

func (r *reader) sizeOf(indexes ...*catalog.Index) (bytes int64) {
	for _, index := range indexes {
		cursor := r.catalog.Txn().Scan(kv.SchemaID(index.Storage), kv.Span{}, acyclic.ScanOptions{Unrecorded: true})
		for cursor.Next(r.ctx) {
			bytes += int64(len(cursor.Key()) + len(cursor.Record()))
		}
		r.ok(cursor.Err())
	}
	return bytes
}
