package node

import (
	"encoding/binary"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
)

// clock is the highest token that a head has seen, under a durable ceiling.
//
// No token leaves the head until a ceiling above it is stable. A later head
// starts from that ceiling, so it is above every mark that was lost with this
// one, and above every snapshot that this one may yet serve while deposed.
type clock struct {
	now wire.Token
	// ceiling was written by the log record raisedAt. Until that is stable,
	// only stableCeiling counts.
	ceiling, stableCeiling wire.Token
	raisedAt               uint64
}

// observe moves the clock up to token. It raises the ceiling well ahead of
// need, so that nobody waits for it. That writes the batch.
func (h *head) observe(token wire.Token) {
	c, block := &h.clock, h.node.options.CeilingBlock
	if token <= c.now {
		return
	}
	if c.now = token; token.Counter()+block/2 < c.ceiling.Counter() {
		return
	}
	h.ceilingRecord()
	c.ceiling = wire.NewToken(token.Counter()+block, 0)
	h.batch.Set(h.keys.Ceiling(), binary.BigEndian.AppendUint64(nil, uint64(c.ceiling)))
	h.write()
	c.raisedAt = h.log.Last()
}

// issue returns a new token, above all that the head has seen.
func (h *head) issue() wire.Token {
	h.observe(h.clock.now.Next(h.set))
	return h.clock.now
}

// ceilingRecord returns the record that must be stable before the clock is shown.
func (h *head) ceilingRecord() uint64 {
	c := &h.clock
	if c.raisedAt <= h.log.Stable() {
		c.stableCeiling = c.ceiling
	}
	if c.now <= c.stableCeiling {
		return 0
	}
	return c.raisedAt
}
