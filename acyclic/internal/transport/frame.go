package transport

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"slices"
)

// A frame is a big-endian 32-bit length and that many bytes.
const frameHeaderBytes = 4

// MaxMessageBytes bounds one message, and so one transaction's share of a chain.
const MaxMessageBytes = 1 << 30

type frameReader struct {
	source io.Reader
	limit  int
	header [frameHeaderBytes]byte
}

// next returns a payload that the caller may keep. Memory grows with the
// bytes that arrive, not with the length that the header claims.
func (r *frameReader) next() ([]byte, error) {
	if _, err := io.ReadFull(r.source, r.header[:]); err != nil {
		return nil, err
	}
	claimed := binary.BigEndian.Uint32(r.header[:])
	if uint64(claimed) > uint64(r.limit) {
		return nil, fmt.Errorf("a message of %d bytes exceeds the limit of %d", claimed, r.limit)
	}
	const firstStep = 1 << 20
	var payload []byte
	for length := int(claimed); len(payload) < length; {
		have := len(payload)
		step := min(length-have, max(have, firstStep))
		payload = slices.Grow(payload, step)[:have+step]
		if _, err := io.ReadFull(r.source, payload[have:]); err != nil {
			return nil, err
		}
	}
	return payload, nil
}

// appendFrame frames what encode appends.
func appendFrame(buffer []byte, encode func([]byte) []byte) []byte {
	start := len(buffer)
	buffer = encode(append(buffer, make([]byte, frameHeaderBytes)...))
	binary.BigEndian.PutUint32(buffer[start:], uint32(len(buffer)-start-frameHeaderBytes))
	return buffer
}

// writeJSON sends the prefix and a framed value in one write.
func writeJSON[T any](w io.Writer, prefix []byte, value T) error {
	payload, err := json.Marshal(value)
	if err != nil {
		return err
	}
	_, err = w.Write(appendFrame(prefix, func(buffer []byte) []byte { return append(buffer, payload...) }))
	return err
}

func readJSON[T any](r io.Reader, limit int) (value T, err error) {
	frames := frameReader{source: r, limit: limit}
	payload, err := frames.next()
	if err == nil {
		err = json.Unmarshal(payload, &value)
	}
	return value, err
}
