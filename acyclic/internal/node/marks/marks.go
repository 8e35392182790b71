// Package marks remembers the highest token that has read or written each key.
//
// A table takes a fixed amount of memory, and so it overestimates: keys share
// slots, and spans that do not fit raise a floor under every key. That costs
// retries and never safety.
package marks

import (
	"bytes"

	"github.com/warpsql/warpsql/acyclic/internal/wire"
	"github.com/warpsql/warpsql/kv"
)

const (
	keySlots  = 1 << 12
	spanSlots = 128
)

// Table holds the marks of one replica set. The zero Table is empty.
type Table struct {
	floor wire.Token
	keys  [keySlots]wire.Token
	spans [spanSlots]spanMark
	// oldest is the slot that the next span replaces.
	oldest int
}

type spanMark struct {
	span  wire.Span
	token wire.Token
}

// MarkAll marks every key.
func (t *Table) MarkAll(token wire.Token) { t.floor = max(t.floor, token) }

// MarkKey marks a key, whether or not it has a record.
func (t *Table) MarkKey(key wire.Key, token wire.Token) {
	slot := &t.keys[key.Hash()%keySlots]
	*slot = max(*slot, token)
}

// MarkSpan marks every key of a span.
func (t *Table) MarkSpan(span wire.Span, token wire.Token) {
	slot := &t.spans[t.oldest]
	t.oldest = (t.oldest + 1) % spanSlots
	t.MarkAll(slot.token)
	span.Span = kv.Span{Start: bytes.Clone(span.Span.Start), End: bytes.Clone(span.Span.End)}
	*slot = spanMark{span: span, token: token}
}

// Highest returns a token at least as high as every mark on the key.
func (t *Table) Highest(key wire.Key) wire.Token {
	highest := max(t.floor, t.keys[key.Hash()%keySlots])
	for i := range t.spans {
		if mark := &t.spans[i]; mark.token > highest && mark.span.Contains(key) {
			highest = mark.token
		}
	}
	return highest
}
