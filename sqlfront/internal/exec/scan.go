package exec

import (
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/table"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
)

// The bounds on the left rows whose matches a lookup join fetches together.
const (
	firstLookupBatch = 256
	maxLookupBatch   = 1024
)

func (r *Run) source() table.Source {
	return table.Source{Txn: r.Txn, View: r.View, LockTimeout: r.LockTimeout}
}

// scan evaluates a plan.Access, and reads the rows that it selects.
type scan struct {
	run          *Run
	reader       *table.Reader
	prefix       []keyMatch
	lower, upper exprList
	selection    table.Selection
	demand       *demand
}

func (c *Compiler) scan(n *plan.Scan) Operator {
	if source := c.lookups[n]; source != nil {
		return &prefetched{source: source}
	}
	s := &scan{
		run: c.Run(), reader: table.NewReader(n, c.Register), demand: c.demands[n],
		lower: c.exprs(n.Access.Lower.Values()), upper: c.exprs(n.Access.Upper.Values()),
	}
	s.selection.Lower, s.selection.Upper = make([]types.Datum, len(s.lower)), make([]types.Datum, len(s.upper))
	for _, match := range n.Access.Prefix {
		s.prefix = append(s.prefix, c.keyMatch(match))
	}
	s.selection.Prefix = make([][]types.Datum, len(s.prefix))
	c.OnClose(s.close)
	return s
}

func (s *scan) close() {
	s.reader.Close()
	clear(s.selection.Lower)
	clear(s.selection.Upper)
	for i, values := range s.selection.Prefix {
		s.selection.Prefix[i] = recycle(values)
	}
}

func (s *scan) Open() (err error) {
	for i := range s.prefix {
		if s.selection.Prefix[i], err = s.prefix[i].eval(s.selection.Prefix[i][:0]); err != nil {
			return err
		}
	}
	if err := s.lower.evalInto(s.selection.Lower); err != nil {
		return err
	}
	if err := s.upper.evalInto(s.selection.Upper); err != nil {
		return err
	}
	s.reader.Start(s.run.source(), s.selection, s.demand.expected())
	return nil
}

func (s *scan) Next() (bool, error) {
	if err := s.run.Tick(); err != nil {
		return false, err
	}
	return s.reader.Next(s.run.Context())
}

// prefetch is the left side of a lookup join. It reads ahead, and fetches the
// right side's record for each row of a batch in one request.
type prefetch struct {
	run       *Run
	input     Operator
	exhausted bool
	live      registers
	demand    *demand

	reader    *table.Reader
	keyParts  exprList
	keyValues []types.Datum

	// rows holds the batch's live registers. slots has for each row a position
	// in keys and records, or noRow if its key has a NULL.
	rows    []types.Datum
	slots   []int
	keys    []kv.Key
	records []kv.Record

	size, position int
}

func (c *Compiler) prefetch(n *plan.Join, input Operator, live registers) Operator {
	right := plan.LookupScan(n.Right)
	p := &prefetch{
		run: c.Run(), input: input, live: live, demand: c.demands[n],
		reader: table.NewReader(right, c.Register), keyValues: c.newRow(len(right.Access.Prefix)),
	}
	for _, match := range right.Access.Prefix {
		p.keyParts = append(p.keyParts, c.Expr(match.Values[0]))
	}
	if c.lookups == nil {
		c.lookups = map[*plan.Scan]*prefetch{}
	}
	c.lookups[right] = p
	c.OnClose(p.dropBatch)
	return p
}

func (p *prefetch) dropBatch() {
	clear(p.rows)
	p.rows, p.slots, p.keys, p.records, p.position = p.rows[:0], p.slots[:0], recycle(p.keys), nil, 0
}

// Open starts with no larger a batch than is wanted, as each row joins the transaction's reads.
func (p *prefetch) Open() error {
	p.dropBatch()
	p.exhausted, p.size = false, firstLookupBatch
	if wanted := p.demand.expected(); wanted > 0 {
		p.size = min(wanted, firstLookupBatch)
	}
	return p.input.Open()
}

func (p *prefetch) Next() (bool, error) {
	if p.position == len(p.slots) {
		if err := p.fill(); err != nil || len(p.slots) == 0 {
			return false, err
		}
	}
	p.live.restore(p.rows[p.position*len(p.live):])
	p.position++
	return true, nil
}

func (p *prefetch) fill() (err error) {
	p.dropBatch()
	for !p.exhausted && len(p.slots) < p.size {
		ok, err := p.input.Next()
		if p.exhausted = !ok; ok {
			err = p.add()
		}
		if err != nil {
			return err
		}
	}
	p.size = min(2*p.size, maxLookupBatch)
	if len(p.keys) > 0 {
		p.records, err = p.reader.Fetch(p.run.Context(), p.run.source(), p.keys)
	}
	return err
}

func (p *prefetch) add() error {
	if err := p.keyParts.evalInto(p.keyValues); err != nil {
		return err
	}
	slot := noRow
	if key, ok := p.reader.Key(p.keyValues); ok {
		slot, p.keys = len(p.keys), append(p.keys, key)
	}
	p.slots = append(p.slots, slot)
	for _, register := range p.live {
		p.rows = append(p.rows, *register)
	}
	return nil
}

// prefetched is the scan on the right side of a lookup join.
type prefetched struct {
	source *prefetch
	slot   int
}

func (s *prefetched) Open() error {
	s.slot = s.source.slots[s.source.position-1]
	return nil
}

func (s *prefetched) Next() (bool, error) {
	slot := s.slot
	if s.slot = noRow; slot == noRow || len(s.source.records[slot]) == 0 {
		return false, nil
	}
	s.source.reader.Load(s.source.keys[slot], s.source.records[slot])
	return true, nil
}
