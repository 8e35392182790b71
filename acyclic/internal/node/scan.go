package node

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

func (h *head) scan(r *request, m *wire.Scan) answer {
	g, reply := h.readAt(r.snapshot), &wire.Reply{}
	g.expect(m.View.Expect)
	budget := budgetOf(m)
	// Rows inserted since the snapshot drop out, so one page may not be enough.
	for ahead := m.Read; !budget.Spent() && !ahead.Span.Span.Empty() && !g.done() && g.stale == nil; {
		var page []wire.Row
		if page, ahead.Span = g.page(ahead, m.Reverse, &budget); reply.Rows == nil {
			reply.Rows = page
		} else {
			reply.Rows = append(reply.Rows, page...)
		}
	}
	read := m.Read
	if reply.More = budget.Spent(); reply.More {
		read.Span, _ = read.Span.Cut(reply.Rows[len(reply.Rows)-1].Key, m.Reverse)
	}
	g.writersOfSpan(read)
	h.mark(nil, []wire.SpanRead{read}, r.snapshot)
	return h.conclude(r, &g, reply)
}

func budgetOf(m *wire.Scan) rows.Budget {
	budget := rows.Budget{Rows: scanRows, Bytes: scanBytes}
	if m.Limit > 0 {
		budget.Rows = min(m.Limit, scanRows)
	}
	return budget
}

// page reads some newest rows of a span and undoes the changes since the
// snapshot. It returns them and the rest of the span.
func (g *reading) page(read wire.SpanRead, reverse bool, budget *rows.Budget) (page []wire.Row, rest wire.Span) {
	newest, left, err := g.newestRows(read.Span, reverse, *budget)
	if g.err = err; err != nil {
		return nil, rest
	}
	rest = wire.Nothing
	if left.Spent() {
		read.Span, rest = read.Span.Cut(newest[len(newest)-1].Key, reverse)
	}
	keep := func(row wire.Row) {
		if row.Record.Exists() && !budget.Spent() {
			page = append(page, row)
			budget.Spend(row)
		}
	}
	undone := false
	g.err = g.head.history.Span(&g.Query, read, reverse, func(old wire.Row) bool {
		undone = true
		for ; len(newest) > 0 && history.Precedes(newest[0].Key, old.Key, reverse); newest = newest[1:] {
			keep(newest[0])
		}
		if len(newest) > 0 && bytes.Equal(newest[0].Key, old.Key) {
			newest = newest[1:]
		}
		keep(old)
		return !budget.Spent()
	})
	if !undone {
		*budget = left
		return newest, rest
	}
	for _, row := range newest {
		keep(row)
	}
	return page, rest
}
