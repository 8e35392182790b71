package pgwire

import (
	"bytes"
	"encoding/binary"

	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// fields reads the two messages that every statement takes, Bind and Execute, in
// place: pgproto3 would allocate for each part. Past the end it gives zeros.
type fields struct {
	rest  []byte
	short bool
}

func (f *fields) take(size int) (data []byte) {
	if f.short = f.short || size < 0 || size > len(f.rest); f.short {
		return nil
	}
	data, f.rest = f.rest[:size], f.rest[size:]
	return data
}

func (f *fields) text() string {
	text := f.take(bytes.IndexByte(f.rest, 0))
	f.take(1)
	return string(text)
}

func (f *fields) count() int {
	if data := f.take(2); !f.short {
		return int(binary.BigEndian.Uint16(data))
	}
	return 0
}

func (f *fields) uint32() uint32 {
	if data := f.take(4); !f.short {
		return binary.BigEndian.Uint32(data)
	}
	return 0
}

func (f *fields) formats() formatCodes { return f.take(codeBytes * f.count()) }

// value returns nil for NULL.
func (f *fields) value() []byte {
	if size := f.uint32(); size != nullLength {
		return f.take(int(size))
	}
	return nil
}

// end reports a message that was shorter or longer than its fields.
func (f *fields) end() error {
	if f.short || len(f.rest) > 0 {
		return sqlerr.New(sqlerr.ProtocolViolation, "invalid message format")
	}
	return nil
}
