package transport

import (
	"bufio"
	"io"
	"net"
	"time"

	"github.com/hashicorp/yamux"

	"github.com/warpsql/warpsql/meta"
)

// Lane is a class of messages. A backlog in one does not hold up the other.
type Lane byte

// The lanes. A stream's first byte is its lane, or raftStream.
const (
	// Data carries reads, chains and replication.
	Data Lane = iota
	// Control carries heartbeats and configurations.
	Control

	laneCount
	raftStream = laneCount
)

const (
	streamWindowBytes = 4 << 20
	readBufferBytes   = 64 << 10
	// A connection that answers no ping within the write timeout is dropped.
	keepAliveInterval = time.Second
	writeTimeout      = 5 * time.Second
)

// session is the connection to one peer.
type session struct {
	peer   meta.NodeID
	remote hello
	dialed bool // by this process
	mux    *yamux.Session
	lanes  [laneCount]sendQueue
}

func newSession(conn net.Conn, remote hello, dialed bool) (*session, error) {
	config := yamux.DefaultConfig()
	config.LogOutput = io.Discard
	config.MaxStreamWindowSize = streamWindowBytes
	config.KeepAliveInterval = keepAliveInterval
	config.ConnectionWriteTimeout = writeTimeout
	start := yamux.Server
	if dialed {
		start = yamux.Client
	}
	mux, err := start(&frameJoiner{Conn: conn}, config)
	if err != nil {
		return nil, err
	}
	s := &session{peer: remote.Node, remote: remote, dialed: dialed, mux: mux}
	for lane := range s.lanes {
		s.lanes[lane].ready = make(chan struct{}, 1)
	}
	return s, nil
}

func (s *session) open(purpose Lane) (net.Conn, error) {
	stream, err := s.mux.Open()
	if err != nil {
		return nil, err
	}
	if _, err := stream.Write([]byte{byte(purpose)}); err != nil {
		discard(stream)
		return nil, err
	}
	return stream, nil
}

// writeLane runs until the session ends. After a failed write part of a frame
// may still be sent, so the whole session goes.
func (s *session) writeLane(lane Lane) {
	defer discard(s.mux)
	stream, err := s.open(lane)
	queue := &s.lanes[lane]
	for err == nil {
		select {
		case <-queue.ready:
			_, err = stream.Write(queue.take())
		case <-s.mux.CloseChan():
			return
		}
	}
}

// serveStream takes a stream that the peer opened.
func (s *session) serveStream(stream net.Conn, handlers Handlers) error {
	var purpose [1]byte
	if _, err := io.ReadFull(stream, purpose[:]); err != nil {
		return err
	}
	lane := Lane(purpose[0])
	switch {
	case lane == raftStream && s.remote.Node != 0 && handlers.Raft != nil:
		handlers.Raft(stream)
		return nil
	case lane >= laneCount:
		return stream.Close()
	}
	defer discard(s.mux)
	frames := frameReader{source: bufio.NewReaderSize(stream, readBufferBytes), limit: MaxMessageBytes}
	for {
		payload, err := frames.next()
		if err != nil {
			return err
		}
		if err := handlers.Receive(s.peer, lane, payload); err != nil {
			return err
		}
	}
}
