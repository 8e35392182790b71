package cluster

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

const (
	defaultReplicas = 2
	// foundingPause is many times the interval at which members dial a missing one.
	foundingPause = time.Second
	// joinPatience lets the nodes of a cluster be started in any order.
	joinPatience = time.Minute
)

// enrol returns the node's identity, founding or joining a cluster if it has none.
func enrol(ctx context.Context, store kv.Reader, listener *net.TCPListener, options Options) (state, error) {
	saved, err := loadState(options.Dir)
	if err != nil {
		return state{}, err
	}
	if saved.mayBeImpostor(saved.Config) {
		member, err := transport.AwaitMember(listener, options.Secret, foundingPause)
		if err != nil {
			return state{}, err
		}
		if member.Node != 0 && member.Cluster != saved.Config.Cluster {
			return state{}, impostorError(options, member)
		}
	}
	if saved.Node == 0 {
		if saved, err = foundOrJoin(ctx, saved, store, listener, options); err != nil {
			return state{}, err
		}
		if err := saved.save(options.Dir); err != nil {
			return state{}, err
		}
	}
	if saved.Config.Member(saved.Node) == nil {
		return state{}, fmt.Errorf("%s: %w; empty the directory to join again", options.Dir, ErrDecommissioned)
	}
	if options.Secret != nil {
		if err := RequireSecret(options.Dir); err != nil {
			return state{}, err
		}
	}
	return saved, checkReplicas(saved.Config, options.Replicas)
}

func checkReplicas(config *meta.Config, wanted int) error {
	if wanted != 0 && wanted != config.Replicas {
		return fmt.Errorf("the cluster was founded with %d replicas, which cannot be changed to %d", config.Replicas, wanted)
	}
	return nil
}

func foundOrJoin(ctx context.Context, saved state, store kv.Reader, listener *net.TCPListener, options Options) (state, error) {
	empty := true
	if err := store.Scan(nil, nil, false, func(_, _ []byte) bool { empty = false; return false }); err != nil {
		return state{}, err
	}
	saved.Store = cmp.Or(saved.Store, rand.Text())
	others := slices.DeleteFunc(slices.Clone(options.Join), func(address string) bool { return address == options.Advertise })
	switch {
	case len(options.Join) > 0 && len(others) == 0:
		return state{}, fmt.Errorf("a node cannot join itself at %s", options.Advertise)
	case len(others) > 0 && !empty:
		return state{}, fmt.Errorf("%s holds a database, which can found a cluster but not join one", options.Dir)
	case len(others) == 0 && empty:
		// A founder that has lost its disk has the command line of a first start.
		member, err := transport.AwaitMember(listener, options.Secret, foundingPause)
		if err != nil {
			return state{}, err
		}
		if member.Node != 0 {
			options.Logger.Warn("this empty directory is at the address of a member, so it joins that cluster", "through", member.Address)
			others = []string{member.Address}
		}
	}
	if len(others) > 0 {
		return join(ctx, saved, others, options)
	}
	saved.Node, saved.FoundedEmpty = meta.FirstNode, empty
	saved.Config = meta.Found(rand.Text(), cmp.Or(options.Replicas, defaultReplicas), options.Advertise, saved.Store)
	return saved, nil
}

func join(ctx context.Context, saved state, addresses []string, options Options) (state, error) {
	if err := saved.save(options.Dir); err != nil {
		return state{}, err
	}
	options.Logger.Info("joining a cluster", "through", addresses)
	ctx, cancel := context.WithTimeout(ctx, joinPatience)
	defer cancel()
	admitted, err := Peers{addresses, options.Secret}.ask(ctx, request{Join: &joinRequest{Address: options.Advertise, Store: saved.Store, Replicas: options.Replicas}})
	if err != nil {
		return state{}, fmt.Errorf("join a cluster: %w", err)
	}
	saved.Node, saved.Config = admitted.Node, admitted.Config
	return saved, nil
}

// mayBeImpostor reports whether the node could be one that lost its disk while
// its peers were down, and so founded a second cluster in its own place.
func (s state) mayBeImpostor(config *meta.Config) bool {
	return s.FoundedEmpty && config.LastNode == meta.FirstNode
}

// meetStranger makes an impostor step back for the cluster that has returned.
// A cluster that others have joined, or that began with data, was meant to be.
func (m *Member) meetStranger(stranger transport.Identity) {
	if m.identity.mayBeImpostor(m.configs.newest.Load()) {
		m.fail(impostorError(m.options, stranger))
	}
}

func impostorError(options Options, member transport.Identity) error {
	return fmt.Errorf("the node at %s expects a member of cluster %s at %s, but %s has founded another: "+
		"to rejoin, move that directory away and start again; to stay apart, use another peer address",
		member.Address, member.Cluster, options.Advertise, options.Dir)
}
