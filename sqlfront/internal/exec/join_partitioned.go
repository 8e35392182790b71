package exec

import "github.com/warpsql/warpsql/sqlfront/internal/types"

// unsplit is the partition of a join that has none.
const unsplit = -1

// partitionedJoin is a hash join that may yield its rows in any order. If the
// table outgrows its budget, both sides are split by the hashes of their keys,
// and the join is run once for each partition. So memory stays bounded, and the
// files are read in blocks and not a row for each probe.
type partitionedJoin struct {
	run   *Run
	join  *join
	probe *hashProbe

	left     Operator
	leftLive registers
	leftRow  []types.Datum

	lefts, rights partitions
	current       int

	// repeated is set once a join that was split is opened again in the same run.
	// It is not split again, as a whole table serves every later opening.
	repeated bool
}

// partitionedJoin wraps j, and puts itself between j and its left side.
func (c *Compiler) partitionedJoin(j *join, probe *hashProbe, leftLive registers) Operator {
	p := &partitionedJoin{
		run: c.Run(), join: j, probe: probe, current: unsplit,
		left: j.left, leftLive: leftLive, leftRow: c.newRow(len(leftLive)),
	}
	j.left = partitionedLeft{p}
	c.OnClose(func() {
		p.dropPartitions()
		p.repeated = false
	})
	return p
}

func (p *partitionedJoin) dropPartitions() {
	if p.current != unsplit {
		p.lefts.close()
		p.rights.close()
		p.current = unsplit
	}
}

func (p *partitionedJoin) Open() error {
	if p.current != unsplit {
		p.dropPartitions()
		p.probe.freshness.expire()
		p.repeated = true
	}
	return p.join.Open()
}

func (p *partitionedJoin) Next() (bool, error) {
	for {
		if ok, err := p.join.Next(); ok || err != nil || p.current == unsplit || p.current == partitionCount-1 {
			return ok, err
		}
		p.current++
		if err := p.load(); err != nil {
			return false, err
		}
		if err := p.join.Open(); err != nil {
			return false, err
		}
	}
}

// partitionedLeft is the left side as the join sees it: the input until that is split, and then the current partition.
type partitionedLeft struct{ *partitionedJoin }

func (l partitionedLeft) Open() error {
	if l.current == unsplit {
		return l.left.Open()
	}
	return nil
}

func (l partitionedLeft) Next() (bool, error) {
	if l.current == unsplit {
		if ok, err := l.left.Next(); !ok || err != nil || l.repeated {
			return ok, err
		}
		if err := l.fillTable(); err != nil || !l.probe.table.spilled() {
			return err == nil, err
		}
		if err := l.split(); err != nil {
			return false, err
		}
	}
	ok, err := l.lefts.next(l.run, l.leftRow)
	if ok {
		l.leftLive.restore(l.leftRow)
	}
	return ok, err
}

// fillTable stores as much of the right side as fits, before any of it is
// yielded. A join that filters is left to read only as far as it needs.
func (p *partitionedJoin) fillTable() error {
	if err := p.probe.refresh(); err != nil || p.probe.exhausted || p.join.kind.Filters() {
		return err
	}
	p.probe.resume()
	for !p.probe.table.spilled() {
		if ok, err := p.probe.store(); !ok || err != nil {
			return err
		}
	}
	return nil
}

// split partitions the right side, and the left from its current row on.
func (p *partitionedJoin) split() error {
	p.current = 0
	if err := p.splitRight(); err != nil {
		return err
	}
	if err := p.splitLeft(); err != nil {
		return err
	}
	return p.load()
}

func (p *partitionedJoin) splitRight() error {
	table := p.probe.table
	add := func(row []types.Datum) error { return p.rights.add(p.run, table.hash(table.keyOf(row)), row) }
	for index := range table.count {
		row, err := table.at(index)
		if err == nil {
			err = add(row)
		}
		if err != nil {
			return err
		}
	}
	p.probe.resume()
	table.reset()
	for {
		if ok, err := p.probe.read(); !ok || err != nil {
			return err
		}
		if err := add(p.probe.row); err != nil {
			return err
		}
	}
}

func (p *partitionedJoin) splitLeft() error {
	for {
		hash, err := p.probe.evalSought()
		if err != nil {
			return err
		}
		p.leftLive.save(p.leftRow)
		if err := p.lefts.add(p.run, hash, p.leftRow); err != nil {
			return err
		}
		if ok, err := p.left.Next(); !ok || err != nil {
			return err
		}
	}
}

// load makes the current partition's right rows the whole table. Too many of them spill as any table's do.
func (p *partitionedJoin) load() error {
	p.lefts.open(p.current)
	p.rights.open(p.current)
	p.probe.table.reset()
	for {
		if ok, err := p.rights.next(p.run, p.probe.row); !ok || err != nil {
			return err
		}
		if err := p.probe.table.put(p.probe.row); err != nil {
			return err
		}
	}
}
