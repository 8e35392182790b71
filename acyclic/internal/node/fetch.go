package node

import (
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// Fetch is a request's reads from disk, done ahead so that the node need not
// stand still for them. The caller gets one from [Node.Plan], runs it beside
// whatever else the node is doing, and then steps it with [Node.StepFetched].
//
// It is only ever a short cut. The node throws away what may have changed in
// the meantime, and reads what it lacks as it would for [Node.Step].
type Fetch struct {
	envelope wire.Envelope
	head     *head
	// since is the last record that the disk showed before the reads began.
	since uint64

	rows []wire.StoredRow
	// first spares a read of one key a second allocation.
	first [1]wire.StoredRow
	// page and stopped are the beginning of a scan.
	page    []wire.Row
	stopped bool
	// done is set once all the reads have succeeded.
	done bool
}

// Plan returns the reads that a message needs, or nil if it can be stepped as it is.
func (n *Node) Plan(envelope wire.Envelope) *Fetch {
	r := n.replica(envelope.Set)
	if r == nil || r.head == nil {
		return nil
	}
	var f *Fetch
	begin := func() {
		f = &Fetch{envelope: envelope, head: r.head, since: r.log.Last()}
		f.rows = f.first[:0]
	}
	want := func(key wire.Key) {
		if r.head.rows.Cached(key) {
			return
		}
		if f == nil {
			begin()
		}
		f.rows = append(f.rows, wire.StoredRow{Key: key})
	}
	switch m := envelope.Body.(type) {
	case *wire.Get:
		for i := range m.Keys {
			want(m.Keys[i].Key)
		}
	case *wire.Reserve:
		for i := 0; i < len(m.Claims) && (m.Limit == 0 || i < m.Limit); i++ {
			want(m.Claims[i].Key)
		}
	case *wire.Scan:
		begin()
	}
	return f
}

// Run reads from the disk. It may be called at the same time as any method of the node.
func (f *Fetch) Run() {
	var err error
	if m, ok := f.envelope.Body.(*wire.Scan); ok {
		f.page, f.stopped, err = f.head.rows.Scan(m.Read.Span, m.Reverse, budgetOf(m))
	}
	if len(f.rows) > 0 {
		err = f.head.rows.Read(f.rows)
	}
	f.done = err == nil // the step meets the error again, and reports it
}

// StepFetched handles the message for which the fetch was planned.
func (n *Node) StepFetched(f *Fetch) {
	h := f.head
	if r := n.replica(h.set); f.done && r != nil && r.head == h && h.history.Tracks(f.since) {
		for _, row := range f.rows {
			if f.since == h.log.Last() || !h.history.KeyChangedAfter(row.Key, f.since) {
				h.rows.Remember(row.Key, row.Record)
			}
		}
		h.fetched = f
	}
	n.Step(f.envelope)
	h.fetched = nil
}

// newestRows returns the first newest rows of a scan's span, and whether the budget stopped them.
func (g *reading) newestRows(span wire.Span, reverse bool, budget rows.Budget) ([]wire.Row, bool, error) {
	if f := g.fetched; f != nil {
		g.fetched = nil
		covered := span
		if f.stopped {
			covered, _ = span.Cut(f.page[len(f.page)-1].Key, reverse)
		}
		// A change above the snapshot does not matter, as it is undone anyway.
		if f.since == g.head.log.Last() || !g.head.history.SpanChangedAfter(covered, f.since, g.Snapshot) {
			return f.page, f.stopped, nil
		}
	}
	return g.head.rows.Scan(span, reverse, budget)
}
