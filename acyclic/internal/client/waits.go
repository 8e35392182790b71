package client

import (
	"context"
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// SetLabel says under what number Waits shows the session. It must precede any reservation.
func (s *session) SetLabel(label uint32) { s.label = label }

// Wait is a place in a queue, with its owners by their labels.
type Wait struct {
	wire.Queued
	Label uint32
	// BlockerLabels has zero for the owners of other clients.
	BlockerLabels []uint32
}

// Waits asks the sets that have yet to answer a Reserve what it waits for.
func (c *Client) Waits(ctx context.Context) ([]Wait, error) {
	var calls []*call
	for _, set := range c.setsReserving() {
		request := &wire.Queues{}
		calls = append(calls, &call{set: set, body: request, id: &request.ID})
	}
	if err := c.exchange(ctx, &waiter{}, calls...); err != nil {
		return nil, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var waits []Wait
	for _, call := range calls {
		for _, queued := range call.reply.Queued {
			wait := Wait{Queued: queued, Label: c.labelOf(queued.Owner)}
			for _, blocker := range queued.Blockers {
				wait.BlockerLabels = append(wait.BlockerLabels, c.labelOf(blocker))
			}
			waits = append(waits, wait)
		}
	}
	return waits, nil
}

func (c *Client) setsReserving() (sets []meta.SetID) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for _, call := range c.requests {
		if _, reserving := call.body.(*wire.Reserve); reserving {
			sets = append(sets, call.set)
		}
	}
	slices.Sort(sets)
	return slices.Compact(sets)
}

func (c *Client) labelOf(owner wire.TxnID) uint32 {
	if owner.Client != c.id {
		return 0
	}
	return c.owners[owner.Sequence]
}
