package cluster

import (
	"context"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

const (
	retryInterval = 100 * time.Millisecond
	// attemptTimeout keeps a hung member from holding up a request that another could answer.
	attemptTimeout = 2 * time.Second
)

var errNoQuorum = errors.New("the coordinator has no leader; more than half of its voters must be running")

// request is a call to a member. With no field set it asks for the status.
// Each is safe to repeat.
type request struct {
	Join         *joinRequest `json:",omitempty"`
	Decommission meta.NodeID  `json:",omitempty"`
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
}

// Call implements [transport.Handler].
func (m *Member) Call(conn net.Conn) error { return transport.Answer(conn, m.respond) }

func (m *Member) respond(r request) response {
	config := m.configs.newest.Load()
	if r == (request{}) {
		return response{Config: config, Status: m.watch.status(config, m.id)}
	}
	if !m.group.Leading() {
		return response{Retry: true, Leader: m.watch.leader().Address}
	}
	next, node, err := r.apply(config)
	if err != nil {
		return response{Refusal: err.Error()}
	}
	if next != config && m.propose(next) != nil {
		return response{Retry: true}
	}
	return response{Node: node, Config: next}
}

// apply returns the configuration that grants the request, and the node that it concerns.
func (r request) apply(config *meta.Config) (*meta.Config, meta.NodeID, error) {
	if r.Join == nil {
		next, err := config.Decommission(r.Decommission)
		return next, r.Decommission, err
	}
	if r.Join.Node != 0 && config.Member(r.Join.Node) == nil {
		return nil, 0, ErrDecommissioned
	}
	if err := errors.Join(transport.CheckAddress(r.Join.Address), checkReplicas(config, r.Join.Replicas)); err != nil {
		return nil, 0, err
	}
	next, node := config.Join(r.Join.Address, r.Join.Store)
	return next, node, nil
}

// ask repeats a request among the addresses until it is granted or refused, or ctx ends.
func ask(ctx context.Context, addresses []string, r request) (response, error) {
	var cause error
	for {
		answer, final, err := askEach(ctx, addresses, r)
		if final {
			return answer, err
		}
		if cause == nil || ctx.Err() == nil {
			cause = err
		}
		select {
		case <-ctx.Done():
			return response{}, cause
		case <-time.After(retryInterval):
		}
	}
}

// askEach tries each address once. The result is final if asking again is of no use.
func askEach(ctx context.Context, addresses []string, r request) (answer response, final bool, err error) {
	if len(addresses) == 0 {
		return response{}, true, errors.New("no peer address was given")
	}
	for _, address := range addresses {
		if err := transport.CheckAddress(address); err != nil {
			return response{}, true, err
		}
	}
	final = true
	for _, address := range addresses {
		answer, err = call(ctx, address, r)
		if err == nil && answer.Leader != "" {
			answer, err = call(ctx, answer.Leader, r)
		}
		switch {
		case err != nil:
		case answer.Refusal != "":
			return response{}, true, errors.New(answer.Refusal)
		case answer.Retry:
			err = fmt.Errorf("%s: %w", address, errNoQuorum)
		default:
			return answer, true, nil
		}
		final = final && errors.Is(err, transport.ErrBadPeer)
	}
	return response{}, final, err
}

func call(ctx context.Context, address string, r request) (response, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	return transport.Call[request, response](ctx, address, r)
}

// Decommission starts to drain a node. It needs the coordinator's quorum, and
// tries until ctx ends.
func Decommission(ctx context.Context, addresses []string, node meta.NodeID) error {
	if node == 0 {
		return errors.New("node ids start at 1")
	}
	_, err := ask(ctx, addresses, request{Decommission: node})
	return err
}

// FetchStatus returns the status as the first member that answers sees it.
func FetchStatus(ctx context.Context, addresses []string) (*Status, error) {
	answer, _, err := askEach(ctx, addresses, request{})
	return answer.Status, err
}
