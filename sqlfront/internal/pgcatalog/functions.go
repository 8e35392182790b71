package pgcatalog

import (
	"fmt"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func init() {
	defineDefinitions()
	defineComments()
	defineLookups()
	defineVisibility()
	definePrivileges()
	defineSizes()
	defineHelpers()
	defineLocks()
	defineAbsent()
}

// arguments are those of one call. An optional one that is absent reads as NULL,
// which is false, 0 and the empty text.
type arguments []types.Datum

func (a arguments) at(i int) types.Datum {
	if i < len(a) {
		return a[i]
	}
	return types.Null
}

func (a arguments) id(i int) catalog.ID { return catalog.ID(a[i].OID()) }

// declare makes a function from a signature such as "format_type(oid, int4) text".
func declare(signature string) *builtin.Function {
	name, rest, _ := strings.Cut(signature, "(")
	list, result, _ := strings.Cut(rest, ") ")
	args := mapped(strings.Fields(strings.ReplaceAll(list, ",", "")), types.ByName)
	return &builtin.Function{Name: name, Args: args, Result: types.ByName(result), Strict: true, Volatility: builtin.Stable}
}

// define registers one implementation under several signatures.
func define(code func(*reader, arguments) types.Datum, signatures ...string) []*builtin.Function {
	functions := mapped(signatures, declare)
	for _, f := range functions {
		f.Scalar = builtin.Fixed(func(c *builtin.Context, args []types.Datum) (types.Datum, error) {
			r := newReader(c)
			result := code(r, args)
			return result, r.err
		})
	}
	builtin.Register(functions...)
	return functions
}

func constant(value types.Datum) func(*reader, arguments) types.Datum {
	return func(*reader, arguments) types.Datum { return value }
}

// relationNamed finds the relation whose name is the text of an argument.
func (r *reader) relationNamed(name types.Datum) *catalog.Table {
	id, err := r.objectID(types.RegClass, name.Text())
	r.ok(err)
	return r.table(catalog.ID(id))
}

func defineDefinitions() {
	define(func(r *reader, a arguments) types.Datum {
		if a[0].IsNull() {
			return types.Null
		}
		return text(r.formatType(a[0].OID(), a[1]))
	}, "format_type(oid, int4) text")[0].Strict = false

	define(func(r *reader, a arguments) types.Datum {
		t := r.table(a.id(1))
		if t == nil && a.id(1) != 0 {
			return types.Null
		}
		return text(r.expression(a[0].Text(), t, a.at(2).Bool()))
	}, "pg_get_expr(pg_node_tree, oid) text", "pg_get_expr(pg_node_tree, oid, bool) text")

	define(func(r *reader, a arguments) types.Datum {
		owner := r.object(a.id(0))
		for _, c := range catalog.Constraints(owner) {
			if c.ID == a.id(0) {
				return text(r.constraintDefinition(owner, c, a.at(1).Bool()))
			}
		}
		return types.Null
	}, "pg_get_constraintdef(oid) text", "pg_get_constraintdef(oid, bool) text")

	define(func(r *reader, a arguments) types.Datum {
		switch t, index := r.relation(a.id(0)); {
		case index == nil:
			return types.Null
		case a.at(1).Int() == 0:
			return text(r.indexDefinition(t, index, a.at(2).Bool()))
		default:
			return text(r.indexColumnDefinition(t, index, int(a[1].Int()), a[2].Bool()))
		}
	}, "pg_get_indexdef(oid) text", "pg_get_indexdef(oid, int4, bool) text")

	define(func(r *reader, a arguments) types.Datum { return r.viewDefinition(r.table(a.id(0)), a.at(1).Bool()) },
		"pg_get_viewdef(oid) text", "pg_get_viewdef(oid, bool) text")
	define(func(r *reader, a arguments) types.Datum { return r.viewDefinition(r.table(a.id(0)), true) },
		"pg_get_viewdef(oid, int4) text")
	define(func(r *reader, a arguments) types.Datum {
		return r.viewDefinition(r.relationNamed(a[0]), a.at(1).Bool())
	},
		"pg_get_viewdef(text) text", "pg_get_viewdef(text, bool) text")

	define(func(r *reader, a arguments) types.Datum {
		view := r.table(a.id(0))
		query := r.viewDefinition(view, a.at(1).Bool())
		if query.IsNull() {
			return query
		}
		return text(fmt.Sprintf("CREATE RULE \"_RETURN\" AS\n    ON SELECT TO %s DO INSTEAD %s", r.nameOf(view.ID, !a.at(1).Bool()).SQL(), query.Text()))
	}, "pg_get_ruledef(oid) text", "pg_get_ruledef(oid, bool) text")

	describeRoutine := func(describe func(*builtin.Function) string) func(*reader, arguments) types.Datum {
		return func(_ *reader, a arguments) types.Datum {
			if f := routineByOID(a[0].OID()); f != nil {
				return text(describe(f))
			}
			return types.Null
		}
	}
	define(describeRoutine(func(f *builtin.Function) string { return argumentList(f, ", ") }),
		"pg_get_function_arguments(oid) text", "pg_get_function_identity_arguments(oid) text")
	define(describeRoutine(func(f *builtin.Function) string { return pick(f.Generator != nil, "SETOF ", "") + f.Result.String() }),
		"pg_get_function_result(oid) text")
}

func defineComments() {
	comment := func(r *reader, id catalog.ID, matches func(address) bool) (found types.Datum) {
		if object := r.object(id); object != nil {
			eachComment(object, func(on address, comment string) {
				if on.id == id && matches(on) {
					found = text(comment)
				}
			})
		}
		return found
	}
	define(func(r *reader, a arguments) types.Datum {
		return comment(r, a.id(0), func(on address) bool {
			return on.column == 0 && (len(a) == 1 || r.table(on.class).Name == a[1].Text())
		})
	}, "obj_description(oid) text", "obj_description(oid, name) text", "shobj_description(oid, name) text")
	define(func(r *reader, a arguments) types.Datum {
		return comment(r, a.id(0), func(on address) bool { return on.class == pgClassID && int64(on.column) == a[1].Int() })
	}, "col_description(oid, int4) text")
}

func defineLookups() {
	for _, regType := range []*types.Type{
		types.RegClass, types.RegType, types.RegNamespace, types.RegProc, types.RegProcedure, types.RegRole, types.RegCollation,
	} {
		define(func(r *reader, a arguments) types.Datum {
			id, err := r.objectID(regType, a[0].Text())
			switch sqlerr.CodeOf(err) {
			case sqlerr.UndefinedTable, sqlerr.UndefinedObject, sqlerr.UndefinedFunction, sqlerr.AmbiguousFunction, sqlerr.InvalidSchemaName:
				return types.Null
			}
			r.ok(err)
			return oid(id)
		}, fmt.Sprintf("to_%s(text) %[1]s", regType.Name))
	}

	define(func(r *reader, a arguments) types.Datum {
		t := r.relationNamed(a[0])
		if t == nil {
			return types.Null
		}
		switch c := t.Column(a[1].Text()); {
		case c == nil:
			r.ok(sqlerr.New(sqlerr.UndefinedColumn, `column "%s" of relation "%s" does not exist`, a[1].Text(), t.Name))
		case len(c.Sequences) > 0:
			return text(r.nameOf(c.Sequences[0], true).SQL())
		}
		return types.Null
	}, "pg_get_serial_sequence(text, text) text")

	define(func(r *reader, a arguments) types.Datum {
		if t := r.table(a.id(0)); t != nil && t.Sequence != nil {
			return r.lastValue(t)
		}
		return types.Null
	}, "pg_sequence_last_value(regclass) int8")[0].Volatility = builtin.Volatile

	define(func(r *reader, _ arguments) types.Datum {
		number, err := r.catalog.TransactionNumber(r.ctx)
		r.ok(err)
		return integer(number)
	}, "txid_current() int8")

	define(func(r *reader, _ arguments) types.Datum {
		id := r.catalog.TemporaryID()
		return oid(pick(r.object(id) != nil, id, 0))
	}, "pg_my_temp_schema() oid")
	define(func(r *reader, a arguments) types.Datum {
		namespace, ok := r.object(a.id(0)).(*catalog.Namespace)
		return boolean(ok && namespace.Temporary && namespace.ID != r.catalog.TemporaryID())
	}, "pg_is_other_temp_schema(oid) bool")
}

func defineVisibility() {
	visible := func(r *reader, id catalog.ID) types.Datum {
		name := r.nameOf(id, false)
		return pick(name.Object == "", types.Null, boolean(name.Namespace == ""))
	}
	define(func(r *reader, a arguments) types.Datum { return visible(r, a.id(0)) }, "pg_table_is_visible(oid) bool")
	define(func(r *reader, a arguments) types.Datum {
		if types.ByOID(a[0].OID()) != nil {
			return boolean(true)
		}
		return visible(r, a.id(0))
	}, "pg_type_is_visible(oid) bool")
	// All of these are in pg_catalog, which is always searched.
	define(constant(boolean(true)), "pg_function_is_visible(oid) bool", "pg_operator_is_visible(oid) bool",
		"pg_collation_is_visible(oid) bool", "pg_opclass_is_visible(oid) bool", "pg_opfamily_is_visible(oid) bool",
		"pg_ts_config_is_visible(oid) bool", "pg_conversion_is_visible(oid) bool")
}

// defineAbsent answers questions about kinds of object that cannot exist here.
func defineAbsent() {
	define(constant(types.Null),
		"pg_get_partkeydef(oid) text", "pg_get_partition_constraintdef(oid) text", "pg_partition_root(regclass) regclass",
		"pg_get_triggerdef(oid) text", "pg_get_triggerdef(oid, bool) text", "pg_get_functiondef(oid) text",
		"pg_get_function_sqlbody(oid) text", "pg_get_statisticsobjdef(oid) text", "pg_get_statisticsobjdef_columns(oid) text",
		"pg_statistics_obj_is_visible(oid) bool", "pg_get_replica_identity_index(regclass) regclass")
	define(constant(text("")), "pg_tablespace_location(oid) text")
	define(constant(boolean(false)), "pg_relation_is_publishable(regclass) bool", "pg_is_in_recovery() bool")
	defineRows("pg_partition_ancestors(regclass) regclass", nil, func(*reader, arguments) []types.Datum { return nil }).ResultName = "relid"
}
