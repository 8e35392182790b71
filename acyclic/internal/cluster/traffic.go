package cluster

import (
	"cmp"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// detours names, for each member behind a cut link, another that can reach it.
// The coordinator takes one end of a cut out of the chains, but its clients
// would otherwise stall, and hold up others with the rows they have reserved.
type detours map[meta.NodeID]meta.NodeID

// Send takes a message from the client in this process.
func (m *Member) Send(envelope wire.Envelope) {
	if to := envelope.To.Node; to != m.id {
		send(m.network, cmp.Or((*m.detours.Load())[to], to), envelope)
		return
	}
	m.routes.learn(envelope.From.Client, m.id)
	m.host.Step(envelope)
}

// forward sends a message on, unless it is for this process.
func (m *Member) forward(envelope wire.Envelope) bool {
	peer := envelope.To.Node
	if peer == 0 {
		peer = cmp.Or(m.routes.find(envelope.To.Client), m.id)
	}
	if peer != m.id {
		send(m.network, peer, envelope)
	}
	return peer != m.id
}

func send(network *transport.Network, peer meta.NodeID, envelope wire.Envelope) {
	network.Send(peer, transport.Data, func(buffer []byte) []byte { return wire.Encode(buffer, envelope) })
}

func (m *Member) receive(from meta.NodeID, lane transport.Lane, payload []byte) error {
	if lane == transport.Control {
		return m.receiveControl(from, payload)
	}
	envelope, err := wire.Decode(payload)
	if err != nil {
		return err
	}
	m.routes.learn(envelope.From.Client, from)
	switch {
	case envelope.To.Node == m.id:
		m.host.Step(envelope)
	case envelope.To.Node != 0:
		m.forward(envelope)
	case envelope.From.Node != from || !m.forward(envelope): // a reply takes one detour at most
		m.receiver.Deliver(envelope)
	}
	return nil
}
