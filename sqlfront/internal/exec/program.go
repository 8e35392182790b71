package exec

import (
	"context"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic"
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	// DefaultWorkMemory is the budget of one sort or hash table, in bytes.
	DefaultWorkMemory = 32 << 20

	// maxIdleTrees bounds the compiled trees that a Program keeps.
	maxIdleTrees = 128

	// ticksPerPoll is the number of rows between looks at the context.
	ticksPerPoll = 256
)

// Env is what one run of a plan works on.
type Env struct {
	// Txn may be nil if the plan reads no stored table. Scans read at View.
	Txn  *acyclic.Txn
	View acyclic.View

	Params []types.Datum

	// Functions must be set. Its Statement is the context that ends the run; it
	// is read anew each time, so a portal may change it between rows.
	Functions *builtin.Context

	// LockTimeout, unless zero, bounds each wait for a reservation.
	LockTimeout time.Duration

	// WorkMemory is the budget of each sort or hash table in bytes, or 0 for the default.
	WorkMemory int

	// TempDir is where rows past the budget go, or empty for the system's directory.
	TempDir string
}

// Run is the current run of a compiled tree. Operators keep a pointer to it.
type Run struct {
	Env

	// generation numbers the runs, so that a cache can tell when it is stale.
	generation uint64
	ticks      uint

	// held is the bytes in all the operators' accounts.
	held int

	// spilled is the bytes that all the runs have written to temporary files.
	spilled int64
}

// Context returns the context that ends the run.
func (r *Run) Context() context.Context {
	if r.Functions.Statement == nil {
		return context.Background()
	}
	return r.Functions.Statement
}

// Tick must be called for each row by any loop that produces rows of its own.
// Now and then it returns the error of a context that has ended.
func (r *Run) Tick() error {
	if r.ticks++; r.ticks%ticksPerPoll != 0 {
		return nil
	}
	return r.poll()
}

func (r *Run) poll() error { return r.Context().Err() }

// Program is a compiled statement. Any number of goroutines may run it at once.
type Program struct {
	statement *plan.Statement
	extend    Extender

	mu   sync.Mutex
	idle []*tree
}

// Compile prepares an optimized statement, which must not change afterwards.
// extend may be nil if the plan has no plan.Extension.
func Compile(statement *plan.Statement, extend Extender) (*Program, error) {
	p := &Program{statement: statement, extend: extend}
	first, err := p.compile(nil)
	if err != nil {
		return nil, err
	}
	p.idle = []*tree{first}
	return p, nil
}

// Run starts the program. The caller must close the rows.
func (p *Program) Run(env Env) (*Rows, error) {
	t, err := p.take()
	if err != nil {
		return nil, err
	}
	rows := &Rows{program: p, tree: t}
	if err := t.open(env); err != nil {
		rows.Close()
		return nil, err
	}
	return rows, nil
}

func (p *Program) compile(profile profile) (*tree, error) {
	c := newCompiler(p.extend)
	c.profile = profile
	t := &tree{machine: c.machine}
	t.root = c.node(p.statement.Root, plan.SetOf(p.statement.Output...))
	t.output = c.registersOf(p.statement.Output)
	t.values = make([]types.Datum, len(t.output))
	return t, c.err
}

func (p *Program) take() (*tree, error) {
	p.mu.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		t := p.idle[last]
		p.idle = p.idle[:last]
		p.mu.Unlock()
		return t, nil
	}
	p.mu.Unlock()
	return p.compile(nil)
}

func (p *Program) put(t *tree) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) < maxIdleTrees {
		p.idle = append(p.idle, t)
	}
}

// Rows is the result of a run, for one goroutine at a time.
type Rows struct {
	program *Program
	tree    *tree
	done    bool
}

// Next advances to the next row. A write is complete once Next has returned false.
func (r *Rows) Next() (bool, error) {
	if r.done {
		return false, nil
	}
	ok, err := r.tree.root.Next()
	if !ok || err != nil {
		r.done = true
		return false, err
	}
	r.tree.output.save(r.tree.values)
	return true, nil
}

// Values returns the current row. The slice is reused by Next and Close; the datums stay valid.
func (r *Rows) Values() []types.Datum { return r.tree.values }

// Root returns the operator at the top, from which a write's count of rows can
// be asked until Close. It looks through the operators that only pass rows on.
func (r *Rows) Root() Operator {
	for root := r.tree.root; ; {
		wrapper, ok := root.(interface{ unwrap() Operator })
		if !ok {
			return root
		}
		root = wrapper.unwrap()
	}
}

// Close ends the run and frees what it holds. It may be called again.
func (r *Rows) Close() {
	if r.tree == nil {
		return
	}
	t := r.tree
	r.tree, r.done = nil, true
	clear(t.values)
	t.finish()
	r.program.put(t)
}

// tree is one compiled copy of a statement.
type tree struct {
	*machine
	root   Operator
	output registers
	values []types.Datum
}

func (t *tree) open(env Env) error {
	if err := t.start(env); err != nil {
		return err
	}
	return t.root.Open()
}

// machine is the state that the closures and operators of one compilation share.
type machine struct {
	run Run

	// banks hold the registers, whose addresses must not change.
	banks [][]types.Datum

	// params has the register of each parameter that is used.
	params  registers
	closers []func()
}

func (m *machine) start(env Env) error {
	m.run.Env = env
	m.run.generation++
	if len(env.Params) < len(m.params) {
		return sqlerr.New(sqlerr.UndefinedParameter, "there is no parameter $%d", len(m.params))
	}
	for i, register := range m.params {
		if register != nil {
			*register = env.Params[i]
		}
	}
	return nil
}

// finish drops everything that refers to the run, so that an idle tree pins no rows.
func (m *machine) finish() {
	for _, closer := range m.closers {
		closer()
	}
	for _, bank := range m.banks {
		clear(bank)
	}
	m.run.Env = Env{}
}

// Expression is a stand-alone expression over a row, such as a default, a check
// or an index's key. It is for one goroutine at a time.
type Expression struct {
	machine *machine
	row     registers
	value   Expr
}

// CompileExpression prepares e, which may read the given columns.
func CompileExpression(e plan.Expr, row []*plan.Column) (*Expression, error) {
	c := newCompiler(nil)
	compiled := &Expression{machine: c.machine, row: c.registersOf(row), value: c.Expr(e)}
	return compiled, c.err
}

// Eval evaluates the expression, given a value for each column of its row.
func (e *Expression) Eval(env Env, row []types.Datum) (types.Datum, error) {
	defer e.machine.finish()
	if err := e.machine.start(env); err != nil {
		return types.Null, err
	}
	e.row.restore(row)
	return e.value.Eval()
}
