package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

const (
	firstResendTicks   = 2
	longestResendTicks = 5
	// bytesPerTick and readsPerTick are the slowest that a large message is expected to be dealt with.
	bytesPerTick = 256 << 10
	readsPerTick = 4096
	// graceTicks is how long a commit whose context has ended still waits to learn its outcome.
	graceTicks = 20
	// releaseTicks is how long a release waits for its answer.
	releaseTicks = 5
)

// call is a request or a commit that awaits its answer. Once it is submitted, the client's mutex
// guards it until it has finished.
type call struct {
	set    meta.SetID
	body   wire.Message
	id     *wire.RequestID // within body, for a request
	commit *wire.Commit    // the body, for a commit
	waiter *waiter
	// patience, unless zero, is the ticks after which a request is given up, silence or not.
	patience int

	sentTo            meta.NodeID
	refused           bool // that node's configuration differs from ours
	started, deadline int
	resendAt, backoff int
	transitTicks      int

	finished      bool
	err           error
	reply         *wire.Reply
	outcome       *wire.Outcome
	answeredUnder uint64 // the number of the answering node's configuration
}

// waiter is where one goroutine waits. It changes under the client's mutex.
type waiter struct {
	remaining atomic.Int32
	signal    chan struct{} // made when first needed: an embedded read is answered before it waits
}

func (w *waiter) countDown() {
	if w.remaining.Add(-1) == 0 {
		select {
		case w.signal <- struct{}{}:
		default:
		}
	}
}

// finish hands a request back to its owner, who may use its memory again at once.
func (call *call) finish(err error) {
	if !call.finished {
		call.finished, call.err = true, err
		call.waiter.countDown()
	}
}

func (c *Client) await(ctx context.Context, w *waiter) error {
	if w.signal == nil && w.remaining.Load() > 0 {
		c.mutex.Lock()
		w.signal = make(chan struct{}, 1)
		c.mutex.Unlock()
	}
	for w.remaining.Load() > 0 {
		if err := c.env.Park(ctx, w.signal); err != nil {
			return err
		}
	}
	return nil
}

// transmit addresses a call to its set's head, and plans the next try.
func (c *Client) transmit(call *call) wire.Envelope {
	if call.commit != nil && call.commit.Done != c.done() {
		again := *call.commit
		again.Done = c.done()
		call.commit, call.body = &again, &again
	}
	call.backoff = min(max(2*call.backoff, firstResendTicks), longestResendTicks)
	call.resendAt = c.now + call.backoff + call.transitTicks
	envelope := c.envelope(call.set, call.body)
	call.sentTo, call.refused = envelope.To.Node, false
	return envelope
}

// expire gives up on a request whose set has gone silent: one that merely queues may wait for ever.
// A commit past its deadline releases its caller but stays outstanding, as the heads keep their
// decision until the client has heard it.
func (c *Client) expire(call *call) (outstanding bool) {
	switch {
	case call.commit != nil:
		if call.deadline != 0 && c.now >= call.deadline {
			call.finish(ErrUnreachable)
		}
	case c.options.Embedded:
	case c.now-max(call.started, c.heard[call.set]) > c.options.PatienceTicks,
		call.patience != 0 && c.now-call.started > call.patience:
		delete(c.requests, *call.id)
		call.finish(fmt.Errorf("%w: replica set %d is silent", ErrUnreachable, call.set))
		return false
	}
	return true
}

// exchange sends requests at once, and returns when each has its reply.
func (c *Client) exchange(ctx context.Context, w *waiter, calls ...*call) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	sends := make([]wire.Envelope, 0, 4)
	c.mutex.Lock()
	if c.failure != nil {
		defer c.mutex.Unlock()
		return c.failure
	}
	w.remaining.Store(int32(len(calls)))
	for _, call := range calls {
		c.lastRequest++
		*call.id, call.waiter, call.started = c.lastRequest, w, c.now
		c.requests[c.lastRequest] = call
		sends = append(sends, c.transmit(call))
	}
	c.mutex.Unlock()
	c.sendAll(sends)
	if err := c.await(ctx, w); err != nil {
		c.withdraw(calls)
		return err
	}
	for _, call := range calls {
		if call.err != nil {
			return call.err
		}
	}
	return nil
}

func (c *Client) withdraw(calls []*call) {
	var sends []wire.Envelope
	c.mutex.Lock()
	for _, call := range calls {
		if !call.finished {
			delete(c.requests, *call.id)
			sends = append(sends, c.envelope(call.set, &wire.Cancel{ID: *call.id}))
		}
	}
	c.mutex.Unlock()
	c.sendAll(sends)
}

// submit gives a commit its id, and sends it until it has an outcome. Once it has been sent, every
// error is an ErrUnknownOutcome, and wraps nothing that a caller might take as leave to retry.
func (c *Client) submit(ctx context.Context, w *waiter, commit *wire.Commit, transitTicks int) (*wire.Outcome, error) {
	c.mutex.Lock()
	if err := cmp.Or(c.failure, ctx.Err()); err != nil {
		c.mutex.Unlock()
		return nil, err
	}
	c.lastCommit++
	commit.ID = wire.TxnID{Client: c.id, Sequence: c.lastCommit}
	call := &call{set: commit.Hops[0].Set, body: commit, commit: commit, waiter: w, transitTicks: transitTicks}
	if !c.options.Embedded {
		call.deadline = c.now + c.options.PatienceTicks + 4*call.transitTicks
	}
	c.commits = append(c.commits, call)
	commit.Done = c.done()
	w.remaining.Store(1)
	envelope := c.transmit(call)
	c.stir()
	c.mutex.Unlock()
	c.env.Send(envelope)

	interrupted := c.await(ctx, w)
	if interrupted != nil {
		c.mutex.Lock()
		call.deadline = c.now + graceTicks + call.transitTicks
		c.mutex.Unlock()
		interrupted = cmp.Or(c.await(context.WithoutCancel(ctx), w), interrupted)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if call.outcome == nil {
		call.finished = true
		return nil, fmt.Errorf("%w: %s", ErrUnknownOutcome, cmp.Or(interrupted, call.err).Error())
	}
	return call.outcome, nil
}

// errReroute says that a request must be built again, by the configuration as it is now.
var errReroute = errors.New("route again")

// pause waits before a refused message is built again: not at all if a configuration newer than the
// one that routed it is at hand, and otherwise until the next tick or configuration.
func (c *Client) pause(ctx context.Context, w *waiter, routedBy *meta.Config) error {
	c.mutex.Lock()
	if c.failure != nil || c.Config() != routedBy {
		defer c.mutex.Unlock()
		return c.failure
	}
	w.remaining.Store(1)
	c.sleepers = append(c.sleepers, w)
	c.stir()
	c.mutex.Unlock()
	err := c.await(ctx, w)
	if err != nil {
		c.mutex.Lock()
		c.sleepers = slices.DeleteFunc(c.sleepers, func(other *waiter) bool { return other == w })
		c.mutex.Unlock()
	}
	return err
}

func (c *Client) wakeSleepers() {
	for _, w := range c.sleepers {
		w.countDown()
	}
	c.sleepers = nil
}

// latest returns the highest token seen. With pin, old versions are kept from there on for w.
func (c *Client) latest(w *waiter, pin bool) wire.Token {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if pin {
		c.pins[w] = c.highest
	}
	return c.highest
}

func (c *Client) newOwner(label uint32) wire.TxnID {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.lastOwner++
	c.owners[c.lastOwner] = label
	return wire.TxnID{Client: c.id, Sequence: c.lastOwner}
}

// retire forgets a transaction's pin and its ownership of reservations.
func (c *Client) retire(w *waiter, owner wire.TxnID) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.pins, w)
	delete(c.owners, owner.Sequence)
	c.stir()
}
