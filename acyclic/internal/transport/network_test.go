package transport

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"log/slog"
	"net"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/warpsql/warpsql/meta"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

type message struct {
	from    meta.NodeID
	payload []byte
}

// endpoint queues what it receives, and echoes raft streams and calls.
type endpoint struct {
	*Network
	member meta.Member
	inbox  [laneCount]chan message
}

func (e *endpoint) receive(from meta.NodeID, lane Lane, payload []byte) error {
	select {
	case e.inbox[lane] <- message{from, payload}:
	case <-e.ctx.Done():
	}
	return nil
}

func newEndpoint(t *testing.T, cluster string, node meta.NodeID, address string) *endpoint {
	return newSecretEndpoint(t, nil, cluster, node, address)
}

func newSecretEndpoint(t *testing.T, secret *Secret, cluster string, node meta.NodeID, address string) *endpoint {
	listener, err := Listen(address, secret)
	if err != nil {
		t.Fatal(err)
	}
	e := &endpoint{member: meta.Member{ID: node, Address: listener.Addr().String()}}
	for lane := range e.inbox {
		e.inbox[lane] = make(chan message, 16)
	}
	handlers := Handlers{
		Receive: e.receive,
		Raft:    func(stream net.Conn) { _, _ = io.Copy(stream, stream) },
		Call:    func(conn net.Conn) error { return Answer(conn, strings.ToUpper) },
	}
	e.Network = New(Identity{Cluster: cluster, Node: node, Address: e.member.Address}, secret, handlers, slog.New(slog.DiscardHandler))
	e.Serve(listener)
	t.Cleanup(e.Close)
	return e
}

func (e *endpoint) send(to meta.NodeID, lane Lane, payload []byte) {
	e.Send(to, lane, func(buffer []byte) []byte { return append(buffer, payload...) })
}

// reach repeats a control message until it arrives, and returns who it came from.
func reach(t *testing.T, from, to *endpoint, id meta.NodeID) meta.NodeID {
	t.Helper()
	for range 6000 {
		from.send(id, Control, []byte("ping"))
		select {
		case got := <-to.inbox[Control]:
			return got.from
		case <-time.After(10 * time.Millisecond):
		}
	}
	t.Fatal("no message arrived")
	return 0
}

// pair connects two nodes by one dial, so that no rival connection replaces it.
func pair(t *testing.T) (a, b *endpoint) {
	a, b = newEndpoint(t, "c", 1, "127.0.0.1:0"), newEndpoint(t, "c", 2, "127.0.0.1:0")
	a.SetMembers([]meta.Member{b.member})
	reach(t, a, b, 2)
	return a, b
}

func TestMessagesArriveWholeAndInOrder(t *testing.T) {
	a, b := pair(t)
	// 12 bytes with its length is a body that looks like a yamux header.
	sizes := []int{0, 1, 8, 12, 1000, 3 * streamWindowBytes, 8}
	payload := func(i int) []byte { return bytes.Repeat([]byte{byte(i)}, sizes[i]) }
	for i := range sizes {
		a.send(2, Data, payload(i))
	}
	for i := range sizes {
		if got := <-b.inbox[Data]; got.from != 1 || !bytes.Equal(got.payload, payload(i)) {
			t.Fatalf("message %d came from %d with %d bytes", i, got.from, len(got.payload))
		}
	}
}

func TestStalledDataDoesNotHoldUpControlOrRaft(t *testing.T) {
	a, b := pair(t)
	for range 40 {
		b.send(1, Data, make([]byte, streamWindowBytes/8))
	}
	reach(t, b, a, 1)
	stream, err := b.OpenRaft(t.Context(), 1)
	if err != nil {
		t.Fatal(err)
	}
	echo := make([]byte, 4)
	_, _ = stream.Write([]byte("vote"))
	if _, err := io.ReadFull(stream, echo); err != nil || string(echo) != "vote" {
		t.Fatalf("the stream returned %q, %v", echo, err)
	}
}

func TestCrossedDialsLeaveOneConnection(t *testing.T) {
	for range 20 {
		a, b := newEndpoint(t, "c", 1, "127.0.0.1:0"), newEndpoint(t, "c", 2, "127.0.0.1:0")
		members := []meta.Member{a.member, b.member}
		a.SetMembers(members)
		b.SetMembers(members)
		reach(t, a, b, 2)
		reach(t, b, a, 1)
		a.Close()
		b.Close()
	}
}

func TestReconnectsToARestartedPeer(t *testing.T) {
	a, b := pair(t)
	b.Close()
	reach(t, a, newEndpoint(t, "c", 2, b.member.Address), 2)
}

func TestClientIsAnsweredOnItsOwnConnection(t *testing.T) {
	node, client := newEndpoint(t, "c", 1, "127.0.0.1:0"), newEndpoint(t, "c", 0, "127.0.0.1:0")
	client.SetMembers([]meta.Member{node.member})
	id := reach(t, client, node, 1)
	if from := reach(t, node, client, id); id < FirstClient || from != 1 {
		t.Fatalf("the client is %d and heard from %d", id, from)
	}
}

func TestHandshakeRefusesStrangers(t *testing.T) {
	node := newEndpoint(t, "c", 1, "127.0.0.1:0")
	for want, own := range map[string]hello{
		"belongs to cluster c": {Identity: Identity{Cluster: "other", Node: 2}, Want: 1},
		"is node 1, not":       {Identity: Identity{Cluster: "c", Node: 2}, Want: 3},
	} {
		if _, _, err := connect(t.Context(), node.member.Address, nil, own); !errors.Is(err, ErrBadPeer) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestHandshakeNamesAnotherVersion(t *testing.T) {
	ours, theirs := net.Pipe()
	defer ours.Close()
	go func() { _, _ = theirs.Write(binary.BigEndian.AppendUint16([]byte(magic), protocolVersion+1)) }()
	if _, err := readHello(ours); !errors.Is(err, ErrBadPeer) || !strings.Contains(err.Error(), "protocol version") {
		t.Fatal(err)
	}
}

func TestCallSurvivesGarbageBeforeIt(t *testing.T) {
	node := newEndpoint(t, "c", 1, "127.0.0.1:0")
	hugeHello := append(binary.BigEndian.AppendUint16([]byte(magic), protocolVersion), 0xff, 0xff, 0xff, 0xff)
	for _, garbage := range [][]byte{[]byte("GET / HTTP/1.0\r\n\r\n"), hugeHello} {
		conn, err := dial(t.Context(), node.member.Address, nil)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = conn.Write(garbage)
		_ = conn.(*net.TCPConn).CloseWrite()
		_, _ = io.ReadAll(conn) // until the node hangs up
		conn.Close()
	}
	if got, err := Call[string, string](t.Context(), node.member.Address, nil, "status"); got != "STATUS" || err != nil {
		t.Fatalf("got %q, %v", got, err)
	}
}

func TestOnlyLoopbackIsAllowedWithoutASecret(t *testing.T) {
	for address, allowed := range map[string]bool{
		"127.0.0.1:7433": true, "localhost:7433": true, "[::1]:7433": true,
		":7433": false, "0.0.0.0:7433": false, "192.0.2.1:7433": false, "db.example:7433": false, "127.0.0.1": false, "127.0.0.1:x": false,
	} {
		if err := (*Secret)(nil).CheckAddress(address); (err == nil) != allowed {
			t.Errorf("%s: %v", address, err)
		}
	}
}

func TestAwaitMemberHearsWhoMissesThisAddress(t *testing.T) {
	listener, err := Listen("127.0.0.1:0", nil)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	if member, err := AwaitMember(listener, nil, time.Millisecond); member.Node != 0 || err != nil {
		t.Fatalf("alone: %+v, %v", member, err)
	}
	other := newEndpoint(t, "c", 2, "127.0.0.1:0")
	other.SetMembers([]meta.Member{{ID: 1, Address: listener.Addr().String()}})
	if member, err := AwaitMember(listener, nil, time.Minute); member.Address != other.member.Address || err != nil {
		t.Fatalf("got %+v, %v", member, err)
	}
}

func TestOpenRaftHonoursItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := newEndpoint(t, "c", 1, "127.0.0.1:0").OpenRaft(ctx, 2); !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
}
