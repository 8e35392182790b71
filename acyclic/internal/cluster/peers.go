package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/meta"
)

const (
	retryInterval = 100 * time.Millisecond
	// attemptTimeout keeps a hung member from holding up a request that another could answer.
	attemptTimeout = 2 * time.Second
)

// Peers is some members of a cluster, any of which can take a request.
type Peers struct {
	Addresses []string
	Secret    *transport.Secret
}

// peersOf lists the members that are up before those that are down.
func peersOf(config *meta.Config, secret *transport.Secret) Peers {
	var up, down []string
	for _, member := range config.Members {
		if member.Down {
			down = append(down, member.Address)
		} else {
			up = append(up, member.Address)
		}
	}
	return Peers{append(up, down...), secret}
}

// ask repeats a request among the addresses until it is granted or refused, or ctx ends.
func (p Peers) ask(ctx context.Context, r request) (response, error) {
	var cause error
	for {
		answer, final, err := p.askEach(ctx, r)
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
func (p Peers) askEach(ctx context.Context, r request) (answer response, final bool, err error) {
	if len(p.Addresses) == 0 {
		return response{}, true, errors.New("no peer address was given")
	}
	for _, address := range p.Addresses {
		if err := p.Secret.CheckAddress(address); err != nil {
			return response{}, true, err
		}
	}
	final = true
	for _, address := range p.Addresses {
		answer, err = p.call(ctx, address, r)
		if err == nil && answer.Leader != "" {
			answer, err = p.call(ctx, answer.Leader, r)
		}
		switch {
		case err != nil:
		case answer.Refusal != "":
			return response{}, true, errors.New(answer.Refusal)
		case answer.Retry != "":
			err = fmt.Errorf("%s: %s", address, answer.Retry)
		default:
			return answer, true, nil
		}
		final = final && errors.Is(err, transport.ErrBadPeer)
	}
	return response{}, final, err
}

func (p Peers) call(ctx context.Context, address string, r request) (response, error) {
	ctx, cancel := context.WithTimeout(ctx, attemptTimeout)
	defer cancel()
	return transport.Call[request, response](ctx, address, p.Secret, r)
}

// Decommission starts to drain a node. It needs the coordinator's quorum, and
// tries until ctx ends.
func (p Peers) Decommission(ctx context.Context, node meta.NodeID) error {
	if node == 0 {
		return errors.New("node ids start at 1")
	}
	_, err := p.ask(ctx, request{Decommission: node})
	return err
}

// Status returns the status as the first member that answers sees it.
func (p Peers) Status(ctx context.Context) (*Status, error) {
	answer, _, err := p.askEach(ctx, request{})
	return answer.Status, err
}
