package session

import (
	"strconv"
	"strings"

	"github.com/sqlc-dev/oliphant/ast"

	"github.com/warpsql/warpsql/sqlfront/internal/ddl"
	"github.com/warpsql/warpsql/sqlfront/internal/exec"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/internal/write"
)

// runQuery runs SELECT, INSERT, UPDATE or DELETE.
func (p *Portal) runQuery() error {
	p.repeatable = true
	return p.session.statement(func() error { return p.open(p.parsed, batchRows) })
}

// open starts a query and reads ahead. One that writes or locks runs to its end.
func (p *Portal) open(query *parsed, ahead int) error {
	s := p.session
	p.closeSource()
	p.rows.reset()
	p.dropped = nil
	if query.MySQL != nil {
		p.beginMySQL()
	}
	plan, err := p.planOf(query)
	if err != nil {
		return err
	}
	if err := p.useShape(plan.shape); err != nil {
		return err
	}
	env, err := p.environment(plan)
	if err != nil {
		return err
	}
	rows, err := plan.program.Run(env)
	if err != nil {
		return err
	}
	p.setSource(rows)
	p.verb, p.counting = plan.verb, countReturned
	if plan.changes != "" {
		return p.runToEnd(plan, rows)
	}
	if err := p.fill(ahead); err != nil || p.source == nil {
		return err
	}
	return s.txn.store.PublishStatement(s.ctx())
}

func (p *Portal) runToEnd(plan *compiled, rows *exec.Rows) error {
	if _, err := p.pull(allRows); err != nil {
		return err
	}
	if plan.verb != "SELECT" {
		p.counting, p.count = countAffected, write.Count(rows)
		p.lastInsertID = p.session.mysql.EndStatement(p.count)
	}
	p.closeSource()
	if p.streaming = false; plan.shape == nil {
		p.rows.reset()
	}
	s := p.session
	return s.txn.checks.FinishStatement(s.ctx(), hooks{s})
}

// environment returns what a plan is to run on, if the transaction allows it.
func (p *Portal) environment(plan *compiled) (exec.Env, error) {
	if plan.changes != "" {
		if err := p.session.checkWritable(plan.changes); err != nil {
			return exec.Env{}, err
		}
	}
	parameters, err := p.parametersFor(plan)
	return p.session.environment(parameters), err
}

func (s *Session) environment(parameters []types.Datum) exec.Env {
	store := s.txn.store
	return exec.Env{
		Txn: store, View: store.View(), Params: parameters, Functions: &s.functions,
		LockTimeout: s.current.LockTimeout, WorkMemory: s.current.WorkMemory, TempDir: s.engine.options.TempDir,
	}
}

func (p *Portal) runDDL() error {
	s := p.session
	if err := p.checkDDL(p.parsed.Tree); err != nil {
		return err
	}
	p.repeatable = true
	return s.statement(func() error {
		env := ddl.Env{Resolver: s.resolver, Functions: &s.functions, Notice: s.notice}
		if err := p.passParameters(&env); err != nil {
			return err
		}
		tag, err := ddl.Run(s.ctx(), env, p.parsed.Statement)
		if err != nil {
			return err
		}
		p.verb = tag
		if count, counted := strings.CutPrefix(tag, "SELECT "); counted {
			if p.count, err = strconv.ParseInt(count, 10, 64); err != nil {
				return err
			}
		}
		return s.txn.checks.FinishStatement(s.ctx(), hooks{s})
	})
}

// checkDDL refuses a statement that the transaction does not allow.
func (p *Portal) checkDDL(tree *ast.Node) error {
	if name := ddl.Standalone(tree); name != "" && p.inBlock() {
		return p.checkOutsideBlock(name)
	}
	if tree.GetLockStmt() != nil && !p.inBlock() {
		return outsideBlock(ddl.Tag(tree))
	}
	if ddl.Writes(tree) {
		return p.session.checkWritable(ddl.Tag(tree))
	}
	return nil
}

// passParameters gives CREATE TABLE AS the parameters of its query.
func (p *Portal) passParameters(env *ddl.Env) error {
	if len(p.arguments)+len(p.parameters) == 0 {
		return nil
	}
	if p.parsed.query == nil {
		return checkArgumentCount(len(p.arguments), 0)
	}
	plan, err := p.session.plan(p.parsed, p.parameterOIDs)
	if err != nil {
		return err
	}
	env.ParamTypes = plan.parameters
	env.Params, err = p.parametersFor(plan)
	return err
}
