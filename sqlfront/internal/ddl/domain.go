package ddl

import (
	"fmt"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (r *runner) createDomain(s *ast.CreateDomainStmt) error {
	t, err := r.newType(s.Domainname)
	if err != nil {
		return err
	}
	base, collation, err := r.columnType(s.TypeName, s.CollClause)
	if err != nil {
		return err
	}
	if base.Category == types.CategoryPseudo || base.Category == types.CategoryUnknown {
		return sqlerr.New(sqlerr.DatatypeMismatch, `"%s" is not a valid base type for a domain`, base)
	}
	t.Domain = &catalog.Domain{Base: base, Collation: collation}
	if err := each(s.Constraints, func(n *ast.Node) error { return r.constrainDomain(t, n.GetConstraint()) }); err != nil {
		return err
	}
	return r.put(t)
}

func (r *runner) constrainDomain(t *catalog.Type, c *ast.Constraint) (err error) {
	switch c.Contype {
	case ast.ConstrType_CONSTR_NULL:
	case ast.ConstrType_CONSTR_NOTNULL:
		t.Domain.NotNull = true
	case ast.ConstrType_CONSTR_DEFAULT:
		t.Domain.Default, err = r.expression(c.RawExpr, defaultSite(t.Name, t.Domain.Base))
	case ast.ConstrType_CONSTR_CHECK:
		return r.addDomainCheck(t, c)
	default:
		return r.at(c.Location, sqlerr.New(sqlerr.SyntaxError, "a domain can have only NOT NULL, CHECK and DEFAULT"))
	}
	return err
}

func (r *runner) addDomainCheck(t *catalog.Type, c *ast.Constraint) error {
	condition, err := r.expression(c.RawExpr, bind.Site{Kind: bind.Check, Value: t.Domain.Base})
	if err != nil {
		return err
	}
	check := &catalog.Check{ID: r.newID(), Expression: *condition, NotValid: c.SkipValidation}
	check.Name, err = r.constraintName(t, c.Conname, nil, "check")
	t.Domain.Checks = append(t.Domain.Checks, check)
	return err
}

// The actions of ALTER DOMAIN, as the grammar codes them.
const (
	domainDefault        = "T"
	domainDropNotNull    = "N"
	domainSetNotNull     = "O"
	domainAddConstraint  = "C"
	domainDropConstraint = "X"
)

func (r *runner) alterDomain(s *ast.AlterDomainStmt) error {
	object, err := r.userType(syntax.Names(s.TypeName), ast.ObjectType_OBJECT_DOMAIN)
	if err != nil {
		return err
	}
	id := object.Head().ID
	if s.Subtype == domainDropConstraint {
		c, err := constraint(object, s.Name)
		if err != nil {
			return r.skipping(s.MissingOk, err)
		}
		return r.newDropper().dropConstraint(id, c)
	}
	if err := change(r, id, func(t *catalog.Type) error { return r.alterDomainOnce(t, s) }); err != nil {
		return err
	}
	return r.touchUsers(id)
}

func (r *runner) alterDomainOnce(t *catalog.Type, s *ast.AlterDomainStmt) (err error) {
	domain := t.Domain
	switch s.Subtype {
	case domainDefault:
		if domain.Default = nil; s.Def != nil {
			domain.Default, err = r.expression(s.Def, defaultSite(t.Name, domain.Base))
		}
		return err
	case domainDropNotNull:
		domain.NotNull = false
		return nil
	case domainSetNotNull:
		domain.NotNull = true
		return r.validateDomain(t, "value IS DISTINCT FROM NULL", sqlerr.NotNullViolation, "null values")
	case domainAddConstraint:
		c := s.Def.GetConstraint()
		if c.Contype != ast.ConstrType_CONSTR_CHECK {
			return sqlerr.Unsupported("adding a constraint other than CHECK to a domain")
		}
		if err := r.addDomainCheck(t, c); err != nil || c.SkipValidation {
			return err
		}
		return r.validateDomainCheck(t, domain.Checks[len(domain.Checks)-1])
	}
	c, err := constraint(t, s.Name)
	if err != nil {
		return err
	}
	c.Check.NotValid = false
	return r.validateDomainCheck(t, c.Check)
}

func (r *runner) validateDomainCheck(t *catalog.Type, check *catalog.Check) error {
	return r.validateDomain(t, check.SQL, sqlerr.CheckViolation, "values that violate the new constraint")
}

// validateDomain checks a condition on VALUE against every stored value of a domain.
func (r *runner) validateDomain(t *catalog.Type, condition string, code sqlerr.Code, complaint string) error {
	return r.eachColumnOfType(t.ID, func(table *catalog.Table, c *catalog.Column) error {
		if !isDomainOver(c.Type, t.ID) {
			return sqlerr.New(sqlerr.FeatureNotSupported, `cannot alter type "%s" because column "%s.%s" uses it`, t.Name, table.Name, c.Name)
		}
		e, err := r.editTable(table.ID)
		if err != nil {
			return err
		}
		name, err := e.qualified(table.ID)
		if err != nil {
			return err
		}
		row, err := e.firstRow(fmt.Sprintf("SELECT FROM (SELECT %s FROM %s) AS stored (value) WHERE NOT (%s)",
			syntax.QuoteIdentifier(c.Name), name, condition))
		if row != nil {
			return sqlerr.New(code, `column "%s" of table "%s" contains %s`, c.Name, table.Name, complaint)
		}
		return err
	})
}

func isDomainOver(t *types.Type, id catalog.ID) bool {
	return t != nil && (catalog.ID(t.OID) == id || isDomainOver(t.Base, id))
}
