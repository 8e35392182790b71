package transport

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"net"
	"sync"
	"time"

	"github.com/warpsql/warpsql/meta"
)

const redialInterval = 100 * time.Millisecond

// FirstClient is the lowest of the ids by which a node knows its direct
// clients. Such an id names one connection, and means nothing to other nodes.
const FirstClient meta.NodeID = 1 << 31

// Handlers take what arrives, and are called from many goroutines. All but
// Receive may be nil, and what is meant for them is then turned away.
type Handlers struct {
	// Receive takes a message and may keep the payload. Messages of one peer
	// and lane come one at a time. An error drops the connection.
	Receive func(from meta.NodeID, lane Lane, payload []byte) error
	// Raft takes ownership of a stream opened by [Network.OpenRaft].
	Raft func(stream net.Conn)
	// Call serves a connection made by [Call], which is closed afterwards.
	Call func(conn net.Conn) error
	// Stranger is told of a member of another cluster that has been refused.
	Stranger func(Identity)
}

// Network keeps one process connected to the members of its cluster.
type Network struct {
	own      hello
	secret   *Secret
	handlers Handlers
	logger   *slog.Logger

	ctx     context.Context
	cancel  context.CancelFunc
	workers sync.WaitGroup

	mutex      sync.RWMutex
	sessions   map[meta.NodeID]*session
	connected  chan struct{} // closed and replaced whenever a session begins
	dialers    map[target]context.CancelFunc
	lastClient meta.NodeID
}

type target struct {
	node    meta.NodeID
	address string
}

// New returns a network that is connected to nobody yet.
func New(self Identity, secret *Secret, handlers Handlers, logger *slog.Logger) *Network {
	ctx, cancel := context.WithCancel(context.Background())
	return &Network{
		own:       hello{Identity: self, Boot: rand.Uint64()},
		secret:    secret,
		handlers:  handlers,
		logger:    logger,
		ctx:       ctx,
		cancel:    cancel,
		sessions:  map[meta.NodeID]*session{},
		connected: make(chan struct{}),
		dialers:   map[target]context.CancelFunc{},
	}
}

// Close ends every connection and waits for the handlers to return.
func (n *Network) Close() {
	n.mutex.Lock()
	n.cancel()
	n.mutex.Unlock()
	n.workers.Wait()
}

// Serve accepts connections in the background, and closes the listener with the network.
func (n *Network) Serve(listener net.Listener) {
	n.workers.Go(func() {
		<-n.ctx.Done()
		discard(listener)
	})
	n.workers.Go(func() {
		for n.ctx.Err() == nil {
			conn, err := listener.Accept()
			if err != nil {
				pause(n.ctx, redialInterval) // out of file descriptors, or closing
				continue
			}
			n.workers.Go(func() { n.accept(conn) })
		}
	})
}

// SetMembers says whom to stay connected to.
func (n *Network) SetMembers(members []meta.Member) {
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.ctx.Err() != nil {
		return
	}
	previous := n.dialers
	n.dialers = make(map[target]context.CancelFunc, len(members))
	for _, member := range members {
		peer := target{member.ID, member.Address}
		if cancel, dialing := previous[peer]; dialing {
			n.dialers[peer] = cancel
			delete(previous, peer)
		} else if member.ID != n.own.Node {
			ctx, cancel := context.WithCancel(n.ctx)
			n.dialers[peer] = cancel
			n.workers.Go(func() { n.keepConnected(ctx, peer) })
		}
	}
	for _, cancel := range previous {
		cancel()
	}
}

// Send queues the message that encode appends to its argument, and does not
// wait. The message is dropped if the peer is not connected.
func (n *Network) Send(to meta.NodeID, lane Lane, encode func([]byte) []byte) {
	if s, _ := n.session(to); s != nil {
		s.lanes[lane].push(encode)
	}
}

// Broadcast sends a message to every connected peer, clients included.
func (n *Network) Broadcast(lane Lane, payload []byte) {
	n.mutex.RLock()
	defer n.mutex.RUnlock()
	for _, s := range n.sessions {
		s.lanes[lane].push(func(buffer []byte) []byte { return append(buffer, payload...) })
	}
}

// OpenRaft opens a stream to a node, waiting for it to be connected.
func (n *Network) OpenRaft(ctx context.Context, to meta.NodeID) (net.Conn, error) {
	for {
		s, connected := n.session(to)
		if s != nil {
			if stream, err := s.open(raftStream); err == nil {
				return stream, nil
			}
			discard(s.mux)
		}
		select {
		case <-connected:
		case <-ctx.Done():
			return nil, fmt.Errorf("node %d is not connected: %w", to, ctx.Err())
		case <-n.ctx.Done():
			return nil, net.ErrClosed
		}
	}
}

// Await returns once a node is connected, or ctx has ended.
func (n *Network) Await(ctx context.Context, node meta.NodeID) {
	for s, connected := n.session(node); s == nil && ctx.Err() == nil; s, connected = n.session(node) {
		select {
		case <-connected:
		case <-ctx.Done():
		}
	}
}

// session returns the session with a peer, or nil, and a channel that is
// closed when the next session with anyone begins.
func (n *Network) session(peer meta.NodeID) (*session, <-chan struct{}) {
	n.mutex.RLock()
	defer n.mutex.RUnlock()
	return n.sessions[peer], n.connected
}

func (n *Network) keepConnected(ctx context.Context, peer target) {
	own := n.own
	own.Want = peer.node
	var lastRefusal string
	for ; ctx.Err() == nil; pause(ctx, redialInterval) {
		if s, _ := n.session(peer.node); s != nil {
			select {
			case <-s.mux.CloseChan():
			case <-ctx.Done():
			}
			continue
		}
		conn, remote, err := connect(ctx, peer.address, n.secret, own)
		switch {
		case err == nil:
			n.begin(conn, remote, true)
		case errors.Is(err, ErrBadPeer) && err.Error() != lastRefusal:
			lastRefusal = err.Error()
			n.logger.Warn("cannot connect to a member", "node", peer.node, "error", err)
		}
	}
}

func (n *Network) accept(socket net.Conn) {
	keep := context.AfterFunc(n.ctx, func() { discard(socket) })
	defer keep()
	conn, remote, err := answer(socket, n.secret, n.own)
	switch {
	case err == nil && remote.Want != 0:
		n.begin(conn, remote, false)
		return
	case err == nil && n.handlers.Call != nil:
		err = n.handlers.Call(conn)
	case remote.isMember() && remote.Cluster != n.own.Cluster && n.handlers.Stranger != nil:
		n.handlers.Stranger(remote.Identity)
	}
	if err != nil {
		n.logger.Debug("a peer connection failed", "from", socket.RemoteAddr(), "error", err)
	}
	discard(socket)
}

// begin makes a connection the session with its peer, unless a better one exists.
func (n *Network) begin(conn net.Conn, remote hello, dialed bool) {
	s, err := newSession(conn, remote, dialed)
	if err != nil {
		discard(conn)
		return
	}
	n.mutex.Lock()
	if remote.Node == 0 {
		n.lastClient++
		s.peer = FirstClient | n.lastClient
	}
	loser := n.sessions[s.peer]
	if loser != nil && n.outranks(loser, s) {
		loser = s
	} else {
		n.sessions[s.peer] = s
		close(n.connected)
		n.connected = make(chan struct{})
		n.workers.Go(func() { n.run(s) })
	}
	n.mutex.Unlock()
	if loser != nil {
		discard(loser.mux)
	}
}

// outranks reports whether an existing session should be kept over a newer
// one. When two nodes dial each other at once, both keep the connection that
// the higher id dialled.
func (n *Network) outranks(existing, newer *session) bool {
	crossed := existing.remote.Boot == newer.remote.Boot && existing.dialed != newer.dialed
	return crossed && !existing.mux.IsClosed() && existing.dialed == (n.own.Node > existing.peer)
}

func (n *Network) run(s *session) {
	defer context.AfterFunc(n.ctx, func() { discard(s.mux) })()
	for lane := range laneCount {
		n.workers.Go(func() { s.writeLane(lane) })
	}
	for {
		stream, err := s.mux.Accept()
		if err != nil {
			break
		}
		n.workers.Go(func() {
			if err := s.serveStream(stream, n.handlers); err != nil && !errors.Is(err, io.EOF) && n.ctx.Err() == nil {
				n.logger.Warn("dropped the connection to a peer", "node", s.peer, "error", err)
			}
		})
	}
	discard(s.mux)
	n.mutex.Lock()
	defer n.mutex.Unlock()
	if n.sessions[s.peer] == s {
		delete(n.sessions, s.peer)
	}
}

func pause(ctx context.Context, duration time.Duration) {
	select {
	case <-time.After(duration):
	case <-ctx.Done():
	}
}
