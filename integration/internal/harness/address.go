package harness

import (
	"fmt"
	"math/rand/v2"
	"net"
	"sync/atomic"
	"testing"
)

// These ports lie below the range that the kernel hands out by itself, so no
// outgoing connection can take one before its server starts, or while it is down.
const lowestPort, ports = 12000, 18000

var lastPort atomic.Int32

// FreeAddress returns a loopback address that nothing listens on.
func FreeAddress(t testing.TB) string {
	t.Helper()
	lastPort.CompareAndSwap(0, rand.Int32N(ports))
	for range 100 {
		address := fmt.Sprint("127.0.0.1:", lowestPort+lastPort.Add(1)%ports)
		if listener, err := net.Listen("tcp", address); err == nil && listener.Close() == nil {
			return address
		}
	}
	t.Fatal("no port is free")
	return ""
}
