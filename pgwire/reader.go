package pgwire

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

const (
	maxStartupBytes = 10_000 // for every message before login
	maxMessageBytes = 256 << 20

	readBufferBytes = 8 << 10
	lengthBytes     = 4
)

// reader cuts a client's stream into messages. Unlike pgproto3's, it can look
// at the next message, and it allocates for a body only as the body arrives.
type reader struct {
	stream *bufio.Reader
}

func newReader(source io.Reader) reader {
	return reader{stream: bufio.NewReaderSize(source, readBufferBytes)}
}

// message returns the next message. Its body is valid until the next call.
func (r reader) message(limit int64) (kind byte, body []byte, err error) {
	if kind, err = r.stream.ReadByte(); err != nil {
		return 0, nil, err
	}
	body, err = r.body(limit)
	return kind, body, err
}

// startupMessage returns the next of the messages that have no kind byte.
func (r reader) startupMessage() ([]byte, error) { return r.body(maxStartupBytes) }

// nextIs reports whether a message of the given kind has already arrived next.
func (r reader) nextIs(kind byte) bool {
	if r.stream.Buffered() == 0 {
		return false
	}
	next, err := r.stream.Peek(1)
	return err == nil && next[0] == kind
}

func (r reader) body(limit int64) ([]byte, error) {
	header, err := r.take(lengthBytes)
	if err != nil {
		return nil, err
	}
	size := int64(binary.BigEndian.Uint32(header)) - lengthBytes
	switch {
	case size < 0:
		return nil, sqlerr.New(sqlerr.ProtocolViolation, "invalid message length")
	case size > limit:
		return nil, sqlerr.New(sqlerr.ProgramLimitExceeded, "message of %d bytes exceeds the limit of %d", size, limit)
	case size <= readBufferBytes:
		return r.take(int(size))
	}
	return r.takeLarge(int(size))
}

// take returns bytes from the stream's own buffer.
func (r reader) take(size int) ([]byte, error) {
	data, err := r.stream.Peek(size)
	if err != nil {
		return nil, err
	}
	_, err = r.stream.Discard(size)
	return data, err
}

func (r reader) takeLarge(size int) ([]byte, error) {
	const firstStep = 128 << 10
	var body []byte
	for len(body) < size {
		have := len(body)
		step := min(size-have, max(have, firstStep))
		body = slices.Grow(body, step)[:have+step]
		if _, err := io.ReadFull(r.stream, body[have:]); err != nil {
			return nil, err
		}
	}
	return body, nil
}
