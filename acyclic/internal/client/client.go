package client

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// Env is a client's way to the outside. The client holds no lock while it calls Send or Park.
type Env interface {
	// Send may lose the message, and may deliver its answer before it returns.
	Send(wire.Envelope)
	// Park blocks until it has received from signal, or ctx has ended.
	Park(ctx context.Context, signal <-chan struct{}) error
	// Wake asks for ticks again, after Tick has returned false. It must not block.
	Wake()
}

// Options tunes a client.
type Options struct {
	// Embedded promises that no message is lost, so that nothing is ever sent twice.
	Embedded bool
	// PatienceTicks is how long a set may stay silent, or a commit unanswered, before the caller
	// hears of it. Zero means 300.
	PatienceTicks int
}

const (
	defaultPatienceTicks = 300
	heartbeatTicks       = 2
)

// Client is safe for concurrent use.
type Client struct {
	id      wire.ClientID
	env     Env
	options Options

	// config changes under the mutex, and is read without it by every request.
	config atomic.Pointer[meta.Config]

	mutex   sync.Mutex
	failure error // set once the client has stopped for good
	now     int   // in ticks
	asleep  bool  // Tick has returned false, and nothing has happened since
	highest wire.Token
	heard   map[meta.SetID]int // when each set last answered

	lastRequest wire.RequestID
	lastCommit  uint64
	lastOwner   uint64
	requests    map[wire.RequestID]*call
	commits     []*call   // those without an outcome, by ascending sequence
	sleepers    []*waiter // woken by the next tick or configuration
	pins        map[*waiter]wire.Token
	owners      map[uint64]uint32 // with their labels
	lastBeat    *wire.Heartbeat
}

// New returns a client, whose id must be unique among all that ever reach the cluster.
func New(id wire.ClientID, config *meta.Config, env Env, options Options) *Client {
	options.PatienceTicks = cmp.Or(options.PatienceTicks, defaultPatienceTicks)
	c := &Client{
		id: id, env: env, options: options,
		heard:    map[meta.SetID]int{},
		requests: map[wire.RequestID]*call{},
		pins:     map[*waiter]wire.Token{},
		owners:   map[uint64]uint32{},
	}
	c.config.Store(config)
	return c
}

// Config returns the configuration that the client routes by.
func (c *Client) Config() *meta.Config { return c.config.Load() }

// Configure adopts a newer configuration, and sends again what went to a head that has been replaced.
func (c *Client) Configure(config *meta.Config) {
	c.mutex.Lock()
	var sends []wire.Envelope
	if config.Number > c.Config().Number {
		c.config.Store(config)
		for _, call := range c.outstanding() {
			if call.refused || config.Set(call.set).Head() != call.sentTo {
				call.backoff = 0
				sends = append(sends, c.transmit(call))
			}
		}
		c.wakeSleepers()
	}
	c.mutex.Unlock()
	c.sendAll(sends)
}

// Deliver handles a message from a node.
func (c *Client) Deliver(envelope wire.Envelope) {
	// A late reply to this process's predecessor may bear the number of one of our own requests.
	if envelope.To.Client != c.id {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch body := envelope.Body.(type) {
	case *wire.Reply:
		if !c.options.Embedded && (body.Failure == nil || body.Failure.Cause != wire.Misrouted) {
			c.heard[envelope.Set] = c.now
		}
		c.observe(max(body.Clock, body.Snapshot))
		if call := c.requests[body.ID]; call != nil {
			call.reply, call.answeredUnder = body, envelope.Config
			delete(c.requests, body.ID)
			call.finish(nil)
		}
	case *wire.Outcome:
		if i, found := c.findCommit(body.ID); found && body.Verdict != wire.Retry {
			c.observe(body.Token)
			call := c.commits[i]
			call.outcome = body
			c.commits = slices.Delete(c.commits, i, i+1)
			call.finish(nil)
		}
	case *wire.Redirect:
		if i, found := c.findCommit(body.ID); found {
			c.commits[i].refused = true
		}
	}
}

func (c *Client) findCommit(id wire.TxnID) (int, bool) {
	return slices.BinarySearchFunc(c.commits, id, func(call *call, id wire.TxnID) int { return call.commit.ID.Compare(id) })
}

func (c *Client) observe(token wire.Token) {
	if token > c.highest {
		c.highest = token
		c.stir()
	}
}

// stir notes that there may be work for Tick.
func (c *Client) stir() {
	if c.asleep {
		c.asleep = false
		c.env.Wake()
	}
}

// Tick tells the client that a node's tick interval has passed. It returns false if further ticks
// are of no use until the client calls Wake.
func (c *Client) Tick() bool {
	c.mutex.Lock()
	c.now++
	var sends []wire.Envelope
	for _, call := range c.outstanding() {
		if c.expire(call) && !c.options.Embedded && c.now >= call.resendAt {
			sends = append(sends, c.transmit(call))
		}
	}
	c.wakeSleepers()
	if c.failure == nil && (c.options.Embedded || c.now%heartbeatTicks == 1) {
		if beat := c.heartbeat(); !c.options.Embedded || !sameBeat(beat, c.lastBeat) {
			c.lastBeat = beat
			sends = c.toEverySet(sends, beat)
		}
	}
	c.asleep = c.options.Embedded && len(sends) == 0 && len(c.commits) == 0
	awake := !c.asleep
	c.mutex.Unlock()
	c.sendAll(sends)
	return awake
}

// outstanding lists the calls in an order that does not depend on the map's.
func (c *Client) outstanding() []*call {
	calls := slices.Clone(c.commits)
	for _, id := range slices.Sorted(maps.Keys(c.requests)) {
		calls = append(calls, c.requests[id])
	}
	return calls
}

func (c *Client) heartbeat() *wire.Heartbeat {
	oldest := c.highest
	for _, pin := range c.pins {
		oldest = min(oldest, pin)
	}
	return &wire.Heartbeat{Oldest: oldest, Done: c.done(), NextOwner: c.lastOwner + 1, Owners: slices.Sorted(maps.Keys(c.owners))}
}

func sameBeat(a, b *wire.Heartbeat) bool {
	return b != nil && a.Oldest == b.Oldest && a.Done == b.Done && a.NextOwner == b.NextOwner && slices.Equal(a.Owners, b.Owners)
}

// done is the low-water mark: every commit below it has its outcome.
func (c *Client) done() uint64 {
	if len(c.commits) > 0 {
		return c.commits[0].commit.ID.Sequence
	}
	return c.lastCommit + 1
}

func (c *Client) toEverySet(sends []wire.Envelope, body wire.Message) []wire.Envelope {
	sets := c.Config().Sets
	for i := range sets {
		sends = append(sends, c.envelope(sets[i].ID, body))
	}
	return sends
}

func (c *Client) envelope(set meta.SetID, body wire.Message) wire.Envelope {
	config := c.Config()
	return wire.Envelope{
		From: wire.Address{Client: c.id}, To: wire.Address{Node: config.Set(set).Head()},
		Config: config.Number, Set: set, Body: body,
	}
}

func (c *Client) sendAll(sends []wire.Envelope) {
	for _, envelope := range sends {
		c.env.Send(envelope)
	}
}

// Stop ends all calls, now and later, with cause. A commit that has been sent has an unknown outcome.
func (c *Client) Stop(cause error) {
	c.mutex.Lock()
	var sends []wire.Envelope
	if c.failure == nil {
		c.failure = cause
		sends = c.toEverySet(nil, &wire.Heartbeat{Oldest: c.highest, Done: c.done(), Closing: true})
		for _, call := range c.outstanding() {
			call.finish(cause)
		}
		c.commits = nil
		clear(c.requests)
		c.wakeSleepers()
	}
	c.mutex.Unlock()
	c.sendAll(sends)
}

// Outstanding returns the number of requests and commits that await an answer.
func (c *Client) Outstanding() int {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return len(c.requests) + len(c.commits)
}
