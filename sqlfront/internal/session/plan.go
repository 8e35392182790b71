package session

import (
	"slices"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/catalog"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/optimize"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/syntax"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// maxPlans bounds the plans kept for one statement. It has several when clients
// give its parameters other types, or its names mean other objects to them.
const maxPlans = 8

// compiled is a query's plan, ready to run. Sessions share it.
type compiled struct {
	dependencies catalog.Dependencies
	statement    *plan.Statement
	program      *exec.Program

	declaredOIDs  []uint32
	parameterOIDs []uint32
	parameters    []*types.Type
	shape         *shape

	verb string
	// changes names a statement that writes or locks, and is empty for any other.
	changes string

	// suitsTemplate is set if constants in place of the parameters would change nothing.
	suitsTemplate bool
}

// plan returns a plan of the statement's query that is right for this session
// and transaction, which then expects the versions that the plan rests on.
func (s *Session) plan(statement *parsed, parameterOIDs []uint32) (*compiled, error) {
	var kept []*compiled
	if plans := statement.plans.Load(); plans != nil {
		kept = *plans
	}
	for _, candidate := range kept {
		if !slices.Equal(parameterOIDs, candidate.parameterOIDs) && !slices.Equal(parameterOIDs, candidate.declaredOIDs) {
			continue
		}
		if current, err := s.resolver.Current(s.ctx(), candidate.dependencies); current || err != nil {
			return candidate, err
		}
	}
	var fresh *compiled
	dependencies, err := s.resolver.Bind(func() (err error) {
		fresh, err = s.compile(statement.query, parameterOIDs)
		return err
	})
	if err != nil {
		return nil, err
	}
	fresh.dependencies = dependencies
	// Of two sessions that add a plan at once, one loses its plan and makes it again.
	plans := append([]*compiled{fresh}, kept[:min(len(kept), maxPlans-1)]...)
	statement.plans.Store(&plans)
	return fresh, nil
}

func (s *Session) bindEnv() bind.Env { return bind.Env{Resolver: s.resolver, Values: &s.functions.Env} }

func (s *Session) compile(query *syntax.Statement, parameterOIDs []uint32) (*compiled, error) {
	parameters, err := s.typesOf(parameterOIDs)
	if err != nil {
		return nil, err
	}
	bound, err := bind.Statement(s.ctx(), s.bindEnv(), query, parameters)
	if err != nil {
		return nil, err
	}
	c := &compiled{
		statement: bound.Plan, verb: queryVerb(query.Tree),
		declaredOIDs: parameterOIDs, parameterOIDs: oidsOf(bound.Params), parameters: bound.Params,
		suitsTemplate: readsLikeLiterals(bound.Params) && !optimize.NeedsConstants(bound.Plan),
	}
	if c.verb == "SELECT" || len(bound.Columns) > 0 {
		c.shape = newShape()
	}
	for _, column := range bound.Columns {
		c.shape.add(Column{Name: column.Name, TableOID: uint32(column.Table), Number: column.Number}, column.Type)
	}
	if query.MySQL != nil {
		c.shape.describeForMySQL()
	}
	switch root := bound.Plan.Root; {
	case plan.Writes(root):
		c.changes = c.verb
	case plan.HasExtension(root):
		c.changes = "SELECT FOR UPDATE"
	}
	if err := optimize.Statement(bound.Plan); err != nil {
		return nil, err
	}
	c.program, err = exec.Compile(bound.Plan, write.Compile)
	return c, err
}

// typesOf leaves nil the types that are to be inferred.
func (s *Session) typesOf(oids []uint32) ([]*types.Type, error) {
	found := make([]*types.Type, len(oids))
	for i, oid := range oids {
		if oid == 0 || oid == types.Unknown.OID {
			continue
		}
		var err error
		if found[i], err = s.resolver.TypeByOID(s.ctx(), oid); err != nil {
			return nil, err
		}
		if found[i] == nil {
			return nil, sqlerr.New(sqlerr.UndefinedObject, "type with OID %d does not exist", oid)
		}
	}
	return found, nil
}

func oidsOf(list []*types.Type) []uint32 {
	oids := make([]uint32, len(list))
	for i, t := range list {
		oids[i] = t.OID
	}
	return oids
}
