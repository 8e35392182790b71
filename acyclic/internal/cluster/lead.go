package cluster

import (
	"context"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

// leadLoop does the coordinator's work while this member leads the raft group.
// An error means that it no longer does, or that it planned from a
// configuration that was not the newest; the next round starts afresh.
func (m *Member) leadLoop(ctx context.Context) {
	every(ctx, heartbeatInterval/2, func() {
		for ctx.Err() == nil && m.group.Leading() {
			changed, err := m.lead()
			if err != nil {
				m.options.Logger.Debug("the coordinator could not act", "error", err)
			}
			if err != nil || !changed {
				return
			}
		}
	})
}

// lead makes one change. Voters come first, so that a leaving node has given
// up its vote by the time that it is told to stop.
func (m *Member) lead() (changed bool, err error) {
	config := m.configs.newest.Load()
	if changed, err := m.group.AlignVoters(config, m.watch.reachable); changed {
		return true, err
	}
	next := m.watch.plan(config)
	if next == nil {
		return false, nil
	}
	return true, m.propose(next)
}

// propose also spreads the news, which heartbeats would do a little later.
func (m *Member) propose(next *meta.Config) error {
	if err := m.group.Propose(next); err != nil {
		return err
	}
	m.network.Broadcast(transport.Control, control{Have: next.Number, Config: next}.encode())
	return nil
}

// announceAddress tells the cluster if the member has restarted at another address.
func (m *Member) announceAddress(ctx context.Context) {
	if m.Config().Member(m.id).Address == m.options.Advertise {
		return
	}
	moved := request{Join: &joinRequest{Node: m.id, Address: m.options.Advertise, Store: m.storeID}}
	self := Peers{[]string{m.options.Advertise}, m.options.Secret}
	if _, err := self.ask(ctx, moved); err != nil && ctx.Err() == nil {
		m.options.Logger.Error("the cluster did not take this node's new address", "error", err)
	}
}
