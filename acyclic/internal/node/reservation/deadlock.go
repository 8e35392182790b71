package reservation

import (
	"cmp"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// reportTicks is how long another set's waits count without being repeated.
const reportTicks = 2

type report struct {
	edges []wire.WaitEdge
	ticks int
}

// Learn replaces what the table knows of the waits at another set.
func (t *Table) Learn(set meta.SetID, edges []wire.WaitEdge) { t.elsewhere[set] = report{edges: edges} }

// Tick looks for deadlocks among the waits that have lasted a whole tick, here
// and at other sets, and returns the local ones for those sets to learn.
//
// Every set that sees a cycle agrees on its victim, the owner that comes last
// in a fixed order, and only the set where the victim waits acts on it.
func (t *Table) Tick() []wire.WaitEdge {
	var lasting []*Waiter
	for _, w := range t.waiters {
		if w.ticks++; w.ticks > 1 {
			lasting = append(lasting, w)
		}
	}
	if len(lasting) > 0 {
		t.breakCycles(lasting)
	}
	for set, r := range t.elsewhere {
		if r.ticks++; r.ticks > reportTicks {
			delete(t.elsewhere, set)
		} else {
			t.elsewhere[set] = r
		}
	}
	return edgesOf(lasting)
}

func (t *Table) breakCycles(lasting []*Waiter) {
	waits := t.graph()
	for _, w := range lasting {
		victim := w.want.owner
		earlier := func(id wire.TxnID) bool {
			return cmp.Or(cmp.Compare(id.Sequence, victim.Sequence), id.Compare(victim)) < 0
		}
		if w.state == Waiting && waits.leadsBack(w, earlier) {
			t.end(w, Victim)
			waits = t.graph()
		}
	}
}

// closesCycle reports whether a new wait completes a deadlock within this table.
func (t *Table) closesCycle(w *Waiter) bool {
	awaited := slices.ContainsFunc(t.waiters, func(other *Waiter) bool {
		return slices.ContainsFunc(other.entry.holds, func(h hold) bool { return h.owner == w.want.owner && h.excludes(other.want) })
	})
	if !awaited {
		return false
	}
	waits := graph{}
	waits.add(edgesOf(t.waiters))
	return waits.leadsBack(w, func(wire.TxnID) bool { return true })
}

// blockers returns the holders in a waiter's way or, if there are none, the
// first such waiter. The others come to count once these have gone. That keeps
// the graph of a long queue small, and spares those who only stand in it.
func (w *Waiter) blockers() (ids []wire.TxnID) {
	for _, h := range w.entry.holds {
		if h.excludes(w.want) {
			ids = append(ids, h.owner)
		}
	}
	for queue := w.entry.queue; ids == nil && queue[0] != w; queue = queue[1:] {
		if queue[0].want.excludes(w.want) {
			ids = append(ids, queue[0].want.owner)
		}
	}
	return ids
}

func edgesOf(waiters []*Waiter) []wire.WaitEdge {
	var edges []wire.WaitEdge
	for _, w := range waiters {
		if w.state == Waiting {
			for _, holder := range w.blockers() {
				edges = append(edges, wire.WaitEdge{Waiter: w.want.owner, Holder: holder})
			}
		}
	}
	return edges
}

// graph lists, for each owner, those that it waits for.
type graph map[wire.TxnID][]wire.TxnID

func (t *Table) graph() graph {
	waits := graph{}
	waits.add(edgesOf(t.waiters))
	for _, r := range t.elsewhere {
		waits.add(r.edges)
	}
	return waits
}

func (g graph) add(edges []wire.WaitEdge) {
	for _, edge := range edges {
		g[edge.Waiter] = append(g[edge.Waiter], edge.Holder)
	}
}

// leadsBack reports whether a path of waits runs from w to its own owner,
// through owners that are all allowed.
func (g graph) leadsBack(w *Waiter, allowed func(wire.TxnID) bool) bool {
	seen := make(map[wire.TxnID]bool)
	for stack := w.blockers(); len(stack) > 0; {
		id := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if id == w.want.owner {
			return true
		}
		if !seen[id] && allowed(id) {
			seen[id] = true
			stack = append(stack, g[id]...)
		}
	}
	return false
}
