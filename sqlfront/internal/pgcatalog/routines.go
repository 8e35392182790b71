package pgcatalog

import (
	"slices"
	"strings"
	"sync"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

const (
	internalLanguage uint32 = 12
	firstConverterID uint32 = 15000
	firstCastID      uint32 = 10000
)

var routineTables = []*table{
	{
		id: 1255, name: "pg_proc",
		columns: `oid oid, proname name, pronamespace oid, proowner oid, prolang oid, procost float4, prorows float4, provariadic oid,
			prosupport regproc, prokind char, prosecdef bool, proleakproof bool, proisstrict bool, proretset bool, provolatile char,
			proparallel char, pronargs int2, pronargdefaults int2, prorettype oid, proargtypes oidvector, proallargtypes _oid,
			proargmodes _char, proargnames _text, proargdefaults pg_node_tree, protrftypes _oid, prosrc text, probin text,
			prosqlbody pg_node_tree, proconfig _text, proacl _aclitem`,
		keys: keys{"oid": ownKey, "proname": ownKey},
		rows: func(q *query) {
			for _, f := range routines() {
				if q.wants("oid", oid(f.OID)) && q.wants("proname", text(f.Name)) {
					q.emit(routineRow(f))
				}
			}
		},
	},
	{
		id: 2617, name: "pg_operator",
		columns: `oid oid, oprname name, oprnamespace oid, oprowner oid, oprkind char, oprcanmerge bool, oprcanhash bool, oprleft oid,
			oprright oid, oprresult oid, oprcom oid, oprnegate oid, oprcode regproc, oprrest regproc, oprjoin regproc`,
		keys: keys{"oid": ownKey},
		rows: func(q *query) {
			for _, f := range builtin.AllOperators() {
				if !f.Hidden && q.wants("oid", oid(f.OID)) {
					isBinary, isEquality := len(f.Args) == 2, boolean(f.Comparison == builtin.Equal)
					q.emit(row{
						"oid": oid(f.OID), "oprname": text(f.Name), "oprnamespace": oid(catalog.PGCatalogID), "oprowner": builtinOwner,
						"oprkind": text(pick(isBinary, "b", "l")), "oprcanmerge": isEquality, "oprcanhash": isEquality,
						"oprleft": oid(pick(isBinary, f.Args[0].OID, 0)), "oprright": oid(f.Args[len(f.Args)-1].OID), "oprresult": oid(f.Result.OID),
					})
				}
			}
		},
	},
	{
		id: 2605, name: "pg_cast",
		columns: "oid oid, castsource oid, casttarget oid, castfunc oid, castcontext char, castmethod char",
		rows: func(q *query) {
			for i, cast := range builtin.AllCasts() {
				q.emit(row{
					"oid": oid(firstCastID + uint32(i)), "castsource": oid(cast.From.OID), "casttarget": oid(cast.To.OID),
					"castcontext": text([...]string{"i", "a", "e"}[cast.Context]), "castmethod": text(pick(cast.Convert == nil, "b", "f")),
				})
			}
		},
	},
	{
		id: 2612, name: "pg_language",
		columns: "oid oid, lanname name, lanowner oid, lanispl bool, lanpltrusted bool, lanplcallfoid oid, laninline oid, lanvalidator oid, lanacl _aclitem",
		rows: func(q *query) {
			q.emit(row{"oid": oid(internalLanguage), "lanname": text("internal"), "lanowner": builtinOwner})
		},
	},
}

// routines lists what pg_proc does, in order of OID. Beside the functions that
// SQL can call, it has those that pg_type names for reading and writing each
// type: drivers choose their codecs by these names.
var routines = sync.OnceValue(func() []*builtin.Function {
	all := slices.DeleteFunc(slices.Clone(builtin.AllFunctions()), func(f *builtin.Function) bool { return f.Hidden })
	return append(all, converters().list...)
})

type converterSet struct {
	list   []*builtin.Function
	byName map[string]uint32
}

var converters = sync.OnceValue(func() converterSet {
	set := converterSet{byName: map[string]uint32{}}
	add := func(name string, result *types.Type, args ...*types.Type) {
		if set.byName[name] == 0 {
			set.byName[name] = firstConverterID + uint32(len(set.list))
			set.list = append(set.list, &builtin.Function{OID: set.byName[name], Name: name, Args: args, Result: result, Strict: true})
		}
	}
	// What reads a family of types is also told which one, and with what modifier.
	addAll := func(prefix string, t *types.Type, more ...*types.Type) {
		add(prefix+"in", t, append([]*types.Type{types.CString}, more...)...)
		add(prefix+"out", types.CString, t)
		add(prefix+"recv", t, append([]*types.Type{types.Internal}, more...)...)
		add(prefix+"send", types.Bytea, t)
	}
	addAll("array_", types.AnyArray, types.OID, types.Int4)
	addAll("enum_", types.AnyEnum, types.OID)
	addAll("domain_", types.Any, types.OID, types.Int4)
	addAll("record_", types.Record, types.OID, types.Int4)
	for _, t := range types.Builtins() {
		addAll(converterPrefix(t), t)
	}
	return set
})

func converterPrefix(t *types.Type) string {
	switch {
	case t.Base != nil:
		return "domain_"
	case t.Family == types.FamilyArray && strings.HasPrefix(t.Name, "_"):
		return "array_"
	case t.Family == types.FamilyEnum:
		return "enum_"
	case t.Family == types.FamilyRow:
		return "record_"
	case t.Category == types.CategoryPseudo || strings.HasPrefix(t.Name, "pg_"):
		return t.Name + "_"
	}
	switch t.Family {
	case types.FamilyBool, types.FamilyInt, types.FamilyOID, types.FamilyFloat, types.FamilyText, types.FamilyBPChar, types.FamilyBytea, types.FamilyArray:
		return t.Name
	}
	return t.Name + "_"
}

func converterOID(t *types.Type, suffix string) types.Datum {
	return oid(converters().byName[converterPrefix(t)+suffix])
}

func routineByOID(id uint32) *builtin.Function {
	all := routines()
	if i, found := slices.BinarySearchFunc(all, id, func(f *builtin.Function, id uint32) int { return int(f.OID) - int(id) }); found {
		return all[i]
	}
	return nil
}

func routineRow(f *builtin.Function) row {
	values := row{
		"oid": oid(f.OID), "proname": text(f.Name), "pronamespace": oid(catalog.PGCatalogID), "proowner": builtinOwner,
		"prolang": oid(internalLanguage), "procost": types.NewFloat(1), "prokind": text(pick(f.Aggregate != nil, "a", pick(f.Window != nil, "w", "f"))),
		"proisstrict": boolean(f.Strict), "proretset": boolean(f.Generator != nil), "provolatile": text([...]string{"i", "s", "v"}[f.Volatility]),
		"proparallel": text("s"), "pronargs": integer(len(f.Args)), "pronargdefaults": integer(len(f.Defaults)), "prorettype": oid(f.Result.OID),
		"proargtypes": vector(mapped(f.Args, func(t *types.Type) types.Datum { return oid(t.OID) })),
		"proargnames": array(f.ArgNames, text), "prosrc": text(f.Name),
	}
	if f.Variadic {
		values["provariadic"] = oid(f.Args[len(f.Args)-1].OID)
	}
	return values
}

// argumentList spells a function's argument types.
func argumentList(f *builtin.Function, separator string) string {
	return strings.Join(mapped(f.Args, (*types.Type).String), separator)
}
