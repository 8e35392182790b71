package exec

import (
	"math"

	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

type filter struct {
	input     Operator
	condition Expr
}

func (c *Compiler) filter(n *plan.Filter, used plan.ColumnSet) Operator {
	input, condition := c.node(n.Input, used), c.Expr(n.Condition)
	if n.Gate {
		return &gate{input: input, condition: condition}
	}
	return &filter{input: input, condition: condition}
}

func (f *filter) Open() error { return f.input.Open() }

func (f *filter) Next() (bool, error) {
	for {
		if ok, err := f.input.Next(); !ok || err != nil {
			return false, err
		}
		if passes, err := f.condition.holds(); passes || err != nil {
			return err == nil, err
		}
	}
}

// gate passes all of its input or none.
type gate struct {
	input     Operator
	condition Expr
	open      bool
}

func (g *gate) Open() (err error) {
	if g.open, err = g.condition.holds(); !g.open || err != nil {
		return err
	}
	return g.input.Open()
}

func (g *gate) Next() (bool, error) {
	if !g.open {
		return false, nil
	}
	return g.input.Next()
}

type project struct {
	input  Operator
	exprs  exprList
	output registers
}

func (c *Compiler) project(n *plan.Project, used plan.ColumnSet) Operator {
	p := &project{input: c.node(n.Input, used)}
	for _, item := range n.Items {
		p.exprs, p.output = append(p.exprs, c.Expr(item.Expr)), append(p.output, c.Register(item.Column))
	}
	return p
}

func (p *project) unwrap() Operator { return p.input }

func (p *project) Open() error { return p.input.Open() }

func (p *project) Next() (bool, error) {
	if ok, err := p.input.Next(); !ok || err != nil {
		return false, err
	}
	err := p.exprs.assign(p.output)
	return err == nil, err
}

func (l exprList) assign(output registers) (err error) {
	for i, register := range output {
		if *register, err = l[i].Eval(); err != nil {
			return err
		}
	}
	return nil
}

// demand tells an operator how many rows its consumer expects to take.
type demand struct {
	// rows is 0 if there is no limit.
	rows *int64

	// exact is true if no more will be asked for; otherwise rows is only a hint.
	exact bool
}

// expected returns the demand, or 0 for a nil one.
func (d *demand) expected() int {
	if d == nil {
		return 0
	}
	return int(min(*d.rows, math.MaxInt32))
}

var oneRow int64 = 1

// announce passes a demand to n, before it is compiled, and on down through the
// nodes that pull their input only as they are pulled.
func (c *Compiler) announce(n plan.Node, d demand) {
	if c.demands == nil {
		c.demands = map[plan.Node]*demand{}
	}
	c.demands[n] = &d
	hint := demand{rows: d.rows}
	switch n := n.(type) {
	case *plan.Project:
		c.announce(n.Input, d)
	case *plan.With:
		c.announce(n.Input, d)
	case *plan.Join:
		c.announce(n.Left, hint)
	case *plan.Filter, *plan.Distinct, *plan.Expand, plan.Streaming:
		c.announce(*n.Inputs()[0], hint)
	}
}

type limit struct {
	input         Operator
	count, offset Expr

	skip, remaining int64
	wanted          int64

	// With ties, rows past the count pass while their keys equal last.
	ties       exprList
	tieTypes   []*types.Type
	last, keys []types.Datum
	emitted    bool
}

func (c *Compiler) limit(n *plan.Limit, used plan.ColumnSet) Operator {
	l := &limit{count: c.Expr(n.Count), offset: c.Expr(n.Offset)}
	if len(n.Ties) > 0 {
		l.ties, l.tieTypes = c.exprs(n.Ties), typesOf(n.Ties)
		l.last, l.keys = c.newRow(len(n.Ties)), c.newRow(len(n.Ties))
	}
	c.announce(n.Input, demand{rows: &l.wanted, exact: l.ties == nil})
	l.input = c.node(n.Input, used)
	return l
}

func (l *limit) Open() error {
	offset, count, err := evalPair(&l.offset, &l.count)
	switch {
	case err != nil:
		return err
	case offset.Int() < 0:
		return sqlerr.New(sqlerr.InvalidRowCountInResultOffsetClause, "OFFSET must not be negative")
	case count.Int() < 0:
		return sqlerr.New(sqlerr.InvalidRowCountInLimitClause, "LIMIT must not be negative")
	}
	l.skip, l.remaining, l.wanted, l.emitted = offset.Int(), math.MaxInt64, 0, false
	if !count.IsNull() {
		l.remaining = count.Int()
		if total := l.skip + l.remaining; total > 0 && total < math.MaxInt32 {
			l.wanted = total
		}
	}
	if l.remaining == 0 {
		return nil
	}
	return l.input.Open()
}

func (l *limit) Next() (bool, error) {
	if l.remaining == 0 {
		return l.nextTie()
	}
	for ; l.skip > 0; l.skip-- {
		if ok, err := l.input.Next(); !ok || err != nil {
			return false, err
		}
	}
	if ok, err := l.input.Next(); !ok || err != nil {
		return false, err
	}
	l.emitted = true
	if l.remaining--; l.remaining == 0 {
		return true, l.ties.evalInto(l.last)
	}
	return true, nil
}

func (l *limit) nextTie() (bool, error) {
	if l.ties == nil || !l.emitted {
		return false, nil
	}
	if ok, err := l.input.Next(); !ok || err != nil {
		return false, err
	}
	if err := l.ties.evalInto(l.keys); err != nil {
		return false, err
	}
	return sameKeys(l.tieTypes, l.keys, l.last), nil
}

type distinct struct {
	input Operator
	on    exprList
	key   []types.Datum
	seen  *hashTable
}

func (c *Compiler) distinct(input Operator, on []plan.Expr) Operator {
	return &distinct{input: input, on: c.exprs(on), key: c.newRow(len(on)), seen: c.newHashTable(typesOf(on), len(on))}
}

func (d *distinct) Open() error {
	d.seen.reset()
	return d.input.Open()
}

func (d *distinct) Next() (bool, error) {
	for {
		if ok, err := d.input.Next(); !ok || err != nil {
			return false, err
		}
		if err := d.on.evalInto(d.key); err != nil {
			return false, err
		}
		if _, added, err := d.seen.intern(d.key); added || err != nil {
			return err == nil, err
		}
	}
}
