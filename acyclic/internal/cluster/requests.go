package cluster

import (
	"errors"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

// request is a call to a member. With no field set it asks for the status.
// Each is safe to repeat.
type request struct {
	Join         *joinRequest   `json:",omitempty"`
	Decommission meta.NodeID    `json:",omitempty"`
	Lost         []meta.NodeID  `json:",omitempty"`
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
	// Retry says why the member could not act yet. Leader, if set, is who can.
	Retry, Leader string

	Node   meta.NodeID
	Config *meta.Config
	Status *Status
	Digest *digest
}

var errNoLeader = errors.New("the coordinator has no leader; more than half of its voters must be running")

func refuse(reason error) response { return response{Refusal: reason.Error()} }

func (m *Member) respond(r request) response {
	config := m.configs.newest.Load()
	switch {
	case r.Digest != nil:
		digest, err := r.Digest.read(m.store)
		if err != nil {
			return refuse(err)
		}
		return response{Digest: digest}
	case len(r.Lost) > 0:
		return m.recoverFrom(config, r.Lost)
	case r.Join == nil && r.Decommission == 0:
		return response{Config: config, Status: m.watch.status(config, m.id)}
	case !m.group.Leading():
		return response{Retry: errNoLeader.Error(), Leader: m.watch.leader().Address}
	}
	next, node, err := r.apply(config, m.options.Secret)
	if err != nil {
		return refuse(err)
	}
	if next != config && m.propose(next) != nil {
		return response{Retry: errNoLeader.Error()}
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
