package transport

import (
	"context"
	"encoding/binary"
	"fmt"
	"net"
	"net/netip"
	"strconv"
)

// CheckAddress accepts a host and port, which without a secret must be on
// loopback: anyone who gets through to a peer address can read and write all data.
func (s *Secret) CheckAddress(address string) error {
	host, port, _ := net.SplitHostPort(address)
	if _, err := strconv.ParseUint(port, 10, 16); err != nil {
		return fmt.Errorf("%w: %q is not HOST:PORT", ErrBadPeer, address)
	}
	if ip, err := netip.ParseAddr(host); s != nil || host == "localhost" || err == nil && ip.IsLoopback() {
		return nil
	}
	return fmt.Errorf("%w: %q is not on loopback, so it needs a secret file; make one with \"warpsql secret FILE\" and give it to every node", ErrBadPeer, address)
}

// Listen binds a peer address.
func Listen(address string, secret *Secret) (*net.TCPListener, error) {
	if err := secret.CheckAddress(address); err != nil {
		return nil, err
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("peer address %q: %w", address, err)
	}
	return net.ListenTCP("tcp", resolved)
}

func dial(ctx context.Context, address string, secret *Secret) (net.Conn, error) {
	if err := secret.CheckAddress(address); err != nil {
		return nil, err
	}
	dialer := net.Dialer{Timeout: handshakeTimeout}
	return dialer.DialContext(ctx, "tcp", address)
}

// frameJoiner halves the system calls of yamux, which writes a data frame's
// header and its body separately, by holding the header of a small frame until
// the body comes. Only yamux's one sending goroutine writes to it.
type frameJoiner struct {
	net.Conn
	held     []byte
	bodyNext bool
}

// maxJoinedBytes is about where a copy costs more than a system call.
const maxJoinedBytes = 16 << 10

// The layout of a frame header, from the yamux specification.
const (
	yamuxHeaderBytes  = 12
	yamuxTypeOffset   = 1
	yamuxLengthOffset = 8
	yamuxTypeData     = 0
)

func (j *frameJoiner) Write(p []byte) (int, error) {
	if !j.bodyNext && len(p) == yamuxHeaderBytes && p[yamuxTypeOffset] == yamuxTypeData {
		length := binary.BigEndian.Uint32(p[yamuxLengthOffset:])
		if j.bodyNext = length > 0; j.bodyNext && length <= maxJoinedBytes {
			j.held = append(j.held, p...)
			return len(p), nil
		}
		return j.Conn.Write(p)
	}
	j.bodyNext = false
	if len(j.held) == 0 {
		return j.Conn.Write(p)
	}
	frame := append(j.held, p...)
	j.held = frame[:0]
	if _, err := j.Conn.Write(frame); err != nil {
		return 0, err
	}
	return len(p), nil
}
