package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/builtin"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

type values struct {
	run      *Run
	rows     []exprList
	output   registers
	position int
}

func (c *Compiler) values(n *plan.Values) Operator {
	v := &values{run: c.Run(), output: c.registersOf(n.Columns), rows: make([]exprList, len(n.Rows))}
	for i, row := range n.Rows {
		v.rows[i] = c.exprs(row)
	}
	return v
}

func (v *values) Open() error {
	v.position = 0
	return nil
}

func (v *values) Next() (bool, error) {
	if err := v.run.Tick(); err != nil || v.position == len(v.rows) {
		return false, err
	}
	v.position++
	err := v.rows[v.position-1].assign(v.output)
	return err == nil, err
}

// expand runs set-returning functions side by side, for each input row.
type expand struct {
	run        *Run
	input      Operator
	calls      []setCall
	ordinality *types.Datum
	count      int64
}

type setCall struct {
	start  builtin.Generator
	strict bool
	args   exprList
	values []types.Datum
	output *types.Datum

	// rows is nil once the function has no more.
	rows builtin.Rows
}

func (c *Compiler) expand(n *plan.Expand, used plan.ColumnSet) Operator {
	e := &expand{run: c.Run(), input: c.node(n.Input, used), ordinality: c.Register(n.Ordinality)}
	for _, call := range n.Calls {
		e.calls = append(e.calls, setCall{
			start:  generatorOf(call),
			strict: call.Function.Strict && call.Function.Generator != nil,
			args:   c.exprs(call.Args),
			values: c.newRow(len(call.Args)),
			output: c.Register(call.Column),
		})
	}
	c.OnClose(e.stop)
	return e
}

// generatorOf also serves a scalar function in FROM, which yields one row.
func generatorOf(call plan.SetCall) builtin.Generator {
	site := builtin.Call{Args: typesOf(call.Args), Result: call.Type}
	if call.Function.Generator != nil {
		return call.Function.Generator(site)
	}
	code := call.Function.Scalar(site)
	return func(c *builtin.Context, args []types.Datum) (_ builtin.Rows, err error) {
		var value types.Datum
		if !call.Function.Strict || !types.HasNull(args) {
			value, err = code.Eval(c, args)
		}
		return builtin.RowsOf([]types.Datum{value}), err
	}
}

func (e *expand) stop() {
	for i := range e.calls {
		e.calls[i].rows = nil
	}
}

func (e *expand) Open() error {
	e.stop()
	return e.input.Open()
}

func (e *expand) Next() (bool, error) {
	for {
		if ok, err := e.advance(); ok || err != nil {
			return err == nil, err
		}
		if ok, err := e.input.Next(); !ok || err != nil {
			return false, err
		}
		if err := e.start(); err != nil {
			return false, err
		}
	}
}

func (e *expand) start() error {
	e.count = 0
	for i := range e.calls {
		call := &e.calls[i]
		err := call.args.evalInto(call.values)
		if err == nil && (!call.strict || !types.HasNull(call.values)) {
			call.rows, err = call.start(e.run.Functions, call.values)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// advance takes the next result of each function, and reports whether any had one.
func (e *expand) advance() (produced bool, err error) {
	for i := range e.calls {
		call := &e.calls[i]
		*call.output = types.Null
		if call.rows == nil {
			continue
		}
		switch value, ok, err := call.rows(); {
		case err != nil:
			return false, err
		case ok:
			*call.output, produced = value, true
		default:
			call.rows = nil
		}
	}
	e.count++
	*e.ordinality = types.NewInt(e.count)
	return produced, e.run.Tick()
}

// keyMatch is a compiled plan.KeyMatch.
type keyMatch struct {
	values exprList
	array  Expr
}

func (c *Compiler) keyMatch(match plan.KeyMatch) keyMatch {
	return keyMatch{values: c.exprs(match.Values), array: c.Expr(match.Array)}
}

// eval appends the values to the buffer.
func (m *keyMatch) eval(buffer []types.Datum) ([]types.Datum, error) {
	for i := range m.values {
		value, err := m.values[i].Eval()
		if err != nil {
			return buffer, err
		}
		buffer = append(buffer, value)
	}
	array, err := m.array.Eval()
	if err != nil || array.IsNull() {
		return buffer, err
	}
	return append(buffer, array.Array().Elements...), nil
}
