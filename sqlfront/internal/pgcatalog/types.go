package pgcatalog

import (
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const (
	defaultCollation uint32 = 100
	heapMethod       uint32 = 2
	// The default operator class of a built-in type has the type's OID plus this.
	operatorClassBase uint32 = 10000
)

var (
	collations = map[string]uint32{
		"default": defaultCollation, "C": 950, "POSIX": 951, "ucs_basic": 12340, "C.utf8": 12341, "C.UTF-8": 12342, bind.CaseInsensitive: 12343,
	}
	accessMethods  = map[string]uint32{"heap": heapMethod, "btree": 403, "hash": 405, "brin": 3580}
	patternClasses = map[string]uint32{"text_pattern_ops": 4217, "varchar_pattern_ops": 4218, "bpchar_pattern_ops": 4219}
)

var typeTables = []*table{
	{
		id: pgTypeID, name: "pg_type",
		columns: `oid oid, typname name, typnamespace oid, typowner oid, typlen int2, typbyval bool, typtype char, typcategory char,
			typispreferred bool, typisdefined bool, typdelim char, typrelid oid, typsubscript regproc, typelem oid, typarray oid,
			typinput regproc, typoutput regproc, typreceive regproc, typsend regproc, typmodin regproc, typmodout regproc,
			typanalyze regproc, typalign char, typstorage char, typnotnull bool, typbasetype oid, typtypmod int4, typndims int4,
			typcollation oid, typdefaultbin pg_node_tree, typdefault text, typacl _aclitem`,
		keys: keys{"oid": objectID, "typname": objectName, "typnamespace": namespaceID},
		rows: typeRows,
	},
	{
		id: 3501, name: "pg_enum",
		columns: "oid oid, enumtypid oid, enumsortorder float4, enumlabel name",
		keys:    keys{"enumtypid": objectID},
		rows: func(q *query) {
			for _, object := range q.objects() {
				if enum, ok := object.(*catalog.Type); ok {
					for _, label := range enum.Labels {
						order := types.NewFloat(float64(float32(label.Order)))
						q.emit(row{"oid": oid(label.ID), "enumtypid": oid(enum.ID), "enumsortorder": order, "enumlabel": text(label.Name)})
					}
				}
			}
		},
	},
	{
		id: 3456, name: "pg_collation",
		columns: `oid oid, collname name, collnamespace oid, collowner oid, collprovider char, collisdeterministic bool,
			collencoding int4, collcollate text, collctype text, colliculocale text, collversion text`,
		rows: eachNamed(collations, func(name string, id uint32) row {
			locale := pick(id == defaultCollation, types.Null, text(pick(name == "POSIX", name, "C")))
			return row{
				"oid": oid(id), "collname": text(name), "collnamespace": oid(catalog.PGCatalogID), "collowner": builtinOwner,
				"collprovider": text(pick(id == defaultCollation, "d", "c")), "collisdeterministic": boolean(name != bind.CaseInsensitive),
				"collencoding": integer(-1), "collcollate": locale, "collctype": locale,
			}
		}),
	},
	{
		id: 2601, name: "pg_am",
		columns: "oid oid, amname name, amhandler regproc, amtype char",
		rows: eachNamed(accessMethods, func(name string, id uint32) row {
			return row{"oid": oid(id), "amname": text(name), "amtype": text(pick(id == heapMethod, "t", "i"))}
		}),
	},
	{
		id: 2616, name: "pg_opclass",
		columns: `oid oid, opcmethod oid, opcname name, opcnamespace oid, opcowner oid, opcfamily oid, opcintype oid,
			opcdefault bool, opckeytype oid`,
		rows: operatorClassRows,
	},
}

// eachNamed returns a rows function for a fixed set of names, in order of OID.
func eachNamed(ids map[string]uint32, describe func(name string, id uint32) row) func(*query) {
	var names []string
	for name := range ids {
		names = append(names, name)
	}
	slices.SortFunc(names, func(a, b string) int { return int(ids[a]) - int(ids[b]) })
	return func(q *query) {
		for _, name := range names {
			q.emit(describe(name, ids[name]))
		}
	}
}

func typeRows(q *query) {
	emit := func(t *types.Type, head *catalog.Header, more row) {
		if q.wants("oid", oid(t.OID)) && q.wants("typname", text(t.Name)) {
			q.emit(typeRow(t, head).with(more))
		}
	}
	for _, t := range types.Builtins() {
		emit(t, inPGCatalog, nil)
	}
	for _, object := range q.objects() {
		var t *types.Type
		var more row
		switch o := object.(type) {
		case *catalog.Type:
			t, more = o.Value, domainRow(q, o)
		case *catalog.Table:
			if o.RowTypeID != 0 {
				t, more = o.RowType(), row{"typrelid": oid(o.ID)}
			}
		}
		if t != nil {
			emit(t, object.Head(), more)
			emit(types.ArrayOf(t), object.Head(), nil)
		}
	}
}

// typeKind returns pg_type.typtype.
func typeKind(t *types.Type) string {
	switch {
	case t.Base != nil:
		return "d"
	case t.Category == types.CategoryPseudo || t.Category == types.CategoryUnknown:
		return "p"
	case t.Family == types.FamilyEnum:
		return "e"
	case t.Family == types.FamilyRow:
		return "c"
	}
	return "b"
}

func typeRow(t *types.Type, head *catalog.Header) row {
	values := row{
		"oid": oid(t.OID), "typname": text(t.Name), "typnamespace": oid(head.Parent), "typowner": oid(head.Owner), "typlen": integer(t.Length),
		"typbyval": boolean(passedByValue(t)), "typtype": text(typeKind(t)), "typcategory": text(string(rune(t.Category))),
		"typispreferred": boolean(t.Preferred), "typisdefined": boolean(true), "typdelim": text(","), "typarray": oid(t.ArrayOID),
		"typinput": converterOID(t, "in"), "typoutput": converterOID(t.Underlying(), "out"),
		"typreceive": converterOID(t, "recv"), "typsend": converterOID(t.Underlying(), "send"),
		"typalign": text(alignment(t)), "typstorage": text(storage(t)), "typtypmod": integer(types.NoMod),
		"typcollation": oid(collationOf(t, "")),
	}
	if t.Base == nil && t.Element != nil {
		values["typelem"] = oid(t.Element.OID)
	}
	return values
}

func domainRow(q *query, t *catalog.Type) row {
	d := t.Domain
	if d == nil {
		return nil
	}
	values := row{
		"typnotnull": boolean(d.NotNull), "typbasetype": oid(d.Base.OID), "typtypmod": integer(d.Base.Mod),
		"typndims": integer(pick(d.Base.IsArray(), 1, 0)), "typcollation": oid(collationOf(d.Base, d.Collation)),
	}
	if d.Default != nil {
		values["typdefaultbin"] = text(d.Default.SQL)
		values["typdefault"] = q.ifUsed("typdefault", func() types.Datum { return text(q.expression(d.Default.SQL, nil, false)) })
	}
	return values
}

func passedByValue(t *types.Type) bool { return slices.Contains([]int16{1, 2, 4, 8}, t.Length) }

func alignment(t *types.Type) string {
	switch t = t.Underlying(); {
	case t.Element != nil:
		return pick(alignment(t.Element) == "d", "d", "i")
	case t.Length == 1 || t.Length == -2 || t.Is(types.Name) || t.Is(types.UUID):
		return "c"
	case t.Length == 2:
		return "s"
	case t.Length >= 8 || t.Family == types.FamilyRow:
		return "d"
	}
	return "i"
}

func storage(t *types.Type) string {
	switch {
	case t.Length != -1:
		return "p"
	case t.Family == types.FamilyNumeric || t.Family == types.FamilyInet:
		return "m"
	}
	return "x"
}

// collationOf returns the OID of the named collation, or else of the type's, or 0.
func collationOf(t *types.Type, name string) uint32 {
	switch {
	case name != "":
		return collations[name]
	case !t.IsCollatable():
		return 0
	case t.Underlying().Is(types.Name):
		return collations["C"]
	}
	return defaultCollation
}

func methodName(index *catalog.Index) string { return pick(index.Method == "", "btree", index.Method) }

// indexedAs returns the built-in type whose operator class orders values of t.
func indexedAs(t *types.Type) *types.Type {
	switch t = t.Underlying(); {
	case t.Is(types.Varchar):
		return types.Text
	case t.Family == types.FamilyEnum:
		return types.AnyEnum
	case t.Family == types.FamilyArray:
		return types.AnyArray
	case t.Family == types.FamilyRow:
		return types.Record
	}
	return t
}

func operatorClassOf(key catalog.IndexKey, t *types.Type) uint32 {
	if id, ok := patternClasses[key.OperatorClass]; ok {
		return id
	}
	return operatorClassBase + indexedAs(t).OID
}

func operatorClassRows(q *query) {
	describe := func(name string, id uint32, t *types.Type) row {
		return row{
			"oid": oid(id), "opcmethod": oid(accessMethods["btree"]), "opcname": text(name), "opcnamespace": oid(catalog.PGCatalogID),
			"opcowner": builtinOwner, "opcintype": oid(t.OID), "opcdefault": boolean(id >= operatorClassBase),
		}
	}
	eachNamed(patternClasses, func(name string, id uint32) row {
		return describe(name, id, pick(strings.HasPrefix(name, "bpchar"), types.BPChar, types.Text))
	})(q)
	for _, t := range types.Builtins() {
		if indexedAs(t).Is(t) && (t.Comparable() && t.Category != types.CategoryPseudo || t.Is(types.AnyEnum) || t.Is(types.AnyArray) || t.Is(types.Record)) {
			q.emit(describe(strings.TrimPrefix(t.Name, "any")+"_ops", operatorClassBase+t.OID, t))
		}
	}
}
