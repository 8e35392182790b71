package node

import (
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// footprint is the keys that a request or a hop names.
type footprint struct {
	keys     []wire.KeyRead
	spans    []wire.SpanRead
	claims   []wire.Claim
	writes   []wire.KeyWrite
	versions []wire.VersionWrite
	expect   []wire.SchemaVersion
	schemas  []kv.SchemaID
}

func footprintOf(hop *wire.Hop) footprint {
	return footprint{keys: hop.Keys, spans: hop.Spans, writes: hop.Writes, versions: hop.Versions, expect: hop.Expect}
}

// region is a part of the key space that a footprint can be tested against.
type region interface {
	key(wire.Key) bool
	span(wire.Span) bool
	// cell stands for the schema's version cell.
	cell(kv.SchemaID) bool
}

// touches reports whether any of the footprint lies in the region.
func (f *footprint) touches(r region) bool {
	return anyOf(f.keys, func(k *wire.KeyRead) bool { return r.key(k.Key) }) ||
		anyOf(f.claims, func(c *wire.Claim) bool { return r.key(c.Key) }) ||
		anyOf(f.writes, func(w *wire.KeyWrite) bool { return r.key(w.Key) }) ||
		anyOf(f.spans, func(s *wire.SpanRead) bool { return r.span(s.Span) }) ||
		anyOf(f.versions, func(v *wire.VersionWrite) bool { return r.span(v.Span) || r.cell(v.Span.Schema) }) ||
		anyOf(f.expect, func(v *wire.SchemaVersion) bool { return r.cell(v.Schema) }) ||
		anyOf(f.schemas, func(s *kv.SchemaID) bool { return r.cell(*s) })
}

// anyOf is [slices.ContainsFunc] without copying the elements.
func anyOf[T any](values []T, test func(*T) bool) bool {
	for i := range values {
		if test(&values[i]) {
			return true
		}
	}
	return false
}

// foreign is all that a head's set does not own.
type foreign head

func (h *foreign) key(key wire.Key) bool {
	return key.Schema == layout.CellSchema || h.node.config.Locate(uint32(key.Schema), key.Key).Set != h.set
}

func (h *foreign) span(span wire.Span) bool {
	partitions := h.node.config.Overlapping(uint32(span.Schema), span.Span.Start, span.Span.End)
	return span.Schema == layout.CellSchema || anyOf(partitions, func(p *meta.Partition) bool { return p.Set != h.set })
}

func (h *foreign) cell(schema kv.SchemaID) bool {
	partitions := h.node.config.Overlapping(uint32(schema), nil, nil)
	return schema == layout.CellSchema || !anyOf(partitions, func(p *meta.Partition) bool { return p.Set == h.set })
}

// extent is the keys of a partition, and the version cells of its schemas.
type extent struct {
	start, end meta.Bound
}

func (e *extent) key(key wire.Key) bool {
	return !e.start.After(uint32(key.Schema), key.Key) && e.end.After(uint32(key.Schema), key.Key)
}

func (e *extent) span(span wire.Span) bool {
	schema := uint32(span.Schema)
	reaches := e.start.Schema < schema || e.start.Schema == schema && span.Span.EndsAfter(kv.Key(e.start.Key))
	return reaches && e.end.After(schema, span.Span.Start)
}

func (e *extent) cell(schema kv.SchemaID) bool { return e.span(wire.Span{Schema: schema}) }

// schemas returns the first schema that has keys in the extent, and the one after the last.
func (e *extent) schemas() (first, end kv.SchemaID) {
	first, end = kv.SchemaID(e.start.Schema), kv.SchemaID(e.end.Schema)
	if e.end.Key != "" {
		end++
	}
	return first, end
}

// cells returns the span of the extent's version cells.
func (e *extent) cells() wire.Span {
	first, end := e.schemas()
	return wire.Span{Schema: layout.CellSchema, Span: kv.Span{Start: layout.Cell(nil, first).Key, End: layout.Cell(nil, end).Key}}
}

// route says whether the set does not own the footprint, or is handing some of
// it over and so has to hold it until the configuration says who owns it.
func (h *head) route(f *footprint) (failure *wire.Failure, held bool) {
	if f.touches((*foreign)(h)) {
		return &wire.Failure{Cause: wire.Misrouted}, false
	}
	return nil, h.frozen != nil && f.touches(&h.frozen.extent)
}
