package pgwire

import (
	"io"
	"slices"

	"github.com/jackc/pgx/v5/pgproto3"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// CopyIn implements [sqlfront.Client].
func (c *connection) CopyIn(binary bool, columns int) (io.Reader, error) {
	overall, each := copyFormats(binary, columns)
	c.out.send(&pgproto3.CopyInResponse{OverallFormat: overall, ColumnFormatCodes: each})
	c.broken = c.out.flush()
	return &copySource{connection: c}, c.broken
}

// CopyOut implements [sqlfront.Client].
func (c *connection) CopyOut(binary bool, columns int) (io.WriteCloser, error) {
	overall, each := copyFormats(binary, columns)
	c.out.send(&pgproto3.CopyOutResponse{OverallFormat: overall, ColumnFormatCodes: each})
	return copySink{c}, nil
}

func copyFormats(binary bool, columns int) (overall byte, each []uint16) {
	if binary {
		overall = pgproto3.BinaryFormat
	}
	return overall, slices.Repeat([]uint16{uint16(overall)}, columns)
}

// copySource joins a client's CopyData messages into one stream.
type copySource struct {
	connection *connection
	unread     []byte
	err        error
}

func (s *copySource) Read(buffer []byte) (int, error) {
	for len(s.unread) == 0 && s.err == nil {
		s.unread, s.err = s.receive()
	}
	if len(s.unread) == 0 {
		return 0, s.err
	}
	n := copy(buffer, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *copySource) receive() ([]byte, error) {
	kind, body, err := s.connection.in.message(maxMessageBytes)
	if err != nil {
		// A lost connection must not look like the end of the data.
		s.connection.broken = err
		return nil, sqlerr.New(sqlerr.ConnectionFailure, "COPY from stdin failed: %v", err)
	}
	switch kind {
	case 'd':
		return body, nil
	case 'c':
		return nil, io.EOF
	case 'f':
		var message pgproto3.CopyFail
		if err := message.Decode(body); err != nil {
			return nil, malformed(err)
		}
		return nil, sqlerr.New(sqlerr.QueryCanceled, "COPY from stdin failed: %s", message.Message)
	case 'H', 'S':
		return nil, nil // sent before the client knew that its statement was a COPY
	}
	s.connection.broken = sqlerr.New(sqlerr.ProtocolViolation, "unexpected message type 0x%02X during COPY from stdin", kind)
	return nil, s.connection.broken
}

// copySink sends each write as one CopyData message.
type copySink struct {
	connection *connection
}

func (s copySink) Write(row []byte) (int, error) {
	c := s.connection
	start := c.out.begin('d')
	c.out.buffer = append(c.out.buffer, row...)
	c.out.end(start)
	if c.broken = c.out.flushIfFull(); c.broken != nil {
		return 0, c.broken
	}
	return len(row), nil
}

func (s copySink) Close() error {
	s.connection.out.send(&pgproto3.CopyDone{})
	return nil
}
