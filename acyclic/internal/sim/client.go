package sim

import (
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/warpsql/warpsql/acyclic/internal/client"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// errKilled ends the calls of a client that has been killed.
var errKilled = errors.New("client was killed")

// Client is a process with one production client, whose transactions run as coroutines.
type Client struct {
	*client.Client
	// Deaf keeps new configurations from the client, but for those given to Configure.
	Deaf bool

	process
	world   *World
	id      wire.ClientID
	dead    bool
	tasks   []*Task
	running *Task
}

// Task is a function that blocks in simulated time.
type Task struct {
	// Done says that the function has returned, and Err is what it returned.
	Done bool
	Err  error

	resume func() (struct{}, bool)
	stop   func()
	yield  func(struct{}) bool
	ready  func() bool // whether what it waits for has happened
}

// NewClient starts a client under the newest configuration.
func (w *World) NewClient() *Client {
	c := &Client{world: w, id: wire.ClientID(len(w.clients) + 1)}
	c.Client = client.New(c.id, w.Config(), (*environment)(c), w.options.Client)
	w.clients = append(w.clients, c)
	c.Tick()
	w.everyTick(func() bool {
		if !c.paused {
			c.input(c.tick)
		}
		return !c.dead
	})
	return c
}

func (c *Client) tick() {
	c.Tick()
	if c.Config().Number < c.world.Config().Number {
		c.world.fetchConfig(Coordinator, c.Address(), c.hear)
	}
}

// Address returns the client's address.
func (c *Client) Address() wire.Address { return wire.Address{Client: c.id} }

// Go starts a task, which runs at once until it first blocks.
func (c *Client) Go(run func(context.Context) error) *Task {
	task := &Task{ready: func() bool { return true }}
	task.resume, task.stop = iter.Pull(func(yield func(struct{}) bool) {
		task.yield = yield
		task.Err = run(context.Background())
		task.Done = true
	})
	c.tasks = append(c.tasks, task)
	c.input(func() {})
	return task
}

// Await runs the world until the task ends, for at most a simulated minute, and returns its error.
func (w *World) Await(task *Task) error {
	if !w.RunUntil(time.Minute, func() bool { return task.Done }) {
		return errors.New("the task is still blocked after a minute")
	}
	return task.Err
}

// WaitFor blocks the calling task until a condition holds. It looks whenever the client has an
// input, and so at least once a tick.
func (c *Client) WaitFor(condition func() bool) {
	c.park(func() bool { return c.dead || condition() })
}

// Sleep blocks the calling task.
func (c *Client) Sleep(duration time.Duration) {
	awake := false
	c.After(duration, func() { awake = true })
	c.WaitFor(func() bool { return awake })
}

// After plans an action within the client's process, such as cancelling a context.
func (c *Client) After(delay time.Duration, action func()) {
	c.world.After(delay, func() { c.input(action) })
}

// Kill ends the client without a word to anyone. Its calls fail, and its tasks run to their ends.
func (c *Client) Kill() {
	c.world.tracef("c%d is killed", c.id)
	c.process, c.dead = process{}, true
	c.input(func() { c.Stop(errKilled) })
}

// Close ends the client in good order.
func (c *Client) Close() {
	c.input(func() {
		c.Stop(client.ErrClosed)
		c.dead = true
	})
}

func (c *Client) hear(config *meta.Config) {
	if !c.Deaf {
		c.input(func() { c.Configure(config) })
	}
}

func (c *Client) receive(envelope wire.Envelope) {
	c.input(func() {
		if envelope.Config > c.Config().Number {
			c.world.fetchConfig(envelope.From, c.Address(), c.hear)
		}
		c.Deliver(envelope)
	})
}

// input changes the client's state, and then runs the tasks that this has unblocked.
func (c *Client) input(change func()) {
	if c.paused {
		c.handle(func() { c.input(change) })
		return
	}
	change()
	for c.running == nil {
		i := slices.IndexFunc(c.tasks, func(task *Task) bool { return task.ready() })
		if i < 0 {
			return
		}
		task := c.tasks[i]
		c.running = task
		if _, blocked := task.resume(); !blocked {
			c.tasks = slices.DeleteFunc(c.tasks, func(other *Task) bool { return other == task })
		}
		c.running = nil
	}
}

// park reports false if the world has been closed.
func (c *Client) park(ready func() bool) bool {
	task := c.running
	if task == nil {
		return false
	}
	task.ready = ready
	return task.yield(struct{}{})
}

// environment is the client's view of its process.
type environment Client

func (e *environment) Wake() {}

func (e *environment) Send(envelope wire.Envelope) {
	if !e.dead {
		e.world.send(envelope)
	}
}

func (e *environment) Park(ctx context.Context, signal <-chan struct{}) error {
	if !(*Client)(e).park(func() bool { return len(signal) > 0 || ctx.Err() != nil }) {
		return errKilled
	}
	select {
	case <-signal:
		return nil
	default:
		return ctx.Err()
	}
}
