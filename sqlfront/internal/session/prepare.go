package session

import (
	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/bind"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/optimize"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

func (p *Portal) prepare() error {
	s, statement := p.session, p.parsed.Tree.GetPrepareStmt()
	p.verb = "PREPARE"
	declared := make([]uint32, len(statement.Argtypes))
	err := s.statement(func() error {
		for i, name := range statement.Argtypes {
			t, err := bind.TypeName(s.ctx(), s.bindEnv(), name.GetTypeName())
			if err != nil {
				return err
			}
			declared[i] = t.OID
		}
		return nil
	})
	if err != nil {
		return err
	}
	prepared, err := s.prepare(statement.Name, classify(p.parsed.Inner(statement.Query)), declared)
	if err == nil {
		prepared.fromSQL = true
	}
	return err
}

func (p *Portal) execute() error {
	s, statement := p.session, p.parsed.Tree.GetExecuteStmt()
	p.repeatable = true
	return s.statement(func() error {
		target, err := p.takeOver(statement)
		if err != nil {
			return err
		}
		p.shape, p.described = target.shape, true
		return p.open(target.parsed, batchRows)
	})
}

// takeOver gives the portal the parameters that EXECUTE passes, and returns the
// statement that they are for.
func (p *Portal) takeOver(statement *ast.ExecuteStmt) (*Statement, error) {
	s := p.session
	target, err := s.Statement(statement.Name)
	switch {
	case err != nil:
		return nil, err
	case !isQuery(target.parsed.Tree):
		return nil, sqlerr.Unsupported("EXECUTE of %s", target.parsed.name())
	case len(statement.Params) != len(target.parameters):
		return nil, sqlerr.New(sqlerr.SyntaxError, "wrong number of parameters for prepared statement %q", statement.Name).
			WithDetail("Expected %d parameters but got %d.", len(target.parameters), len(statement.Params))
	}
	parameters, err := s.typesOf(target.parameterOIDs)
	if err != nil {
		return nil, err
	}
	p.parameterOIDs, p.parameters = target.parameterOIDs, make([]types.Datum, len(parameters))
	for i, node := range statement.Params {
		if p.parameters[i], err = p.evaluate(node, parameters[i]); err != nil {
			return nil, err
		}
	}
	return target, nil
}

func (p *Portal) evaluate(node *ast.Node, t *types.Type) (types.Datum, error) {
	s := p.session
	bound, err := bind.Expression(s.ctx(), s.bindEnv(), p.parsed.Inner(node), bind.Site{Kind: bind.Argument, Type: t})
	if err != nil {
		return types.Null, err
	}
	expression, err := exec.CompileExpression(optimize.Expression(bound.Expr), nil)
	if err != nil {
		return types.Null, err
	}
	return expression.Eval(s.environment(nil), nil)
}

func (p *Portal) deallocate() error {
	s, name := p.session, p.parsed.Tree.GetDeallocateStmt().Name
	if name == "" {
		p.verb, s.prepared = "DEALLOCATE ALL", nil
		return nil
	}
	p.verb = "DEALLOCATE"
	_, err := s.Statement(name)
	s.Deallocate(name)
	return err
}
