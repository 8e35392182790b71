package consensus

import (
	"context"
	"encoding/binary"
	"errors"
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
func raftName[Node ~uint32](node Node) string { return strconv.FormatUint(uint64(node), 10) }

func parseRaftName(name string) uint32 {
	node, _ := strconv.ParseUint(name, 10, 32) // zero names nobody
	return uint32(node)
}

// streamLayer runs raft over streams of connections that it does not own. Each
// stream opens with the id of the group, so that two groups never mix their logs.
type streamLayer struct {
	group    uint64
	address  raftAddress
	dial     func(ctx context.Context, node uint32) (net.Conn, error)
	incoming chan net.Conn
	ctx      context.Context
	cancel   context.CancelFunc
}

func newStreamLayer(options Options) *streamLayer {
	ctx, cancel := context.WithCancel(context.Background())
	return &streamLayer{
		group: options.Group, address: raftAddress(options.Node), dial: options.Dial,
		incoming: make(chan net.Conn), ctx: ctx, cancel: cancel,
	}
}

func (l *streamLayer) offer(stream net.Conn) {
	var group uint64
	if binary.Read(stream, binary.BigEndian, &group) == nil && group == l.group {
		select {
		case l.incoming <- stream:
			return
		case <-l.ctx.Done():
		}
	}
	_ = stream.Close() // nothing was written to it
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
	stream, err := l.dial(ctx, parseRaftName(string(address)))
	if err != nil {
		return nil, err
	}
	if err := binary.Write(stream, binary.BigEndian, l.group); err != nil {
		return nil, errors.Join(err, stream.Close())
	}
	return stream, nil
}

func (l *streamLayer) Close() error {
	l.cancel()
	return nil
}

func (l *streamLayer) Addr() net.Addr { return l.address }

type raftAddress uint32

func (raftAddress) Network() string  { return "warpsql" }
func (a raftAddress) String() string { return raftName(a) }
