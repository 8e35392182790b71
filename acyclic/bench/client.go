package bench

import (
	"context"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// liveClient is the product's client on a real clock.
type liveClient struct {
	*client.Client
	id   wire.ClientID
	send func(wire.Envelope)
}

// newLiveClient returns a client that sends nothing twice. No message is lost
// here, and the baselines could not tell a repeat from a new request.
func newLiveClient(config *meta.Config, send func(wire.Envelope)) *liveClient {
	c := &liveClient{id: wire.ClientID(rand.Uint64() | 1), send: send}
	c.Client = client.New(c.id, config, c, client.Options{Embedded: true})
	return c
}

// start keeps the client ticking, and returns the function that stops it.
func (c *liveClient) start() (stop func()) {
	var ticking sync.WaitGroup
	stopped := make(chan struct{})
	ticking.Go(func() {
		for {
			c.Tick()
			select {
			case <-time.After(node.TickInterval):
			case <-stopped:
				return
			}
		}
	})
	return func() {
		close(stopped)
		ticking.Wait()
		c.Stop(client.ErrClosed)
	}
}

// Send implements [client.Env].
func (c *liveClient) Send(envelope wire.Envelope) { c.send(envelope) }

// Wake implements [client.Env]. The ticks never pause.
func (c *liveClient) Wake() {}

// Park implements [client.Env].
func (c *liveClient) Park(ctx context.Context, signal <-chan struct{}) error {
	select {
	case <-signal:
		return nil
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}
