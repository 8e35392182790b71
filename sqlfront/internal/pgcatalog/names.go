package pgcatalog

import (
	"slices"
	"strings"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// Names returns the types.Names of the session behind c.
func Names(c *builtin.Context) types.Names { return names{c} }

type names struct{ functions *builtin.Context }

// ObjectID implements types.Names. It looks names up as a statement does, so
// that a plan with such a constant depends on the object.
func (n names) ObjectID(regType *types.Type, name string) (uint32, error) {
	r := newReader(n.functions)
	r.catalog = n.functions.Session.(Session).Resolver()
	return r.objectID(regType, name)
}

func (r *reader) objectID(regType *types.Type, spelled string) (uint32, error) {
	switch {
	case regType.Is(types.RegType):
		return r.typeID(spelled)
	case regType.Is(types.RegProcedure):
		return r.signatureID(spelled)
	}
	name, err := r.parseName(spelled)
	if err != nil {
		return 0, err
	}
	switch {
	case regType.Is(types.RegClass):
		return r.relationID(name)
	case regType.Is(types.RegProc):
		return routineID(name.Object, spelled, func(*builtin.Function) bool { return true })
	case regType.Is(types.RegCollation):
		_, err := bind.Collation(name.Object)
		return collations[name.Object], err
	case !regType.Is(types.RegNamespace) && !regType.Is(types.RegRole):
		return 0, sqlerr.Unsupported("naming a %s", regType)
	case name.Namespace != "":
		return 0, errNameSyntax()
	case regType.Is(types.RegRole):
		role, err := r.catalog.RoleNamed(r.ctx, name.Object)
		if err != nil {
			return 0, err
		}
		return uint32(role.ID), nil
	}
	namespace, err := r.catalog.Direct().Namespace(r.ctx, name.Object)
	if err != nil {
		return 0, err
	}
	return uint32(namespace.ID), nil
}

func (r *reader) relationID(name catalog.Name) (uint32, error) {
	table, index, err := r.catalog.LookupRelation(r.ctx, name)
	switch {
	case err != nil:
		return 0, err
	case index != nil:
		return uint32(index.ID), nil
	case table != nil:
		return uint32(table.ID), nil
	case name.Namespace != "":
		if _, err := r.catalog.Namespace(r.ctx, name.Namespace); err != nil {
			return 0, err
		}
	}
	return 0, sqlerr.New(sqlerr.UndefinedTable, `relation "%s" does not exist`, name)
}

func (r *reader) typeID(spelled string) (uint32, error) {
	name, err := syntax.ParseTypeName(spelled)
	if err != nil {
		return 0, err
	}
	t, err := bind.TypeName(r.ctx, r.binding(), name)
	if err != nil {
		return 0, err
	}
	return t.OID, nil
}

func (r *reader) signatureID(spelled string) (uint32, error) {
	function, list, found := strings.Cut(strings.TrimSuffix(strings.TrimSpace(spelled), ")"), "(")
	if !found {
		return 0, sqlerr.New(sqlerr.InvalidTextRepresentation, "expected a left parenthesis")
	}
	name, err := r.parseName(function)
	if err != nil {
		return 0, err
	}
	var arguments []uint32
	for _, argument := range strings.FieldsFunc(list, func(c rune) bool { return c == ',' }) {
		id, err := r.typeID(argument)
		if err != nil {
			return 0, err
		}
		arguments = append(arguments, id)
	}
	return routineID(name.Object, spelled, func(f *builtin.Function) bool {
		return slices.EqualFunc(f.Args, arguments, func(t *types.Type, id uint32) bool { return t.OID == id })
	})
}

func routineID(name, spelled string, fits func(*builtin.Function) bool) (id uint32, _ error) {
	for _, f := range routines() {
		if f.Name != name || !fits(f) {
			continue
		}
		if id != 0 {
			return 0, sqlerr.New(sqlerr.AmbiguousFunction, `more than one function named "%s"`, spelled)
		}
		id = f.OID
	}
	if id == 0 {
		return 0, sqlerr.New(sqlerr.UndefinedFunction, `function "%s" does not exist`, spelled)
	}
	return id, nil
}

func errNameSyntax() error { return sqlerr.New(sqlerr.InvalidName, "invalid name syntax") }

// parseName reads a dotted name, whose parts are quoted or else folded to lower case.
func (r *reader) parseName(spelled string) (catalog.Name, error) {
	var parts []string
	for rest, more := spelled, true; more; {
		part, after, ok := cutIdentifier(strings.TrimSpace(rest))
		if rest, more = strings.CutPrefix(strings.TrimSpace(after), "."); !ok || !more && rest != "" {
			return catalog.Name{}, errNameSyntax()
		}
		parts = append(parts, part)
	}
	return r.catalog.DottedName(parts)
}

func cutIdentifier(s string) (identifier, rest string, ok bool) {
	if !strings.HasPrefix(s, `"`) {
		end := strings.IndexAny(s+".", ". \t\n")
		folded := strings.Map(func(c rune) rune { return pick('A' <= c && c <= 'Z', c-'A'+'a', c) }, s[:end])
		return catalog.ClipName(folded, catalog.MaxNameLength), s[end:], end > 0
	}
	for strings.HasPrefix(s, `"`) {
		var piece string
		if piece, s, ok = strings.Cut(s[1:], `"`); !ok {
			return "", "", false
		}
		identifier += piece + `"`
	}
	return catalog.ClipName(strings.TrimSuffix(identifier, `"`), catalog.MaxNameLength), s, true
}

// ObjectName implements types.Names. A failure to read the catalog leaves the
// value as a number.
func (n names) ObjectName(regType *types.Type, id uint32) (string, bool) {
	var name string
	r := newReader(n.functions)
	err := r.catalog.InTransaction(func() error {
		name = r.objectName(regType, id)
		return r.err
	})
	return name, name != "" && err == nil
}

func (r *reader) objectName(regType *types.Type, id uint32) string {
	switch f := routineByOID(id); {
	case regType.Is(types.RegClass):
		if t, _ := r.relation(catalog.ID(id)); t != nil {
			return r.nameOf(catalog.ID(id), false).SQL()
		}
	case regType.Is(types.RegType):
		if r.typeByOID(id) != nil {
			return r.formatType(id, types.Null)
		}
	case regType.Is(types.RegNamespace):
		if name := r.namespaceName(catalog.ID(id)); name != "" {
			return syntax.QuoteIdentifier(name)
		}
	case regType.Is(types.RegRole):
		if name := r.roleName(catalog.ID(id)); name != "" {
			return syntax.QuoteIdentifier(name)
		}
	case regType.Is(types.RegCollation):
		for name, collation := range collations {
			if collation == id {
				return syntax.QuoteIdentifier(name)
			}
		}
	case regType.Is(types.RegProc) && f != nil:
		return pick(len(builtin.Functions(f.Name)) > 1, "pg_catalog.", "") + syntax.QuoteIdentifier(f.Name)
	case regType.Is(types.RegProcedure) && f != nil:
		return syntax.QuoteIdentifier(f.Name) + "(" + argumentList(f, ",") + ")"
	}
	return ""
}
