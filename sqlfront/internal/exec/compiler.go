package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const registersPerBank = 32

// Operator produces rows into the registers of its columns. One that holds
// resources frees them through [Compiler.OnClose].
type Operator interface {
	// Open starts the rows from the first. It is called again for each run, and
	// within a run for each outer row, however far the rows were read.
	Open() error

	// Next produces a row. It is not called again after false or an error, until Open.
	Next() (bool, error)
}

// Extender compiles the nodes that this package does not know. It is called for
// each compiled tree, so the operator may keep the state of a run in itself.
type Extender func(c *Compiler, node plan.Extension) (Operator, error)

// Compiler builds one tree of operators. Its methods return no errors: the
// first one fails the compilation as a whole.
type Compiler struct {
	*machine
	extend Extender
	err    error

	// variables counts the columns, subqueries and volatile calls compiled so far.
	variables int

	columns map[*plan.Column]*types.Datum
	demands map[plan.Node]*demand
	lookups map[*plan.Scan]*prefetch
	ctes    map[*plan.CTE]*commonTable
	unions  map[*plan.RecursiveUnion]*recursiveUnion
	profile profile
}

func newCompiler(extend Extender) *Compiler {
	return &Compiler{machine: &machine{}, extend: extend, columns: map[*plan.Column]*types.Datum{}}
}

// Run returns the state of the tree's runs, which is filled in when each starts.
func (c *Compiler) Run() *Run { return &c.run }

// OnClose has f called at the end of every run, whether or not its operator was opened.
func (c *Compiler) OnClose(f func()) { c.closers = append(c.closers, f) }

// Register returns the place that holds a column's value for the current row.
func (c *Compiler) Register(column *plan.Column) *types.Datum {
	register := c.columns[column]
	if register == nil {
		register = c.newRegister()
		c.columns[column] = register
	}
	return register
}

// Node compiles an input of an extension.
func (c *Compiler) Node(n plan.Node) Operator { return c.node(n, plan.SetOf(n.Output()...)) }

// newRegister returns a register that is NULL at the start of each run.
func (c *Compiler) newRegister() *types.Datum {
	if len(c.banks) == 0 || len(c.banks[len(c.banks)-1]) == registersPerBank {
		c.banks = append(c.banks, make([]types.Datum, 0, registersPerBank))
	}
	bank := &c.banks[len(c.banks)-1]
	*bank = append(*bank, types.Null)
	return &(*bank)[len(*bank)-1]
}

func (c *Compiler) fail(err error) {
	if c.err == nil {
		c.err = err
	}
}

// node compiles n, of whose output only the columns in used are read above it.
func (c *Compiler) node(n plan.Node, used plan.ColumnSet) Operator {
	operator := c.operator(n, used)
	if c.profile != nil {
		return c.profile.measure(n, operator)
	}
	return operator
}

func (c *Compiler) operator(n plan.Node, used plan.ColumnSet) Operator {
	switch n := n.(type) {
	case *plan.Scan:
		return c.scan(n)
	case *plan.VirtualScan:
		return c.virtualScan(n)
	case *plan.Values:
		return c.values(n)
	case *plan.Expand:
		return c.expand(n, usedBelow(n, used))
	case *plan.Filter:
		return c.filter(n, usedBelow(n, used))
	case *plan.Project:
		return c.project(n, usedBelow(n, used))
	case *plan.Join:
		return c.join(n, used)
	case *plan.Sort:
		return c.sort(n, used)
	case *plan.Limit:
		return c.limit(n, usedBelow(n, used))
	case *plan.Distinct:
		return c.distinct(c.node(n.Input, usedBelow(n, used)), n.On)
	case *plan.Aggregate:
		return c.aggregate(n)
	case *plan.Window:
		return c.window(n, used)
	case *plan.SetOperation:
		return c.setOperation(n)
	case *plan.With:
		return c.with(n, used)
	case *plan.CTEScan:
		return &cteScan{table: c.ctes[n.CTE], output: c.registersOf(n.Columns)}
	case *plan.RecursiveUnion:
		return c.recursiveUnion(n)
	case *plan.WorkScan:
		return &workScan{union: c.unions[n.Union], output: c.registersOf(n.Columns)}
	case plan.Extension:
		if c.extend != nil {
			operator, err := c.extend(c, n)
			c.fail(err)
			return operator
		}
	}
	c.fail(sqlerr.New(sqlerr.InternalError, "no operator for plan node %T", n))
	return nil
}

// usedBelow adds the columns that n's own expressions read.
func usedBelow(n plan.Node, used plan.ColumnSet) plan.ColumnSet {
	var exprs []plan.Expr
	for _, e := range n.Expressions() {
		exprs = append(exprs, *e)
	}
	return used.Union(plan.ColumnsOf(exprs...))
}

// registers are the places of a list of columns.
type registers []*types.Datum

func (c *Compiler) registersOf(columns []*plan.Column) registers {
	list := make(registers, len(columns))
	for i, column := range columns {
		list[i] = c.Register(column)
	}
	return list
}

// live returns the registers that must be stored to replay a row of n.
func (c *Compiler) live(n plan.Node, used plan.ColumnSet) registers {
	var list registers
	for _, column := range n.Output() {
		if used.Has(column) {
			list = append(list, c.Register(column))
		}
	}
	return list
}

func (r registers) save(row []types.Datum) {
	for i, register := range r {
		row[i] = *register
	}
}

func (r registers) restore(row []types.Datum) {
	for i, register := range r {
		*register = row[i]
	}
}

func (r registers) setNull() {
	for _, register := range r {
		*register = types.Null
	}
}

// newRow returns a scratch row that is cleared at the end of each run.
func (c *Compiler) newRow(width int) []types.Datum {
	row := make([]types.Datum, width)
	c.OnClose(func() { clear(row) })
	return row
}

// drain opens an operator and calls each for all its rows.
func drain(input Operator, each func() error) error {
	if err := input.Open(); err != nil {
		return err
	}
	for {
		if ok, err := input.Next(); !ok || err != nil {
			return err
		}
		if err := each(); err != nil {
			return err
		}
	}
}
