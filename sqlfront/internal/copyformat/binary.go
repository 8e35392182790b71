package copyformat

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
)

const (
	signature = "PGCOPY\n\xff\r\n\x00"
	// The high half of the header's flags are those that a reader must understand.
	criticalFlags = 0xffff0000
	// Both a NULL's length and the trailer's count of fields.
	none = -1
	// readStep keeps a length that the data does not live up to from being allocated.
	readStep = 1 << 20
)

// take reads the next n bytes into memory.
func (r *Reader) take(n int) ([]byte, error) {
	start := len(r.memory)
	if start+n > maxRowSize {
		return nil, rowTooLarge()
	}
	for len(r.memory) < start+n {
		have, step := len(r.memory), min(readStep, start+n-len(r.memory))
		r.memory = slices.Grow(r.memory, step)[:have+step]
		if _, err := io.ReadFull(r.input, r.memory[have:]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return nil, malformed("unexpected EOF in COPY data")
		} else if err != nil {
			return nil, err
		}
	}
	return r.memory[start:], nil
}

func (r *Reader) readBinaryHeader() error {
	header, err := r.take(len(signature) + 8)
	if err != nil {
		return err
	}
	if string(header[:len(signature)]) != signature {
		return malformed("COPY file signature not recognized")
	}
	if binary.BigEndian.Uint32(header[len(signature):])&criticalFlags != 0 {
		return malformed("unrecognized critical flags in COPY file header")
	}
	r.fields = make([][]byte, len(r.columns))
	_, err = r.take(int(min(binary.BigEndian.Uint32(header[len(signature)+4:]), maxRowSize)))
	return err
}

func (r *Reader) readBinaryRow() error {
	r.memory = r.memory[:0]
	if _, err := r.input.Peek(1); err != nil {
		return err // Some clients send no trailer.
	}
	word, err := r.take(2)
	if err != nil {
		return err
	}
	switch count := int(int16(binary.BigEndian.Uint16(word))); {
	case count == none:
		if _, err := r.input.Peek(1); err != nil {
			return err
		}
		return malformed("received copy data after EOF marker")
	case count != len(r.columns):
		return malformed("row field count is %d, expected %d", count, len(r.columns))
	}
	for i := range r.fields {
		if word, err = r.take(4); err != nil {
			return err
		}
		switch length := int32(binary.BigEndian.Uint32(word)); {
		case length == none:
			r.fields[i] = nil
		case length < 0:
			return malformed("invalid field size")
		default:
			if r.fields[i], err = r.take(int(min(length, maxRowSize))); err != nil {
				return err
			}
		}
	}
	return nil
}

func appendBinaryRow(out []byte, fields [][]byte) []byte {
	out = binary.BigEndian.AppendUint16(out, uint16(len(fields)))
	for _, field := range fields {
		length := int32(len(field))
		if field == nil {
			length = none
		}
		out = append(binary.BigEndian.AppendUint32(out, uint32(length)), field...)
	}
	return out
}
