package node

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

func (h *head) scan(r *request, m *wire.Scan) answer {
	g, page := h.readAt(r.snapshot), &wire.Page{}
	g.expect(m.View.Expect)
	budget := h.budgetOf(m)
	// Rows inserted since the snapshot drop out, so one page may not be enough.
	for ahead := m.Read; !budget.Spent() && !ahead.Span.Span.Empty() && !g.done() && g.stale == nil; {
		var next wire.Page
		next, ahead.Span = g.page(ahead, m.Reverse, &budget)
		page.Extend(next)
	}
	read := m.Read
	if page.More = budget.Spent(); page.More {
		read.Span, _ = read.Span.Cut(page.Last, m.Reverse)
	}
	g.writersOfSpan(read)
	h.mark(nil, []wire.SpanRead{read}, r.snapshot)
	return h.conclude(r, &g, &wire.Reply{Page: page})
}

func (h *head) budgetOf(m *wire.Scan) rows.Budget {
	budget := rows.Budget{Rows: h.node.options.ScanRows, Bytes: scanBytes}
	if m.Limit > 0 {
		budget.Rows = min(m.Limit, budget.Rows)
	}
	return budget
}

// page reads some newest rows of a span and undoes the changes since the
// snapshot. It returns them and the rest of the span.
func (g *reading) page(read wire.SpanRead, reverse bool, budget *rows.Budget) (page wire.Page, rest wire.Span) {
	newest, left, err := g.newestRows(read.Span, reverse, *budget)
	if g.err = err; err != nil {
		return page, rest
	}
	rest = wire.Nothing
	if left.Spent() {
		read.Span, rest = read.Span.Cut(newest.Last, reverse)
	}
	keep := func(key kv.Key, record kv.Record) {
		if record.Exists() && !budget.Spent() {
			page.Add(key, record)
			budget.Spend(key, record)
		}
	}
	key, record, later := newest.Rows.Cut()
	undone := false
	g.err = g.head.history.Span(&g.Query, read, reverse, func(old wire.Row) bool {
		for ; record.Exists() && !history.Precedes(old.Key, key, reverse); key, record, later = later.Cut() {
			if !bytes.Equal(key, old.Key) {
				keep(key, record)
			}
		}
		keep(old.Key, old.Record)
		undone = true
		return !budget.Spent()
	})
	if !undone {
		*budget = left
		return newest, rest
	}
	for ; record.Exists(); key, record, later = later.Cut() {
		keep(key, record)
	}
	return page, rest
}
