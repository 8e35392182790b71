package wire

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// coder either encodes or decodes, so that each type lists its fields once and
// the two directions cannot disagree. Encoding never writes to a message.
type coder struct {
	// bytes is the output so far, or the input that is left.
	bytes    []byte
	decoding bool
	failed   bool
}

// fail empties the input, so that all further decoding yields zeros.
func (c *coder) fail() { c.bytes, c.failed = nil, true }

type integer interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int
}

func number[T integer](c *coder, value *T) {
	if !c.decoding {
		c.bytes = binary.AppendUvarint(c.bytes, uint64(*value))
		return
	}
	decoded, size := binary.Uvarint(c.bytes)
	if size <= 0 || uint64(T(decoded)) != decoded || T(decoded) < 0 {
		c.fail()
		return
	}
	*value, c.bytes = T(decoded), c.bytes[size:]
}

func choice[T integer](c *coder, value *T, highest T) {
	if number(c, value); c.decoding && *value > highest {
		c.fail()
	}
}

// length codes a count of things that take at least a byte each.
func (c *coder) length(count int) int {
	if number(c, &count); c.decoding && count > len(c.bytes) {
		c.fail()
		return 0
	}
	return count
}

func blob[T ~[]byte](c *coder, value *T) {
	size := c.length(len(*value))
	switch {
	case !c.decoding:
		c.bytes = append(c.bytes, *value...)
	case size > 0:
		*value, c.bytes = c.bytes[:size:size], c.bytes[size:]
	}
}

func (c *coder) text(value *string) {
	bytes := []byte(*value)
	if blob(c, &bytes); c.decoding {
		*value = string(bytes)
	}
}

func (c *coder) bound(value *meta.Bound) {
	number(c, &value.Schema)
	c.text(&value.Key)
}

func (c *coder) flags(values ...*bool) {
	var packed uint8
	for i, value := range values {
		if *value {
			packed |= 1 << i
		}
	}
	if choice(c, &packed, 1<<len(values)-1); c.decoding {
		for i, value := range values {
			*value = packed&(1<<i) != 0
		}
	}
}

// fields keeps the common sets short: existence moves to the lowest bit, and
// adding one turns the set of all fields into zero.
func (c *coder) fields(set *kv.FieldSet) {
	packed := bits.RotateLeft64(uint64(*set), 1) + 1
	if number(c, &packed); c.decoding {
		*set = kv.FieldSet(bits.RotateLeft64(packed-1, -1))
	}
}

// listStart is the most elements allocated on the word of a count alone.
const listStart = 256

func list[T any](c *coder, values *[]T, code func(*coder, *T)) {
	count := c.length(len(*values))
	if c.decoding && count > 0 {
		*values = make([]T, 0, min(count, listStart))
	}
	for i := 0; i < count && !c.failed; i++ {
		if c.decoding {
			*values = slices.Grow(*values, 1)[:i+1]
		}
		code(c, &(*values)[i])
	}
}

type partPointer[T any] interface {
	*T
	Part
}

func parts[T any, P partPointer[T]](c *coder, values *[]T) {
	list(c, values, func(c *coder, value *T) { P(value).code(c) })
}

func optional[T any, P partPointer[T]](c *coder, value **T) {
	present := *value != nil
	if c.flags(&present); !present {
		return
	}
	if c.decoding {
		*value = new(T)
	}
	P(*value).code(c)
}

func change(c *coder, value *kv.Change) {
	choice(c, &value.Kind, kv.ChangeDeleteRange)
	blob(c, &value.Key)
	blob(c, &value.Value)
}

func (c *coder) write(value *kv.Write) {
	if !c.decoding {
		c.bytes = value.Encode(c.bytes)
		return
	}
	var err error
	if *value, c.bytes, err = kv.DecodeWrite(c.bytes); err != nil {
		c.fail()
	}
}

// opCauses numbers the errors that callers test for, from 1.
var opCauses = []error{kv.ErrOutOfRange, kv.ErrTooLong, kv.ErrNull, kv.ErrWrongKind, kv.ErrBadPath}

// remoteError has the text and the cause of an error on another node.
type remoteError struct {
	text  string
	cause error
}

func (e remoteError) Error() string { return e.text }
func (e remoteError) Unwrap() error { return e.cause }

func (c *coder) opError(value **kv.OpError) {
	present := *value != nil
	if c.flags(&present); !present {
		return
	}
	var (
		field  kv.Field
		cause  int
		remote remoteError
	)
	if !c.decoding {
		field, remote.text = (*value).Field, (*value).Err.Error()
		cause = 1 + slices.IndexFunc(opCauses, func(known error) bool { return errors.Is(*value, known) })
	}
	number(c, &field)
	choice(c, &cause, len(opCauses))
	if c.text(&remote.text); c.decoding && !c.failed {
		if cause > 0 {
			remote.cause = opCauses[cause-1]
		}
		*value = &kv.OpError{Field: field, Err: remote}
	}
}
