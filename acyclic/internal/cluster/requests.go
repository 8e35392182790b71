package cluster

import (
	"errors"
	"net"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

// request is a call to a member. With no field set it asks for the status.
// Each is safe to repeat.
type request struct {
	Join         *joinRequest   `json:",omitempty"`
	Decommission meta.NodeID    `json:",omitempty"`
	Digest       *digestRequest `json:",omitempty"`
}

type joinRequest struct {
	// Node is set by a member that only changes its address.
	Node           meta.NodeID
	Address, Store string
	// Replicas, unless zero, is what the node expects the cluster to keep.
	Replicas int
}

type response struct {
	// Refusal is final.
	Refusal string
	// Retry says that the member could not act. Leader, if set, is who can.
	Retry  bool
	Leader string

	Node   meta.NodeID
	Config *meta.Config
	Status *Status
	Digest *digest
}

// Call implements [transport.Handler].
func (m *Member) Call(conn net.Conn) error { return transport.Answer(conn, m.respond) }

func (m *Member) respond(r request) response {
	config := m.configs.newest.Load()
	if r == (request{}) {
		return response{Config: config, Status: m.watch.status(config, m.id)}
	}
	if r.Digest != nil {
		digest, err := r.Digest.read(m.store)
		if err != nil {
			return response{Refusal: err.Error()}
		}
		return response{Digest: digest}
	}
	if !m.group.Leading() {
		return response{Retry: true, Leader: m.watch.leader().Address}
	}
	next, node, err := r.apply(config, m.options.Secret)
	if err != nil {
		return response{Refusal: err.Error()}
	}
	if next != config && m.propose(next) != nil {
		return response{Retry: true}
	}
	return response{Node: node, Config: next}
}

// apply returns the configuration that grants the request, and the node that it concerns.
func (r request) apply(config *meta.Config, secret *transport.Secret) (*meta.Config, meta.NodeID, error) {
	if r.Join == nil {
		next, err := config.Decommission(r.Decommission)
		return next, r.Decommission, err
	}
	if r.Join.Node != 0 && config.Member(r.Join.Node) == nil {
		return nil, 0, ErrDecommissioned
	}
	if err := errors.Join(secret.CheckAddress(r.Join.Address), checkReplicas(config, r.Join.Replicas)); err != nil {
		return nil, 0, err
	}
	next, node := config.Join(r.Join.Address, r.Join.Store)
	return next, node, nil
}
