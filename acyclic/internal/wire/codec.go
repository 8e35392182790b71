package wire

import (
	"errors"
	"fmt"
)

// Version numbers the encoding. Peers with different versions refuse each other.
const Version = 1

// MaxPayloadBytes bounds the keys and records in one message. It is half of what
// a connection carries, which leaves room for the encoding and for estimates.
const MaxPayloadBytes = 512 << 20

// ErrMalformed reports bytes that are not an encoding.
var ErrMalformed = errors.New("malformed message")

// Encode appends the envelope's encoding to dst.
func Encode(dst []byte, envelope Envelope) []byte {
	c := coder{bytes: append(dst, Version, byte(envelope.Body.kind()))}
	envelope.code(&c)
	return c.bytes
}

// Decode reads one envelope, which must fill src and which points into it. It
// is safe on any input.
func Decode(src []byte) (Envelope, error) {
	switch {
	case len(src) < 2:
		return Envelope{}, ErrMalformed
	case src[0] != Version:
		return Envelope{}, fmt.Errorf("the peer speaks protocol version %d, and this program %d", src[0], Version)
	}
	envelope := Envelope{Body: newMessage(kind(src[1]))}
	if envelope.Body == nil {
		return Envelope{}, fmt.Errorf("%w: unknown kind %d", ErrMalformed, src[1])
	}
	if err := Unmarshal(src[2:], &envelope); err != nil {
		return Envelope{}, err
	}
	return envelope, nil
}

// Marshal appends the bare encoding of part to dst. Nodes store these bytes, so
// a change to a stored part is also a change to the storage format.
func Marshal(dst []byte, part Part) []byte {
	c := coder{bytes: dst}
	part.code(&c)
	return c.bytes
}

// Unmarshal is the inverse of [Marshal]. The part must be zero, and afterwards
// points into src.
func Unmarshal(src []byte, part Part) error {
	c := coder{bytes: src, decoding: true}
	part.code(&c)
	if c.failed || len(c.bytes) > 0 {
		return ErrMalformed
	}
	return nil
}

// kind tells the messages apart. The numbers are part of the encoding.
type kind uint8

const (
	kindGet kind = iota + 1
	kindScan
	kindRecheck
	kindReserve
	kindRelease
	kindCancel
	kindHeartbeat
	kindReply
	kindCommit
	kindOutcome
	kindRedirect
	kindSettle
	kindSettled
	kindAppend
	kindAcknowledge
	kindTransfer
	kindTransferred
	kindWaits
	kindCensus
	kindQueues
)

func (*Get) kind() kind         { return kindGet }
func (*Scan) kind() kind        { return kindScan }
func (*Recheck) kind() kind     { return kindRecheck }
func (*Reserve) kind() kind     { return kindReserve }
func (*Release) kind() kind     { return kindRelease }
func (*Cancel) kind() kind      { return kindCancel }
func (*Heartbeat) kind() kind   { return kindHeartbeat }
func (*Reply) kind() kind       { return kindReply }
func (*Commit) kind() kind      { return kindCommit }
func (*Outcome) kind() kind     { return kindOutcome }
func (*Redirect) kind() kind    { return kindRedirect }
func (*Settle) kind() kind      { return kindSettle }
func (*Settled) kind() kind     { return kindSettled }
func (*Append) kind() kind      { return kindAppend }
func (*Acknowledge) kind() kind { return kindAcknowledge }
func (*Transfer) kind() kind    { return kindTransfer }
func (*Transferred) kind() kind { return kindTransferred }
func (*Waits) kind() kind       { return kindWaits }
func (*Census) kind() kind      { return kindCensus }
func (*Queues) kind() kind      { return kindQueues }

func newMessage(k kind) Message {
	switch k {
	case kindGet:
		return new(Get)
	case kindScan:
		return new(Scan)
	case kindRecheck:
		return new(Recheck)
	case kindReserve:
		return new(Reserve)
	case kindRelease:
		return new(Release)
	case kindCancel:
		return new(Cancel)
	case kindHeartbeat:
		return new(Heartbeat)
	case kindReply:
		return new(Reply)
	case kindCommit:
		return new(Commit)
	case kindOutcome:
		return new(Outcome)
	case kindRedirect:
		return new(Redirect)
	case kindSettle:
		return new(Settle)
	case kindSettled:
		return new(Settled)
	case kindAppend:
		return new(Append)
	case kindAcknowledge:
		return new(Acknowledge)
	case kindTransfer:
		return new(Transfer)
	case kindTransferred:
		return new(Transferred)
	case kindWaits:
		return new(Waits)
	case kindCensus:
		return new(Census)
	case kindQueues:
		return new(Queues)
	}
	return nil
}
