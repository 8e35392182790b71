package client

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"testing"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// echo answers each request twice: first as if to another client, and then to its sender.
type echo struct{ client *Client }

const foreignClock, ownClock = wire.Token(1), wire.Token(2)

func (e *echo) Send(request wire.Envelope) {
	id := request.Body.(*wire.Get).ID
	e.client.Deliver(wire.Envelope{To: wire.Address{Client: request.From.Client + 1}, Body: &wire.Reply{ID: id, Clock: foreignClock}})
	e.client.Deliver(wire.Envelope{To: request.From, Body: &wire.Reply{ID: id, Clock: ownClock}})
}

func (*echo) Park(context.Context, <-chan struct{}) error { return errors.New("no reply was taken") }
func (*echo) Wake()                                       {}

func TestAReplyToAnotherClientIsIgnored(t *testing.T) {
	env := new(echo)
	env.client = New(7, &meta.Config{Sets: []meta.ReplicaSet{{ID: 1, Replicas: []meta.NodeID{1}}}}, env, Options{})
	request := new(wire.Get)
	get := &call{set: 1, body: request, id: &request.ID}
	if err := env.client.exchange(t.Context(), new(waiter), get); err != nil || get.reply.Clock != ownClock {
		t.Errorf("got %+v, %v", get.reply, err)
	}
}

// silence answers nothing, and keeps its caller from sleeping, so that it meets Tick half way.
type silence struct{}

func (silence) Send(wire.Envelope)                          {}
func (silence) Park(context.Context, <-chan struct{}) error { runtime.Gosched(); return nil }
func (silence) Wake()                                       {}

// The race detector checks that Tick leaves alone a request that it has given up.
func TestARequestThatHasExpiredMayBeMadeAgainAtOnce(t *testing.T) {
	client := New(7, &meta.Config{Sets: []meta.ReplicaSet{{ID: 1, Replicas: []meta.NodeID{1}}}}, silence{}, Options{PatienceTicks: 1})
	ctx, stop := context.WithCancel(t.Context())
	var ticker sync.WaitGroup
	defer ticker.Wait()
	defer stop()
	ticker.Go(func() {
		for ; ctx.Err() == nil; runtime.Gosched() {
			client.Tick()
		}
	})
	s := client.Begin(true).session
	for range 2000 {
		request := new(wire.Get)
		if _, err := s.ask(ctx, 1, request, &request.ID); !errors.Is(err, ErrUnreachable) {
			t.Fatal(err)
		}
	}
}
