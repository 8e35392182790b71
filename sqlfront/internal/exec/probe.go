package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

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
	hash, err := p.evalSought()
	p.hopeless, p.candidate = types.HasNull(p.sought), p.table.first(hash)
	return err
}

// evalSought finds the keys of the current left row, and returns their hash.
func (p *hashProbe) evalSought() (uint32, error) {
	if err := p.probe.evalInto(p.sought); err != nil {
		return 0, err
	}
	return p.table.hash(p.sought), nil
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
	p.resume()
	for {
		if ok, err := p.store(); !ok || err != nil {
			return false, err
		}
		if seeking && sameKeys(p.table.keyTypes, p.table.keyOf(p.row), p.sought) {
			p.current = p.table.count - 1
			return true, nil
		}
	}
}

// resume gives the input's registers back the last row that it yielded.
func (p *hashProbe) resume() {
	if !p.exhausted && p.table.count > 0 {
		p.live.restore(p.row)
	}
}

// store adds the input's next row to the table.
func (p *hashProbe) store() (bool, error) {
	if ok, err := p.read(); !ok || err != nil {
		return false, err
	}
	return true, p.table.put(p.row)
}

// read puts in row the input's next one that is worth storing.
func (p *hashProbe) read() (bool, error) {
	for key := p.table.keyOf(p.row); !p.exhausted; {
		if ok, err := p.input.Next(); !ok || err != nil {
			p.exhausted = true
			return false, err
		}
		if err := p.keys.evalInto(key); err != nil {
			return false, err
		}
		if p.keepsAll || !types.HasNull(key) {
			p.live.save(p.row)
			return true, nil
		}
	}
	return false, nil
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
