package bind

import (
	"slices"
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (b *binder) databaseName() string { return b.env.Resolver.Database().Name }

func (b *binder) checkNamespace(name string, at int32) {
	_, err := b.env.Resolver.Namespace(b.ctx, name)
	b.check(at, err)
}

func (b *binder) table(relation *ast.RangeVar) *catalog.Table {
	name := catalog.Name{Namespace: relation.Schemaname, Object: relation.Relname}
	if relation.Catalogname != "" && relation.Catalogname != b.databaseName() {
		b.fail(relation.Location, sqlerr.FeatureNotSupported, `cross-database references are not implemented: "%s.%s"`, relation.Catalogname, name)
	}
	table, err := b.env.Resolver.Table(b.ctx, name)
	b.check(relation.Location, err)
	b.use(table.ID)
	return table
}

// require demands a privilege of the user, or within a view, of its owner.
func (b *binder) require(table *catalog.Table, wanted catalog.Privilege) {
	var view *catalog.Table
	if len(b.views) > 0 {
		view = b.views[len(b.views)-1]
	}
	if b.runs {
		b.check(nowhere, b.env.Resolver.Require(b.ctx, table, view, wanted))
	}
}

// isTableIn reports whether namespace.name names an entry, which an alias prevents.
func (b *binder) isTableIn(e *entry, namespace string) bool {
	if e.Table == nil || e.Aliased {
		return false
	}
	table, _, err := b.env.Resolver.LookupRelation(b.ctx, catalog.Name{Namespace: namespace, Object: e.Name})
	b.check(nowhere, err)
	return table != nil && table.ID == e.Table.ID
}

func (b *binder) domain(t *types.Type) *catalog.Domain {
	domain, err := b.env.Resolver.Domain(b.ctx, t)
	b.check(nowhere, err)
	return domain
}

// dependOn makes the plan depend on an object that a literal names.
func (b *binder) dependOn(id catalog.ID) {
	object, err := b.env.Resolver.Object(b.ctx, id)
	b.check(nowhere, err)
	if object != nil {
		b.use(object.Head().ID)
	}
}

// findType gives nil if there is no type of that name.
func (b *binder) findType(parts []string, at int32) *types.Type {
	t, err := b.env.Resolver.LookupType(b.ctx, b.objectName(parts, at))
	b.check(at, err)
	if t != nil && b.definition && catalog.ID(t.OID) >= catalog.FirstUserID {
		b.dependOn(catalog.ID(t.OID))
	}
	return t
}

// refusedTypes are PostgreSQL's, and are told apart from misspellings.
var refusedTypes = strings.Fields(`point line lseg box path polygon circle tsvector tsquery regdictionary xml money macaddr macaddr8
	int4range int8range numrange tsrange tstzrange daterange
	int4multirange int8multirange nummultirange tsmultirange tstzmultirange datemultirange
	xid8 pg_snapshot txid_snapshot refcursor`)

func (b *binder) typeName(n *ast.TypeName) *types.Type {
	if n.PctType || n.Setof {
		b.refuse(n.Location, "%%TYPE or SETOF in the name of a type")
	}
	parts := syntax.Names(n.Names)
	t := b.findType(parts, n.Location)
	if t == nil {
		b.missingType(b.objectName(parts, n.Location), n)
	}
	if len(n.Typmods) > 0 {
		var err error
		t, err = t.WithModifiers(b.modifiers(n)...)
		b.check(n.Location, err)
	}
	if len(n.ArrayBounds) > 0 {
		t = b.arrayOf(t, n.Location)
	}
	return t
}

func (b *binder) missingType(name catalog.Name, n *ast.TypeName) {
	if slices.Contains(refusedTypes, name.Object) {
		b.refuse(n.Location, "type %s", name.Object)
	}
	if name.Namespace != "" {
		b.checkNamespace(name.Namespace, n.Location)
	}
	if len(n.ArrayBounds) > 0 {
		name.Object += "[]"
	}
	b.fail(n.Location, sqlerr.UndefinedObject, `type "%s" does not exist`, name)
}

func (b *binder) modifiers(n *ast.TypeName) []int32 {
	modifiers := make([]int32, len(n.Typmods))
	for i, node := range n.Typmods {
		constant := node.GetAConst()
		if constant.GetIval() != nil {
			modifiers[i] = constant.GetIval().Ival
			continue
		}
		value, err := strconv.ParseInt(constant.GetSval().GetSval(), 10, 32)
		if err != nil {
			b.fail(n.Location, sqlerr.SyntaxError, "type modifiers must be simple constants or identifiers")
		}
		modifiers[i] = int32(value)
	}
	return modifiers
}
