package cluster

import (
	"context"
	"encoding/json"
	"log/slog"
	"sync"

	"github.com/warpsql/warpsql/acyclic/internal/transport"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// pollInterval matters only when the leader's own announcement is lost.
const pollInterval = 5 * heartbeatInterval

// Remote is a connection to every member of a cluster.
type Remote struct {
	secret   *transport.Secret
	receiver Receiver
	network  *transport.Network
	configs  *configs
	cancel   context.CancelFunc
	workers  sync.WaitGroup
}

// Dial learns the cluster's members from any one of the addresses.
func Dial(ctx context.Context, peers Peers, receiver Receiver, logger *slog.Logger) (*Remote, error) {
	answer, _, err := peers.askEach(ctx, request{})
	if err != nil {
		return nil, err
	}
	r := &Remote{secret: peers.Secret, receiver: receiver, configs: newConfigs(answer.Config)}
	r.network = transport.New(transport.Identity{Cluster: answer.Config.Cluster}, peers.Secret, transport.Handlers{Receive: r.receive}, logger)
	r.network.SetMembers(answer.Config.Members)
	r.awaitMembers(ctx)

	ctx, r.cancel = context.WithCancel(context.Background())
	r.workers.Go(func() {
		_ = r.configs.follow(ctx, r.install) // install never fails
	})
	r.workers.Go(func() {
		every(ctx, pollInterval, func() {
			r.network.Broadcast(transport.Control, control{Have: r.Config().Number}.encode())
		})
	})
	return r, nil
}

// awaitMembers spares the first requests from being dropped and sent again.
func (r *Remote) awaitMembers(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, pollInterval)
	defer cancel()
	for _, member := range r.Config().Members {
		if !member.Down {
			r.network.Await(ctx, member.ID)
		}
	}
}

func (r *Remote) install(config *meta.Config) error {
	r.network.SetMembers(config.Members)
	r.configs.installed.Store(config)
	r.receiver.Configure(config)
	return nil
}

// Close drops the connections.
func (r *Remote) Close() error {
	r.cancel()
	r.network.Close()
	r.workers.Wait()
	return nil
}

// Config returns the newest configuration.
func (r *Remote) Config() *meta.Config { return r.configs.installed.Load() }

// Status asks the members.
func (r *Remote) Status(ctx context.Context) (*Status, error) {
	return peersOf(r.Config(), r.secret).Status(ctx)
}

// Send takes a message from the client in this process.
func (r *Remote) Send(envelope wire.Envelope) { send(r.network, envelope.To.Node, envelope) }

func (r *Remote) receive(_ meta.NodeID, lane transport.Lane, payload []byte) error {
	if lane == transport.Data {
		envelope, err := wire.Decode(payload)
		if err == nil {
			r.receiver.Deliver(envelope)
		}
		return err
	}
	var message control
	err := json.Unmarshal(payload, &message)
	if err == nil && message.Config != nil {
		r.configs.learn(message.Config)
	}
	return err
}
