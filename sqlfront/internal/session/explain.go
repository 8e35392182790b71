package session

import (
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/settings"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

type explainOptions struct {
	exec.ExplainOptions
	analyze bool
}

func explainOptionsOf(statement *ast.ExplainStmt) (options explainOptions, err error) {
	for _, node := range statement.Options {
		option := node.GetDefElem()
		value := "on"
		if option.Arg != nil {
			value = strings.ToLower(constantText(option.Arg))
		}
		if err := options.set(option.Defname, value); err != nil {
			return options, err
		}
	}
	return options, nil
}

func (o *explainOptions) set(name, value string) error {
	if name == "format" {
		if o.JSON = value == "json"; !o.JSON && value != "text" {
			return sqlerr.Unsupported("EXPLAIN in the format %q", value)
		}
		return nil
	}
	on, err := settings.ParseBool(name, value)
	switch name {
	case "analyze":
		o.analyze = on
	case "timing":
		o.OmitTiming = !on
	case "verbose", "costs", "buffers", "settings", "summary", "wal":
		// A plan has one level of detail.
	default:
		return sqlerr.New(sqlerr.SyntaxError, "unrecognized EXPLAIN option %q", name)
	}
	return err
}

func (o *explainOptions) shape() *shape {
	if !o.JSON {
		return textShape("QUERY PLAN")
	}
	s := newShape()
	s.add(Column{Name: "QUERY PLAN"}, types.JSON)
	return s
}

func (p *Portal) explain() error {
	statement := p.parsed.Tree.GetExplainStmt()
	options, err := explainOptionsOf(statement)
	if err != nil {
		return err
	}
	p.verb, p.shape, p.repeatable = "EXPLAIN", options.shape(), true
	return p.session.statement(func() error {
		plan, err := p.explainedPlan(statement.Query)
		if err != nil {
			return err
		}
		lines, err := p.describePlan(plan, options)
		p.rows = rowBuffer{}
		for _, line := range lines {
			p.rows.addText(line)
		}
		return err
	})
}

func (p *Portal) explainedPlan(query *ast.Node) (*compiled, error) {
	subject := p.parsed
	if execute := query.GetExecuteStmt(); execute != nil {
		target, err := p.takeOver(execute)
		if err != nil {
			return nil, err
		}
		subject = target.parsed
	}
	if subject.query == nil {
		return nil, sqlerr.Unsupported("EXPLAIN of anything but a query, INSERT, UPDATE or DELETE")
	}
	return p.session.plan(subject, p.parameterOIDs)
}

func (p *Portal) describePlan(plan *compiled, options explainOptions) ([]string, error) {
	if !options.analyze {
		return exec.Explain(plan.statement, options.ExplainOptions), nil
	}
	env, err := p.environment(plan)
	if err != nil {
		return nil, err
	}
	lines, err := plan.program.Analyze(env, options.ExplainOptions)
	if err != nil {
		return nil, err
	}
	s := p.session
	return lines, s.txn.checks.FinishStatement(s.ctx(), hooks{s})
}
