package cluster

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/warpsql/warpsql/meta"
)

// configs follows the cluster's configurations. They come from raft and from
// any peer that has a newer one; all are committed, so the source is of no matter.
type configs struct {
	newest atomic.Pointer[meta.Config]
	// installed trails newest by a write to disk.
	installed atomic.Pointer[meta.Config]
	changed   chan struct{}
}

func newConfigs(config *meta.Config) *configs {
	c := &configs{changed: make(chan struct{}, 1)}
	c.newest.Store(config)
	c.installed.Store(config)
	return c
}

// learn never blocks, so that a busy node holds up neither raft nor heartbeats.
func (c *configs) learn(config *meta.Config) {
	for {
		known := c.newest.Load()
		if config.Number <= known.Number {
			return
		}
		if c.newest.CompareAndSwap(known, config) {
			break
		}
	}
	signal(c.changed)
}

// follow calls install with the newest configuration whenever there is a new
// one, until ctx ends or install fails.
func (c *configs) follow(ctx context.Context, install func(*meta.Config) error) error {
	for {
		select {
		case <-c.changed:
		case <-ctx.Done():
			return nil
		}
		if config := c.newest.Load(); config != c.installed.Load() {
			if err := install(config); err != nil {
				return err
			}
		}
	}
}

// installLoop also closes the group, which an install may be in the middle of replacing.
func (m *Member) installLoop(ctx context.Context) {
	if err := m.configs.follow(ctx, m.install); err != nil {
		m.fail(err)
	}
	m.closeErr = m.group.Close()
}

// install saves a configuration before the node acts on it. A node that
// restarted under an older one would claim data that it has since dropped.
func (m *Member) install(config *meta.Config) error {
	saved := m.identity
	saved.Config = config
	if err := saved.save(m.options.Dir); err != nil {
		return fmt.Errorf("save the cluster's configuration: %w", err)
	}
	if config.Member(m.id) == nil {
		return ErrDecommissioned
	}
	m.network.SetMembers(config.Members)
	m.host.Configure(config)
	m.surveyor.configure(config)
	m.logMembers(m.configs.installed.Swap(config), config)
	m.receiver.Configure(config)
	return m.group.Follow(config)
}

func (m *Member) logMembers(old, config *meta.Config) {
	for _, member := range config.Members {
		logger := m.options.Logger.With("node", member.ID, "peer", member.Address, "configuration", config.Number)
		switch was := old.Member(member.ID); {
		case was == nil:
			logger.Info("a node joined")
		case member.Down && !was.Down:
			logger.Warn("a node is down")
		case was.Down && !member.Down:
			logger.Info("a node is back")
		case member.Leaving && !was.Leaving:
			logger.Info("a node is leaving")
		}
	}
	if config.Era != old.Era {
		m.options.Logger.Warn("the cluster has given up its lost nodes, and has new voters", "configuration", config.Number)
	}
}
