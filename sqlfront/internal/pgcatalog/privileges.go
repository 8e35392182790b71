package pgcatalog

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func definePrivileges() {
	define(func(r *reader, a arguments) types.Datum {
		return text(cmp.Or(r.roleName(a.id(0)), fmt.Sprintf("unknown (OID=%d)", a.id(0))))
	}, "pg_get_userbyid(oid) name")

	define(func(r *reader, a arguments) types.Datum {
		header := catalog.Header{Owner: a.id(1)}
		example, known := map[string]catalog.Object{
			"r": &catalog.Table{Header: header}, "s": &catalog.Table{Header: header, Kind: catalog.KindSequence},
			"n": &catalog.Namespace{Header: header}, "d": &catalog.Database{Header: header}, "T": &catalog.Type{Header: header},
		}[a[0].Text()]
		if !known {
			return types.NewArray(nil)
		}
		return r.aclOf(catalog.GrantsOf(example), header.Owner)
	}, "acldefault(char, oid) _aclitem")

	defineRows("aclexplode(_aclitem) record", []types.Field{
		{Name: "grantor", Type: types.OID}, {Name: "grantee", Type: types.OID},
		{Name: "privilege_type", Type: types.Text}, {Name: "is_grantable", Type: types.Bool},
	}, explodeACL)
	for _, name := range []string{"table", "sequence", "any_column"} {
		defineInquiry("has_"+name+"_privilege", "", byRegType(types.RegClass), hasPrivilege)
	}
	defineInquiry("has_column_privilege", "text, ", byRegType(types.RegClass), hasPrivilege)
	defineInquiry("has_column_privilege", "int2, ", byRegType(types.RegClass), hasPrivilege)
	defineInquiry("has_schema_privilege", "", func(r *reader, name string) catalog.ID {
		return byRegType(types.RegNamespace)(r, syntax.QuoteIdentifier(name))
	}, hasPrivilege)
	defineInquiry("has_database_privilege", "", (*reader).databaseID, hasPrivilege)
	defineInquiry("pg_has_role", "", (*reader).roleID, func(r *reader, role, group catalog.ID, kind string) types.Datum {
		return boolean(r.isMember(role, group, strings.EqualFold(kind, "usage")))
	})
	// Everyone may use every type and call every function.
	always := func(*reader, catalog.ID, catalog.ID, string) types.Datum { return boolean(true) }
	defineInquiry("has_type_privilege", "", byRegType(types.RegType), always)
	defineInquiry("has_function_privilege", "", byRegType(types.RegProcedure), always)
}

var aclItem = regexp.MustCompile(`^(\w*|(?:"[^"]*")+)=(\w*)/(\w+|(?:"[^"]*")+)$`)

// explodeACL reads the items that aclOf spells.
func explodeACL(r *reader, a arguments) (rows []types.Datum) {
	role := func(spelled string) types.Datum {
		if strings.HasPrefix(spelled, `"`) {
			spelled, _, _ = cutIdentifier(spelled)
		}
		return oid(r.granteeID(cmp.Or(spelled, "public")))
	}
	for _, item := range a[0].Array().Elements {
		parts := aclItem.FindStringSubmatch(item.Text())
		if parts == nil {
			r.ok(sqlerr.New(sqlerr.InvalidTextRepresentation, `invalid input syntax for type aclitem: "%s"`, item.Text()))
			return nil
		}
		for _, name := range catalog.ParseLetters(parts[2]).Names() {
			rows = append(rows, record(role(parts[3]), role(parts[1]), text(name), boolean(false)))
		}
	}
	return rows
}

func byRegType(regType *types.Type) func(*reader, string) catalog.ID {
	return func(r *reader, name string) catalog.ID {
		id, err := r.objectID(regType, name)
		r.ok(err)
		return catalog.ID(id)
	}
}

// defineInquiry registers a function of an optional role, an object, maybe a
// column, and some privileges. The first two may each be a name or an OID.
func defineInquiry(name, column string, find func(*reader, string) catalog.ID, answer func(r *reader, role, object catalog.ID, privileges string) types.Datum) {
	for _, role := range []string{"", "name, ", "oid, "} {
		code := func(r *reader, a arguments) types.Datum {
			id := func(argument types.Datum, find func(*reader, string) catalog.ID) catalog.ID {
				if argument.Kind() == types.KindString {
					return find(r, argument.Text())
				}
				return catalog.ID(argument.OID())
			}
			asked := r.catalog.Role().ID
			if role != "" {
				asked, a = id(a[0], (*reader).granteeID), a[1:]
			}
			return answer(r, asked, id(a[0], find), a[len(a)-1].Text())
		}
		define(code, name+"("+role+"text, "+column+"text) bool", name+"("+role+"oid, "+column+"text) bool")
	}
}

func (r *reader) granteeID(name string) catalog.ID {
	if name == "public" {
		return catalog.Public
	}
	return r.roleID(name)
}

func hasPrivilege(r *reader, role, id catalog.ID, list string) types.Datum {
	object := r.object(id)
	if object == nil {
		return types.Null
	}
	all, _ := catalog.PrivilegesOf(object)
	for name := range strings.SplitSeq(list, ",") {
		name, toGrant := strings.CutSuffix(strings.ToUpper(strings.TrimSpace(name)), " WITH GRANT OPTION")
		privilege := catalog.ParsePrivilege(name)
		if privilege&all == 0 {
			r.ok(sqlerr.New(sqlerr.InvalidParameterValue, `unrecognized privilege type: "%s"`, name))
		}
		if toGrant {
			if r.isMember(role, object.Head().Owner, true) {
				return boolean(true)
			}
		} else if r.holds(role, object, privilege) {
			return boolean(true)
		}
	}
	return boolean(false)
}
