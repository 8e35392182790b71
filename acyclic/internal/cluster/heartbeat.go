package cluster

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/host"
	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

const (
	// hungAfter is how long one step of the node, or one sync, may take before
	// the member stops its heartbeats and so hands its work to others.
	hungAfter = 15 * time.Second
	// sizesEvery is the number of heartbeats after which unchanged sizes are
	// sent again, for peers that have restarted.
	sizesEvery = 10
)

// control is a message on the control lane.
type control struct {
	// Have is the number of the sender's configuration. A member that has a
	// newer one sends it back.
	Have      uint64
	Heartbeat *heartbeat   `json:",omitempty"`
	Config    *meta.Config `json:",omitempty"`
}

// heartbeat is what each member tells all the others.
type heartbeat struct {
	meta.Report
	Address string
	// Measuring is set while some size that the member reports is far out of date.
	Measuring bool
	Activity  host.Activity
	// Voters is set by the raft leader alone.
	Voters []meta.NodeID
}

func (c control) encode() []byte {
	payload, _ := json.Marshal(c) // nothing in it can fail to encode
	return payload
}

func sendControl(network *transport.Network, peer meta.NodeID, payload []byte) {
	network.Send(peer, transport.Control, func(buffer []byte) []byte { return append(buffer, payload...) })
}

func (m *Member) receiveControl(from meta.NodeID, payload []byte) error {
	var message control
	if err := json.Unmarshal(payload, &message); err != nil {
		return err
	}
	if message.Heartbeat != nil && message.Heartbeat.Node == from {
		m.watch.observe(*message.Heartbeat)
	}
	if message.Config != nil && from < transport.FirstClient {
		m.configs.learn(message.Config)
	}
	if config := m.configs.newest.Load(); message.Have < config.Number {
		sendControl(m.network, from, control{Have: config.Number, Config: config}.encode())
	}
	return nil
}

func (m *Member) heartbeatLoop(ctx context.Context) {
	var sentSizes []meta.Size
	var beats int
	every(ctx, heartbeatInterval, func() {
		m.routes.expire()
		config := m.configs.newest.Load()
		unreachable := m.watch.tick(config, m.id)
		signal(m.ticked)
		m.detours.Store(m.watch.detours(config, m.id))
		health := m.host.Health()
		if time.Since(health.Since) > hungAfter {
			return
		}
		beat := heartbeat{
			Report:   meta.Report{Node: m.id, Config: config.Number, Unreachable: unreachable, LowOnSpace: health.DiskFull, Progress: health.Progress},
			Address:  m.options.Advertise,
			Activity: health.Activity,
		}
		var sizes []meta.Size
		sizes, beat.Measuring = m.surveyor.sizes()
		if beats++; beats%sizesEvery == 0 || !slices.Equal(sizes, sentSizes) {
			beat.Sizes, sentSizes = sizes, sizes
		}
		if m.group.Leading() {
			beat.Voters = m.group.Voters()
		}
		m.watch.observe(beat)
		payload := control{Have: config.Number, Heartbeat: &beat}.encode()
		for _, member := range config.Members {
			sendControl(m.network, member.ID, payload)
		}
	})
}
