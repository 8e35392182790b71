//go:build unix

package cluster

import (
	"bytes"
	"net"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/warpsql/warpsql/integration/internal/harness"
)

// links puts a proxy in front of each node, so that a test can cut the link
// between two of them. A cut link swallows bytes and closes nothing.
type links struct {
	ends atomic.Pointer[[2]string]
}

func (l *links) cut(a, b *node) { l.ends.Store(&[2]string{a.peer, b.peer}) }

func (l *links) heal() { l.ends.Store(nil) }

// severs knows the dialer by the address that it gives in its first bytes.
func (l *links) severs(greeting []byte, acceptor string) bool {
	ends := l.ends.Load()
	if ends == nil {
		return false
	}
	from := func(address string) bool { return bytes.Contains(greeting, []byte(address)) }
	return acceptor == ends[0] && from(ends[1]) || acceptor == ends[1] && from(ends[0])
}

// front returns the address of a new proxy for target.
func (l *links) front(t *testing.T, target string) string {
	listener, err := net.Listen("tcp", harness.FreeAddress(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	address := listener.Addr().String()
	go func() {
		for {
			dialer, err := listener.Accept()
			if err != nil {
				return
			}
			go l.relay(dialer, address, target)
		}
	}()
	return address
}

func (l *links) relay(dialer net.Conn, front, target string) {
	defer dialer.Close()
	greeting := make([]byte, 4096)
	length, _ := dialer.Read(greeting)
	greeting = greeting[:length]
	acceptor, err := net.Dial("tcp", target)
	if err != nil {
		return
	}
	defer acceptor.Close()

	// Once a byte is lost, TCP would deliver none after it.
	var broken atomic.Bool
	pass := func(to net.Conn, data []byte) {
		if l.severs(greeting, front) {
			broken.Store(true)
		}
		if !broken.Load() {
			_, _ = to.Write(data) // The other direction's read fails too.
		}
	}
	pump := func(to, from net.Conn) {
		for buffer := make([]byte, 64<<10); ; {
			length, err := from.Read(buffer)
			if pass(to, buffer[:length]); err != nil {
				break
			}
		}
		if !broken.Load() {
			to.Close()
		}
	}
	pass(acceptor, greeting)
	var pumps sync.WaitGroup
	pumps.Go(func() { pump(acceptor, dialer) })
	pump(dialer, acceptor)
	pumps.Wait()
}
