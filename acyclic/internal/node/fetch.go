package node

import (
	"slices"
	"sync"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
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

	// keys holds those that the cache lacks or, if bulk, all of the message's.
	keys    []wire.Key
	records []kv.Record
	bulk    bool
	// These spare a read of one key further allocations.
	firstKey    [1]wire.Key
	firstRecord [1]kv.Record
	// probe has the one key looked up together with the vacant span after it. A scan may find one too.
	probe  bool
	vacant wire.Span
	// scan is set in place of keys, and span is the part of it that may have rows. Without a scan,
	// span holds the siblings of the first key, if they are wanted.
	scan *wire.Scan
	span wire.Span
	// page is the beginning of span, and left what remains of a scan's budget.
	page wire.Page
	left rows.Budget
	// followed is set once its sequel has been planned, and ticked once it has waited through a tick.
	followed, ticked bool

	once sync.Once
	// done is set once all the reads have succeeded.
	done bool
}

// Plan returns the reads that a message needs, or nil if it can be stepped as it is.
func (n *Node) Plan(envelope wire.Envelope) *Fetch {
	r := n.replica(envelope.Set)
	if r == nil || r.head == nil {
		return nil
	}
	switch m := envelope.Body.(type) {
	case *wire.Get:
		return r.head.plan(envelope, len(m.Keys), func(i int) wire.Key { return m.Keys[i].Key }).withSiblings()
	case *wire.Reserve:
		if m.Limit == 0 {
			f := r.head.plan(envelope, len(m.Claims), func(i int) wire.Key { return m.Claims[i].Key })
			if f == nil || !mayInsert(&m.Claims[0]) {
				return f.withSiblings()
			}
			f.probe = len(m.Claims) == 1 && r.head.rows.MayProbe(f.keys[0])
			return f
		}
	case *wire.Commit:
		if len(m.Hops) > 0 && r.head.transactions[m.ID] == nil {
			return r.head.plan(envelope, len(m.Hops[0].Writes), func(i int) wire.Key { return m.Hops[0].Writes[i].Key })
		}
	case *wire.Scan:
		return r.head.planScan(envelope, m)
	}
	return nil
}

func (h *head) newScanFetch(envelope wire.Envelope, m *wire.Scan) *Fetch {
	f := h.newFetch(envelope)
	f.scan, f.span = m, h.rows.Trim(m.Read.Span)
	return f
}

func mayInsert(claim *wire.Claim) bool {
	return claim.Mode == wire.Exclusive && claim.Read == kv.Existence
}

func (h *head) newFetch(envelope wire.Envelope) *Fetch {
	f := &Fetch{envelope: envelope, head: h, since: h.log.Last(), vacant: wire.Nothing, span: wire.Nothing}
	f.keys = f.firstKey[:0]
	return f
}

func (h *head) plan(envelope wire.Envelope, count int, keyAt func(int) wire.Key) (f *Fetch) {
	bulk := count >= h.node.options.BulkKeys
	for i := range count {
		key := keyAt(i)
		if !bulk && h.rows.Cached(key) {
			continue
		}
		if f == nil {
			f = h.newFetch(envelope)
			f.keys, f.bulk = slices.Grow(f.keys, count-i), bulk
		}
		f.keys = append(f.keys, key)
	}
	return f
}

// withSiblings widens a fetch, which may be nil, if the cache wants more.
func (f *Fetch) withSiblings() *Fetch {
	if f != nil && !f.bulk {
		f.span = f.head.rows.SiblingsWanted(f.keys[0])
	}
	return f
}

// Run reads from the disk, or waits for the call that has begun to. It may be called at the same
// time as any method of the node.
func (f *Fetch) Run() { f.once.Do(f.read) }

func (f *Fetch) read() {
	var err error
	f.records = slices.Grow(f.firstRecord[:0], len(f.keys))[:len(f.keys)]
	switch m := f.scan; {
	case m != nil:
		f.page, f.left, err = f.head.rows.Scan(f.span, m.Reverse, f.head.budgetOf(m))
	case f.probe:
		f.records[0], f.vacant, err = f.head.rows.Probe(f.keys[0])
	default:
		err = f.head.rows.Read(f.keys, f.records)
		f.page = f.head.rows.ReadSiblings(f.span, f.records[0])
	}
	f.done = err == nil // the step meets the error again, and reports it
}

// StepFetched handles the message for which the fetch was planned.
func (n *Node) StepFetched(f *Fetch) {
	h := f.head
	if n.canUse(f) && h.refresh(f) == nil {
		h.fetched = f
	}
	n.Step(f.envelope)
	h.fetched = nil
}

// canUse reports whether a fetch that has run can be brought up to date.
func (n *Node) canUse(f *Fetch) bool {
	r := n.replica(f.head.set)
	return f.done && r != nil && r.head == f.head && f.head.history.Tracks(f.since)
}

// refresh brings a fetch's rows up to date, and caches them unless they are many.
func (h *head) refresh(f *Fetch) (err error) {
	if f.scan != nil && !f.scan.Reverse {
		f.vacant = h.rows.Deserted(f.scan.Read.Span, f.page)
	}
	if !f.vacant.Span.Empty() && !h.history.SpanChangedAfter(f.vacant, f.since, history.AnyToken) {
		h.rows.RememberVacant(f.vacant)
	}
	for i := 0; i < len(f.keys) && err == nil; i++ {
		if key := f.keys[i]; h.history.KeyChangedAfter(key, f.since) {
			f.records[i], err = h.rows.Get(key)
		} else if !f.bulk {
			h.rows.Remember(key, f.records[i])
		}
	}
	if f.scan == nil && f.page.Count > 0 && !h.history.SpanChangedAfter(f.span, f.since, history.AnyToken) {
		h.rows.RememberSiblings(f.span.Schema, f.page)
	}
	return err
}

// elsewhere is the position of a key that is not in the message's list.
const elsewhere = -1

// newest returns the newest record of the key at a position in the message being stepped.
func (h *head) newest(key wire.Key, position int) (kv.Record, error) {
	if f := h.fetched; f != nil && f.bulk && position != elsewhere {
		return f.records[position], nil
	}
	return h.rows.Get(key)
}

// overwritten returns the newest record of each key that a transaction writes.
func (h *head) overwritten(t *transaction) (records []kv.Record, err error) {
	if f := h.fetched; f != nil && f.bulk && f.envelope.Body == wire.Message(t.commit) {
		return f.records, nil
	}
	writes := t.hop.Writes
	records = make([]kv.Record, len(writes))
	if len(writes) >= h.node.options.BulkKeys {
		keys := make([]wire.Key, len(writes))
		for i := range writes {
			keys[i] = writes[i].Key
		}
		return records, h.rows.Read(keys, records)
	}
	for i := 0; i < len(writes) && err == nil; i++ {
		records[i], err = h.rows.Get(writes[i].Key)
	}
	return records, err
}

// newestRows returns the first newest rows of a scan's span, and what they leave of the budget.
func (g *reading) newestRows(span wire.Span, reverse bool, budget rows.Budget) (wire.Page, rows.Budget, error) {
	if f := g.head.fetched; f != nil {
		g.head.fetched = nil
		covered := span
		if f.left.Spent() {
			covered, _ = span.Cut(f.page.Last, reverse)
		}
		// A change above the snapshot does not matter, as it is undone anyway.
		if f.since == g.head.log.Last() || !g.head.history.SpanChangedAfter(covered, f.since, g.Snapshot) {
			return f.page, f.left, nil
		}
	}
	return g.head.rows.Scan(g.head.rows.Trim(span), reverse, budget)
}
