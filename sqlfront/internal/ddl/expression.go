package ddl

import (
	"slices"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/deparse"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// mustBeImmutable has the complaint for each site whose value is stored.
var mustBeImmutable = map[bind.SiteKind]string{
	bind.Generated:      "generation expression is not immutable",
	bind.IndexKey:       "functions in index expression must be marked IMMUTABLE",
	bind.IndexPredicate: "functions in index predicate must be marked IMMUTABLE",
}

func (r *runner) binding() bind.Env {
	env := bind.Env{Resolver: r.catalog}
	if r.env.Functions != nil {
		env.Values = &r.env.Functions.Env
	}
	return env
}

// columnType resolves a declared type, and returns its collation unless that is the default.
func (r *runner) columnType(name *ast.TypeName, collate *ast.CollateClause) (*types.Type, string, error) {
	if name.Setof {
		return nil, "", sqlerr.New(sqlerr.InvalidTableDefinition, "a column cannot be declared SETOF")
	}
	t, err := bind.TypeName(r.ctx, r.binding(), name)
	if failure, ok := asFailure(err); ok {
		return nil, "", r.at(name.Location, failure)
	}
	if err != nil || collate == nil {
		return t, "", err
	}
	collation, err := collationName(collate.Collname, t)
	return t.WithCaseInsensitive(collation == bind.CaseInsensitive), collation, err
}

func collationName(parts []*ast.Node, t *types.Type) (string, error) {
	if len(parts) == 0 {
		return "", nil
	}
	if !t.IsCollatable() {
		return "", sqlerr.New(sqlerr.DatatypeMismatch, "collations are not supported by type %s", t)
	}
	name := syntax.Names(parts)[len(parts)-1]
	if _, err := bind.Collation(name); err != nil || name == "default" {
		return "", err
	}
	return name, nil
}

// define binds an expression of the statement, and returns it as it is stored.
func (r *runner) define(node *ast.Node, site bind.Site) (*catalog.Expression, *types.Type, error) {
	bound, err := bind.Expression(r.ctx, r.binding(), r.statement.Inner(node), site)
	if err != nil {
		return nil, nil, err
	}
	stored, err := r.store(bound, site)
	return stored, bound.Expr.ResultType(), err
}

func (r *runner) store(bound *bind.Expr, site bind.Site) (*catalog.Expression, error) {
	if complaint := mustBeImmutable[site.Kind]; complaint != "" && bound.Volatility != builtin.Immutable {
		return nil, sqlerr.New(sqlerr.InvalidObjectDefinition, "%s", complaint)
	}
	sql, err := deparse.Expr(r.ctx, r.binding(), bound, deparse.Stored)
	return &catalog.Expression{SQL: sql, Columns: bound.Columns, Uses: bound.Uses}, err
}

func (r *runner) expression(node *ast.Node, site bind.Site) (*catalog.Expression, error) {
	stored, _, err := r.define(node, site)
	return stored, err
}

func defaultSite(name string, t *types.Type) bind.Site {
	return bind.Site{Kind: bind.Default, Type: t, Column: name}
}

func generationSite(table *catalog.Table, c *catalog.Column) bind.Site {
	return bind.Site{Kind: bind.Generated, Table: table, Type: c.Type, Column: c.Name}
}

// placed is a stored expression with the site where it stands.
type placed struct {
	*catalog.Expression
	site bind.Site
}

// expressionsOf lists an object's expressions, in an order that renaming keeps.
func expressionsOf(object catalog.Object) []placed {
	var all []placed
	add := func(e *catalog.Expression, site bind.Site) {
		if e != nil {
			all = append(all, placed{e, site})
		}
	}
	checkSite := bind.Site{Kind: bind.Check}
	switch o := object.(type) {
	case *catalog.Type:
		if o.Domain != nil {
			checkSite.Value = o.Domain.Base
			add(o.Domain.Default, defaultSite(o.Name, o.Domain.Base))
		}
	case *catalog.Table:
		checkSite.Table = o
		for _, c := range o.Columns {
			add(c.Default, defaultSite(c.Name, c.Type))
			add(c.OnUpdate, defaultSite(c.Name, c.Type))
			add(c.Generated, generationSite(o, c))
		}
		for _, index := range o.Indexes {
			for _, key := range index.Keys {
				add(key.Expression, bind.Site{Kind: bind.IndexKey, Table: o})
			}
			add(index.Predicate, bind.Site{Kind: bind.IndexPredicate, Table: o})
		}
	}
	for _, c := range catalog.Constraints(object) {
		if c.Check != nil {
			add(&c.Check.Expression, checkSite)
		}
	}
	return all
}

// bindStoredSQL binds all of an object's SQL. The function that it returns
// prints that into a copy of the object, under the names that hold by then.
func (r *runner) bindStoredSQL(object catalog.Object) (func(catalog.Object) error, error) {
	var query *bind.Result
	if view, ok := object.(*catalog.Table); ok && view.View != nil {
		var err error
		if query, err = bind.StoredView(r.ctx, r.binding(), view); err != nil {
			return nil, err
		}
	}
	var bound []*bind.Expr
	err := each(expressionsOf(object), func(e placed) error {
		expr, err := bind.Stored(r.ctx, r.binding(), e.SQL, e.site)
		bound = append(bound, expr)
		return err
	})
	return func(copied catalog.Object) (err error) {
		for i, e := range expressionsOf(copied) {
			if e.SQL, err = deparse.Expr(r.ctx, r.binding(), bound[i], deparse.Stored); err != nil {
				return err
			}
		}
		if query != nil {
			copied.(*catalog.Table).View.SQL, err = deparse.Query(r.ctx, r.binding(), query, deparse.Stored)
		}
		return err
	}, err
}

// rebindAround binds again the expressions that read or fill a retyped column.
func (e *editor) rebindAround(c *catalog.Column) error {
	return each(expressionsOf(e.table), func(p placed) error {
		fills := p.site.Type != nil && p.site.Column == c.Name
		if !fills && !slices.Contains(p.Columns, c.ID) {
			return nil
		}
		bound, err := bind.Stored(e.ctx, e.binding(), p.SQL, p.site)
		if failure, ok := asFailure(err); ok {
			if failure.Position = 0; fills {
				return sqlerr.New(sqlerr.DatatypeMismatch, `default for column "%s" cannot be cast automatically to type %s`, c.Name, c.Type)
			}
		}
		if err != nil {
			return err
		}
		stored, err := e.store(bound, p.site)
		if err == nil {
			*p.Expression = *stored
		}
		return err
	})
}
