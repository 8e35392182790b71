package transport

import (
	"bufio"
	"io"
	"net"
	"sync"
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
	// maxQueuedBytes is the backlog past which a lane drops messages.
	maxQueuedBytes = 256 << 20
	// maxIdleBufferBytes is the largest send buffer kept for reuse.
	maxIdleBufferBytes = 1 << 20
	streamWindowBytes  = 4 << 20
	readBufferBytes    = 64 << 10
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

// sendQueue gathers the messages that are sent while the previous write is
// under way, so that a busy lane makes few large writes.
type sendQueue struct {
	mutex  sync.Mutex
	frames []byte
	ready  chan struct{}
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

func (q *sendQueue) push(encode func([]byte) []byte) {
	q.mutex.Lock()
	if before := len(q.frames); before < maxQueuedBytes {
		q.frames = appendFrame(q.frames, encode)
		if len(q.frames)-before-frameHeaderBytes > MaxMessageBytes {
			q.frames = q.frames[:before] // the peer would hang up on it
		}
	}
	q.mutex.Unlock()
	select {
	case q.ready <- struct{}{}:
	default:
	}
}

// swap returns the queued frames, and goes on in the spare buffer.
func (q *sendQueue) swap(spare []byte) []byte {
	if cap(spare) > maxIdleBufferBytes {
		spare = nil
	}
	q.mutex.Lock()
	defer q.mutex.Unlock()
	frames := q.frames
	q.frames = spare[:0]
	return frames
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
	var frames []byte
	for err == nil {
		select {
		case <-queue.ready:
			frames = queue.swap(frames)
			_, err = stream.Write(frames)
		case <-s.mux.CloseChan():
			return
		}
	}
}

// serveStream takes a stream that the peer opened.
func (s *session) serveStream(stream net.Conn, handler Handler) error {
	var purpose [1]byte
	if _, err := io.ReadFull(stream, purpose[:]); err != nil {
		return err
	}
	lane := Lane(purpose[0])
	switch {
	case lane == raftStream && s.remote.Node != 0:
		handler.Raft(stream)
		return nil
	case lane >= laneCount:
		return stream.Close()
	}
	defer discard(s.mux)
	reader := bufio.NewReaderSize(stream, readBufferBytes)
	for {
		payload, err := readFrame(reader, MaxMessageBytes)
		if err != nil {
			return err
		}
		if err := handler.Receive(s.peer, lane, payload); err != nil {
			return err
		}
	}
}
