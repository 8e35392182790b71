//go:build !race

package pgwire

import (
	"io"
	"net"
	"os"
	"syscall"
	"unsafe"
)

// tcpSocket reads and writes without telling Go's scheduler of each system call.
// These calls never block, but the scheduler cannot know that: it would wake its
// monitor for each, and hand the processor to another thread whenever a write
// lets the client run. One goroutine may use it at a time. The race detector does
// without it, as it learns from the ordinary calls that a write precedes its read.
type tcpSocket struct {
	net.Conn
	raw syscall.RawConn

	// The call in progress, kept here so that it allocates nothing.
	attempt func(descriptor uintptr) (done bool)
	trap    uintptr
	buffer  []byte
	count   int
	errno   syscall.Errno
}

// tuned returns the cheapest way to use a socket.
func tuned(socket net.Conn) net.Conn {
	tcp, ok := socket.(*net.TCPConn)
	if !ok {
		return socket
	}
	raw, err := tcp.SyscallConn()
	if err != nil {
		return socket
	}
	s := &tcpSocket{Conn: socket, raw: raw}
	s.attempt = s.call
	return s
}

func (s *tcpSocket) Read(buffer []byte) (int, error) {
	count, err := s.transfer(s.raw.Read, syscall.SYS_READ, buffer)
	if count == 0 && err == nil && len(buffer) > 0 {
		err = io.EOF
	}
	return count, err
}

func (s *tcpSocket) Write(buffer []byte) (written int, err error) {
	for count := 0; written < len(buffer) && err == nil; written += count {
		count, err = s.transfer(s.raw.Write, syscall.SYS_WRITE, buffer[written:])
	}
	return written, err
}

// transfer makes a system call, which whenReady repeats until the socket takes it.
func (s *tcpSocket) transfer(whenReady func(func(uintptr) bool) error, trap uintptr, buffer []byte) (int, error) {
	s.trap, s.buffer = trap, buffer
	err := whenReady(s.attempt)
	s.buffer = nil
	switch {
	case err != nil:
		return 0, err
	case s.errno != 0:
		return 0, os.NewSyscallError("socket", s.errno)
	}
	return s.count, nil
}

func (s *tcpSocket) call(descriptor uintptr) (done bool) {
	for {
		count, _, errno := syscall.RawSyscall(s.trap, descriptor, uintptr(unsafe.Pointer(unsafe.SliceData(s.buffer))), uintptr(len(s.buffer)))
		if s.count, s.errno = int(count), errno; errno != syscall.EINTR {
			return errno != syscall.EAGAIN
		}
	}
}
