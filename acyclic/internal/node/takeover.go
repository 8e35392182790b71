package node

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/warpsql/warpsql/acyclic/internal/node/history"
	"github.com/warpsql/warpsql/acyclic/internal/node/layout"
	"github.com/warpsql/warpsql/acyclic/internal/node/marks"
	"github.com/warpsql/warpsql/acyclic/internal/node/reservation"
	"github.com/warpsql/warpsql/acyclic/internal/node/rows"
	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

// takeOver makes a replica its set's head, after a restart or when the one
// ahead has been removed. Marks and old versions are lost, so the clock and
// both floors start at the stored ceiling.
//
// The head's first record raises that ceiling, and nothing leaves before it is
// stable. By then all the records that the head has inherited are stable too.
func takeOver(n *Node, r *replica) (h *head, err error) {
	keys := layout.Set(r.set)
	h = &head{
		node: n, set: r.set, keys: keys, log: r.log,
		rows:         rows.New(n.disk, keys, n.cacheShare()),
		reservations: reservation.NewTable(),
		transactions: make(map[wire.TxnID]*transaction),
		requests:     make(map[requestID]*request),
		clients:      make(map[wire.ClientID]*client),
	}
	ceiling := wire.Token(h.storedNumber(keys.Ceiling()))
	limits := history.Limits{Memory: n.options.HistoryMemory, Disk: n.options.HistoryDisk, Bulk: n.options.BulkKeys}
	if h.history, err = history.New(n.disk, keys, ceiling, limits); err != nil {
		return nil, err
	}
	if n.options.Tokens != FloatAlways {
		h.marks = new(marks.Table)
	}
	h.markAll(ceiling)
	h.observe(ceiling.Next(h.set))
	h.log.Lead(uint64(ceiling))
	h.intake.complete = h.storedNumber(keys.Imported())
	h.recoverFrozen()
	recoverAll(h, keys.Decisions(), func(d *wire.Decision) {
		c := h.client(d.Outcome.ID.Client)
		c.decisions = append(c.decisions, d)
	})
	recoverAll(h, keys.Prepares(), h.recoverPrepare)
	return h, n.err
}

// markAll keeps every later transaction above token.
func (h *head) markAll(token wire.Token) {
	h.versionMark = max(h.versionMark, token)
	if h.marks != nil {
		h.marks.MarkAll(token)
	}
}

func (h *head) recoverPrepare(m *wire.Commit) {
	if len(m.Hops) == 0 {
		h.node.check(fmt.Errorf("%w: prepared transaction %v has no hops", kv.ErrCorrupt, m.ID))
		return
	}
	t := newTransaction(m)
	h.prepared, h.transactions[m.ID] = append(h.prepared, t), t
	if t.state = committed; !t.last() {
		t.state, t.record, t.bytes = prepared, h.log.Last(), len(wire.Marshal(nil, m))
		h.forward(t)
	}
}

// recoverAll decodes the values under a prefix, and passes them on in key order.
func recoverAll[T any, P interface {
	*T
	wire.Part
}](h *head, prefix layout.Prefix, use func(P)) {
	var values [][]byte
	h.node.check(h.node.disk.Scan(prefix, prefix.End(), false, func(_, value []byte) bool {
		values = append(values, bytes.Clone(value))
		return true
	}))
	for _, value := range values {
		part := P(new(T))
		if err := wire.Unmarshal(value, part); err != nil {
			h.node.check(fmt.Errorf("%w: under key %x: %w", kv.ErrCorrupt, []byte(prefix), err))
			return
		}
		use(part)
	}
}

// storedNumber returns the number under a disk key, or zero if there is none.
func (h *head) storedNumber(key []byte) uint64 {
	value, err := h.node.disk.Get(key)
	if h.node.check(err); len(value) == 8 {
		return binary.BigEndian.Uint64(value)
	}
	if value != nil {
		h.node.check(fmt.Errorf("%w: the number under key %x", kv.ErrCorrupt, key))
	}
	return 0
}

// cacheShare divides the cache among the sets that the configuration has this node lead.
func (n *Node) cacheShare() int {
	count := 0
	for i := range n.config.Sets {
		if n.config.Sets[i].Head() == n.id {
			count++
		}
	}
	return n.options.CacheBytes / max(count, 1)
}
