package wire

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"

	"github.com/warpsql/warpsql/kv"
	"github.com/warpsql/warpsql/meta"
)

// Token is a mediator token: a counter above the low bits of the replica set
// that issued it. Conflicting transactions commit in token order, so tokens
// also serve as versions and name snapshots.
type Token uint64

const tokenSetBits = 16

// NewToken returns the token with the given counter that set issues.
func NewToken(counter uint64, set meta.SetID) Token {
	return Token(counter<<tokenSetBits | uint64(set)&(1<<tokenSetBits-1))
}

// Counter returns the token's counter.
func (t Token) Counter() uint64 { return uint64(t) >> tokenSetBits }

// Next returns a token of set that is above t.
func (t Token) Next(set meta.SetID) Token { return NewToken(t.Counter()+1, set) }

func (t Token) String() string {
	return fmt.Sprintf("%d.%d", t.Counter(), uint64(t)&(1<<tokenSetBits-1))
}

// ClientID names one incarnation of a client. It is random and never zero.
type ClientID uint64

// TxnID names a commit, or the owner of reservations. A client numbers each of
// the two kinds upward from 1.
type TxnID struct {
	Client   ClientID
	Sequence uint64
}

// Compare orders ids by client, then sequence.
func (id TxnID) Compare(other TxnID) int {
	return cmp.Or(cmp.Compare(id.Client, other.Client), cmp.Compare(id.Sequence, other.Sequence))
}

func (id TxnID) String() string { return fmt.Sprintf("%x/%d", uint64(id.Client), id.Sequence) }

// RequestID matches a reply to its request. It is unique within a client, and
// a request that is sent again keeps it.
type RequestID uint64

// Address is a node or a client. Exactly one of its fields is set.
type Address struct {
	Node   meta.NodeID
	Client ClientID
}

// Envelope is a message on its way.
type Envelope struct {
	From, To Address
	// Config is the number of the sender's configuration. A receiver with an
	// older one waits for it.
	Config uint64
	// Set is the replica set that the message is for or, in a message to a
	// client, the one that answers.
	Set  meta.SetID
	Body Message
}

// Message is a pointer to one of this package's message types.
type Message interface {
	Part
	kind() kind
}

// Part is a pointer to a message or to another type that has an encoding.
type Part interface {
	// code passes each field to c, which either encodes or decodes it.
	code(c *coder)
}

// Key is a key together with its schema.
type Key struct {
	Schema kv.SchemaID
	Key    kv.Key
}

// Compare orders keys by schema, then bytewise.
func (k Key) Compare(other Key) int {
	if k.Schema != other.Schema {
		return cmp.Compare(k.Schema, other.Schema)
	}
	return bytes.Compare(k.Key, other.Key)
}

// Bound returns the key as a position in the partition map, which can index a Go map.
func (k Key) Bound() meta.Bound {
	return meta.Bound{Schema: uint32(k.Schema), Key: string(k.Key)}
}

// Hash returns a hash of the key that is the same in every process.
func (k Key) Hash() uint64 {
	const multiplier = 0x9e3779b97f4a7c15
	hash, rest := (uint64(k.Schema)<<32|uint64(len(k.Key)))*multiplier, k.Key
	for ; len(rest) >= 8; rest = rest[8:] {
		hash = (hash ^ hash>>32 ^ binary.LittleEndian.Uint64(rest)) * multiplier
	}
	var tail uint64
	for i, b := range rest {
		tail |= uint64(b) << (8 * i)
	}
	hash = (hash ^ hash>>32 ^ tail) * multiplier
	hash = (hash ^ hash>>32) * multiplier
	return hash ^ hash>>32
}

// Span is a range of keys within one schema.
type Span struct {
	Schema kv.SchemaID
	Span   kv.Span
}

// Nothing is a span without keys.
var Nothing = Span{Span: kv.Span{Start: kv.Key{0}, End: kv.Key{0}}}

// Contains reports whether key lies in the span.
func (s Span) Contains(key Key) bool { return s.Schema == key.Schema && s.Span.Contains(key.Key) }

// Start returns the lowest key that the span can hold.
func (s Span) Start() Key { return Key{Schema: s.Schema, Key: s.Span.Start} }

// End returns the lowest key above the span.
func (s Span) End() Key {
	if len(s.Span.End) == 0 {
		return Key{Schema: s.Schema + 1}
	}
	return Key{Schema: s.Schema, Key: s.Span.End}
}

// Cut divides the span for a scan that has just read key: into what the scan
// has passed, key included, and what lies ahead of it.
func (s Span) Cut(key kv.Key, reverse bool) (passed, ahead Span) {
	passed, ahead = s, s
	switch {
	case !reverse:
		after := append(key[:len(key):len(key)], 0)
		passed.Span.End, ahead.Span.Start = after, after
	case len(key) == 0:
		ahead = Nothing // an empty End would mean no bound
	default:
		passed.Span.Start, ahead.Span.End = key, key
	}
	return passed, ahead
}
