package checker

import (
	"fmt"
	"slices"
	"strings"
)

// graph has an edge from each transaction to those that must follow it in any serial order.
type graph [][]edge

type edge struct {
	to     ID
	reason string
	key    string
}

// absence is a scan that did not see an item which was inserted and deleted. The reader comes
// before the insertion or after the deletion, and the history alone does not say which.
type absence struct {
	reader ID
	key    string
}

// checkGraph looks for a cycle. Transactions that took no effect count as readers, for they too
// are promised one consistent state.
func (c *checker) checkGraph() error {
	g := make(graph, len(c.Txns))
	for _, final := range c.Final.Reads {
		for i := 1; i < len(final.Seen); i++ {
			g.add(final.Seen[i-1], final.Seen[i], "wrote before", final.List)
		}
	}
	var open []absence
	for id := range c.Txns {
		c.addReads(g, ID(id))
		open = append(open, c.addScans(g, ID(id))...)
	}
	for {
		follows, cycle := g.closure()
		if cycle != "" {
			return violation(Serializability, "%s", cycle)
		}
		before := len(open)
		if open = slices.DeleteFunc(open, func(a absence) bool { return c.settle(g, follows, a) }); len(open) == before {
			return nil
		}
	}
}

func (g graph) add(from, to ID, reason, key string) {
	if from != to {
		g[from] = append(g[from], edge{to, reason, key})
	}
}

func (c *checker) addReads(g graph, id ID) {
	for _, read := range c.Txns[id].Reads {
		order, seen := c.order[read.List], len(read.Seen)
		if seen > 0 {
			g.add(order[seen-1], id, "was seen by", read.List)
		}
		if seen < len(order) {
			g.add(id, order[seen], "did not see", read.List)
		}
	}
}

func (c *checker) addScans(g graph, id ID) (open []absence) {
	txn := &c.Txns[id]
	for _, scan := range txn.Scans {
		for _, key := range scan.Seen {
			g.add(c.items[key].inserter, id, "was seen by", key)
			for _, deleter := range c.items[key].deleters {
				g.add(id, deleter, "did not see", key)
			}
		}
		for _, key := range c.absentFrom(id, txn, scan) {
			if item := c.items[key]; len(item.deleters) == 0 {
				g.add(id, item.inserter, "did not see", key)
			} else {
				open = append(open, absence{id, key})
			}
		}
	}
	return open
}

// settle adds the edge for an absence once the graph rules out one of its two explanations.
func (c *checker) settle(g graph, follows []bitset, a absence) bool {
	inserter, deleter := c.items[a.key].inserter, c.items[a.key].deleters[0]
	switch {
	case follows[inserter].has(a.reader) || c.promised(&c.Txns[a.reader], inserter):
		g.add(deleter, a.reader, "was seen by", a.key)
	case follows[a.reader].has(deleter):
		g.add(a.reader, inserter, "did not see", a.key)
	default:
		return false
	}
	return true
}

type bitset []uint64

func (b bitset) has(id ID) bool { return b[id/64]&(1<<(id%64)) != 0 }

// closure returns, for each transaction, all that must follow it, or else describes a cycle.
func (g graph) closure() (follows []bitset, cycle string) {
	follows = make([]bitset, len(g))
	onPath := make([]bool, len(g))
	var path []edge
	var visit func(arrival edge) string
	visit = func(arrival edge) string {
		id := arrival.to
		if onPath[id] {
			return describe(append(path[slices.IndexFunc(path, func(e edge) bool { return e.to == id }):], arrival))
		}
		if follows[id] != nil {
			return ""
		}
		follows[id], onPath[id], path = make(bitset, (len(g)+63)/64), true, append(path, arrival)
		for _, next := range g[id] {
			if cycle := visit(next); cycle != "" {
				return cycle
			}
			follows[id][next.to/64] |= 1 << (next.to % 64)
			for i, word := range follows[next.to] {
				follows[id][i] |= word
			}
		}
		onPath[id], path = false, path[:len(path)-1]
		return ""
	}
	for id := range g {
		if cycle := visit(edge{to: ID(id)}); cycle != "" {
			return nil, cycle
		}
	}
	return follows, ""
}

func describe(cycle []edge) string {
	steps := make([]string, len(cycle)-1)
	for i, next := range cycle[1:] {
		steps[i] = fmt.Sprintf("T%d %s T%d in %s", cycle[i].to, next.reason, next.to, next.key)
	}
	return strings.Join(steps, "; ")
}
