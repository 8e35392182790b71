package pgwire

import (
	"context"
	"errors"
	"io"
	"net"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/sqlfront"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// connection is one client's conversation. One goroutine serves it; others only
// call interrupt, Idle and Wake.
type connection struct {
	server *Server
	socket net.Conn
	stream net.Conn // the socket, or TLS over it
	in     reader
	out    writer

	session *sqlfront.Session
	shared  atomic.Pointer[sqlfront.Session] // the same, for Wake
	secret  [4]byte                          // proves a cancel request

	// ctx governs statements. It is replaced only after a cancel request, so an
	// ordinary statement allocates none.
	ctx         context.Context
	cancelMutex sync.Mutex
	cancel      context.CancelFunc

	idle     atomic.Bool // nothing has arrived since ReadyForQuery
	skipping bool        // an extended query has failed: ignore all until Sync
	broken   error       // the stream cannot be followed any further

	unnamed   *sqlfront.Statement
	formats   map[string]portalFormats
	arguments []sqlfront.Argument // reused by each Bind
}

func newConnection(server *Server, socket net.Conn) *connection {
	c := &connection{server: server, socket: socket, stream: socket, out: writer{sink: socket}, formats: map[string]portalFormats{}}
	c.in = newReader(c)
	c.renewContext()
	return c
}

func (c *connection) serve() {
	defer c.close()
	defer context.AfterFunc(c.server.ctx, c.Wake)()

	err := c.start()
	for err == nil {
		err = c.step()
	}
	if sqlerr.CodeOf(err) != "" {
		c.out.sendError("FATAL", err)
	}
	// The client may be gone already, or never read.
	_ = c.socket.SetWriteDeadline(time.Now().Add(farewellTimeout))
	_ = c.out.flush()
}

func (c *connection) close() {
	if fault := recover(); fault != nil {
		c.server.options.Logger.Error("a SQL connection failed", "panic", fault, "stack", string(debug.Stack()))
	}
	if c.session != nil {
		c.server.dismiss(c)
		if err := c.session.Close(); err != nil {
			c.server.options.Logger.Warn("cannot clean up after a SQL client", "error", err)
		}
	}
	c.interrupt()
	_ = c.stream.Close() // nothing is left to tell
}

// step answers one message. An error ends the connection.
func (c *connection) step() error {
	kind, body, err := c.in.message(maxMessageBytes)
	if err != nil {
		return err
	}
	if c.idle.Swap(false) {
		c.out.borrow()
		// A cancel request reaches only what was running when it came.
		if c.ctx.Err() != nil {
			c.renewContext()
		}
	}
	switch kind {
	case 'X':
		return io.EOF
	case 'S':
		c.skipping = false
		return c.finish(c.session.Sync(c.ctx))
	case 'd', 'c', 'f':
		return nil // the rest of a COPY that has failed
	}
	if c.skipping {
		return nil
	}
	return c.dispatch(kind, body)
}

func (c *connection) dispatch(kind byte, body []byte) error {
	var err error
	switch kind {
	case 'Q':
		return c.finish(c.query(body))
	case 'F':
		return c.finish(sqlerr.Unsupported("the function call protocol"))
	case 'H':
		return c.out.flush()
	case 'P':
		err = c.parse(body)
	case 'B':
		err = c.bind(body)
	case 'D':
		err = c.describe(body)
	case 'E':
		err = c.execute(body)
	case 'C':
		err = c.closeObject(body)
	default:
		return sqlerr.New(sqlerr.ProtocolViolation, "invalid frontend message type %d", kind)
	}
	if err == nil {
		return c.out.flushIfFull()
	}
	c.skipping = true
	if err := c.report(err); err != nil {
		return err
	}
	// The client's Flush will be skipped, and it may be waiting.
	return c.out.flush()
}

// finish reports a failure, if there is one, and invites the next query.
func (c *connection) finish(failure error) error {
	if failure != nil {
		if err := c.report(failure); err != nil {
			return err
		}
	}
	status := c.session.Status()
	if status == sqlfront.Idle {
		clear(c.formats)
		c.sendNotifications()
	}
	c.out.sendReady(status)
	err := c.out.flush()
	c.out.giveBack()
	c.idle.Store(true)
	return err
}

// report fails the transaction and tells the client why. It returns an error if
// the connection cannot go on.
func (c *connection) report(failure error) error {
	// An unknown outcome must reach the client, even from a server that stops.
	if err := c.ended(); err != nil && sqlerr.CodeOf(failure) != sqlerr.StatementCompletionUnknown {
		return err
	}
	c.session.Fail()
	c.out.sendError("ERROR", failure)
	return nil
}

// ended returns why the connection cannot go on, or nil if it can.
func (c *connection) ended() error {
	switch {
	case c.server.ctx.Err() != nil:
		return sqlerr.New(sqlerr.AdminShutdown, "terminating connection due to administrator command")
	case c.broken != nil:
		return c.broken
	case c.session != nil:
		return c.session.Err()
	}
	return nil
}

func (c *connection) sendNotifications() {
	for _, n := range c.session.Notifications() {
		c.out.send(&pgproto3.NotificationResponse{PID: n.ProcessID, Channel: n.Channel, Payload: n.Payload})
	}
}

// Read feeds the connection's reader. An expired deadline is Wake's signal, and
// is dealt with here, so that no half-read message is lost to it.
func (c *connection) Read(buffer []byte) (int, error) {
	for {
		n, err := c.stream.Read(buffer)
		if !errors.Is(err, os.ErrDeadlineExceeded) {
			return n, err
		}
		// The deadline is cleared first, so that a later Wake is not missed.
		if err := c.socket.SetReadDeadline(time.Time{}); err != nil {
			return 0, err
		}
		if err := c.ended(); err != nil {
			return 0, err
		}
		if c.Idle() {
			c.sendNotifications()
			if err := c.out.flush(); err != nil {
				return 0, err
			}
		}
	}
}

// Wake makes the connection's goroutine look up from its read. If the connection
// is to end, it also limits the wait for a client that does not read.
func (c *connection) Wake() {
	// Setting a deadline fails only on a closed socket.
	if session := c.shared.Load(); c.server.ctx.Err() != nil || session != nil && session.Err() != nil {
		_ = c.socket.SetWriteDeadline(time.Now().Add(farewellTimeout))
	}
	_ = c.socket.SetReadDeadline(time.Unix(1, 0))
}

// Idle implements [sqlfront.Client].
func (c *connection) Idle() bool { return c.idle.Load() }

// Notice implements [sqlfront.Client].
func (c *connection) Notice(severity string, notice *sqlerr.Error) {
	c.out.send((*pgproto3.NoticeResponse)(errorResponse(severity, notice)))
}

// SettingChanged implements [sqlfront.Client].
func (c *connection) SettingChanged(name, value string) {
	c.out.send(&pgproto3.ParameterStatus{Name: name, Value: withoutNUL(value)})
}

func (c *connection) renewContext() {
	c.cancelMutex.Lock()
	defer c.cancelMutex.Unlock()
	c.ctx, c.cancel = context.WithCancel(c.server.ctx)
}

func (c *connection) interrupt() {
	c.cancelMutex.Lock()
	defer c.cancelMutex.Unlock()
	c.cancel()
}

func malformed(err error) error {
	return sqlerr.New(sqlerr.ProtocolViolation, "invalid message format: %v", err)
}
