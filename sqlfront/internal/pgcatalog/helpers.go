package pgcatalog

import (
	"slices"
	"strings"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// defineRows registers a set-returning function. columns are those of its
// result, if that is a record.
func defineRows(signature string, columns []types.Field, rows func(builtin.Call, arguments) []types.Datum) *builtin.Function {
	f := declare(signature)
	if columns != nil {
		f.Result = types.RecordOf(columns)
	}
	f.Generator = func(call builtin.Call) builtin.Generator {
		return func(_ *builtin.Context, args []types.Datum) (builtin.Rows, error) {
			return builtin.RowsOf(rows(call, args)), nil
		}
	}
	builtin.Register(f)
	return f
}

func record(fields ...types.Datum) types.Datum { return types.NewRow(fields) }

// defineHelpers registers the functions that help to read the catalogs' columns.
func defineHelpers() {
	define(func(_ *reader, a arguments) types.Datum { return text(pick(a[0].Int() == utf8Encoding, "UTF8", "")) },
		"pg_encoding_to_char(int4) name")
	define(func(_ *reader, a arguments) types.Datum {
		return integer(pick(slices.Contains([]string{"UTF8", "UTF-8", "UNICODE"}, strings.ToUpper(a[0].Text())), utf8Encoding, -1))
	}, "pg_char_to_encoding(name) int4")

	define(constant(text("UTF8")), "getdatabaseencoding() name")

	defineRows("pg_options_to_table(_text) record",
		[]types.Field{{Name: "option_name", Type: types.Text}, {Name: "option_value", Type: types.Text}},
		func(_ builtin.Call, a arguments) []types.Datum {
			return mapped(a[0].Array().Elements, func(option types.Datum) types.Datum {
				name, value, found := strings.Cut(option.Text(), "=")
				return record(text(name), pick(found, text(value), types.Null))
			})
		})

	defineRows("_pg_expandarray(anyarray) record",
		[]types.Field{{Name: "x", Type: types.AnyElement}, {Name: "n", Type: types.Int4}},
		func(_ builtin.Call, a arguments) (rows []types.Datum) {
			for i, element := range a[0].Array().Elements {
				rows = append(rows, record(element, integer(i+1)))
			}
			return rows
		})

	for function, column := range map[string]string{
		"_pg_char_max_length": "character_maximum_length", "_pg_char_octet_length": "character_octet_length",
		"_pg_numeric_precision": "numeric_precision", "_pg_numeric_scale": "numeric_scale", "_pg_datetime_precision": "datetime_precision",
	} {
		define(func(_ *reader, a arguments) types.Datum {
			if t := types.ByOID(a[0].OID()); t != nil {
				return measures(t.WithMod(max(int32(a[1].Int()), types.NoMod)))[column]
			}
			return types.Null
		}, function+"(oid, int4) int4")
	}

	define(indexColumnProperty, "pg_index_column_has_property(regclass, int4, text) bool")
	define(func(_ *reader, a arguments) types.Datum {
		switch strings.ToLower(a[1].Text()) {
		case "can_order", "can_unique", "can_multi_col", "can_include":
			return boolean(a[0].OID() == accessMethods["btree"])
		}
		return types.Null
	}, "pg_indexam_has_property(oid, text) bool")
}

func indexColumnProperty(r *reader, a arguments) types.Datum {
	_, index := r.relation(a.id(0))
	if index == nil || a[1].Int() < 1 || a[1].Int() > int64(len(index.Keys)) {
		return types.Null
	}
	key := index.Keys[a[1].Int()-1]
	holds, known := map[string]bool{
		"asc": !key.Descending, "desc": key.Descending, "nulls_first": key.NullsFirst, "nulls_last": !key.NullsFirst,
		"orderable": true, "distance_orderable": false, "returnable": true, "search_array": true, "search_nulls": true,
	}[strings.ToLower(a[2].Text())]
	return pick(known, boolean(holds), types.Null)
}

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
	define(size(func(t *catalog.Table) []*catalog.Index { return t.Indexes[:1] }), "pg_table_size(regclass) int8", "pg_relation_size(regclass) int8")
	define(size((*catalog.Table).Secondary), "pg_indexes_size(regclass) int8")
	define(size(func(t *catalog.Table) []*catalog.Index { return t.Indexes }), "pg_total_relation_size(regclass) int8")

	define(func(r *reader, a arguments) types.Datum {
		for _, database := range r.databases() {
			if a[0].Kind() == types.KindString && a[0].Text() == database.Name || a[0].Kind() == types.KindInt && a.id(0) == database.ID {
				tables, err := r.catalog.TablesOf(r.ctx, database)
				r.ok(err)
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
