package pgcatalog

import (
	"maps"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// query is one read of a virtual table.
type query struct {
	*reader
	source  *table
	request exec.VirtualRequest
	rows    [][]types.Datum
}

// row holds values by the names of their columns. A column that it leaves out
// is NULL, or in a true catalog, the zero of its type.
type row map[string]types.Datum

func (r row) with(more row) row {
	maps.Copy(r, more)
	return r
}

func (q *query) emit(values row) {
	emitted := slices.Clone(q.source.blank)
	for name, value := range values {
		position, found := q.source.positions[name]
		if !found {
			q.ok(sqlerr.New(sqlerr.InternalError, "%s has no column %s", q.source.name, name))
		}
		emitted[position] = value
	}
	q.rows = append(q.rows, emitted)
}

// ifUsed computes a costly value only if the query reads its column.
func (q *query) ifUsed(column string, compute func() types.Datum) types.Datum {
	if !q.request.Used[q.source.positions[column]] {
		return types.Null
	}
	return compute()
}

// wanted returns the values that the query allows a column, or nil for any.
func (q *query) wanted(column string) []types.Datum {
	for _, match := range q.request.Matches {
		if position, found := q.source.positions[column]; found && match.Position == position {
			return match.Values
		}
	}
	return nil
}

// wants reports whether the query allows a column a value, which is a name or a number.
func (q *query) wants(column string, value types.Datum) bool {
	wanted := q.wanted(column)
	return wanted == nil || slices.ContainsFunc(wanted, func(w types.Datum) bool {
		if value.Kind() == types.KindString {
			return w.Text() == value.Text()
		}
		return w.Int() == value.Int()
	})
}

// keyed returns the values that the query gives for some key of a kind, or nil.
func (q *query) keyed(kind key) []types.Datum {
	for name, k := range q.source.keys {
		if values := q.wanted(name); k == kind && values != nil {
			return values
		}
	}
	return nil
}

// objects returns the relations and types that the query's rows can come from.
func (q *query) objects() []catalog.Object {
	var objects []catalog.Object
	if ids := q.keyed(objectID); ids != nil {
		for _, id := range ids {
			objects = append(objects, q.object(catalog.ID(id.OID())))
		}
		return distinct(objects)
	}
	for _, namespace := range q.wantedNamespaces() {
		objects = append(objects, q.objectsIn(namespace)...)
	}
	return distinct(objects)
}

func (q *query) objectsIn(namespace *catalog.Namespace) []catalog.Object {
	names := q.keyed(objectName)
	if names == nil {
		objects, err := q.catalog.Contents(q.ctx, namespace)
		q.ok(err)
		return objects
	}
	var objects []catalog.Object
	for _, name := range names {
		if table := q.table(notNullTable(name.Text())); table != nil {
			objects = append(objects, table)
		}
		// An array type is found by its element, whose name follows an underscore.
		for bare := name.Text(); bare != ""; bare = bare[1:] {
			named, err := q.catalog.Named(q.ctx, namespace, bare)
			if objects = append(objects, named...); !q.ok(err) || bare[0] != '_' {
				break
			}
		}
	}
	return objects
}

func distinct(objects []catalog.Object) []catalog.Object {
	seen := make(map[catalog.ID]bool, len(objects))
	return slices.DeleteFunc(objects, func(object catalog.Object) bool {
		if object == nil || seen[object.Head().ID] {
			return true
		}
		seen[object.Head().ID] = true
		return false
	})
}

// wantedNamespaces reads only the namespaces that the query names, if it does.
func (q *query) wantedNamespaces() []*catalog.Namespace {
	var namespaces []*catalog.Namespace
	ids, names := q.keyed(namespaceID), q.keyed(namespaceName)
	switch {
	case ids != nil:
		for _, id := range ids {
			if namespace, ok := q.object(catalog.ID(id.OID())).(*catalog.Namespace); ok {
				namespaces = append(namespaces, namespace)
			}
		}
	case names != nil:
		for _, name := range names {
			namespace, err := q.catalog.LookupNamespace(q.ctx, name.Text())
			if q.ok(err) && namespace != nil && namespace.Name == name.Text() {
				namespaces = append(namespaces, namespace)
			}
		}
	default:
		return q.namespaces()
	}
	return namespaces
}

// relations returns the relations that the query's rows can come from.
func (q *query) relations() []*catalog.Table {
	var tables []*catalog.Table
	for _, object := range q.objects() {
		if table, ok := object.(*catalog.Table); ok {
			tables = append(tables, table)
		}
	}
	return tables
}

// eachOfKind returns a rows function that visits the relations with some relkind.
func eachOfKind(kinds string, visit func(*query, *catalog.Table)) func(*query) {
	return func(q *query) {
		for _, table := range q.relations() {
			if slices.Contains([]byte(kinds), relationKind(table)[0]) {
				visit(q, table)
			}
		}
	}
}

func text(s string) types.Datum  { return types.NewText(s) }
func boolean(b bool) types.Datum { return types.NewBool(b) }

func oid[T ~uint32](id T) types.Datum { return types.NewOID(uint32(id)) }

func integer[T ~int | ~int16 | ~int32 | ~int64](n T) types.Datum { return types.NewInt(int64(n)) }

// optional returns NULL for the empty text.
func optional(s string) types.Datum {
	if s == "" {
		return types.Null
	}
	return text(s)
}

// pick is SQL's CASE, for values that cost nothing to compute.
func pick[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

func mapped[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// array returns NULL for no items, as the catalogs do.
func array[T any](items []T, convert func(T) types.Datum) types.Datum {
	if len(items) == 0 {
		return types.Null
	}
	return types.NewArray(mapped(items, convert))
}

// vector returns an int2vector or an oidvector, which count from 0.
func vector(elements []types.Datum) types.Datum {
	if len(elements) == 0 {
		return types.NewArray(nil)
	}
	return types.NewShapedArray(types.Array{Dimensions: []types.Dimension{{Lower: 0, Length: len(elements)}}, Elements: elements})
}
