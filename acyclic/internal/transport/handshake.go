package transport

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"sync"
	"time"

	"github.com/warpsql/warpsql/meta"
)

const (
	magic = "WarpSQL\n"
	// protocolVersion covers the handshake and everything carried after it.
	protocolVersion uint16 = 1

	handshakeTimeout = 5 * time.Second
	maxHelloBytes    = 4 << 10
)

// ErrBadPeer marks a failure that trying again will not mend: the address
// is not allowed, or what listens there is not a node, speaks another version,
// or has another secret or cluster.
var ErrBadPeer = errors.New("bad peer address")

// Identity is what a process says of itself.
type Identity struct {
	Cluster string
	// Node is zero for a client.
	Node meta.NodeID
	// Address is where the process accepts connections, if it does.
	Address string
}

// hello is sent by the dialer, then by the acceptor.
type hello struct {
	Identity
	// Boot tells a restarted process from a second connection of the same one.
	Boot uint64
	// Want is the node that the dialer means to reach, or zero for a call.
	Want    meta.NodeID
	Refusal string
}

// isMember reports whether the dialer is a node that expects a member of its cluster here.
func (h hello) isMember() bool { return h.Node != 0 && h.Want != 0 }

func writeHello(conn net.Conn, h hello) error {
	return writeJSON(conn, binary.BigEndian.AppendUint16([]byte(magic), protocolVersion), h)
}

func readHello(conn net.Conn) (hello, error) {
	var preamble [len(magic) + 2]byte
	if _, err := io.ReadFull(conn, preamble[:]); err != nil {
		return hello{}, err
	}
	if string(preamble[:len(magic)]) != magic {
		return hello{}, fmt.Errorf("%w: what answers is not a WarpSQL node", ErrBadPeer)
	}
	if version := binary.BigEndian.Uint16(preamble[len(magic):]); version != protocolVersion {
		return hello{}, fmt.Errorf("%w: it speaks protocol version %d, and this build speaks %d", ErrBadPeer, version, protocolVersion)
	}
	return readJSON[hello](conn, maxHelloBytes)
}

// connect dials and shakes hands.
func connect(ctx context.Context, address string, secret *Secret, own hello) (net.Conn, hello, error) {
	socket, err := dial(ctx, address, secret)
	if err != nil {
		return nil, hello{}, err
	}
	ctx, cancel := context.WithTimeout(ctx, handshakeTimeout)
	defer cancel()
	keep := context.AfterFunc(ctx, func() { discard(socket) })

	var remote hello
	conn, err := secret.secureDialed(ctx, socket)
	if err == nil {
		err = writeHello(conn, own)
	}
	if err == nil {
		remote, err = readHello(conn)
	}
	switch {
	case !keep():
		err = ctx.Err()
	case err == nil && remote.Refusal != "":
		err = fmt.Errorf("%w: %s", ErrBadPeer, remote.Refusal)
	}
	if err != nil {
		discard(socket)
		return nil, hello{}, fmt.Errorf("handshake with %s: %w", address, err)
	}
	return conn, remote, nil
}

// listenTo is the acceptor's handshake up to the dialer's hello. It replies to
// one that it cannot read, so that the dialer learns which version is spoken here.
func listenTo(socket net.Conn, secret *Secret, deadline time.Time) (net.Conn, hello, error) {
	if err := socket.SetDeadline(deadline); err != nil {
		return nil, hello{}, err
	}
	conn, err := secret.secureAccepted(socket)
	if err != nil {
		return nil, hello{}, err
	}
	remote, err := readHello(conn)
	if errors.Is(err, ErrBadPeer) {
		refuse(conn, "it speaks another protocol")
	}
	return conn, remote, err
}

// answer is the acceptor's whole handshake. It also returns a hello that it has refused.
func answer(socket net.Conn, secret *Secret, own hello) (net.Conn, hello, error) {
	conn, remote, err := listenTo(socket, secret, time.Now().Add(handshakeTimeout))
	switch {
	case err != nil:
		return nil, hello{}, err
	case remote.Want == 0:
	case remote.Cluster != own.Cluster:
		err = fmt.Errorf("%s belongs to cluster %s, not %s", own.Address, own.Cluster, remote.Cluster)
	case remote.Want != own.Node:
		err = fmt.Errorf("%s is node %d, not node %d", own.Address, own.Node, remote.Want)
	}
	if err != nil {
		refuse(conn, err.Error())
		return nil, remote, err
	}
	return conn, remote, errors.Join(writeHello(conn, own), conn.SetDeadline(time.Time{}))
}

// AwaitMember listens for the given time, and returns a member of some
// cluster if one dials meanwhile. Members keep dialling the nodes that they
// miss, so this is how a node that has lost its disk learns of its cluster.
func AwaitMember(listener *net.TCPListener, secret *Secret, wait time.Duration) (member Identity, err error) {
	deadline := time.Now().Add(wait)
	if err := listener.SetDeadline(deadline); err != nil {
		return Identity{}, err
	}
	var greeters sync.WaitGroup
	var found sync.Once
	for socket, err := listener.Accept(); err == nil; socket, err = listener.Accept() {
		greeters.Go(func() {
			defer discard(socket)
			if _, remote, err := listenTo(socket, secret, deadline); err == nil && remote.isMember() {
				found.Do(func() {
					member = remote.Identity
					_ = listener.SetDeadline(time.Now()) // or else the first deadline ends the wait
				})
			}
		})
	}
	greeters.Wait()
	return member, listener.SetDeadline(time.Time{})
}

// discard closes something that has failed or that holds nothing unsent.
func discard(closer io.Closer) { _ = closer.Close() }
