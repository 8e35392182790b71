//go:build !linux || race

package pgwire

import "net"

// tuned returns the cheapest way to use a socket.
func tuned(socket net.Conn) net.Conn { return socket }
