package acyclic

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

// link is a database's way to its nodes.
type link interface {
	// Send never waits for the network. A local node may answer before it returns.
	Send(wire.Envelope)
	Config() *meta.Config
	Close() error
}

// receiver is what a link calls with all that comes back.
type receiver interface {
	Deliver(wire.Envelope)
	Configure(*meta.Config)
	// Fail says that the link has stopped for good.
	Fail(error)
}

// runner gives a client real time and real blocking.
type runner struct {
	link link
	*client.Client
	wake, stop, stopped chan struct{}
}

// newDB returns a database that owns the link. With embedded, the link never loses a message.
func newDB(link link, embedded bool) (*DB, receiver) {
	r := &runner{link: link, wake: make(chan struct{}, 1), stop: make(chan struct{}), stopped: make(chan struct{})}
	r.Client = client.New(wire.ClientID(rand.Uint64()|1), link.Config(), r, client.Options{Embedded: embedded})
	r.Tick() // the first heartbeat tells every set to keep old versions for this client
	go r.keepTime()
	return &DB{client: r.Client, link: link, close: sync.OnceValue(r.close)}, r
}

func (r *runner) keepTime() {
	defer close(r.stopped)
	timer := time.NewTimer(node.TickInterval)
	defer timer.Stop()
	for {
		select {
		case <-r.stop:
			return
		case <-timer.C:
		}
		if !r.Tick() {
			select {
			case <-r.stop:
				return
			case <-r.wake:
			}
		}
		timer.Reset(node.TickInterval)
	}
}

func (r *runner) close() error {
	close(r.stop)
	<-r.stopped
	r.Stop(ErrClosed)
	return r.link.Close()
}

func (r *runner) Fail(cause error)            { r.Stop(cause) }
func (r *runner) Send(envelope wire.Envelope) { r.link.Send(envelope) }

func (r *runner) Park(ctx context.Context, signal <-chan struct{}) error {
	select {
	case <-signal:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (r *runner) Wake() {
	select {
	case r.wake <- struct{}{}:
	default:
	}
}
