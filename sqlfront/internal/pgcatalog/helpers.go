package pgcatalog

import (
	"maps"
	"slices"
	"strings"

	"github.com/sqlc-dev/oliphant"
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// defineRows registers a set-returning function. columns are those of its
// result, if that is a record.
func defineRows(signature string, columns []types.Field, rows func(*reader, arguments) []types.Datum) *builtin.Function {
	f := declare(signature)
	if columns != nil {
		f.Result = types.RecordOf(columns)
	}
	f.Generator = func(builtin.Call) builtin.Generator {
		return func(c *builtin.Context, args []types.Datum) (builtin.Rows, error) {
			r := newReader(c)
			result := rows(r, args)
			return builtin.RowsOf(result), r.err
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
		func(_ *reader, a arguments) []types.Datum {
			return mapped(a[0].Array().Elements, func(option types.Datum) types.Datum {
				name, value, found := strings.Cut(option.Text(), "=")
				return record(text(name), pick(found, text(value), types.Null))
			})
		})

	defineRows("_pg_expandarray(anyarray) record",
		[]types.Field{{Name: "x", Type: types.AnyElement}, {Name: "n", Type: types.Int4}},
		func(_ *reader, a arguments) (rows []types.Datum) {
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

	defineRows("pg_get_keywords() record", []types.Field{
		{Name: "word", Type: types.Text}, {Name: "catcode", Type: types.Char}, {Name: "barelabel", Type: types.Bool},
		{Name: "catdesc", Type: types.Text}, {Name: "baredesc", Type: types.Text},
	}, keywords)
	define(indexColumnProperty, "pg_index_column_has_property(regclass, int4, text) bool")
	define(func(_ *reader, a arguments) types.Datum {
		switch strings.ToLower(a[1].Text()) {
		case "can_order", "can_unique", "can_multi_col", "can_include":
			return boolean(a[0].OID() == accessMethods["btree"])
		}
		return types.Null
	}, "pg_indexam_has_property(oid, text) bool")
}

var keywordCategories = map[ast.KeywordKind][2]string{
	ast.KeywordKind_UNRESERVED_KEYWORD:     {"U", "unreserved"},
	ast.KeywordKind_COL_NAME_KEYWORD:       {"C", "unreserved (cannot be function or type name)"},
	ast.KeywordKind_TYPE_FUNC_NAME_KEYWORD: {"T", "reserved (can be function or type name)"},
	ast.KeywordKind_RESERVED_KEYWORD:       {"R", "reserved"},
}

// keywords tries the name of each token on the grammar itself.
func keywords(*reader, arguments) (rows []types.Datum) {
	words := mapped(slices.Collect(maps.Keys(ast.Token_value)), func(token string) string {
		return strings.ToLower(strings.TrimSuffix(token, "_P"))
	})
	slices.Sort(words)
	for _, word := range slices.Compact(words) {
		scan, err := oliphant.Scan(word)
		if err != nil || len(scan.Tokens) != 1 || scan.Tokens[0].KeywordKind == ast.KeywordKind_NO_KEYWORD {
			continue
		}
		category := keywordCategories[scan.Tokens[0].KeywordKind]
		_, err = syntax.ParseOne("SELECT 1 " + word + ", 2")
		bare := err == nil && word != "isnull" && word != "notnull"
		rows = append(rows, record(text(word), text(category[0]), boolean(bare), text(category[1]), text(pick(bare, "can be bare label", "requires AS"))))
	}
	return rows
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
