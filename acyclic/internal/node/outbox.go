package node

import (
	"slices"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/meta"
)

// A head acts on its records at once, though the disk shows them before they
// are synced and the other replicas lag. What keeps that safe is that all its
// messages pass through this file, and wait here for what they rest on.

// recipient is a client or else, whoever that is by the time of sending, the head of a set.
type recipient struct {
	client wire.ClientID
	set    meta.SetID
}

// withheld is a message that waits for a record to be stable and a round to be confirmed.
type withheld struct {
	to            recipient
	body          wire.Message
	record, round uint64
}

// canSend reports whether one message can carry so many bytes of records. One
// that is too large would be dropped each time, and stall whoever awaits it.
func (h *head) canSend(bytes int) bool {
	return h.node.options.Embedded || bytes <= h.node.options.PayloadBytes
}

// tell sends a message once all that the head has done so far is stable.
func (h *head) tell(to recipient, body wire.Message) {
	h.write()
	h.send(withheld{to: to, body: body, record: h.log.Last()})
}

func (h *head) send(w withheld) {
	w.record = max(w.record, h.ceilingRecord())
	// Where messages may be lost, whoever waits for this one will ask again.
	if !h.trySend(w) && (len(h.withheld) < maxWaiting || h.node.options.Embedded) {
		h.withheld = append(h.withheld, w)
	}
}

func (h *head) trySend(w withheld) bool {
	switch {
	case w.record > h.log.Stable() || w.round > h.log.Confirmed():
		return false
	case w.to.client != 0:
		h.node.send(wire.Address{Client: w.to.client}, h.set, w.body)
	default:
		h.node.send(wire.Address{Node: h.node.config.Set(w.to.set).Head()}, w.to.set, w.body)
	}
	return true
}

// releaseWithheld sends what no longer has to wait.
func (h *head) releaseWithheld() {
	now := [2]uint64{h.log.Stable(), h.log.Confirmed()}
	if now != h.releasedAt {
		h.releasedAt = now
		h.withheld = slices.DeleteFunc(h.withheld, h.trySend)
	}
}
