package session

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// templated is a client's statement whose literals have become arguments, so
// that it shares a plan with those that differ from it only in their values.
//
// The template is an optimization that must never show. If anything about it
// fails before the plan runs, the statement is taken again as it was written,
// which then gives the right answer or the right error.
type templated struct {
	original string
	oids     []uint32
	literals []syntax.Literal
}

// literalOIDs has zero for a string, which takes the type that its context asks for.
var literalOIDs = [...]uint32{
	syntax.IntegerLiteral: types.Int4.OID, syntax.BigintLiteral: types.Int8.OID, syntax.NumericLiteral: types.Numeric.OID,
}

// parse fills in the script's statements, from a template where it can.
func (s *Script) parse(sql string) (err error) {
	texts, dialect := &s.session.engine.texts, s.session.dialect
	if len(s.arguments) == 0 && len(sql) <= maxCachedText && !dialect.IsMySQL() {
		if text, literals := syntax.Template(sql); literals != nil {
			if s.rest, err = texts.parse(dialect, text); err == nil && len(s.rest) == 1 && isQuery(s.rest[0].Tree) {
				s.template = newTemplated(sql, literals)
				return nil
			}
		}
	}
	s.rest, err = texts.parse(dialect, sql)
	return err
}

func newTemplated(original string, literals []syntax.Literal) *templated {
	t := &templated{original: original, oids: make([]uint32, len(literals)), literals: literals}
	for i, literal := range literals {
		t.oids[i] = literalOIDs[literal.Kind]
	}
	return t
}

// values reads the literals as parameters of the given types.
func (t *templated) values(env *types.Env, parameters []*types.Type) (values []types.Datum, err error) {
	values = make([]types.Datum, len(t.literals))
	for i, literal := range t.literals {
		if values[i], err = parameters[i].Parse(env, literal.Text); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// planOf returns the plan of the portal's query, and settles whether its template serves.
func (p *Portal) planOf(query *parsed) (*compiled, error) {
	s, t := p.session, p.template
	if t == nil {
		return s.plan(query, p.parameterOIDs)
	}
	plan, err := s.plan(query, t.oids)
	if err == nil && plan.suitsTemplate {
		if p.parameters, err = t.values(&s.functions.Env, plan.parameters); err == nil {
			return plan, nil
		}
	}
	if err != nil && sqlerr.CodeOf(err) == "" {
		return nil, err
	}
	written, err := s.parseOne(t.original)
	if err != nil {
		return nil, err
	}
	p.parsed, p.template, p.parameters = written, nil, nil
	return s.plan(written, nil)
}

// readsLikeLiterals reports whether arguments of these types get the values that
// literals would. An interval literal is read according to its column's modifier.
func readsLikeLiterals(parameters []*types.Type) bool {
	return !slices.ContainsFunc(parameters, func(t *types.Type) bool { return t.Family == types.FamilyInterval })
}
