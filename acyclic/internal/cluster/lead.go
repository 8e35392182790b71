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
	for {
		select {
		case <-m.ticked:
		case <-ctx.Done():
			return
		}
		for changed := true; changed && ctx.Err() == nil && m.group.Leading(); {
			var err error
			if changed, err = m.lead(); err != nil {
				m.options.Logger.Debug("the coordinator could not act", "error", err)
				break
			}
		}
	}
}

// lead makes one change. Voters come first, as a leaving node has to give up its vote.
func (m *Member) lead() (changed bool, err error) {
	config := m.configs.newest.Load()
	if changed, err := m.group.AlignVoters(config, m.watch.reachable); changed {
		return true, err
	}
	next := m.watch.plan(config, m.group.Voters())
	if next == nil {
		return false, nil
	}
	return true, m.propose(next)
}

func (m *Member) propose(next *meta.Config) error {
	if err := m.group.Propose(next); err != nil {
		return err
	}
	m.announce(next)
	return nil
}

// announce spreads a new configuration, which heartbeats would do a little later.
func (m *Member) announce(config *meta.Config) {
	m.network.Broadcast(transport.Control, control{Have: config.Number, Config: config}.encode())
}

// announceAddress tells the cluster if the member has restarted at another address.
func (m *Member) announceAddress(ctx context.Context) {
	if m.Config().Member(m.id).Address == m.options.Advertise {
		return
	}
	moved := request{Join: &joinRequest{Node: m.id, Address: m.options.Advertise, Store: m.identity.Store}}
	self := Peers{[]string{m.options.Advertise}, m.options.Secret}
	if _, err := self.ask(ctx, moved); err != nil && ctx.Err() == nil {
		m.options.Logger.Error("the cluster did not take this node's new address", "error", err)
	}
}
