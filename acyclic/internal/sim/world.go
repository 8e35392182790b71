// Package sim runs the production node, client and coordinator in one goroutine, on a simulated
// clock, network and disk, so that a seed decides everything that happens.
//
// A [World] can be scripted step by step, as the named scenarios do. A [Trial] builds one from a
// seed, runs random transactions under random faults, and hands the history to package checker.
package sim

import (
	"cmp"
	"container/heap"
	"fmt"
	"io"
	"math/rand/v2"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// Options describes a world.
type Options struct {
	Seed uint64
	// Config is the first configuration: see [Layout]. A machine starts for each member.
	Config *meta.Config
	Node   node.Options
	Client client.Options
	// Policy, unless nil, runs a coordinator. Without one, configurations come from Publish alone.
	Policy *meta.Policy
	// Latency and SyncTime are the longest that a message and a sync normally take. Zero means 2 ms.
	Latency, SyncTime time.Duration
	// ReadAhead is the probability that a message's disk reads are done before its step.
	ReadAhead float64
	// Encode sends messages through their encoding.
	Encode bool
	// Trace, unless nil, gets a line for every message and fault.
	Trace io.Writer
}

// World is a cluster and its clients. Nothing in it happens except within RunFor and RunUntil.
type World struct {
	// Weather is what the network does to messages at random. It may be changed at any time.
	Weather Weather
	// Filter, unless nil, sees each message as it is sent, and decides its fate.
	Filter func(wire.Envelope) Fate

	options Options
	random  *rand.Rand
	now     time.Duration
	events  eventQueue
	planned uint64 // counts events, and so orders those of one instant

	machines    []*Machine // by id, from 1
	clients     []*Client  // likewise
	coordinator coordinator
	cuts        map[link]time.Duration // since when
	held        []wire.Envelope
	messages    int
}

// New returns a world whose machines have just started.
func New(options Options) *World {
	options.Latency = cmp.Or(options.Latency, 2*time.Millisecond)
	options.SyncTime = cmp.Or(options.SyncTime, 2*time.Millisecond)
	options.Client.Embedded = options.Node.Embedded
	w := &World{options: options, random: rand.New(rand.NewPCG(options.Seed, 1)), cuts: map[link]time.Duration{}}
	w.coordinator = coordinator{world: w, config: options.Config}
	w.coordinator.start()
	for range options.Config.LastNode {
		w.addMachine()
	}
	return w
}

// Close ends the tasks that are still running.
func (w *World) Close() {
	for _, c := range w.clients {
		for len(c.tasks) > 0 {
			task := c.tasks[0]
			c.tasks = c.tasks[1:]
			c.dead = true
			task.stop()
		}
	}
}

// Now returns the simulated time since the start.
func (w *World) Now() time.Duration { return w.now }

// After plans an action.
func (w *World) After(delay time.Duration, action func()) {
	w.planned++
	heap.Push(&w.events, &event{at: w.now + delay, order: w.planned, action: action})
}

// everyTick repeats an action, at a phase of its own, until that returns false.
func (w *World) everyTick(action func() bool) {
	var tick func()
	tick = func() {
		if action() {
			w.After(node.TickInterval, tick)
		}
	}
	w.After(w.upTo(node.TickInterval), tick)
}

// RunFor lets time pass.
func (w *World) RunFor(duration time.Duration) { w.RunUntil(duration, func() bool { return false }) }

// RunUntil runs until done holds, which it asks after every event, or until limit has passed. It
// reports whether done holds.
func (w *World) RunUntil(limit time.Duration, done func() bool) bool {
	deadline := w.now + limit
	for !done() {
		if len(w.events) == 0 || w.events[0].at > deadline {
			w.now = deadline
			return false
		}
		next := heap.Pop(&w.events).(*event)
		w.now = next.at
		next.action()
	}
	return true
}

func (w *World) upTo(limit time.Duration) time.Duration {
	return time.Duration(w.random.Int64N(int64(limit) + 1))
}

func (w *World) chance(probability float64) bool {
	return probability > 0 && w.random.Float64() < probability
}

func (w *World) tracef(format string, args ...any) {
	if w.options.Trace != nil {
		fmt.Fprintf(w.options.Trace, "%10.6f %s\n", w.now.Seconds(), fmt.Sprintf(format, args...))
	}
}

type event struct {
	at     time.Duration
	order  uint64
	action func()
}

type eventQueue []*event

func (q eventQueue) Len() int      { return len(q) }
func (q eventQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *eventQueue) Push(e any)   { *q = append(*q, e.(*event)) }

func (q eventQueue) Less(i, j int) bool {
	return q[i].at < q[j].at || q[i].at == q[j].at && q[i].order < q[j].order
}

func (q *eventQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// process is what a machine and a client have in common: both can be stopped and continued.
type process struct {
	paused  bool
	backlog []func()
}

// Pause stops the process as SIGSTOP would. What arrives meanwhile waits for Resume.
func (p *process) Pause() { p.paused = true }

// Resume continues a paused process.
func (p *process) Resume() {
	backlog := p.backlog
	p.paused, p.backlog = false, nil
	for _, input := range backlog {
		p.handle(input)
	}
}

func (p *process) handle(input func()) {
	if p.paused {
		p.backlog = append(p.backlog, input)
	} else {
		input()
	}
}
