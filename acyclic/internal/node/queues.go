package node

import (
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// listQueues tells a client of its waits. One for a version cell is for the cell's schema.
func (h *head) listQueues(c *client, m *wire.Queues) {
	queued := h.reservations.Queued(c.id)
	for i := range queued {
		if q := &queued[i]; q.Key.Schema == layout.CellSchema {
			q.Key, q.Whole = wire.Key{Schema: layout.CellOwner(q.Key.Key)}, true
		}
	}
	h.send(withheld{to: recipient{client: c.id}, body: &wire.Reply{ID: m.ID, Clock: h.clock.now, Queued: queued}})
}
