// Package host runs a storage node on a real disk and a real clock.
//
// Whoever has a message steps the node, under one mutex, so an embedded read
// costs no goroutine switch. Two goroutines do the rest: one syncs the disk for
// all the batches written meanwhile, and one ticks while the node has use for it.
package host

import (
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/node"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Store is the node's disk, with the means to sync it.
type Store interface {
	kv.Disk
	Sync() (kv.Sequence, error)
	CheckSpace() error
}

// Options connects a host to the world.
type Options struct {
	Node node.Options
	// Forward passes on a message and reports true, unless the message is for a
	// client in this process. It runs under the host's mutex and must not block.
	// It is nil for an embedded database.
	Forward func(wire.Envelope) bool
	// Deliver takes the messages for clients in this process. It may call Step.
	Deliver func(wire.Envelope)
	// Failed is called once if the node stops for good. It must not wait for Close.
	Failed func(error)
}

// Host is a running node. It is safe for concurrent use.
type Host struct {
	id      meta.NodeID
	store   Store
	options Options

	syncWanted chan struct{}
	tickWanted chan struct{}
	closing    chan struct{}
	workers    sync.WaitGroup

	health      atomic.Pointer[Health]
	syncStarted atomic.Pointer[time.Time]

	mutex        eagerMutex
	node         *node.Node
	meter        meter
	sends        []wire.Envelope
	stopped      bool
	asleep       bool // no ticks come until tickWanted
	diskFull     bool
	spaceChecked time.Time
}

// Start recovers a node from its store and runs it until Close.
func Start(id meta.NodeID, config *meta.Config, store Store, options Options) (*Host, error) {
	recovered, err := node.New(id, config, store, options.Node)
	if err != nil {
		return nil, err
	}
	h := &Host{
		id:         id,
		store:      store,
		options:    options,
		syncWanted: make(chan struct{}, 1),
		tickWanted: make(chan struct{}, 1),
		closing:    make(chan struct{}),
		node:       recovered,
	}
	h.run(h.observe)
	h.workers.Go(h.syncLoop)
	h.workers.Go(h.tickLoop)
	return h, nil
}

// Close stops the node. The store stays open.
func (h *Host) Close() {
	h.mutex.Lock()
	h.stopped = true
	h.mutex.Unlock()
	close(h.closing)
	h.workers.Wait()
}

// Step hands the node a message. Replies that need no sync are delivered
// before it returns.
func (h *Host) Step(envelope wire.Envelope) {
	var fetch *node.Fetch
	h.run(func() {
		if commit, isCommit := envelope.Body.(*wire.Commit); isCommit {
			h.checkSpace()
			h.meter.submitted(commit)
		}
		if fetch = h.node.Plan(envelope); fetch == nil {
			h.node.Step(envelope)
		}
	})
	if fetch != nil {
		fetch.Run() // the disk is read outside the mutex
		h.run(func() {
			h.node.StepFetched(fetch)
			if sequel := h.node.Sequel(fetch); sequel != nil && parallel {
				h.workers.Go(func() { h.readAhead(sequel) })
			}
		})
	}
}

// readAhead goes on from page to page for as long as the scan's client keeps up.
func (h *Host) readAhead(sequel *node.Fetch) {
	// A fetch that has failed is not used. The step then meets the fault itself, and reports it.
	defer func() { _ = recover() }()
	for sequel != nil {
		last := sequel
		last.Run()
		sequel = nil
		h.run(func() { sequel = h.node.Sequel(last) })
	}
}

// Configure hands the node a configuration, which must be on disk already.
func (h *Host) Configure(config *meta.Config) {
	h.run(func() { h.node.Configure(config) })
}

// run gives the node an input and carries out what follows from it.
func (h *Host) run(input func()) {
	var room [4]wire.Envelope
	local, err := h.runLocked(input, room[:0])
	for _, envelope := range local {
		h.options.Deliver(envelope)
	}
	if err != nil {
		h.options.Failed(err)
	}
}

// runLocked returns the messages for local clients, and the error that has
// just stopped the node, if any.
func (h *Host) runLocked(input func(), local []wire.Envelope) (_ []wire.Envelope, err error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.stopped {
		return nil, nil
	}
	defer func() {
		// The node's memory can no longer be trusted, but the disk and the
		// program that embeds it are still sound.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the storage node failed: %v\n%s", cause, debug.Stack())
		}
		h.stopped = err != nil
	}()
	input()
	local = h.drain(local)
	if h.asleep && !h.node.Idle() {
		h.asleep = false
		signal(h.tickWanted)
	}
	return local, h.node.Err()
}

func (h *Host) drain(local []wire.Envelope) []wire.Envelope {
	for again := true; again; {
		again = false
		output := h.node.Drain(h.sends[:0])
		if output.Sync != 0 {
			signal(h.syncWanted)
		}
		for _, envelope := range output.Sends {
			h.meter.sent(envelope)
			switch {
			case envelope.To.Node == h.id:
				h.node.Step(envelope)
				again = true
			case h.options.Forward == nil || !h.options.Forward(envelope):
				local = append(local, envelope)
			}
		}
		clear(output.Sends)
		h.sends = output.Sends
	}
	return local
}

// syncLoop is group commit: each sync covers all that was written during the last.
func (h *Host) syncLoop() {
	for h.await(h.syncWanted) {
		started := time.Now()
		h.syncStarted.Store(&started)
		durable, err := h.store.Sync()
		h.syncStarted.Store(nil)
		if err != nil {
			h.fail(err)
			return
		}
		h.run(func() { h.node.Synced(durable) })
	}
}

// fail stops the node. After a failed sync nobody knows what the disk holds,
// so nothing more may be acknowledged.
func (h *Host) fail(err error) {
	h.mutex.Lock()
	first := !h.stopped
	h.stopped = true
	h.mutex.Unlock()
	if first {
		h.options.Failed(err)
	}
}

func (h *Host) tickLoop() {
	timer := time.NewTimer(node.TickInterval)
	defer timer.Stop()
	for {
		select {
		case <-timer.C:
		case <-h.closing:
			return
		}
		asleep := true // as a stopped node is
		h.run(func() {
			h.node.Tick()
			h.observe()
			h.asleep = h.options.Node.Embedded && h.node.Idle()
			asleep = h.asleep
		})
		if asleep && !h.await(h.tickWanted) {
			return
		}
		timer.Reset(node.TickInterval)
	}
}

// checkSpace keeps the node from filling its disk, which pebble does not survive.
func (h *Host) checkSpace() {
	const interval = 10 * time.Millisecond
	if time.Since(h.spaceChecked) < interval {
		return
	}
	h.spaceChecked = time.Now()
	if full := errors.Is(h.store.CheckSpace(), kv.ErrDiskFull); full != h.diskFull {
		h.diskFull = full
		h.node.SetDiskFull(full)
	}
}

// await reports false once the host is closing.
func (h *Host) await(wanted <-chan struct{}) bool {
	select {
	case <-wanted:
		return true
	case <-h.closing:
		return false
	}
}

func signal(wanted chan<- struct{}) {
	select {
	case wanted <- struct{}{}:
	default:
	}
}
