package node

import (
	"math"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

func (h *head) census(r *request, m *wire.Census) answer {
	e := &extent{m.Start, m.End}
	if m.End.Compare(meta.End) > 0 || anyOf(h.node.config.Partitions, func(p *meta.Partition) bool {
		return p.Set != h.set && p.Start.Compare(e.end) < 0 && e.start.Compare(p.End) < 0
	}) {
		return h.refuse(&wire.Failure{Cause: wire.Misrouted})
	}
	if h.frozen != nil {
		return h.await(r, nil)
	}
	h.markAll(r.snapshot)
	g, reply := h.readAt(r.snapshot), &wire.Reply{}
	g.expect(m.View.Expect)
	for _, schema := range g.schemasIn(e) {
		reply.Schemas = append(reply.Schemas, wire.SchemaVersion{Schema: schema, Version: g.version(schema)})
	}
	g.Needs = h.log.Last() // a schema may be missing because of any record
	return h.conclude(r, &g, reply)
}

// schemasIn returns every schema of an extent that may have a record or a
// version at the snapshot: on disk now, changed lately, or about to be.
func (g *reading) schemasIn(e *extent) (schemas []kv.SchemaID) {
	h := g.head
	if schemas, g.err = h.rows.Schemas(e.start, e.end); g.done() {
		return nil
	}
	schemas = append(schemas, h.history.Schemas()...)
	cells, _ := g.page(wire.SpanRead{Span: e.cells(), Fields: kv.AllFields}, false, &rows.Budget{Rows: math.MaxInt, Bytes: math.MaxInt})
	for cell := range cells.Rows.All() {
		schemas = append(schemas, layout.CellOwner(cell.Key))
	}
	for _, t := range h.prepared {
		for i := range t.hop.Writes {
			schemas = append(schemas, t.hop.Writes[i].Key.Schema)
		}
		for _, version := range t.hop.Versions {
			schemas = append(schemas, version.Span.Schema)
		}
	}
	slices.Sort(schemas)
	return slices.DeleteFunc(slices.Compact(schemas), func(schema kv.SchemaID) bool { return !e.cell(schema) })
}
