package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// join pairs each left row with the rows that its right side yields when opened
// for that row. The methods differ only in the operators on the two sides.
type join struct {
	kind        plan.JoinKind
	left, right Operator
	on          Expr

	leftLive, rightLive registers

	// outer is set for right and full joins, which end with its unmatched rows.
	outer *hashProbe

	state   joinState
	matched bool
}

type joinState uint8

const (
	needLeftRow joinState = iota
	pairing
	leftExhausted
)

func (c *Compiler) join(n *plan.Join, used plan.ColumnSet) Operator {
	rightUsed := used.Union(plan.ColumnsOf(n.On))
	leftUsed := usedBelow(n, used).Union(plan.OuterColumns(n.Right))
	if n.Kind == plan.SemiJoin || n.Kind == plan.AntiJoin {
		c.announce(n.Right, demand{rows: &oneRow})
	}
	j := &join{kind: n.Kind, on: c.condition(n.On), leftLive: c.live(n.Left, used), rightLive: c.live(n.Right, used)}
	j.left = c.node(n.Left, leftUsed)
	keepsRight := n.Kind == plan.RightJoin || n.Kind == plan.FullJoin
	if n.Method == plan.HashJoin || keepsRight {
		probe := c.hashProbe(n, rightUsed)
		j.right = probe
		if keepsRight {
			j.outer, probe.keepsAll = probe, true
		}
		return j
	}
	if n.Method == plan.LookupJoin {
		j.left = c.prefetch(n, j.left, c.live(n.Left, leftUsed))
	}
	j.right = c.node(n.Right, rightUsed)
	return j
}

func (j *join) Open() error {
	j.state = needLeftRow
	if j.outer != nil {
		j.outer.forgetMatches()
	}
	return j.left.Open()
}

func (j *join) Next() (bool, error) {
	for {
		var produced bool
		var err error
		switch j.state {
		case needLeftRow:
			err = j.advanceLeft()
		case pairing:
			produced, err = j.advanceRight()
		default:
			if j.outer == nil {
				return false, nil
			}
			j.leftLive.setNull()
			return j.outer.nextUnmatched()
		}
		if produced || err != nil {
			return err == nil, err
		}
	}
}

func (j *join) advanceLeft() error {
	if ok, err := j.left.Next(); !ok || err != nil {
		j.state = leftExhausted
		return err
	}
	j.state, j.matched = pairing, false
	return j.right.Open()
}

// advanceRight tries one right row, and reports whether the join has a row to yield.
func (j *join) advanceRight() (bool, error) {
	if ok, err := j.right.Next(); err != nil {
		return false, err
	} else if !ok {
		j.state = needLeftRow
		if j.matched || j.kind != plan.LeftJoin && j.kind != plan.FullJoin {
			return j.kind == plan.AntiJoin, nil
		}
		j.rightLive.setNull()
		return true, nil
	}
	if passes, err := j.on.holds(); !passes || err != nil {
		return false, err
	}
	j.matched = true
	if j.outer != nil {
		j.outer.markMatched()
	}
	if j.kind == plan.SemiJoin || j.kind == plan.AntiJoin {
		j.state = needLeftRow
	}
	return j.kind != plan.AntiJoin, nil
}

// hashProbe yields, each time it is opened, the rows of its input whose keys
// equal the probe's. It reads the input once, and no further than the probes
// have needed, so it never adds to a transaction's reads.
type hashProbe struct {
	input     Operator
	freshness *freshness
	exhausted bool

	// Each stored row is the live registers and then the keys.
	table *hashTable
	live  registers
	keys  exprList
	row   []types.Datum

	probe    exprList
	sought   []types.Datum
	hopeless bool

	// current is the row last yielded, and candidate the next one in its chain.
	current, candidate int

	// keepsAll stores rows with NULL keys too, for nextUnmatched.
	keepsAll  bool
	matches   []bool
	unmatched int
}

func (c *Compiler) hashProbe(n *plan.Join, used plan.ColumnSet) *hashProbe {
	keyTypes := make([]*types.Type, len(n.RightKeys))
	for i := range keyTypes {
		keyTypes[i] = plan.ComparedAs(n.LeftKeys[i], n.RightKeys[i])
	}
	p := &hashProbe{
		input: c.node(n.Right, used.Union(plan.ColumnsOf(n.RightKeys...))),
		live:  c.live(n.Right, used), keys: c.exprs(n.RightKeys),
		probe: c.exprs(n.LeftKeys), sought: c.newRow(len(keyTypes)),
	}
	p.freshness = c.freshnessOf(n.Right, n.RightKeys...)
	p.row = c.newRow(len(p.live) + len(p.keys))
	p.table = c.newHashTable(keyTypes, len(p.row))
	c.OnClose(p.forgetMatches)
	return p
}

func (p *hashProbe) refresh() error {
	if p.freshness.renew() {
		p.table.reset()
		p.exhausted = false
		return p.input.Open()
	}
	return nil
}

func (p *hashProbe) Open() error {
	if err := p.refresh(); err != nil {
		return err
	}
	if err := p.probe.evalInto(p.sought); err != nil {
		return err
	}
	p.hopeless = hasNull(p.sought)
	p.candidate = p.table.first(p.table.hash(p.sought))
	return nil
}

func (p *hashProbe) Next() (bool, error) {
	if p.hopeless {
		return false, nil
	}
	index, row, err := p.table.seek(p.candidate, p.sought)
	if err != nil {
		return false, err
	}
	if index == noRow {
		p.candidate = noRow
		return p.pull(true)
	}
	p.live.restore(row)
	p.current, p.candidate = index, int(p.table.links[index])
	return true, p.table.run.Tick()
}

// pull stores more of the input: up to the next row that is sought, or else all of it.
func (p *hashProbe) pull(seeking bool) (bool, error) {
	if p.exhausted {
		return false, nil
	}
	if p.table.count > 0 {
		p.live.restore(p.row)
	}
	key := p.table.keyOf(p.row)
	for {
		if ok, err := p.input.Next(); !ok || err != nil {
			p.exhausted = true
			return false, err
		}
		if err := p.keys.evalInto(key); err != nil {
			return false, err
		}
		if hasNull(key) && !p.keepsAll {
			continue
		}
		p.live.save(p.row)
		if err := p.table.insert(p.table.hash(key), p.row); err != nil {
			return false, err
		}
		if seeking && sameKeys(p.table.keyTypes, key, p.sought) {
			p.current = p.table.count - 1
			return true, nil
		}
	}
}

func (p *hashProbe) forgetMatches() { p.matches, p.unmatched = recycle(p.matches), 0 }

func (p *hashProbe) markMatched() {
	if missing := p.table.count - len(p.matches); missing > 0 {
		p.matches = append(p.matches, make([]bool, missing)...)
	}
	p.matches[p.current] = true
}

// nextUnmatched yields the rows that were never marked.
func (p *hashProbe) nextUnmatched() (bool, error) {
	if p.unmatched == 0 {
		if err := p.refresh(); err != nil {
			return false, err
		}
		if _, err := p.pull(false); err != nil {
			return false, err
		}
	}
	for p.unmatched < p.table.count {
		index := p.unmatched
		p.unmatched++
		if index >= len(p.matches) || !p.matches[index] {
			return true, p.table.replay(index, p.live)
		}
	}
	return false, nil
}
