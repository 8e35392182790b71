package exec

import (
	"github.com/warpsql/warpsql/sqlfront/internal/plan"
	"github.com/warpsql/warpsql/sqlfront/internal/types"
	"github.com/warpsql/warpsql/sqlfront/sqlerr"
)

// frame is a compiled plan.Frame.
type frame struct {
	mode       plan.FrameMode
	start, end frameBound
	exclusion  plan.FrameExclusion
}

type frameBound struct {
	kind   plan.FrameBoundKind
	offset Expr

	// For a RANGE offset: the order of the keys, and their place among the call's inputs.
	order orderKey
	input int
}

func (c *Compiler) frame(f plan.Frame, order []plan.SortKey) frame {
	compile := func(bound plan.FrameBound, input int) frameBound {
		compiled := frameBound{kind: bound.Kind, offset: c.Expr(bound.Offset), input: input}
		if bound.Key != nil {
			compiled.order = orderingOf([]plan.SortKey{{Expr: bound.Key, Descending: order[0].Descending, NullsFirst: order[0].NullsFirst}})[0]
		}
		return compiled
	}
	return frame{mode: f.Mode, exclusion: f.Exclusion, start: compile(f.Start, startKeyInput), end: compile(f.End, endKeyInput)}
}

// bound returns the first row of the frame, or with isEnd, the first row after it.
func (w *windowCall) bound(b *frameBound, isEnd bool) (int, error) {
	switch b.kind {
	case plan.UnboundedPreceding:
		return 0, nil
	case plan.UnboundedFollowing:
		return w.Size(), nil
	case plan.CurrentRow:
		return w.stepBound(0, isEnd), nil
	}
	offset, err := b.offset.Eval()
	if err != nil {
		return 0, err
	}
	if w.frame.mode == plan.RangeFrame {
		return w.rangeBound(b, offset, isEnd)
	}
	which := "starting"
	if isEnd {
		which = "ending"
	}
	switch {
	case offset.IsNull():
		return 0, sqlerr.New(sqlerr.NullValueNotAllowed, "frame %s offset must not be null", which)
	case offset.Int() < 0:
		return 0, sqlerr.New(sqlerr.InvalidPrecedingOrFollowingSize, "frame %s offset must not be negative", which)
	}
	steps := int(min(offset.Int(), int64(w.Size())))
	if b.kind == plan.OffsetPreceding {
		steps = -steps
	}
	return w.stepBound(steps, isEnd), nil
}

// stepBound counts rows, or groups of peers, from the current one.
func (w *windowCall) stepBound(steps int, isEnd bool) int {
	if isEnd {
		steps++
	}
	if w.frame.mode == plan.RowsFrame {
		return min(max(w.current+steps, 0), w.Size())
	}
	return w.peers[min(max(w.group+steps, 0), len(w.peers)-1)]
}

// rangeBound searches the partition for the key's value at the bound.
func (w *windowCall) rangeBound(b *frameBound, limit types.Datum, isEnd bool) (int, error) {
	key := func(row int) types.Datum { return w.stored(row)[w.offset+b.input] }
	own := key(w.current)
	if own.IsNull() {
		return w.stepBound(0, isEnd), nil
	}
	if limit.IsNull() {
		return 0, sqlerr.New(sqlerr.NullValueNotAllowed, "frame offset must not be null")
	}
	if order := b.order.order(limit, own); order != 0 && (order < 0) != (b.kind == plan.OffsetPreceding) {
		return 0, sqlerr.New(sqlerr.InvalidPrecedingOrFollowingSize, "invalid preceding or following size in window function")
	}
	low, high := 0, w.Size()
	for low < high {
		middle := (low + high) / 2
		if order := b.order.order(key(middle), limit); order < 0 || order == 0 && isEnd {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low, nil
}
