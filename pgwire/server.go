package pgwire

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"github.com/warpsql/warpsql/sqlfront"
)

const (
	defaultMaxConnections = 4096

	// spareSockets are allowed beyond the sessions, for clients that are logging
	// in, cancelling, or being told that the server is full.
	spareSockets = 256

	// acceptPause keeps a process that is out of file descriptors from spinning.
	acceptPause = 50 * time.Millisecond

	// farewellTimeout is how long a client may take to read its last messages.
	farewellTimeout = time.Second
)

// Options configure a [Server]. The zero value is ready for use.
type Options struct {
	// Logger receives internal faults. Without one the server prints nothing.
	Logger *slog.Logger

	// MaxConnections bounds the open sessions; further clients get 53300.
	// Zero means 4096.
	MaxConnections int

	// TLS, if set, is offered to clients on loopback and required of all others.
	TLS *tls.Config
}

// Server accepts PostgreSQL clients on one address.
type Server struct {
	engine   *sqlfront.Engine
	options  Options
	listener net.Listener

	ctx     context.Context // ends when the server closes
	stop    context.CancelFunc
	running sync.WaitGroup
	sockets atomic.Int64

	// decoyKey makes up the salts of users who cannot log in.
	decoyKey string

	mutex    sync.Mutex
	sessions map[uint32]*connection // by process id, for cancel requests
}

// Listen starts serving engine on a TCP address, such as "127.0.0.1:5433". Port
// 0 picks a free one. An address that is not loopback is refused unless some
// user has a password.
func Listen(address string, engine *sqlfront.Engine, options Options) (*Server, error) {
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cannot listen on %q: %w", address, err)
	}
	if !resolved.IP.IsLoopback() {
		if err := checkProtected(address, engine); err != nil {
			return nil, err
		}
	}
	listener, err := net.ListenTCP("tcp", resolved)
	if err != nil {
		return nil, fmt.Errorf("cannot listen for SQL clients: %w", err)
	}
	return Serve(listener, engine, options), nil
}

func checkProtected(address string, engine *sqlfront.Engine) error {
	ctx, cancel := context.WithTimeout(context.Background(), loginTimeout)
	defer cancel()
	protected, err := engine.HasPasswords(ctx)
	if err == nil && !protected {
		err = fmt.Errorf("refusing to listen on %q: the address is not loopback, and no user has a password; "+
			"listen on 127.0.0.1 first and run ALTER USER postgres PASSWORD '…'", address)
	}
	return err
}

// Serve starts serving engine on a listener, which the server then owns. A user
// with a password must give it, and one without can log in only from loopback.
func Serve(listener net.Listener, engine *sqlfront.Engine, options Options) *Server {
	if options.Logger == nil {
		options.Logger = slog.New(slog.DiscardHandler)
	}
	if options.MaxConnections <= 0 {
		options.MaxConnections = defaultMaxConnections
	}
	s := &Server{engine: engine, options: options, listener: listener, decoyKey: rand.Text(), sessions: map[uint32]*connection{}}
	s.ctx, s.stop = context.WithCancel(context.Background())
	s.running.Go(s.accept)
	return s
}

// Addr returns the address that the server listens on.
func (s *Server) Addr() net.Addr { return s.listener.Addr() }

// Close stops listening, cancels running statements, rolls back open
// transactions, tells each client why, and waits for all that to finish. The
// engine stays open.
func (s *Server) Close() error {
	s.stop()
	err := s.listener.Close()
	s.running.Wait()
	if errors.Is(err, net.ErrClosed) {
		return nil
	}
	return err
}

func (s *Server) accept() {
	for {
		socket, err := s.listener.Accept()
		if err == nil {
			s.welcome(socket)
			continue
		}
		if s.ctx.Err() != nil {
			return
		}
		s.options.Logger.Warn("cannot accept a SQL client", "error", err)
		time.Sleep(acceptPause)
	}
}

func (s *Server) welcome(socket net.Conn) {
	if s.sockets.Load() >= int64(s.options.MaxConnections)+spareSockets {
		_ = socket.Close() // nothing has been said on it
		return
	}
	s.sockets.Add(1)
	s.running.Go(func() {
		defer s.sockets.Add(-1)
		newConnection(s, tuned(socket)).serve()
	})
}

// admit registers a connection's session, unless the server is full.
func (s *Server) admit(c *connection) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.sessions) >= s.options.MaxConnections {
		return false
	}
	s.sessions[c.session.ProcessID()] = c
	return true
}

func (s *Server) dismiss(c *connection) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.sessions, c.session.ProcessID())
}

// cancel interrupts a session's statement, if the secret is that session's.
func (s *Server) cancel(processID uint32, secret []byte) {
	s.mutex.Lock()
	c := s.sessions[processID]
	s.mutex.Unlock()
	if c != nil && subtle.ConstantTimeCompare(secret, c.secret[:]) == 1 {
		c.interrupt()
	}
}
