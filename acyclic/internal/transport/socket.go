package transport

import (
	"context"
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"strconv"
)

// CheckAddress accepts a host and port on loopback. Peers do not authenticate
// each other, so anyone who reaches a peer address can read and write all data.
func CheckAddress(address string) error {
	host, port, _ := net.SplitHostPort(address)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return fmt.Errorf("%w: %q is not HOST:PORT", ErrBadPeer, address)
	}
	if ip, err := netip.ParseAddr(host); host == "localhost" || err == nil && ip.IsLoopback() {
		return nil
	}
	return fmt.Errorf("%w: %q is not on loopback, and peers have no credentials to protect them", ErrBadPeer, address)
}

// Listen binds a peer address.
func Listen(address string) (*net.TCPListener, error) {
	if err := CheckAddress(address); err != nil {
		return nil, err
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("peer address %q: %w", address, err)
	}
	return net.ListenTCP("tcp", resolved)
}

func dial(ctx context.Context, address string) (net.Conn, error) {
	if err := CheckAddress(address); err != nil {
		return nil, err
	}
	dialer := net.Dialer{Timeout: handshakeTimeout}
	return dialer.DialContext(ctx, "tcp", address)
}

// frameJoiner halves the system calls of yamux, which writes a data frame's
// header and its body separately, by holding the header until the body comes.
// Only yamux's one sending goroutine writes to it.
type frameJoiner struct {
	net.Conn
	header []byte
}

// The layout of a frame header, from the yamux specification.
const (
	yamuxHeaderBytes  = 12
	yamuxTypeOffset   = 1
	yamuxLengthOffset = 8
	yamuxTypeData     = 0
)

func (j *frameJoiner) Write(p []byte) (int, error) {
	if len(j.header) > 0 {
		frame := net.Buffers{j.header, p}
		j.header = j.header[:0]
		if _, err := frame.WriteTo(j.Conn); err != nil {
			return 0, err
		}
		return len(p), nil
	}
	if len(p) == yamuxHeaderBytes && p[yamuxTypeOffset] == yamuxTypeData && binary.BigEndian.Uint32(p[yamuxLengthOffset:]) > 0 {
		j.header = append(j.header, p...)
		return len(p), nil
	}
	return j.Conn.Write(p)
}
