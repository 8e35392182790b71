package meta

import (
	"context"
	"net"
	"strconv"
	"time"

	"github.com/hashicorp/raft"
)

// dialPatience is far longer than the timeout that raft asks for. Raft backs
// off by up to ten seconds after repeated failures, and a voter that returned
// would be no help to a quorum for that long. A dial that waits for it instead
// resumes replication at once.
const dialPatience = 30 * time.Second

// raftName is both a node's raft id and its raft address. Network addresses
// stay out of the log, so a node can move without a quorum.
func raftName(node NodeID) string { return strconv.FormatUint(uint64(node), 10) }

func parseRaftName(name string) NodeID {
	node, _ := strconv.ParseUint(name, 10, 32) // zero names nobody
	return NodeID(node)
}

// streamLayer runs raft over streams of connections that it does not own.
type streamLayer struct {
	node     NodeID
	dial     func(context.Context, NodeID) (net.Conn, error)
	incoming chan net.Conn
	ctx      context.Context
	cancel   context.CancelFunc
}

func newStreamLayer(node NodeID, dial func(context.Context, NodeID) (net.Conn, error)) *streamLayer {
	ctx, cancel := context.WithCancel(context.Background())
	return &streamLayer{node: node, dial: dial, incoming: make(chan net.Conn), ctx: ctx, cancel: cancel}
}

func (l *streamLayer) offer(stream net.Conn) {
	select {
	case l.incoming <- stream:
	case <-l.ctx.Done():
		_ = stream.Close() // nothing was written to it
	}
}

func (l *streamLayer) Accept() (net.Conn, error) {
	select {
	case stream := <-l.incoming:
		return stream, nil
	case <-l.ctx.Done():
		return nil, net.ErrClosed
	}
}

func (l *streamLayer) Dial(address raft.ServerAddress, _ time.Duration) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(l.ctx, dialPatience)
	defer cancel()
	return l.dial(ctx, parseRaftName(string(address)))
}

func (l *streamLayer) Close() error {
	l.cancel()
	return nil
}

func (l *streamLayer) Addr() net.Addr { return raftAddress(l.node) }

type raftAddress NodeID

func (raftAddress) Network() string  { return "warpsql" }
func (a raftAddress) String() string { return raftName(NodeID(a)) }
